// Teddy, the prefilter for short lists and for text that is unlike a long list. The idea is Geoff Langdale's,
// from Hyperscan. The keys are dealt into eight buckets, one bit each. For each of a few offsets in the keys,
// a table says which buckets have a key with the text's byte at that offset, and a byte shuffle looks a whole
// vector of text up in it at once. A position is a candidate if some bucket is left at every offset:
//
//   buckets 0: "cat"  1: "dog"     text            c   o   g   d   o   g
//                                  offset 0        01  00  00  10  00  00
//                                  offset 1 (+1)   10  00  00  10  00
//                                  offset 2 (+2)   10  00  00  10
//                                  and             00  00  00  10       a candidate at "dog"
//
// Invariant: every position at which a key begins passes. Others may, such as a mixture of two keys of one
// bucket. Each position costs the same few instructions, whatever the text, so the pass is linear.
//
// Ours differs in three ways. It takes the 3 to 8 most selective offsets among the first 32, not the first
// three or four. It may look up pairs of bytes, or low nibbles alone. And for a list too long for buckets to
// be selective, it uses one table to find runs of the bytes that the keys are made of, such as hex digits in
// prose.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "simd/bytes.hpp"
#include "simd/isa.hpp"

namespace dowse::simd {

// The next three declarations are common to both prefilters for lists: Teddy, and the q-grams of
// list_qgrams.hpp.

/// A prefilter takes at most this many positions at a time, so that their candidates stay in the L1 cache.
inline constexpr std::size_t prefilter_block = block * block;

/// A prefilter may read this far past its last position.
inline constexpr std::size_t prefilter_overread = 3 * block;

/// A prefilter marks the positions below `count` that pass, and perhaps more up to the end of the last block,
/// in one of `masks` for each block. It returns the set of masks that are not zero.
template <class Tables>
using ListPrefilter = std::uint64_t(const Tables& tables, const Byte* text, std::size_t count,
                                    std::uint64_t* masks);

/// What the tables are looked up by.
enum class Symbols : Byte {
  bytes,
  pairs,        ///< The `pair_symbol` of a byte and the next. Only VBMI uses this.
  low_nibbles,  ///< Without VBMI, this takes half the instructions, and is nearly as selective.
};

/// A position passes if some bucket is allowed at every offset.
struct TeddyTables {
  static constexpr std::size_t buckets = 8;
  static constexpr std::size_t min_offsets = 3;
  static constexpr std::size_t max_offsets = 8;

  /// One table of bucket sets. With VBMI's byte permutes, the table has an entry for each value of a symbol's
  /// low seven bits. Without them, entries 0 to 15 go by its low nibble and 16 to 31 by its high one, and
  /// both must allow a bucket.
  struct alignas(64) Table {
    std::array<Byte, 128> entries{};
  };

  std::array<Table, max_offsets> tables{};
  std::array<Byte, max_offsets> offsets{};  ///< Each is under 32, and the first is 0.
  std::size_t count = 0;
  /// If `run` is not 0, there is just one table, and a position passes if the table allows each of the next
  /// `run` bytes. A run has at most 32.
  std::size_t run = 0;
  float passing = 1;  ///< The share of positions expected to pass, in a text of the keys' own bytes.
  Symbols symbols = Symbols::bytes;
};

/// Spreads pairs of letters over a whole table, of which single letters would use a fifth.
constexpr Byte pair_symbol(Byte first, Byte second) {
  return static_cast<Byte>(first + 5 * second);
}

extern const Kernel<ListPrefilter<TeddyTables>> teddy;

}  // namespace dowse::simd
