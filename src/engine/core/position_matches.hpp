#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <utility>

#include "engine/core/match_buffer.hpp"
#include "engine/core/pattern_set.hpp"

namespace dowse::detail {

/// Makes matches of the occurrences that begin at one position, by the rule for a match's end and by the
/// mode. The caller has applied the rule for its beginning, and the buffer is not full.
class PositionMatches {
 public:
  PositionMatches(const PatternSet& set, std::string_view text, std::size_t position, MatchBuffer& found)
      : set_(set), text_(text), position_(position), found_(found), first_(found.end()) {}

  /// Occurrences may come in any order, but each that is shorter than an earlier one costs a pass over those.
  [[gnu::always_inline]] void add(std::size_t size, std::uint32_t id) {
    const Match match{position_, position_ + size, id};
    if (size <= found_.given_length || !found_.edges.can_end(set_.boundaries(), text_, match.end)) return;
    const Mode mode = set_.options().mode;
    if (found_.end() == first_) {
      found_.push_back(match);
    } else if (mode == Mode::overlapping) {
      insert(match);
    } else if (mode == Mode::leftmost_longest ? match.end > first_->end : id < first_->pattern) {
      *first_ = match;
    }
  }

  /// Returns the next position worth trying. That is the same one if its matches do not all fit.
  std::size_t finish() {
    if (overflowed_) [[unlikely]] {
      if (first_ != found_.begin()) return abandon();
      found_.given_length = found_.back().end - position_;
      return position_;
    }
    found_.given_length = 0;
    return set_.may_skip_overlaps() && found_.end() != first_ ? first_->end : position_ + 1;
  }

  /// Drops what was added, and returns the position.
  std::size_t abandon() {
    found_.set_end(first_);
    return position_;
  }

 private:
  // Keeps the shortest matches that fit, in order.
  void insert(const Match& match) {
    if (found_.room() > 0) {
      found_.push_back(match);
    } else {
      overflowed_ = true;
      if (match.end < found_.back().end) found_.back() = match;
    }
    for (Match* at = &found_.back(); at != first_ && at[-1].end > at->end; --at) std::swap(at[-1], *at);
  }

  const PatternSet& set_;
  std::string_view text_;
  std::size_t position_;
  MatchBuffer& found_;
  Match* first_;
  bool overflowed_ = false;
};

}  // namespace dowse::detail
