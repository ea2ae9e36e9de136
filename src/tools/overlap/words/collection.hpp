// The documents of one run: the result of reading, and the input of comparing.
#pragma once

#include <string>
#include <vector>

#include "tools/overlap/words/words.hpp"

namespace dowse::overlap {

/// What a document is there for. Documents are numbered in this order of roles.
enum class Role { template_text, source, work };

using DocumentId = std::uint32_t;

/// One of a student's files, under --by-student.
struct Part {
  std::string file;
  Range bytes{};  ///< In the document's joined text. Subtract `begin` from a word's bytes to get the file's.
};

/// Why a file is not compared, or why one that is compared needs a look.
struct FileNote {
  std::string file;
  std::string reason;
  bool fault = false;  ///< For a skipped file: whether it is unreadable, and not just without text.
};

/// One side of a pair: a file, or under --by-student all the files of a student.
struct Document {
  std::string name;
  Role role = Role::work;
  WordCounts counts{};
  Range words{};                   ///< In `Collection::words`.
  std::uint32_t counted = 0;       ///< The words that no template has, or 0 if it is skipped.
  std::uint32_t min_words = 0;     ///< A pair's shortest passage is the larger of its two.
  std::uint32_t offset = 0;        ///< The size of a UTF-8 byte-order mark, which counts in offsets.
  std::string text{};              ///< The text, which is kept only for --html.
  std::vector<Range> templated{};  ///< The bytes that were disregarded.
  /// Under --by-student, the student's files in order, with a `gap` between each two; `words` includes those
  /// gaps, and `counted` does not. Empty otherwise, and for sources and templates.
  std::vector<Part> parts{};
  std::vector<FileNote> warnings{};  ///< A file may have several.

  [[nodiscard]] bool takes_part() const { return role != Role::template_text && counted > 0; }
};

struct Collection {
  std::vector<Document> documents{};
  Words words{};  ///< The words of all documents, with a `gap` before and after each document.
  std::vector<FileNote> skipped{};

  /// The warnings of all documents, in order.
  [[nodiscard]] std::vector<FileNote> warnings() const {
    std::vector<FileNote> all;
    for (const Document& each : documents) all.insert(all.end(), each.warnings.begin(), each.warnings.end());
    return all;
  }

  /// The number of the first work. Templates and sources have lower numbers.
  [[nodiscard]] DocumentId first_work() const {
    return static_cast<DocumentId>(std::ranges::find(documents, Role::work, &Document::role) -
                                   documents.begin());
  }

  /// How many documents of a role take part.
  [[nodiscard]] std::size_t count(Role role) const {
    return std::ranges::count_if(
        documents, [role](const Document& each) { return each.role == role && each.counted > 0; });
  }
};

}  // namespace dowse::overlap
