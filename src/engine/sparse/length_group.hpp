// Patterns of similar length, which are searched in one pass. A prefilter is only as selective as its
// shortest pattern is long, so a list is cut by length, and "of" does not slow a thousand long names.
//
// Each pattern of a group has a *key*: up to 32 bytes, at the same offset in all, where they repeat
// themselves least. The key of long URLs, for example, leaves out the start that they share. A position then
// goes through three stages:
//
//   Teddy (simd/teddy.hpp) or the q-gram prefilter (simd/list_qgrams.hpp)   might a key begin here?
//   the second-stage Bloom filter                                           is this whole key likely one?
//   the pattern table (pattern_table.hpp)                                   which patterns begin here?
//
// Invariant: the first two stages never drop an occurrence, and cost a constant for each position. The third,
// which Hyperscan calls confirming, is paid from the budget that keeps the search linear.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <dowse/detail/pattern_list.hpp>

#include "containers/memory_usage.hpp"
#include "engine/sparse/pattern_table.hpp"
#include "simd/list_qgrams.hpp"
#include "simd/teddy.hpp"

namespace dowse::detail {

enum class Prefilter { teddy, qgrams };

/// A list is cut into at most `max_length_groups` by length. The group of the longest patterns may be cut
/// again, into one group for each offset of the key.
inline constexpr std::size_t max_length_groups = 8;
inline constexpr std::size_t max_key_offsets = 4;

/// Cycles for each position that a prefilter lets through.
inline constexpr float candidate_cost = 3.5F;

/// One group's pass over a prefilter block: which prefilter it is to use, and how many positions passed.
struct GroupPass {
  Prefilter prefilter;
  std::size_t proposed;  ///< The positions that the prefilter let through.
  std::size_t kept;      ///< The positions that also passed the second-stage Bloom filter.
};

class LengthGroup {
 public:
  static constexpr std::size_t spare_offsets = 2 * simd::block;

  /// `bits` is the information in a byte of the list's patterns.
  LengthGroup(const PatternList& patterns, Ids ids, std::size_t key_offset, float bits);
  LengthGroup(LengthGroup&&) = default;  // Moving leaves the filters' words where they are.

  /// Runs a prefilter and the second-stage Bloom filter on the `count` positions from `keys` on, which are at
  /// most `simd::prefilter_block`. The prefilter may read `simd::prefilter_overread` bytes further. `offsets`
  /// gets the positions that pass, and has room for `count` plus `spare_offsets`. Returns their number, and
  /// adds to the counts of `pass`.
  std::size_t filter(GroupPass& pass, const simd::Byte* keys, std::size_t count,
                     std::uint32_t* offsets) const;

  /// Keeps those of the `starts`, in the block from `base` on, whose key may be one of the group's.
  [[nodiscard]] std::uint64_t filter_starts(std::string_view text, std::size_t base,
                                            std::uint64_t starts) const {
    if (text.size() - base < shortest_) return 0;
    starts &= simd::low_bits(std::min(simd::block, text.size() - base - shortest_ + 1));
    return simd::filter_marked_keys(key_.hash, keys_, text, base + key_.offset, starts);
  }

  /// Cycles a byte that a prefilter costs if it lets nothing through.
  [[nodiscard]] float base_cost(Prefilter prefilter) const {
    return base_costs_[static_cast<std::size_t>(prefilter)];
  }

  [[nodiscard]] std::size_t shortest() const { return shortest_; }
  [[nodiscard]] const Key& key() const { return key_; }
  [[nodiscard]] const simd::TeddyTables& teddy() const { return teddy_; }
  [[nodiscard]] const PatternTable& table() const { return table_; }

  [[nodiscard]] std::size_t memory_usage() const { return heap_bytes(table_, bloom_words_); }

 private:
  std::size_t propose(Prefilter prefilter, const simd::Byte* keys, std::size_t count,
                      std::uint32_t* positions) const;

  std::size_t shortest_;
  Key key_;
  PatternTable table_;
  std::vector<std::uint32_t> bloom_words_;
  simd::Bloom keys_;
  simd::QGramFilter qgrams_;
  simd::TeddyTables teddy_;
  std::array<float, 2> base_costs_;
};

inline constexpr std::size_t max_groups = max_length_groups - 1 + max_key_offsets;

/// The groups of the non-empty patterns, at most `max_groups`.
std::vector<LengthGroup> make_groups(const PatternList& patterns);

}  // namespace dowse::detail
