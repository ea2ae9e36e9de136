// Searches for a pattern that is one byte repeated. In "aaab aaab aaab", every byte and every short q-gram of
// "aaaa" occurs nearly everywhere, so no prefilter can rule a position out. These kernels measure the text's
// runs instead.
//
// A short run is found with the bit-parallel doubling that finds runs of ones in a word: with a bit for each
// "a", `m &= m >> 1` leaves the starts of "aa", and then `m &= m >> 2` those of "aaaa". That is a logarithmic
// number of steps for each block, whatever it holds, and the result is exact. A long run is found as in
// Boyer-Moore.
#pragma once

#include <cstddef>
#include <string_view>

#include "simd/bytes.hpp"
#include "simd/isa.hpp"

namespace dowse::simd {

struct Run {
  Byte byte;
  std::size_t size;
};

/// Lists the positions in [from, to) at which a run of less than a block occurs, and stops once it has
/// `wanted` hits. The run fits in the text at each of those positions. The kernel's cost does not depend on
/// the text.
extern const Kernel<Progress(Run run, std::string_view text, std::size_t from, std::size_t to, Hit* hits,
                             std::size_t wanted)>
    list_short_runs;

/// Finds the first position in [from, to) at which a run of a block or more occurs. The run fits in the text
/// at each of those positions, and any bytes in [from, known) are known to be the run's. The position that is
/// reached is an occurrence if it is less than `to`, and the count is that of the bytes that were read.
///
/// As in Boyer-Moore, the kernel reads a window backwards, and moves past the first other byte that it meets.
/// The bytes that it has read of that window all equal the run's byte, so the next window either fails before
/// it reaches them or is an occurrence. No byte is read more than twice, give or take a block for each
/// window.
extern const Kernel<Progress(Run run, const Byte* text, std::size_t from, std::size_t to, std::size_t known)>
    find_long_run;

}  // namespace dowse::simd
