// Rabin-Karp's set of hashes for long lists. Each window is hashed afresh rather than rolled, so that no
// hash waits for the one before it.
#pragma once

#include <cstddef>
#include <cstdint>

#include "simd/bloom.hpp"
#include "simd/bytes.hpp"
#include "simd/isa.hpp"

namespace dowse::simd {

/// The list filters take at most this many positions at a time, which keeps their lists in the L1 cache.
inline constexpr std::size_t filter_chunk = 4096;

/// Like `Pieces`, for a stride of 1, 2 or 4, where samples lie close enough to be hashed in vectors.
struct DensePieces {
  std::size_t size = 4;  ///< Of a piece: 1 to 16 bytes.
  std::size_t stride = 1;
  Bloom bloom;
};

/// Adds the pieces of `pattern`, of which it may read three bytes too many.
extern const Kernel<void(const DensePieces& pieces, const Byte* pattern)> add_dense_pieces;

/// As `shuffle_filter`, for the positions whose sample may be one of the pieces.
extern const Kernel<std::size_t(const DensePieces& pieces, const Byte* text, std::size_t count, Hit* hits)>
    sample_densely;

/// Lists the positions that `hits` mark. `positions` has a block to spare.
extern const Kernel<std::size_t(const Hit* hits, std::size_t count, std::uint16_t* positions)> list_positions;

/// Keeps the positions at which the text's piece may be in `bloom`, and writes their hashes' high halves.
extern const Kernel<std::size_t(PieceHash hash, Bloom bloom, const Byte* text, std::uint16_t* positions,
                                std::size_t count, std::uint32_t* hashes)>
    sift;

}  // namespace dowse::simd
