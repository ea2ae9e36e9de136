#pragma once

#include <cstddef>
#include <span>

#include <dowse/match.hpp>

#include "text/normalized_edges.hpp"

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
  [[nodiscard]] std::span<const Match> matches() const { return {begin_, end_}; }

  [[nodiscard]] bool full() const { return end_ >= enough_; }
  [[nodiscard]] std::size_t wanted() const { return enough_ - begin_; }
  [[nodiscard]] std::size_t capacity() const { return limit_ - begin_; }
  [[nodiscard]] std::size_t room() const { return limit_ - end_; }

  void push_back(const Match& match) { *end_++ = match; }
  /// Drops the matches from `end` on, or takes in those that were written before it.
  void set_end(Match* end) { end_ = end; }

  /// Where more matches begin at one position than the buffer holds, the search stays at that position, and
  /// this is the length of the longest that has been given. Otherwise it is 0.
  std::size_t given_length = 0;

  /// Where a match may begin and end in a normalised text.
  NormalizedEdges edges;

 private:
  Match* begin_;
  Match* end_;
  Match* enough_;
  Match* limit_;
};

/// Storage for a buffer, which is not initialised.
template <std::size_t Capacity>
class MatchStorage {
 public:
  MatchStorage() {}  // a default one would be deleted, for the union
  MatchBuffer buffer(std::size_t wanted = Capacity) { return {storage_, Capacity, wanted}; }

 private:
  union {
    Match storage_[Capacity];
  };
};

}  // namespace dowse::detail
