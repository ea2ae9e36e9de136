// The library's Bloom filter (simd/bloom.hpp), applied to words of packed bases. The library's kernels take
// q-grams of a text, so a group of words is laid end to end, and each word is passed as a q-gram of 8 bytes.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

#include "containers/buffer.hpp"
#include "simd/list_qgrams.hpp"

namespace dowse::seq {

class WordPrefilter {
 public:
  /// The share of absent words that pass, when the prefilter has its usual 16 to 32 bits for each word.
  static constexpr double false_positives = 0.012;

  /// Makes room for `count` words. The smallest prefilter stays in the L1 cache, and passes almost nothing.
  explicit WordPrefilter(std::size_t count) {
    bloom_.index_bits = std::clamp(static_cast<unsigned>(std::bit_width(count / 2)), 11U, 26U);
    storage_.resize(std::size_t{1} << bloom_.index_bits);
    bloom_.words = storage_.data();
    std::fill_n(storage_.data(), storage_.size(), 0);
  }

  /// Adds `word_at(i)` for each `i` below `count`.
  template <class WordAt>
  void add(std::size_t count, WordAt word_at) {
    for (std::size_t i = 0; i < count; ++i) {
      const std::uint64_t word = word_at(i);
      bloom_.add(simd::QGramHash(sizeof word)(reinterpret_cast<const simd::Byte*>(&word)));
    }
  }

  /// Calls `use(i)`, in order, for each `i` below `count` whose `word_at(i)` may have been added. The words
  /// of a group are tested together, so that their cache misses overlap.
  template <class WordAt, class Use>
  void for_each_passing(std::size_t count, WordAt word_at, Use use) const {
    constexpr std::size_t group = 512;
    constexpr std::uint32_t word_size = sizeof(std::uint64_t);
    std::array<std::uint64_t, group> words;
    std::array<std::uint32_t, group + simd::hash_lanes> offsets;
    for (std::size_t first = 0; first < count; first += group) {
      const std::size_t size = std::min(group, count - first);
      for (std::size_t i = 0; i < size; ++i) words[i] = word_at(first + i);
      for (std::uint32_t i = 0; i < size + simd::hash_lanes; ++i) offsets[i] = i * word_size;
      const std::size_t passed =
          simd::filter_keys(simd::QGramHash(word_size), bloom_,
                            reinterpret_cast<const simd::Byte*>(words.data()), offsets.data(), size);
      for (std::size_t i = 0; i < passed; ++i) use(first + offsets[i] / word_size);
    }
  }

 private:
  Array<std::uint32_t> storage_;
  simd::Bloom bloom_;
};

}  // namespace dowse::seq
