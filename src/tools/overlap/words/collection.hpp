// The documents of one comparison.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "tools/overlap/words/words.hpp"

namespace dowse::overlap {

/// In the order in which documents are numbered.
enum class Role { template_text, source, work };

using DocumentId = std::uint32_t;

/// One of a student's files, under --by-student.
struct Part {
  std::string file;
  Range bytes{};  ///< In the document's joined text. Subtract `begin` from a word's bytes to get the file's.
};

struct Document {
  std::string name;
  Role role = Role::work;
  WordCounts counts{};
  Range words{};                   ///< In `Collection::words`.
  std::uint32_t counted = 0;       ///< Its words, less those of templates. 0 once it is skipped.
  std::uint32_t min_words = 0;     ///< A pair's shortest passage is the larger of its two.
  std::uint32_t offset = 0;        ///< What to add to a word's bytes to count a UTF-8 BOM.
  std::string text{};              ///< Kept only for the page.
  std::vector<Range> templated{};  ///< The bytes that were disregarded.
  /// Under --by-student, the student's files in order, with a `gap` between each two; `words` includes those
  /// gaps, and `counted` does not. Empty otherwise, and for sources and templates.
  std::vector<Part> parts{};

  [[nodiscard]] bool takes_part() const { return role != Role::template_text && counted > 0; }
};

struct Skipped {
  std::string file;
  std::string reason;
  bool fault = false;  ///< It could not be read, as opposed to holding nothing to compare.
};

/// A file that is compared, but looks disguised or was only partly read.
struct Warning {
  std::string file;
  std::string reason;
  DocumentId document = 0;  ///< The document that the file is, or is a part of.
};

struct Collection {
  std::vector<Document> documents;
  Words words;  ///< Every document's, with a `gap` before and after each.
  std::vector<Skipped> skipped;
  std::vector<Warning> warnings;  ///< In order of documents. A file may have several.

  /// Templates and sources have the numbers below this one.
  [[nodiscard]] DocumentId first_work() const {
    DocumentId id = 0;
    while (id < documents.size() && documents[id].role != Role::work) ++id;
    return id;
  }

  /// How many documents of a role take part.
  [[nodiscard]] std::size_t count(Role role) const {
    std::size_t count = 0;
    for (const Document& document : documents) count += document.role == role && document.counted > 0 ? 1 : 0;
    return count;
  }
};

}  // namespace dowse::overlap
