// Bases at two bits each, so that up to 32 of them are compared or hashed as one word.
//
// The bits are those that ASCII gives, in either case: A is 0, C 1, T and U 2, G 3. Any other letter gets the
// bits of one of these, so a match in packed text must still be checked against the real letters.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <string_view>

#include "containers/buffer.hpp"
#include "tools/seq/sequence_kernels.hpp"

namespace dowse::seq {

class PackedText {
 public:
  static constexpr std::size_t bases_in_word = 32;

  void assign(std::string_view letters) {
    constexpr std::size_t padding = 16;
    size_ = letters.size();
    bytes_.resize(size_ / 4 + padding);
    std::memset(&bytes_[size_ / 4], 0, padding);
    simd::pack_letters(letters, bytes_.data());
  }

  [[nodiscard]] std::size_t size() const { return size_; }

  /// The `count` bases from `position` on, 1 to 32 of them, with the first in the lowest bits. Bases past the
  /// end are zero.
  [[nodiscard]] std::uint64_t at(std::size_t position, std::size_t count) const {
    const simd::Byte* bytes = &bytes_[position / 4];
    const unsigned shift = 2 * (position % 4);
    const std::uint64_t word = simd::load<std::uint64_t>(bytes) >> shift | std::uint64_t{bytes[8]}
                                                                               << 1 << (63 - shift);
    return word & simd::low_bits(2 * count);
  }

 private:
  Array<simd::Byte> bytes_;
  std::size_t size_ = 0;
};

inline constexpr std::uint64_t low_bit_of_each_base = 0x5555555555555555;

/// The other strand of a word of `count` bases. A base and its complement differ in their high bit.
constexpr std::uint64_t reverse_complement(std::uint64_t word, std::size_t count) {
  word ^= ~low_bit_of_each_base;
  word = (word & 0x3333333333333333) << 2 | (word >> 2 & 0x3333333333333333);
  word = (word & 0x0F0F0F0F0F0F0F0F) << 4 | (word >> 4 & 0x0F0F0F0F0F0F0F0F);
  return __builtin_bswap64(word) >> (64 - 2 * count);
}

/// The canonical form of a word of `count` bases: the lower of its two strands.
constexpr std::uint64_t canonical(std::uint64_t word, std::size_t count) {
  return std::min(word, reverse_complement(word, count));
}

/// Whether two words differ in more than `limit` bases. The loop stands in for a population count, which the
/// baseline instruction set lacks; limits are small.
constexpr bool differ_in_more_than(std::uint64_t a, std::uint64_t b, std::uint32_t limit) {
  std::uint64_t bases = ((a ^ b) | (a ^ b) >> 1) & low_bit_of_each_base;
  for (; limit > 0; --limit) bases &= bases - 1;
  return bases != 0;
}

}  // namespace dowse::seq
