// Bitmaps with one bit for each position of a text, and sums over many of them, a vector of positions at
// once.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "simd/bytes.hpp"
#include "simd/isa.hpp"

namespace dowse::simd {

/// A set of ASCII bytes.
struct alignas(16) AsciiSet {
  /// Bit `h` of entry `l` stands for the byte `16 * h + l`.
  std::array<Byte, 16> by_low_nibble{};

  constexpr void add(char c) { by_low_nibble[c & 15] |= static_cast<Byte>(1 << (c >> 4)); }
  [[nodiscard]] constexpr bool has(char c) const {
    return (by_low_nibble[c & 15] >> (static_cast<Byte>(c) >> 4) & 1) != 0;
  }
};

/// Sets bit `i % 64` of `masks[i / 64]` where `text[i]` is not in `set`, and clears it where it is.
/// `masks` holds `(text.size() + 63) / 64` words.
extern const Kernel<void(std::string_view text, const AsciiSet& set, std::uint64_t* masks)> mark_outside;

/// How many words `find_low_sums` may read past the last bit that counts.
inline constexpr std::size_t bitmap_slack = 18;

/// Finds each position `p` below `positions` for which at most `most` of the bits `p + terms[i]` of `bitmap`
/// are set. It gives up on a stretch once all its sums are too high, so put first the terms that are most
/// often set. Returns the number of hits, for which there is room for one in every block of positions.
extern const Kernel<std::size_t(const std::uint64_t* bitmap, std::span<const std::uint32_t> terms,
                                std::uint32_t most, std::size_t positions, Hit* hits)>
    find_low_sums;

}  // namespace dowse::simd
