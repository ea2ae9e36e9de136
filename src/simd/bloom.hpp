// Hashes of short pieces of text, and the Bloom filter that holds them.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "simd/bytes.hpp"

namespace dowse::simd {

/// Odd constants with well-mixed bits, for multiplicative hashing.
inline constexpr std::array<std::uint64_t, 4> multipliers = {0x9E3779B97F4A7C15, 0xC2B2AE3D27D4EB4F,
                                                             0xD6E8FEB86659FD93, 0xA0761D6478BD642F};

/// Hashes pieces of one size, 1 to 32 bytes, as a sum of 1, 2 or 4 multiplied words. The high bits are
/// the good ones. It reads eight bytes even of a shorter piece.
class PieceHash {
 public:
  static constexpr std::size_t longest = 32;

  PieceHash() = default;
  explicit PieceHash(std::size_t size)
      // Shifting the multiplier shifts the bytes past the piece out of the product.
      : size_(size), first_multiplier_(size < 8 ? multipliers[0] << (64 - 8 * size) : multipliers[0]) {}

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::size_t words() const { return size_ <= 8 ? 1 : size_ <= 16 ? 2 : 4; }

  /// `Words` is `words()`.
  template <std::size_t Words>
  std::uint64_t of(const Byte* piece) const {
    std::uint64_t hash = load<std::uint64_t>(piece) * first_multiplier_;
    if constexpr (Words >= 2) hash += load<std::uint64_t>(piece + size_ - 8) * multipliers[1];
    if constexpr (Words == 4) {
      // Without the fold, a word's last byte could reach only the top eight bits, and so cancel another's.
      hash ^= hash >> 32;
      hash += load<std::uint64_t>(piece + 8) * multipliers[2];
      hash += load<std::uint64_t>(piece + size_ - 16) * multipliers[3];
    }
    return hash;
  }

  std::uint64_t operator()(const Byte* piece) const {
    return size_ <= 8 ? of<1>(piece) : size_ <= 16 ? of<2>(piece) : of<4>(piece);
  }

 private:
  std::size_t size_ = 8;
  std::uint64_t first_multiplier_ = multipliers[0];
};

/// A view of a Bloom filter that sets two bits of one word for each hash, so that a test is one load.
struct Bloom {
  std::uint32_t* words = nullptr;
  unsigned index_bits = 1;  ///< There are 2^index_bits words; 1 to 26.

  void add(std::uint64_t hash) const {
    words[index(hash)] |= (1U << first_bit(hash)) | (1U << second_bit(hash));
  }

  /// 1 if the hash may have been added, else 0.
  [[nodiscard]] std::uint32_t test(std::uint64_t hash) const {
    const std::uint32_t word = words[index(hash)];
    return (word >> first_bit(hash)) & (word >> second_bit(hash)) & 1;
  }

  [[nodiscard]] std::size_t index(std::uint64_t hash) const { return hash >> (64 - index_bits); }
  [[nodiscard]] unsigned first_bit(std::uint64_t hash) const { return (hash >> (59 - index_bits)) & 31; }
  [[nodiscard]] unsigned second_bit(std::uint64_t hash) const { return (hash >> (54 - index_bits)) & 31; }
};

}  // namespace dowse::simd
