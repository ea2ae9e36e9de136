// Walks a trie from many positions of a text at once, one level at a time. The idea is Lin, Liu, Chien and
// Chang's Parallel Failureless Aho-Corasick, which gives each position a thread of a GPU. Here each position
// gets a lane of a vector, and after each level the walks that go on are moved together, so no lane idles:
//
//   patterns he, hers, she      text      u  s   h     e  r  s
//                               level 2      sh  he*                 * a pattern ends here
//                               level 3      she* her
//                               level 4          hers*
//
// The loads of one level do not wait for each other, and no branch depends on the text. An automaton has one
// chain of loads, and mispredicts at every match.
//
// Invariant: after level d, the walks that are left are those whose first d bytes are a node of the trie with
// children. A position takes at most `Walks::max_depth` steps here; the caller finishes what goes deeper.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "simd/bytes.hpp"
#include "simd/isa.hpp"
#include "simd/starts.hpp"

namespace dowse::simd {

/// A trie in Aoe's double array, with four bytes a node. The child of a node by the byte `c` lies in the slot
/// `base + c`. No two nodes have one base, so the byte alone proves that the slot holds this node's child.
///
/// A slot holds its node's byte in bits 0 to 7, the flags below, and from bit `slot_shift` up its base.
struct DoubleArray {
  static constexpr unsigned slot_shift = 10;
  static constexpr std::size_t max_slots = std::size_t{1} << (32 - slot_shift);
  static constexpr std::uint32_t low_mask = (1U << slot_shift) - 1;

  static constexpr std::uint32_t ends_pattern = 1U << 8;
  static constexpr std::uint32_t has_children = 1U << 9;
  /// With its byte, this is the whole slot of a node below which just one pattern goes on. The rest of that
  /// pattern, its *tail*, is not in the trie.
  static constexpr std::uint32_t has_tail = 1U << slot_shift;
  static constexpr std::size_t min_tail_depth = 3;

  /// The root's base. No byte fits a slot before it, so a step from any node without children fails.
  static constexpr std::uint32_t root = 512;

  const std::uint32_t* slots = nullptr;
  /// The node for the two bytes `a` and `b` is in the slot `pairs + 256 * a + b`, modulo 2^32. So a walk
  /// takes its first two steps in one. Those slots exist only for an `a` from `lowest_first` to
  /// `highest_first`.
  std::uint32_t pairs = 0;
  Byte lowest_first = 0;
  Byte highest_first = 0;
  std::uint64_t lengths = 0;  ///< Bit `i` is set if a node of depth `i` ends a pattern.

  [[nodiscard]] bool has_single_bytes() const { return (lengths & 2) != 0; }
};

/// The walks of one round. A *mark* is a word that holds a slot in its high bits, and the number of a walk in
/// its low bits.
struct Walks {
  static constexpr std::size_t max_count = std::size_t{1} << DoubleArray::slot_shift;
  static constexpr std::size_t max_ends = 4 * max_count;
  static constexpr std::size_t max_depth = 32;

  template <std::size_t Size>
  using Words = std::array<std::uint32_t, Size + block>;

  std::size_t count;                    ///< The walks that were started.
  alignas(64) Words<max_count> starts;  ///< Each walk's offset in the round's text, in order.

  std::size_t depth;  ///< The levels that were walked.
  /// The marks of the patterns that were passed, shortest first. Those of `d` bytes lie from `level_ends[d -
  /// 1]` up to `level_ends[d]`.
  alignas(64) Words<max_ends> ends;
  std::array<std::uint32_t, max_depth + 2> level_ends;

  std::size_t tail_count;
  alignas(64) Words<max_count> tails;  ///< The marks of the nodes with a tail that were reached.

  std::size_t unfinished;
  /// The marks of the unfinished walks, with their nodes' bases as slots.
  alignas(64) Words<max_count> marks;

  /// For each walk, its best pattern, or 0. The word holds a slot, as a mark does, and the pattern's size in
  /// its low bits.
  alignas(64) Words<max_count> best;

  alignas(64) Words<max_count> bytes;  ///< The text that the walks read next.
};

// The kernels below treat the text as padded with NUL bytes, but read nothing past its end.

/// Loads the first `bytes` of the walks whose `count` and `starts` are set, and drops those that `filter`
/// rules out, or whose first byte has no slots. If the filter's words are null, no walk has such a byte.
/// There is at least one walk.
extern const Kernel<void(const DoubleArray& trie, const PrefixFilter& filter, std::string_view text,
                         Walks& walks)>
    start_walks;

/// What is wanted of each walk: all its patterns in `ends`, or the longest in `best`.
enum class Ends { all, longest };

/// Takes the walks that have been started, of which there is at least one, through the levels. Returns the
/// steps that it took. If the ends do not fit, the last of the `level_ends` is more than `Walks::max_ends`.
extern const Kernel<std::size_t(const DoubleArray& trie, std::string_view text, Ends wanted, Walks& walks)>
    walk_levels;

/// Moves the `starts` and `best` of the walks that have a pattern to the front. Then lists in `bytes` the
/// indices of those that overlap no earlier one in the list, or of all, and returns how many it has listed.
extern const Kernel<std::size_t(Walks& walks, bool skips_overlaps)> choose_matches;

}  // namespace dowse::simd
