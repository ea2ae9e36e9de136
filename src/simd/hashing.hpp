// Rabin-Karp's set of hashes for long lists. Each window is hashed afresh rather than rolled, so that no
// hash waits for the one before it.
#pragma once

#include <cstddef>
#include <cstdint>

#include "simd/bloom.hpp"
#include "simd/bytes.hpp"
#include "simd/isa.hpp"
#include "simd/list_filter.hpp"

namespace dowse::simd {

/// Like `Pieces`, for a stride of 1, 2 or 4, where samples lie close enough to be hashed in vectors.
struct DensePieces {
  std::size_t size = 4;  ///< Of a piece: 1 to 16 bytes.
  std::size_t stride = 1;
  Bloom bloom;
};

/// Hashes the `stride` pieces of `pattern`, of which it may read three bytes too many.
extern const Kernel<void(const DensePieces& pieces, const Byte* pattern, std::uint32_t* hashes)>
    hash_dense_pieces;

/// Marks the positions whose sample may be one of the pieces.
extern const Kernel<ListFilter<DensePieces>> sample_densely;

/// Lists the positions that a `ListFilter` has marked. `positions` has a block to spare.
extern const Kernel<std::size_t(const std::uint64_t* masks, std::uint64_t occupied, std::uint32_t* positions)>
    list_positions;

/// Keeps the positions at which the text's piece may be in `bloom`, and writes their hashes.
extern const Kernel<std::size_t(PieceHash hash, Bloom bloom, const Byte* text, std::uint32_t* positions,
                                std::size_t count, std::uint32_t* hashes)>
    sift;

}  // namespace dowse::simd
