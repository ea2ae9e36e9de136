// The engine for sparse lists, which few positions of a text resemble. It searches one prefilter block, of up
// to 4,096 positions, at a time. Each group of patterns (length_group.hpp) marks its candidates; then the
// candidates of all groups are verified together in order of position. So matches need no sort, the leftmost
// modes verify nothing inside a match, and a search for the first match verifies nothing after it.
//
// A group has two prefilters. Teddy wins where the text is unlike the patterns (digests in prose), and the
// q-grams where it is alike (k-mers in DNA). Each block goes to the prefilter that cost less when it last
// ran. The other's recorded cost decays slowly, so that it gets another try.
//
// On a line, setting the prefilters up would take longer than they run. There the candidates come from the
// bytes that patterns begin with, and the second-stage Bloom filters.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "containers/memory_usage.hpp"
#include "engine/core/budget.hpp"
#include "engine/core/engine.hpp"
#include "engine/core/pattern_set.hpp"
#include "engine/sparse/length_group.hpp"

namespace dowse::detail {

class Prefilters {
 public:
  /// What one search has measured.
  struct State {
    bool started = false;
    std::array<bool, 2> used{};  ///< Whether each `Prefilter` has been used.
    /// For each group, the cycles a byte that each prefilter is taken to cost. The costs are set once
    /// `started` is.
    std::array<std::array<float, 2>, max_groups> costs;

    [[nodiscard]] Prefilter prefilter(std::size_t group) const {
      return costs[group][0] <= costs[group][1] ? Prefilter::teddy : Prefilter::qgrams;
    }
  };

  explicit Prefilters(const PatternSet& set);

  /// As `Engine::scan`. The scan stops where the budget runs out, even if that is at `from`.
  std::size_t scan(std::string_view text, std::size_t from, std::size_t to, State& state, Budget& budget,
                   MatchBuffer& found) const;

  /// Fills the empty `found` with the matches of a line of a few blocks, or with as many as it wants. Returns
  /// false if they do not fit, or if the line has so many starts that `scan` is quicker.
  bool scan_line(std::string_view text, MatchBuffer& found) const;

  /// Whether some pattern occurs in a text of one block at most, which is not empty.
  [[nodiscard]] bool occurs_in_block(std::string_view text) const {
    const std::uint64_t starts = simd::mark_starts(starts_, text, 0);
    return starts != 0 && occurs_at(text, starts);
  }

  [[nodiscard]] const std::vector<LengthGroup>& groups() const { return groups_; }

  /// The names of the methods that a search has used, as `dowse --stats` prints them.
  [[nodiscard]] std::string names(const State& state) const;

  [[nodiscard]] std::size_t memory_usage() const { return heap_bytes(groups_); }

 private:
  [[nodiscard]] bool occurs_at(std::string_view text, std::uint64_t starts) const;
  std::size_t scan_by_starts(std::string_view text, std::size_t from, std::size_t to, Budget& budget,
                             MatchBuffer& found) const;

  const PatternSet& set_;
  simd::StartRule starts_;
  std::vector<LengthGroup> groups_;
};

}  // namespace dowse::detail
