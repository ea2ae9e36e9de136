// Patterns of similar length, which are searched in one pass. A prefilter is only as selective as its
// shortest pattern is long, so a list is cut by length (list_costs.hpp): "of" does not slow a thousand long
// names.
//
// Each pattern of a group has a *key*: up to 32 bytes, at the same offset in all, where they repeat
// themselves least. For "https://a.example/x" and "https://b.example/y" it would leave out the shared start,
// if they were long enough. A position then goes through three stages:
//
//   Teddy (simd/teddy.hpp) or the q-gram prefilter (simd/list_qgrams.hpp)   might a key begin here?
//   the second-stage Bloom filter                                           is this whole key likely one?
//   the pattern table (pattern_table.hpp)                                   which patterns begin here?
//
// Invariant: the first two never drop an occurrence, and cost a constant for each position. The third, which
// Hyperscan calls confirming, is paid from the budget that keeps the search linear.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <dowse/detail/pattern_list.hpp>

#include "engine/sparse/list_costs.hpp"
#include "engine/sparse/pattern_table.hpp"
#include "simd/list_qgrams.hpp"
#include "simd/sampling.hpp"
#include "simd/teddy.hpp"

namespace dowse::detail {

enum class Prefilter { teddy, qgrams };

class LengthGroup {
 public:
  struct Filtered {
    std::size_t proposed;  ///< The positions that the filter let through.
    std::size_t kept;      ///< Those that are left after the second-stage Bloom filter.
  };
  static constexpr std::size_t spare_offsets = 2 * simd::block;

  /// `bits` is `bits_per_byte`.
  LengthGroup(const PatternList& patterns, Ids ids, std::size_t key_offset, float bits);
  LengthGroup(LengthGroup&&) = default;  // the filters' words stay where they are

  /// Filters the keys at `keys[0]` to `keys[count - 1]`, for a `count` of at most `simd::filter_chunk`.
  /// It may read `simd::filter_overread` bytes further. `offsets` gets those that are kept, and has room for
  /// `count` and `spare_offsets`.
  Filtered filter(Prefilter filter, const simd::Byte* keys, std::size_t count, std::uint32_t* offsets) const;

  /// Keeps those of the `starts`, in the block from `base` on, whose key may be one of the group's.
  [[nodiscard]] std::uint64_t filter_block(std::string_view text, std::size_t base,
                                           std::uint64_t starts) const {
    if (text.size() - base < shortest_) return 0;
    starts &= simd::low_bits(std::min(simd::block, text.size() - base - shortest_ + 1));
    return simd::filter_marked_keys(key_.hash, keys_, text, base + key_.offset, starts);
  }

  /// Cycles a byte that a filter costs if it lets nothing through.
  [[nodiscard]] float base_cost(Prefilter filter) const {
    return base_costs_[static_cast<std::size_t>(filter)];
  }

  [[nodiscard]] std::size_t shortest() const { return shortest_; }
  [[nodiscard]] const Key& key() const { return key_; }
  [[nodiscard]] const simd::TeddyTables& teddy() const { return teddy_; }
  [[nodiscard]] const PatternTable& table() const { return table_; }

 private:
  [[nodiscard]] bool dense() const { return shape_.stride <= widest_dense_stride; }
  [[nodiscard]] simd::DenseQGrams dense_qgrams() const { return {shape_.qgram, shape_.stride, qgrams_}; }
  [[nodiscard]] simd::SparseQGrams sparse_qgrams() const {
    return {simd::QGramHash(shape_.qgram), qgrams_, shape_.stride};
  }
  void fill_blooms(const PatternList& patterns, Ids ids);
  std::size_t propose(Prefilter filter, const simd::Byte* keys, std::size_t count,
                      std::uint32_t* positions) const;

  std::size_t count_;
  std::size_t shortest_;
  Key key_;
  simd::SampleShape shape_;
  PatternTable table_;
  std::vector<std::uint32_t> bloom_words_;
  simd::Bloom keys_;
  simd::Bloom qgrams_;
  simd::TeddyTables teddy_;
  std::array<float, 2> base_costs_;
};

inline constexpr std::size_t max_groups = max_length_groups - 1 + max_key_offsets;

/// The groups of the non-empty patterns, at most `max_groups`.
std::vector<LengthGroup> make_groups(const PatternList& patterns);

}  // namespace dowse::detail
