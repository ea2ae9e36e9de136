// The trie of a dense list, in the double array that simd/trie_walk.hpp walks. It takes about eight bytes for
// each node, is built in O(patterns) time, and never changes afterwards.
//
// Where a long part of a pattern is shared with no other, only the first few bytes of that part are nodes.
// The rest is the pattern's *tail*, which is compared with the text in one step.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string_view>
#include <vector>

#include "containers/memory_usage.hpp"
#include "engine/core/pattern_set.hpp"
#include "simd/compare.hpp"
#include "simd/teddy.hpp"
#include "simd/trie_walk.hpp"

namespace dowse::detail {

class Trie {
 public:
  using Array = simd::DoubleArray;

  /// The trie of the non-empty patterns, or null if it would have more than `Array::max_slots` slots. Of
  /// equal patterns, the trie keeps the first. A `pruned` trie also leaves out each pattern that has an
  /// earlier one as its prefix. Without a boundary rule, its longest pattern at a position is then the
  /// leftmost-first match.
  static std::unique_ptr<const Trie> build(const PatternSet& set, bool pruned);

  [[nodiscard]] const Array& array() const { return array_; }

  /// The rule that tells where walks start.
  [[nodiscard]] const simd::StartRule& starts() const { return starts_; }

  /// Whether so many patterns are short, as in a dictionary, that matches cover most of a text in its
  /// language. Only such a list has its `breaks`.
  [[nodiscard]] bool has_common_words() const { return starts_.prefixes.words == nullptr; }
  [[nodiscard]] const simd::BreakRule& breaks() const { return breaks_; }

  /// Whether some pattern has a NUL after its first byte.
  [[nodiscard]] bool has_inner_nul() const { return has_inner_nul_; }

  /// The pattern that ends in `slot`, or whose tail begins there.
  [[nodiscard]] const std::uint32_t& pattern(std::uint32_t slot) const { return ids_[slot]; }

  /// Walks on from the node with `base`, which the first `depth` bytes of `text` lead to. Calls `visit(node,
  /// slot, depth)` for each further node until that returns false, and returns the bytes that it read. A tail
  /// that agrees with the text is visited as a node that ends its pattern.
  template <class Visit>
  [[gnu::always_inline]] std::size_t walk_on(std::string_view text, std::uint32_t base, std::size_t depth,
                                             Visit visit) const {
    const simd::Byte* const bytes = simd::bytes_of(text);
    std::uint32_t slot = 0;
    for (; depth < text.size(); ++depth) {
      const std::uint32_t node = array_.slots[base + bytes[depth]];
      if (static_cast<simd::Byte>(node) != bytes[depth]) break;
      slot = base + bytes[depth];
      if (!visit(node, slot, depth + 1)) return depth;
      base = node >> Array::slot_shift;
    }
    return base == Array::has_tail >> Array::slot_shift ? compare_tail(text, slot, visit) : depth;
  }

  /// As `walk_on`, from the root.
  template <class Visit>
  [[gnu::always_inline]] std::size_t walk(std::string_view text, Visit visit) const {
    const std::uint32_t first = simd::bytes_of(text)[0];
    if (array_.has_single_bytes() && !visit(array_.slots[Array::root + first], Array::root + first, 1))
      return 1;
    return walk_on(text, array_.pairs + 256 * first, 1, visit);
  }

  struct Longest {
    std::size_t size;  ///< 0 if there is no such pattern.
    std::uint32_t slot;
    std::size_t read;  ///< The bytes that the walk read.
  };

  /// The longest pattern that `text` begins with. Its first byte is the first of some pattern.
  [[gnu::always_inline, nodiscard]] Longest longest(std::string_view text) const {
    // Where a pattern ends varies at random, so the walk notes that without a branch.
    std::uint64_t best = 0;
    const std::size_t read = walk(text, [&](std::uint32_t node, std::uint32_t slot, std::size_t depth) {
      best = std::max(best, (depth << 32 | slot) & -std::uint64_t{node / Array::ends_pattern % 2});
      return true;
    });
    return {best >> 32, static_cast<std::uint32_t>(best), read};
  }

  /// Visits the pattern whose tail begins in `slot`, if `text` begins with it. Returns the bytes that agree.
  template <class Visit>
  [[gnu::always_inline]] std::size_t compare_tail(std::string_view text, std::uint32_t slot,
                                                  Visit& visit) const {
    const std::string_view whole = (*patterns_)[ids_[slot]];
    const std::size_t agreed = agreement(text, whole);
    if (agreed == whole.size()) visit(Array::ends_pattern, slot, agreed);
    return agreed;
  }

  [[nodiscard]] std::size_t memory_usage() const { return heap_bytes(prefix_words_, teddy_, slots_, ids_); }

 private:
  class Builder;

  [[gnu::noinline]] static std::size_t agreement(std::string_view text, std::string_view pattern) {
    return simd::common_prefix(simd::bytes_of(text), simd::bytes_of(pattern),
                               std::min(text.size(), pattern.size()));
  }
  void add_breaks();
  void add_prefix_filter();
  void add_teddy(std::size_t shortest);

  const PatternList* patterns_ = nullptr;
  Array array_;
  bool has_inner_nul_ = false;
  simd::StartRule starts_;
  simd::BreakRule breaks_;
  std::vector<std::uint32_t> prefix_words_;
  std::unique_ptr<const simd::TeddyTables> teddy_;
  std::vector<std::uint32_t> slots_;
  std::vector<std::uint32_t> ids_;  // the pattern of each slot
};

}  // namespace dowse::detail
