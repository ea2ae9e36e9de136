// Hashes of short q-grams, and the Bloom filter that holds them.
//
// The filter is a blocked one (Putze, Sanders and Singler): the high bits of a hash choose one word, and the
// hash sets a few bits of that word, so a test is one load. The kernels test a vector of hashes at a time.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

#include "simd/bytes.hpp"

namespace dowse::simd {

/// Odd constants with well-mixed bits, for multiplicative hashing.
inline constexpr std::array<std::uint64_t, 4> multipliers = {0x9E3779B97F4A7C15, 0xC2B2AE3D27D4EB4F,
                                                             0xD6E8FEB86659FD93, 0xA0761D6478BD642F};

/// Likewise, for words of 32 bits.
constexpr std::uint32_t word_multiplier(std::size_t index) {
  return static_cast<std::uint32_t>(multipliers[index] >> 32) | 1;
}

/// Hashes q-grams of one size, 1 to 32 bytes, as the high half of a sum of 1, 2 or 4 multiplied words. The
/// hash reads eight bytes even of a shorter q-gram.
class QGramHash {
 public:
  static constexpr std::size_t longest = 32;

  QGramHash() = default;
  explicit QGramHash(std::size_t size)
      // Shifting the multiplier shifts the bytes past the q-gram out of the product.
      : size_(size), first_multiplier_(size < 8 ? multipliers[0] << (64 - 8 * size) : multipliers[0]) {}

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::size_t words() const { return size_ <= 8 ? 1 : size_ <= 16 ? 2 : 4; }

  /// The hash of one q-gram. `Words` must equal `words()`.
  template <std::size_t Words>
  std::uint32_t of(const Byte* qgram) const {
    std::uint64_t hash = load<std::uint64_t>(qgram) * first_multiplier_;
    if constexpr (Words >= 2) hash += load<std::uint64_t>(qgram + size_ - 8) * multipliers[1];
    if constexpr (Words == 4) {
      // Without the fold, a word's last byte could reach only the top eight bits, and so cancel another's.
      hash ^= hash >> 32;
      hash += load<std::uint64_t>(qgram + 8) * multipliers[2];
      hash += load<std::uint64_t>(qgram + size_ - 16) * multipliers[3];
    }
    return static_cast<std::uint32_t>(hash >> 32);
  }

  /// The hash of a q-gram of at most eight bytes at `at`, in a text of eight bytes or more. It reads nothing
  /// outside the text.
  [[nodiscard]] std::uint32_t of_short(std::string_view text, std::size_t at) const {
    const std::size_t from = at < text.size() - 8 ? at : text.size() - 8;
    return static_cast<std::uint32_t>(
        (load<std::uint64_t>(&text[from]) >> 8 * (at - from)) * first_multiplier_ >> 32);
  }

  std::uint32_t operator()(const Byte* qgram) const {
    return size_ <= 8 ? of<1>(qgram) : size_ <= 16 ? of<2>(qgram) : of<4>(qgram);
  }

 private:
  std::size_t size_ = 8;
  std::uint64_t first_multiplier_ = multipliers[0];
};

/// A view of a Bloom filter of 32-bit hashes. A hash sets two bits of one word, so a test is one load.
struct Bloom {
  std::uint32_t* words = nullptr;
  unsigned index_bits = 1;  ///< The filter has 2^index_bits words, for 1 to 26 bits.

  [[nodiscard]] std::uint32_t& word(std::uint32_t hash) const { return words[hash >> (32 - index_bits)]; }
  void add(std::uint32_t hash) const { word(hash) |= 1U << bit(hash, 0) | 1U << bit(hash, 1); }
  [[nodiscard]] bool may_hold(std::uint32_t hash) const {
    return (word(hash) >> bit(hash, 0) & word(hash) >> bit(hash, 1) & 1) != 0;
  }

  /// The first or the second bit that a hash sets. A hash's own low bits are weak, so it is mixed once more.
  static unsigned bit(std::uint32_t hash, int which) {
    return std::rotl(hash, 16) * word_multiplier(3) >> (27 - 5 * which) & 31;
  }
};

/// Arrays of hashes are worked on in whole vectors, so their lengths are rounded up to a multiple of this.
inline constexpr std::size_t hash_lanes = 16;

}  // namespace dowse::simd
