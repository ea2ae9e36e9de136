// Prefilters that read only a sample of the text: q-samples, as Sutinen and Tarhio call them. Take one q-gram
// of the text in every stride. An occurrence that is at least `stride + q - 1` bytes long covers one whole
// sample, so where a sample is none of a pattern's q-grams, a stride's worth of positions is ruled out:
//
//   pattern "abcdefg", q = 4, stride 4       its q-grams: abcd bcde cdef defg
//   text    x x a b c d e f g x x x          samples: xxab cdef gxxx; only cdef passes
//
// Invariant: a range that holds an occurrence is never ruled out. No load depends on an earlier result,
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

/// The sampling kernels may write this many ranges more than they were asked for.
inline constexpr std::size_t spare_ranges = 64;

struct SampleProgress {
  std::size_t reached;
  std::size_t ranges;
  std::size_t rechecked;  ///< Samples whose neighbours were read.
};

/// The word table for AVX2, whose quick permute chooses among only four entries of 32 bits. It holds the
/// words' fingerprints, two to a slot.
struct FingerprintTable {
  static constexpr unsigned index_bits = 2;
  using Entries = std::array<std::uint32_t, 1U << index_bits>;

  /// As `WordTable::build`.
  [[nodiscard]] bool build(const Byte* pattern);

  std::array<std::uint32_t, 2> factors;  ///< The factors of a word's low and high half.
  std::array<Entries, 2> ways;           ///< Each is indexed by the top bits of a fingerprint.

  [[nodiscard]] std::uint32_t fingerprint(const Byte* word) const {
    return load<std::uint32_t>(word) * factors[0] + load<std::uint32_t>(word + 4) * factors[1];
  }
};

/// The eight words that begin at a pattern's first eight offsets, in a table without collisions. The table is
/// small enough for registers, so every aligned word of the text is a sample, eight to an instruction.
struct WordTable {
  static constexpr std::size_t pattern_size = 15;
  static constexpr unsigned index_bits = 4;
  static constexpr std::size_t step = 4 * block;  ///< Positions between two tests.

  /// Takes `pattern_size` bytes. Fails, very rarely, if it finds no multiplier.
  [[nodiscard]] bool build(const Byte* pattern);

  std::uint64_t multiplier;
  std::array<std::uint64_t, 1U << index_bits> words;  ///< Indexed by the top bits of `word * multiplier`.
  FingerprintTable fingerprints;  ///< With AVX2, this takes the place of the other two members.
};

/// Whether `sample_words` rules anything out: the registers of SSE4 and NEON cannot hold the table.
inline bool has_word_table() {
  return isa() >= Isa::avx2;
}

/// Takes the positions of [from, to) in whole steps, and lists each block that may hold an occurrence as a
/// range, until it has `wanted`. The kernel is quickest when `text + from + 7` is aligned to a block.
extern const Kernel<SampleProgress(const WordTable& table, const Byte* text, std::size_t from, std::size_t to,
                                   Range* ranges, std::size_t wanted)>
    sample_words;

// The q-gram table serves one long pattern. Its kernel reads one q-gram of the text in every stride. An
// occurrence that begins in that stride covers the q-gram, at one of the pattern's first `stride` offsets.
//
// The offsets are cut into eight segments, and a hash table gives the segments in which a q-gram occurs, as
// in Peltola and Tarhio's LBNDM. Most samples occur in none. For the others, the q-grams some segments before
// and after the sample must occur that many segments earlier and later. This links q-grams much as HashChain
// does, but the stride never depends on what was read, so the loads of many samples overlap.
//
//   pattern   | seg 0 | seg 1 | seg 2 | seg 3 | ...
//   text               before  sample   after           leaves the positions that put `sample` in segment 2
//
// Invariant: the ranges hold every occurrence. A sample costs at most three lookups, so the pass is linear.

struct QGramTable {
  static constexpr unsigned index_bits = 13;
  static constexpr std::size_t segments = 8;

  /// Indexes the q-grams of 8 or 16 bytes that begin at the pattern's first `offsets` offsets.
  void build(const Byte* pattern, std::size_t qgram_size, std::size_t offsets);

  std::size_t q;
  std::size_t stride;
  std::size_t segment_size;
  std::size_t link;  ///< How many segments lie between a sample and each of its neighbours.
  std::array<Byte, std::size_t{1} << index_bits> segments_of;  ///< For each hash, a bit for each segment.
};

/// Takes the whole strides in [from, to), and lists the ranges of positions that may hold an occurrence, in
/// order, until it has `wanted`. The pattern fits in the text at every one of these positions.
extern const Kernel<SampleProgress(const QGramTable& table, const Byte* text, std::size_t from,
                                   std::size_t to, Range* ranges, std::size_t wanted)>
    sample_qgrams;

}  // namespace dowse::simd
