// The interface between a search and its engine, and the buffer through which an engine returns matches. An
// engine sees only folded bytes, and never the empty pattern. The engine for lists also applies the boundary
// rule and the mode, since that saves it work.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>

#include <dowse/match.hpp>

#include "engine/core/pattern_set.hpp"
#include "text/boundary_rule.hpp"

namespace dowse::detail {

/// Matches on their way from an engine to the caller, in storage that the caller provides.
class MatchBuffer {
 public:
  /// `wanted` is from 1 to `capacity`. An engine stops soon after it has that many matches.
  MatchBuffer(Match* storage, std::size_t capacity, std::size_t wanted)
      : begin_(storage), end_(storage), enough_(storage + wanted), limit_(storage + capacity) {}

  [[nodiscard]] Match* begin() const { return begin_; }
  [[nodiscard]] Match* end() const { return end_; }
  [[nodiscard]] Match& back() const { return end_[-1]; }
  [[nodiscard]] bool empty() const { return end_ == begin_; }
  [[nodiscard]] std::size_t size() const { return end_ - begin_; }
  [[nodiscard]] std::span<Match> matches() const { return {begin_, end_}; }

  [[nodiscard]] bool full() const { return end_ >= enough_; }
  [[nodiscard]] std::size_t wanted() const { return enough_ - begin_; }
  [[nodiscard]] std::size_t capacity() const { return limit_ - begin_; }
  [[nodiscard]] std::size_t room() const { return limit_ - end_; }

  void push_back(const Match& match) { *end_++ = match; }
  /// Moves the buffer's end, either back to drop matches, or on to include those that an engine has written
  /// in place.
  void set_end(Match* end) { end_ = end; }

  /// If more matches begin at one position than the buffer holds, the search stays at that position, and
  /// `given_length` is the length of the longest match that has been returned from there. Otherwise it is 0.
  std::size_t given_length = 0;

  /// The occurrences that the engine is to report.
  Selection selection;

  /// Where a match may begin and end in a normalised text.
  NormalizedEdges edges;

 private:
  Match* begin_;
  Match* end_;
  Match* enough_;
  Match* limit_;
};

/// Uninitialised storage for a `MatchBuffer` on the stack.
template <std::size_t Capacity>
class MatchStorage {
 public:
  MatchStorage() {}  // The union would make a defaulted constructor deleted.
  MatchBuffer buffer(std::size_t wanted = Capacity) { return {storage_, Capacity, wanted}; }

 private:
  union {
    Match storage_[Capacity];
  };
};

/// Where a search keeps its state. A search on the stack has a short text, and may not allocate.
enum class Memory { stack, heap };

/// The state of one search. An engine serves one thread, and keeps what it has measured from one text to the
/// next.
class Engine {
 public:
  Engine() = default;
  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;
  virtual ~Engine() = default;

  /// Starts on a new text.
  virtual void start(std::string_view text) = 0;

  /// Fills the empty `found` with the occurrences that begin in [from, reached), in order of begin and then
  /// end, and returns `reached`, where `from <= reached <= to <= text.size()`. `from` never goes back within
  /// a text. No occurrence overlaps an earlier one if `found.selection` skips overlaps and
  /// `Plan::engine_applies_rules`.
  ///
  /// An engine for a list always leaves out what the boundary rule forbids, and in a leftmost mode gives only
  /// the best occurrence at each position.
  virtual std::size_t scan(std::size_t from, std::size_t to, MatchBuffer& found) = 0;

  /// Sets `matches` to the number of matches that begin in [from, to), and returns true, if the engine can
  /// count them without listing them.
  virtual bool count(std::size_t /*from*/, std::size_t /*to*/, std::size_t& /*matches*/) { return false; }

  /// The bytes read and steps taken so far, by which tests prove the linear bound.
  [[nodiscard]] virtual std::uint64_t work() const = 0;

  /// The names of the methods that the engine has used so far, as `dowse --stats` prints them.
  [[nodiscard]] virtual std::string engine_names() const = 0;
};

/// Turns the occurrences that begin at one position into matches, by applying the boundary rule to their
/// ends, and then the mode. The caller has already applied the rule to that position, and the buffer is not
/// full.
class PositionMatches {
 public:
  PositionMatches(const PatternSet& set, std::string_view text, std::size_t position, MatchBuffer& found)
      : set_(set), text_(text), position_(position), found_(found), first_(found.end()) {}

  /// Adds an occurrence. Occurrences may come in any order, but one that is shorter than earlier ones costs a
  /// pass over them.
  [[gnu::always_inline]] void add(std::size_t size, std::uint32_t id) {
    const Match match{position_, position_ + size, id};
    if (size <= found_.given_length || !found_.edges.can_end(set_.boundaries(), text_, match.end)) return;
    const Mode mode = found_.selection.mode;
    if (found_.end() == first_) {
      found_.push_back(match);
    } else if (mode == Mode::overlapping) {
      insert(match);
    } else if (mode == Mode::leftmost_longest ? match.end > first_->end : id < first_->pattern) {
      *first_ = match;
    }
  }

  /// Returns the next position to try. If this position's matches do not all fit the buffer, that is the same
  /// position.
  std::size_t finish() {
    if (overflowed_) [[unlikely]] {
      if (first_ != found_.begin()) return abandon();
      found_.given_length = found_.back().end - position_;
      return position_;
    }
    found_.given_length = 0;
    return found_.selection.skips_overlaps && found_.end() != first_ ? first_->end : position_ + 1;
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

/// The order in which matches are reported.
struct InOrder {
  bool operator()(const Match& a, const Match& b) const {
    return std::tie(a.begin, a.end, a.pattern) < std::tie(b.begin, b.end, b.pattern);
  }
};

/// Keeps the occurrences that `selection` reports, and returns their number. The occurrences are `InOrder`,
/// and include all that begin at their positions.
inline std::size_t select(std::span<Match> occurrences, Selection selection) {
  Match* const matches = occurrences.data();
  std::size_t kept = 0;
  std::size_t first = 0;  // the first match that is kept at the latest position
  std::uint64_t position = npos;
  std::uint64_t covered = 0;  // the end of the last match that is kept
  for (const Match match : occurrences) {
    if (match.begin != position) {
      if (selection.skips_overlaps && match.begin < covered) continue;
      position = match.begin;
      first = kept;
    } else if (match.end == covered) {
      if (selection.duplicates == Duplicates::first) continue;
    } else if (selection.mode != Mode::overlapping) {
      if (selection.mode == Mode::leftmost_first && match.pattern > matches[first].pattern) continue;
      kept = first;
    }
    matches[kept++] = match;
    covered = match.end;
  }
  return kept;
}

/// The sizes of successive blocks. They double from a small one, so that a match near the start of a text is
/// found at once.
class BlockSizes {
 public:
  /// The default sizes are in bytes of text. The largest block then fills about a third of the L1 cache.
  explicit BlockSizes(const Overrides& overrides, std::size_t first = 256, std::size_t largest = 16384)
      : size_(overrides.block != 0 ? overrides.block : first),
        largest_(overrides.block != 0 ? overrides.block : largest) {}

  std::size_t next() { return std::exchange(size_, std::min(2 * size_, largest_)); }

 private:
  std::size_t size_;
  std::size_t largest_;
};

}  // namespace dowse::detail
