// Finds which records of a text have a match: the lines of a log, say, or rows that were joined for the
// purpose.
//
// Where matches are rare, one search runs over all the records, so that the prefilters or the trie work on
// many at once. Where a record has many matches, finding all but its first is wasted work. Each record is
// then tested on its own with `contains`, which its first few bytes usually decide.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <dowse/finder.hpp>

#include "engine/search/search.hpp"

namespace dowse::detail {

/// A `RecordCursor` serves one thread, and keeps what it has measured from one text to the next.
class RecordCursor {
 public:
  /// The `separator` ends each record, and is an ASCII byte that is no part of a word. No pattern is empty or
  /// holds it.
  RecordCursor(const Finder& finder, char separator)
      : finder_(finder), cursor_(finder), separator_(separator) {}

  /// Starts on the matches of `text` that begin in [from, limit).
  void reset(std::string_view text, std::size_t from = 0, std::size_t limit = npos) {
    text_ = text;
    at_ = from;
    limit_ = std::min(limit, text.size());
    cursor_.reset(text, from, limit);
  }

  /// Returns one position in each of the next records that have such a match, in order, and none at the end.
  /// The positions lie in [from, limit), and are valid until the next call.
  std::span<const std::size_t> next() {
    for (count_ = 0; count_ == 0 && at_ < limit_;) {
      const std::size_t from = at_;
      if (one_by_one_ > 0 && (at_ == 0 || text_[at_ - 1] == separator_)) search_one_by_one();
      // The next record is either not dense, or is cut by `from` or `limit`.
      if (at_ == from) search_together();
    }
    return {found_.data(), count_};
  }

  /// The cursor underneath, for callers that want every match of the joined records.
  [[nodiscard]] Cursor& all_matches() { return cursor_; }

  /// See `Engine`.
  [[nodiscard]] std::string engines() const { return cursor_.engines(); }
  [[nodiscard]] std::uint64_t work() const { return cursor_.work(); }

 private:
  // A record is *dense* if it has this many matches. Testing its first block is then quicker than finding
  // them all.
  static constexpr std::size_t matches_in_dense_record = 3;
  // Records are found to be dense only from a sample of at least this many matches.
  static constexpr std::size_t min_matches_sampled = 32;
  // After such a sample, this many records are tested one by one before the next sample is taken.
  static constexpr std::size_t records_one_by_one = 4096;

  // `search_together` and `search_one_by_one` add positions to `found_`, and advance `at_`.
  [[gnu::noinline]] void search_together() {
    cursor_.skip_to(at_);
    const std::span<const Match> matches = cursor_.next();
    if (matches.empty()) {
      at_ = limit_;
      return;
    }
    if (found_.size() < matches.size()) found_.resize(matches.size());
    for (const Match& match : matches) {
      if (match.begin < at_) continue;
      found_[count_++] = match.begin;
      at_ = end_of_record(match.end) + 1;
    }
    if (matches.size() >= std::max(min_matches_sampled, matches_in_dense_record * count_))
      one_by_one_ = records_one_by_one;
  }

  [[gnu::noinline]] void search_one_by_one() {
    for (; one_by_one_ > 0 && count_ < found_.size() && at_ < limit_; --one_by_one_) {
      const std::size_t end = end_of_record(at_);
      if (end > limit_) break;
      found_[count_] = at_;
      count_ += finder_.contains(text_.substr(at_, end - at_)) ? 1 : 0;
      at_ = end + 1;
    }
  }

  [[nodiscard]] std::size_t end_of_record(std::size_t position) const {
    return std::min(text_.find(separator_, position), text_.size());
  }

  Finder finder_;
  Cursor cursor_;
  char separator_;
  std::size_t one_by_one_ = 0;  // the records that are still to be tested on their own
  std::string_view text_;
  std::size_t at_ = 0;
  std::size_t limit_ = 0;
  std::size_t count_ = 0;
  std::vector<std::size_t> found_ = std::vector<std::size_t>(256);
};

}  // namespace dowse::detail
