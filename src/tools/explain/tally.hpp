// The one definition of what is counted, for traces and for --compare.
#pragma once

#include <cstddef>
#include <dowse/classic/events.hpp>
#include <utility>

namespace dowse::explain {

/// An observer that counts.
struct Tally {
  /// Letters of the text compared with a pattern's, or looked up in an automaton.
  std::size_t comparisons = 0;
  /// Places of the pattern at which anything was done.
  std::size_t alignments = 0;
  std::size_t hashes = 0;
  std::size_t spurious_hits = 0;
  std::size_t matches = 0;
  bool moved = true;

  void operator()(const classic::Comparison& /*event*/) { look(); }
  void operator()(const classic::Transition& /*event*/) { look(); }
  void operator()(const classic::Shift& /*event*/) { moved = true; }
  void operator()(const classic::SpuriousHit& /*event*/) { ++spurious_hits; }
  void operator()(const classic::WindowHash& /*event*/) {
    ++hashes;
    ++alignments;
    moved = false;
  }

  /// `real` is false where Monte Carlo reported a place that is no occurrence.
  void match(bool real) {
    ++matches;
    spurious_hits += real ? 0 : 1;
    arrive();
  }

 private:
  void arrive() { alignments += std::exchange(moved, false) ? 1 : 0; }
  void look() {
    ++comparisons;
    arrive();
  }
};

}  // namespace dowse::explain
