// Prefilters that read only a sample of the text: q-samples, as Sutinen and Tarhio call them. Take one q-gram
// of the text in every stride. An occurrence that is at least `stride + q - 1` bytes long covers one whole
// sample, so where a sample is none of a pattern's q-grams, a stride's worth of positions is ruled out:
//
//   pattern "abcdefg", q = 4, stride 4       its q-grams: abcd bcde cdef defg
//   text    x x a b c d e f g x x x          samples: xxab cdef gxxx; only cdef passes
//
// Invariant: a window that holds an occurrence is never ruled out. No load depends on an earlier result,
// unlike Boyer-Moore's, so the CPU overlaps them. Each sample costs a constant, so the pass is linear.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "simd/bloom.hpp"
#include "simd/bytes.hpp"
#include "simd/isa.hpp"

namespace dowse::simd {

/// A q-gram of text to hash, taken once in every stride.
struct SampleShape {
  std::size_t qgram = 0;
  std::size_t stride = 0;
};

/// The q-grams of 8 to 16 bytes that begin at a pattern's first `stride` offsets.
struct SparseQGrams {
  QGramHash hash;
  Bloom bloom;
  std::size_t stride = 1;
};

/// The sampling kernels may write this many windows more than they were asked for.
inline constexpr std::size_t spare_windows = 64;

/// Cuts the positions from `from` into windows of one stride, and lists the first position of each that
/// may hold an occurrence, until it has `wanted`. It takes the windows that lie wholly before `to`.
extern const Kernel<Progress(const SparseQGrams& qgrams, const Byte* text, std::size_t from, std::size_t to,
                             std::size_t* windows, std::size_t wanted)>
    sample_sparsely;

/// The eight words that begin at a pattern's first eight offsets, in a table without collisions. It is
/// small enough for registers, so every aligned word of the text is a sample, eight to an instruction.
struct WordTable {
  static constexpr std::size_t pattern_size = 15;
  static constexpr unsigned index_bits = 4;
  static constexpr std::size_t step = 4 * block;  ///< Positions between two tests.

  /// Takes `pattern_size` bytes. Fails, very rarely, if it finds no multiplier.
  [[nodiscard]] bool build(const Byte* pattern);

  std::uint64_t multiplier;
  std::array<std::uint64_t, 1U << index_bits> words;  ///< By the top bits of `word * multiplier`.
};

/// Whether `sample_words` exists: narrower vectors cannot hold the table.
inline bool has_word_table() {
  return isa() >= Isa::avx512;
}

/// As `sample_sparsely`, with windows of one block, in whole steps. It is quickest when `text + from + 7`
/// is aligned to a block.
extern const Kernel<Progress(const WordTable& table, const Byte* text, std::size_t from, std::size_t to,
                             std::size_t* windows, std::size_t wanted)>
    sample_words;

/// The word table for AVX2, whose quick permute chooses among only four entries of 32 bits. It holds the
/// words' fingerprints, two to a slot.
struct FingerprintTable {
  static constexpr unsigned index_bits = 2;
  using Entries = std::array<std::uint32_t, 1U << index_bits>;

  /// As `WordTable::build`.
  [[nodiscard]] bool build(const Byte* pattern);

  std::array<std::uint32_t, 2> factors;  ///< For a word's low and high half.
  std::array<Entries, 2> ways;           ///< By the top bits of the fingerprint.

  [[nodiscard]] std::uint32_t fingerprint(const Byte* word) const {
    return load<std::uint32_t>(word) * factors[0] + load<std::uint32_t>(word + 4) * factors[1];
  }
};

inline bool has_fingerprint_table() {
  return isa() == Isa::avx2;
}

/// As `sample_words`.
extern const Kernel<Progress(const FingerprintTable& table, const Byte* text, std::size_t from,
                             std::size_t to, std::size_t* windows, std::size_t wanted)>
    sample_fingerprints;

}  // namespace dowse::simd
