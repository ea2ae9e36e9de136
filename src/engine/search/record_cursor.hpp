// Finds which records of a text have a match: the lines of a log, say, or rows that were joined for the
// purpose.
//
// Where matches are rare, one search runs over all the records, so that the prefilters or the trie
// have many in flight at once. Where a record has many matches, all but its first are wasted; then each
// record is asked on its own whether it has any, which mostly its first few bytes decide.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <dowse/finder.hpp>

#include "engine/search/cursor.hpp"

namespace dowse::detail {

/// Serves one thread, and keeps what it has learned from text to text.
class RecordCursor {
 public:
  /// No pattern is empty or holds the `separator`, which ends each record. It is an ASCII byte that is no
  /// part of a word.
  RecordCursor(const Finder& finder, char separator)
      : finder_(finder), cursor_(finder), separator_(separator) {}

  /// Turns to the matches of `text` that begin in [from, limit).
  void reset(std::string_view text, std::size_t from = 0, std::size_t limit = npos);

  /// One position in each of the next records that have such a match, in order; none at the end. They lie in
  /// [from, limit), and are valid until the next call.
  std::span<const std::size_t> next();

  /// For the searches that want every match, which joined records need no other means for.
  [[nodiscard]] Cursor& all_matches() { return cursor_; }

  /// See `Engine`.
  [[nodiscard]] std::string engines() const { return cursor_.engines(); }
  [[nodiscard]] std::uint64_t work() const { return cursor_.work(); }

 private:
  // Each of these adds to `found_`, and advances.
  void search_together();
  void search_one_by_one();

  [[nodiscard]] std::size_t end_of_record(std::size_t position) const;

  Finder finder_;
  Cursor cursor_;
  char separator_;
  std::size_t one_by_one_ = 0;  // the records that are still to be asked on their own
  std::string_view text_;
  std::size_t at_ = 0;
  std::size_t limit_ = 0;
  std::size_t count_ = 0;
  std::vector<std::size_t> found_ = std::vector<std::size_t>(256);
};

}  // namespace dowse::detail
