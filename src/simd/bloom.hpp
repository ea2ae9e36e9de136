// Hashes of short q-grams, and the Bloom filter that holds them.
//
// The filter is a blocked one (Putze, Sanders and Singler): the high bits of a hash choose one word, and the
// hash sets a few bits of that word, so a test is one load. The word is as large as the code that tests it
// allows. The kernels test a vector of hashes at a time, through a `Bloom` of 32-bit words. Scalar code uses
// a `BloomFilter` of 64-bit words, which lets half as many absent keys through in the same memory.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

#include "containers/buffer.hpp"
#include "simd/bytes.hpp"
#include "simd/isa.hpp"

namespace dowse::simd {

/// Odd constants with well-mixed bits, for multiplicative hashing.
inline constexpr std::array<std::uint64_t, 4> multipliers = {0x9E3779B97F4A7C15, 0xC2B2AE3D27D4EB4F,
                                                             0xD6E8FEB86659FD93, 0xA0761D6478BD642F};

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

  /// Hashes the q-grams that begin at each of the first `count` bytes.
  void of_each(const Byte* bytes, std::size_t count, std::uint32_t* hashes) const {
    for (std::size_t i = 0; i < count; ++i) hashes[i] = (*this)(bytes + i);
  }

 private:
  std::size_t size_ = 8;
  std::uint64_t first_multiplier_ = multipliers[0];
};

/// A view of a Bloom filter of 32-bit hashes. A hash sets two bits of one word, so a test is one load.
struct Bloom {
  std::uint32_t* words = nullptr;
  unsigned index_bits = 1;  ///< The filter has 2^index_bits words, for 1 to 26 bits.
};

/// Arrays of hashes are worked on in whole vectors, so their lengths are rounded up to a multiple of this.
inline constexpr std::size_t hash_lanes = 16;

extern const Kernel<void(Bloom bloom, const std::uint32_t* hashes, std::size_t count)> add_hashes;

/// A Bloom filter of 64-bit hashes, which owns its words. A hash sets three bits.
class BloomFilter {
 public:
  /// The share of absent keys that pass. The filter has 16 bits for each key.
  static constexpr double false_positives = 0.012;

  explicit BloomFilter(std::size_t keys) {
    constexpr std::size_t min_words = 1024;  // These words fit the L1 cache, and pass almost nothing.
    words_.resize(std::max(keys / 4, min_words));
    std::fill_n(words_.data(), words_.size(), 0);
  }

  void prefetch(std::uint64_t hash) const { __builtin_prefetch(&words_[index(hash, words_.size())]); }
  void add(std::uint64_t hash) { words_[index(hash, words_.size())] |= bits(hash); }

  /// Calls `use(i)`, in order, for each `i` below `count` whose `hash_at(i)` passes. The tests of a block
  /// neither branch nor store, so their cache misses overlap.
  template <class HashAt, class Use>
  void for_each_passing(std::size_t count, HashAt hash_at, Use use) const {
    constexpr std::size_t blocks_at_once = 16;
    const std::uint64_t* const words = words_.data();
    const std::size_t size = words_.size();
    for (std::size_t first = 0; first < count; first += block * blocks_at_once) {
      std::array<std::uint64_t, blocks_at_once> passed;
      std::size_t blocks = 0;
      for (std::size_t begin = first; begin < count && blocks < blocks_at_once; begin += block) {
        std::uint64_t mask = 0;
        for (std::size_t i = std::min(count, begin + block); i-- > begin;) {
          const std::uint64_t hash = hash_at(i);
          mask = 2 * mask + ((bits(hash) & ~words[index(hash, size)]) == 0 ? 1 : 0);
        }
        passed[blocks++] = mask;
      }
      for (std::size_t g = 0; g < blocks; ++g) {
        for (std::uint64_t mask = passed[g]; mask != 0; mask &= mask - 1)
          use(first + g * block + std::countr_zero(mask));
      }
    }
  }

  /// A place in a table of `size` entries, chosen by the upper half of `hash`.
  static std::size_t index(std::uint64_t hash, std::size_t size) { return (hash >> 32) * size >> 32; }

 private:
  // The sets of three bits that a key may have. One load from this table is quicker than three shifts.
  static constexpr std::size_t bit_set_count = 1024;
  static constexpr auto bit_sets = [] {
    std::array<std::uint64_t, bit_set_count> table{};
    std::uint64_t state = 1;
    for (std::uint64_t& bit_set : table) {
      for (int set = 0; set < 3;) {
        state = state * 6364136223846793005 + 1442695040888963407;
        const std::uint64_t bit = std::uint64_t{1} << (state >> 58);
        set += (bit_set & bit) == 0 ? 1 : 0;
        bit_set |= bit;
      }
    }
    return table;
  }();
  static std::uint64_t bits(std::uint64_t hash) { return bit_sets[static_cast<std::uint32_t>(hash) >> 22]; }

  Array<std::uint64_t> words_;
};

}  // namespace dowse::simd
