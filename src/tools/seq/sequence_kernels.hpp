// The vector kernels of dowse-seq: two for the parser, one for search/packed_text.hpp, and one for
// search/bit_scan.hpp.
#pragma once

#include <span>
#include <string_view>

#include "simd/bytes.hpp"
#include "simd/isa.hpp"

namespace dowse::simd {

constexpr bool is_letter(char c) {
  return static_cast<Byte>((c | 0x20) - 'a') < 26;
}

constexpr bool is_line_end(char c) {
  return c == '\n' || c == '\r';
}

/// Copies the ASCII letters of `text` to `out`, passes over line ends, and stops at any other byte.
/// `out` has room for all of `text`.
extern const Kernel<Progress(std::string_view text, char* out)> unwrap_letters;

/// The position of the first byte that is at most `bound`, or the size of `text`.
extern const Kernel<std::size_t(std::string_view text, Byte bound)> find_at_most;

/// Writes bits 1 and 2 of each byte, four to a byte, lowest first. `out` has room for a quarter of `letters`,
/// rounded up.
extern const Kernel<void(std::string_view letters, Byte* out)> pack_letters;

/// How many words `find_low_sums` may read past the last bit that counts.
inline constexpr std::size_t bitmap_slack = 18;

/// Finds each position `p` below `positions` for which at most `max_sum` of the bits `p + terms[i]` of
/// `bitmap` are set. The kernel gives up on a vector of positions once all its sums are too high, so put
/// first the terms that are most often set. Returns the number of `hits`, which has room for one in every
/// block.
extern const Kernel<std::size_t(const std::uint64_t* bitmap, std::span<const std::uint32_t> terms,
                                std::uint32_t max_sum, std::size_t positions, Hit* hits)>
    find_low_sums;

}  // namespace dowse::simd
