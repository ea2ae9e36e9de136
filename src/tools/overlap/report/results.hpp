// What every output is made from, the sentences that they all say around their pairs, and the outputs
// themselves.
#pragma once

#include <string_view>

#include "cli/format.hpp"
#include "io/output/output.hpp"
#include "tools/overlap/compare/comparison.hpp"
#include "tools/overlap/settings.hpp"

namespace dowse::overlap {

/// Where some words lie in a file.
struct Place {
  std::string_view file;  ///< One of a student's files, or else the document's name.
  Range bytes;
};

struct Results {
  const Settings& settings;
  const Collection& collection;
  Comparison& comparison;
  std::vector<ListedPair> pairs;

  /// The first `limit` pairs. By default the pairs that a source explains are the first to be left out, since
  /// thirty students who copied one source make 435 of them.
  [[nodiscard]] std::vector<ListedPair> first(std::size_t limit) const {
    const auto is_explained = [&](const ListedPair& pair) {
      return comparison.rules().join && !pair.explained_by.empty();
    };
    const std::size_t others = pairs.size() - std::count_if(pairs.begin(), pairs.end(), is_explained);
    std::size_t room = limit - std::min(limit, others);
    std::vector<ListedPair> listed;
    for (const ListedPair& pair : pairs) {
      if (listed.size() == limit || (is_explained(pair) && room == 0)) continue;
      room -= is_explained(pair) ? 1 : 0;
      listed.push_back(pair);
    }
    return listed;
  }
  /// The passages of a pair, which are valid until `thread` asks again.
  [[nodiscard]] const Overlap& overlap(const ListedPair& pair, unsigned thread = 0) const {
    return comparison.overlap(pair.score.owner, pair.score.other, thread);
  }

  /// Where some words of a document lie in its files.
  [[nodiscard]] Place place(DocumentId id, Range words) const {
    const Document& document = collection.documents[id];
    const Range bytes = collection.words.bytes(words);
    if (document.parts.empty()) {
      return {document.name, {document.offset + bytes.begin, document.offset + bytes.end}};
    }
    const Part& part = *std::partition_point(document.parts.begin(), document.parts.end() - 1,
                                             [&](const Part& each) { return each.bytes.end <= bytes.begin; });
    return {part.file, {bytes.begin - part.bytes.begin, bytes.end - part.bytes.begin}};
  }

  /// The warnings of a pair's two documents, each as "file: reason".
  [[nodiscard]] std::vector<std::string> warnings(const Overlap& overlap) const {
    std::vector<std::string> both;
    for (const DocumentId id : {overlap.a, overlap.b}) {
      for (const FileNote& each : collection.documents[id].warnings)
        both.push_back(each.file + ": " + each.reason);
    }
    return both;
  }
};

/// Whether there is a pair of documents at all.
inline bool anything_to_compare(const Collection& collection) {
  const std::size_t works = collection.count(Role::work);
  return works > 0 && works + collection.count(Role::source) > 1;
}

/// What was compared, and what came of it when at most `limit` pairs are listed.
inline std::string summary(const Results& results, std::size_t limit) {
  const Collection& collection = results.collection;
  if (!anything_to_compare(collection)) return "Nothing was compared: that takes two documents with text.";
  const std::string_view work = results.settings.by_student ? "student"
                                : results.settings.code     ? "program"
                                                            : "document";
  std::string text = "Compared " + cli::counted(collection.count(Role::work), work);
  if (const std::size_t sources = collection.count(Role::source))
    text += " and " + cli::counted(sources, "source");
  if (!collection.skipped.empty()) text += "; skipped " + cli::counted(collection.skipped.size(), "file");

  const std::size_t pairs = results.pairs.size();
  const std::string subject = pairs == 0      ? "No pair"
                              : pairs > limit ? "More than " + cli::counted(limit, "pair")
                                              : cli::counted(pairs, "pair");
  const double min_covered = results.comparison.rules().min_covered;
  std::string object =
      min_covered > 0 ? cli::format("{:g}% or more of a document", 100 * min_covered) : "a passage";
  if (std::any_of(results.pairs.begin(), results.pairs.end(),
                  [&](const ListedPair& pair) { return pair.score.share() < min_covered; })) {
    object += ", or a long passage";
  }
  return cli::format("{}. {} {} {}.", text, subject, std::min(pairs, limit) > 1 ? "share" : "shares", object);
}

/// What to say when there are more pairs than `limit`.
inline std::string cap_notice(std::size_t limit) {
  return cli::format("the list stops after {}: --max-pairs lists more, and --template leaves out common text",
                     cli::counted(limit, "pair"));
}

/// What the comparison left out to keep its work in bounds, each with the flag that brings it back.
inline std::vector<std::string> omissions(const Results& results) {
  const Effort effort = results.comparison.effort();
  std::vector<std::string> notices;
  if (effort.over_budget > 0) {
    notices.push_back(
        cli::format("pairs that share only common phrases may be left out: for {}, only the likeliest "
                    "partners were scored; raise --min-words, or name the common text with --template",
                    cli::counted(effort.over_budget, "document")));
  }
  if (effort.common_long_passages > 0) {
    notices.push_back(
        cli::format("pairs with a low score are left out if more than {} documents hold their long passage, "
                    "as in {}; --min-covered 0 lists them",
                    max_long_passage_holders, cli::counted(effort.common_long_passages, "document")));
  }
  if (results.comparison.left_candidates()) {
    notices.emplace_back(
        "pairs with lower scores may be left out, since there are too many to examine; --max-pairs examines "
        "more, and --template leaves out common text");
  }
  return notices;
}

/// Whether a pair's score is one that honest work reaches too.
inline bool may_be_chance(const Comparison& comparison, const Score& pair, const Overlap& overlap) {
  const Lengths lengths = comparison.lengths(pair.owner, pair.other);
  return pair.share() < chance_score && lengths.passage <= short_answer_passage &&
         overlap.longest().words < long_prose_passage;
}

inline std::string names_of(const Collection& collection, std::span<const DocumentId> documents,
                            std::string_view separator) {
  std::vector<std::string_view> names;
  for (const DocumentId id : documents) names.push_back(collection.documents[id].name);
  return cli::join(names, separator);
}

/// Writes the first `limit` pairs, the warnings and every skipped file, for a person to read.
void write_table(const Results& results, std::size_t limit, io::Output& output);

/// Writes the first `limit` pairs as JSON or CSV, and says on standard error if it had to leave something
/// out.
void write_data(const Results& results, std::size_t limit, io::Output& output);

/// The page with a placeholder for its data. The build defines it.
extern const std::string_view page_template;

/// Throws `os::FileError` if the report would replace anything but an earlier report.
void check_page_path(const std::string& path);

/// Writes the report for a browser: web/overlap/ as one file, with the documents' text inside.
void write_page(const Results& results, std::size_t limit, io::Output& output);

}  // namespace dowse::overlap
