// --template: text that was handed out is no evidence of copying, and is removed before comparing. Documents
// differ in their shortest passage, so there is one index for each such length.
#pragma once

#include <map>
#include <utility>

#include "tools/overlap/compare/shingle_index.hpp"

namespace dowse::overlap {

/// Disregards the words of one document that lie in the shingles of `index`.
inline void disregard(Collection& collection, DocumentId id, const ShingleIndex& index) {
  Document& document = collection.documents[id];
  std::vector<Range> shared;
  for (const ShingleRun& run : index.of(id).runs) {
    const Range words = index.words_of(run);
    if (shared.empty() || shared.back().end < words.begin) shared.push_back(words);
    shared.back().end = words.end;
  }
  for (const Range words : shared) {
    collection.words.disregard(words);
    document.counted -= words.size();
    document.templated.push_back(collection.words.bytes(words));
  }
}

/// Turns every passage that a document shares with a template into gaps, and takes it out of the document's
/// count of words.
inline void disregard_templates(Collection& collection, unsigned threads) {
  std::vector<Document>& documents = collection.documents;
  std::vector<Traits> templates(documents.size());
  std::uint32_t min_length = 0;
  std::map<std::uint32_t, std::vector<DocumentId>> by_length;
  for (DocumentId id = 0; id < documents.size(); ++id) {
    if (documents[id].role == Role::template_text) {
      templates[id] = present | first_trait;
      min_length = std::max(min_length, documents[id].min_words);
    } else if (min_length > 0) {
      by_length[std::max(min_length, documents[id].min_words)].push_back(id);
    }
  }
  for (const auto& [length, ids] : by_length) {
    std::vector<Traits> traits = templates;
    for (const DocumentId id : ids) traits[id] = present | second_trait;
    const ShingleIndex index(collection, length, std::move(traits), threads);
    for (const DocumentId id : ids) disregard(collection, id, index);
  }
}

}  // namespace dowse::overlap
