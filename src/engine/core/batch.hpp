#pragma once

#include <cstddef>
#include <span>

#include <dowse/match.hpp>

#include "text/normalized_edges.hpp"

namespace dowse::detail {

/// Matches on their way from an engine to the caller, in storage that the caller provides.
class Batch {
 public:
  /// The storage has this many entries past the capacity, which an engine may overwrite.
  static constexpr std::size_t slack = 4;

  /// `wanted` is from 1 to `capacity`. An engine takes no further position once it has that many matches.
  Batch(Match* storage, std::size_t capacity, std::size_t wanted)
      : begin_(storage), end_(storage), enough_(storage + wanted), limit_(storage + capacity) {}

  [[nodiscard]] Match* begin() const { return begin_; }
  [[nodiscard]] Match* end() const { return end_; }
  [[nodiscard]] Match& back() const { return end_[-1]; }
  [[nodiscard]] bool empty() const { return end_ == begin_; }
  [[nodiscard]] std::size_t size() const { return end_ - begin_; }
  [[nodiscard]] std::span<const Match> matches() const { return {begin_, end_}; }

  [[nodiscard]] bool full() const { return end_ >= enough_; }
  [[nodiscard]] std::size_t wanted() const { return enough_ - begin_; }
  [[nodiscard]] std::size_t capacity() const { return limit_ - begin_; }
  [[nodiscard]] std::size_t room() const { return limit_ - end_; }

  void push_back(const Match& match) { *end_++ = match; }
  /// Drops the matches from `end` on, or takes in those that were written before it.
  void set_end(Match* end) { end_ = end; }

  /// Where more matches begin at one position than a batch can hold, the search stays at that position, and
  /// this counts those that earlier batches had. Otherwise it is 0.
  std::size_t taken = 0;

  /// The caller wants no match that these forbid. An engine heeds them wherever it applies the boundary
  /// rule, or chooses among the occurrences at a position, and may leave the rest to the caller.
  NormalizedEdges edges;

 private:
  Match* begin_;
  Match* end_;
  Match* enough_;
  Match* limit_;
};

}  // namespace dowse::detail
