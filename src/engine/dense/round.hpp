// One *round* of the trie's engine: up to 1,024 walks, which the kernel of simd/trie_walk.hpp advances by
// levels. That gives every occurrence, shortest first. The passes here put them in order of position and
// apply the mode, with no branch that depends on the text.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "engine/core/budget.hpp"
#include "engine/core/match_buffer.hpp"
#include "engine/core/pattern_set.hpp"
#include "engine/dense/trie.hpp"

namespace dowse::detail {

class Round {
 public:
  /// A match of a leftmost mode: its start, above its slot and size. Such numbers are in order of position.
  using Choice = std::uint64_t;

  /// The walks' starts count from `from`.
  Round(const PatternSet& set, const Trie& trie, std::string_view text, std::size_t from, Budget& budget)
      : set_(set), trie_(trie), text_(text), from_(from), budget_(budget) {}

  /// Each of these two starts at most `wanted` walks, from a block to `Walks::max_count`, and returns how far
  /// from `from` that covers. The first finds the starts before `to`; the second takes those marked among
  /// `size`.
  std::size_t start(std::size_t to, std::size_t wanted);
  std::size_t start(const std::uint64_t* masks, std::size_t size, std::size_t wanted);

  [[nodiscard]] std::span<const std::uint32_t> starts() const { return {walks_.starts.data(), walks_.count}; }

  /// Finds the occurrences. Returns false if they are too many or too long for a round, or the budget runs
  /// out.
  [[nodiscard]] bool walk(simd::Ends wanted);

  /// Drops those of all the occurrences that break the boundary rule, or go past the text's end.
  void drop_forbidden(const NormalizedEdges& edges);

  /// Adds all the occurrences to `found` in order, or returns false if they do not fit.
  [[nodiscard]] bool list_all(MatchBuffer& found);

  /// Applies a leftmost mode, and returns the number of matches. `starts` means nothing afterwards.
  std::size_t choose();
  [[nodiscard]] Choice choice(std::size_t index) const {
    return Choice{walks_.starts[walks_.bytes[index]]} << 32 | walks_.best[walks_.bytes[index]];
  }

  static std::size_t start_of(Choice choice) { return choice >> 32; }
  static std::size_t size_of(Choice choice) { return choice & simd::DoubleArray::low_mask; }
  [[nodiscard]] const std::uint32_t& pattern_of(Choice choice) const {
    return trie_.pattern(static_cast<std::uint32_t>(choice) >> simd::DoubleArray::slot_shift);
  }
  [[nodiscard]] Match match_of(Choice choice) const {
    return {from_ + start_of(choice), from_ + start_of(choice) + size_of(choice), pattern_of(choice)};
  }

 private:
  bool finish_walks();
  template <class Visit>
  void for_each_end(Visit visit) const;
  [[nodiscard]] std::size_t pattern_size(std::uint32_t mark) const;

  const PatternSet& set_;
  const Trie& trie_;
  std::string_view text_;
  std::size_t from_;
  Budget& budget_;
  simd::Ends wanted_ = simd::Ends::all;
  simd::Walks walks_;
};

}  // namespace dowse::detail
