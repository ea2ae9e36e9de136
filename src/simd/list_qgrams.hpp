// The q-gram prefilter for long lists: Rabin-Karp's set of hashes, kept in a Bloom filter, with the sampling
// of sampling.hpp. Its cost does not grow with the list, and it works where text and keys are made of the
// same bytes. Unlike Rabin-Karp, it hashes each sample afresh rather than rolling, so that no hash waits for
// the one before it and a vector takes eight or sixteen at once.
//
// With the key "abcde", q = 4 and stride 2, the filter holds "abcd" in the slice for offset 0, and "bcde" in
// that for offset 1. A sample "bcde" then proposes the position one byte before it, and no other.
//
// `filter_keys` is the second stage, after this prefilter or Teddy. It tests each candidate's whole key in
// another Bloom filter, without a branch. Invariant, for both: a Bloom filter has no false negatives. Each
// sample and each candidate costs a constant.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "simd/bloom.hpp"
#include "simd/bytes.hpp"
#include "simd/isa.hpp"
#include "simd/sampling.hpp"
#include "simd/teddy.hpp"

namespace dowse::simd {

/// Q-grams at strides up to this one are hashed in vectors.
inline constexpr std::size_t longest_dense_stride = 4;

/// The q-grams, of 1 to 16 bytes, that begin at the first `stride` offsets of each key.
struct QGramFilter : SampleShape {
  Bloom bloom;

  [[nodiscard]] bool dense() const { return stride <= longest_dense_stride; }
};

/// Adds the q-grams of one key. The kernel may read three bytes past the key.
extern const Kernel<void(const QGramFilter& qgrams, const Byte* key)> add_qgrams;

// A *sparse* filter has q-grams of 8 bytes or more, and holds the `QGramHash` of each.

/// Cuts the first `count` positions into ranges of one stride, lists in `firsts` the first position of each
/// range that may hold an occurrence, and returns how many it has listed. The last range may reach past
/// `count`.
extern const Kernel<std::size_t(const QGramFilter& qgrams, const Byte* text, std::size_t count,
                                std::size_t* firsts)>
    sample_sparsely;

// A *dense* filter has a stride of 1, 2 or 4, where samples lie close enough to be hashed in vectors. Each
// word of the filter has a slice for each offset at which a q-gram may lie in a key, so a sample that passes
// proposes only the positions that it fits, not a whole stride of them.

/// Marks the positions whose sample may be one of the q-grams.
extern const Kernel<ListPrefilter<QGramFilter>> sample_densely;

/// Lists the positions that a `ListPrefilter` has marked. `positions` has a block to spare.
extern const Kernel<std::size_t(const std::uint64_t* masks, std::uint64_t occupied, std::uint32_t* positions)>
    list_positions;

/// Keeps the positions at which the text's q-gram may be in `bloom`.
extern const Kernel<std::size_t(QGramHash hash, Bloom bloom, const Byte* text, std::uint32_t* positions,
                                std::size_t count)>
    filter_keys;

/// As `filter_keys`, for the positions `at + i` for each bit `i` of `marks`, whose q-grams lie inside `text`.
/// The kernel reads nothing outside the text, and so keeps all positions if the text has under eight bytes.
extern const Kernel<std::uint64_t(const QGramHash& hash, const Bloom& bloom, std::string_view text,
                                  std::size_t at, std::uint64_t marks)>
    filter_marked_keys;

}  // namespace dowse::simd
