// The rare-byte prefilter's kernels. The kernels compare a few of the pattern's bytes, its *probes*, with the
// text at every position, a vector at a time. Wojciech Mula's search compares the first and the last byte,
// and Rust's memchr the two rarest; here there are one to eight, which engine/single/rare_byte_prefilter.hpp
// chooses.
//
//   pattern "quiz", probes q at 0 and z at 3     text       a   q u i t   q u i z
//                                                q here     0 0 1 0 0 0 0 1 0 0 0
//                                                z at +3    0 0 0 0 0 0 0 1          a candidate at "quiz"
//
// Invariant: every occurrence passes. The cost of a position depends only on the number of probes.
#pragma once

#include <array>
#include <cstddef>
#include <string_view>

#include "simd/bytes.hpp"
#include "simd/isa.hpp"

namespace dowse::simd {

/// Position `p` passes when `text[p + first + distances[k]] == bytes[k]` for each probe `k`.
struct Probes {
  static constexpr std::size_t most = 8;
  static constexpr std::size_t span = 64;  ///< Distances are less than this; the first is 0.

  std::size_t count = 0;
  std::size_t first = 0;
  std::array<Byte, most> distances{};
  std::array<Byte, most> bytes{};
};

/// `probe` may write this many hits more than it was asked for.
inline constexpr std::size_t spare_hits = 4;

/// Lists the positions in [from, to) that pass, and stops once it has `wanted` hits. Every probe of every
/// position lies inside `text`.
extern const Kernel<Progress(const Probes& probes, std::string_view text, std::size_t from, std::size_t to,
                             Hit* hits, std::size_t wanted)>
    probe;

/// Counts the positions in [from, to) that pass, each at least `step` (1 to 8) after the last that was
/// counted, and reaches the first position that could be counted next. The loop branches only where two
/// positions lie closer than `step`.
extern const Kernel<Progress(const Probes& probes, std::string_view text, std::size_t from, std::size_t to,
                             std::size_t step)>
    count_probed;

/// Keeps the positions of `mask`, a block from `text` on, at which all of `prefix` occurs. The kernel takes
/// every byte of `prefix` as a probe, which beats comparing one position at a time when there are many.
extern const Kernel<std::uint64_t(std::uint64_t mask, const Byte* text, std::string_view prefix)> narrow;

// `find_caseless` finds a short string in a text whatever the case of its ASCII letters, by setting the bit
// that tells a lower-case letter from its capital in every byte. It compares three probes at every position,
// as `probe` does, and the whole string where those agree. Each position costs a constant.

struct Caseless {
  static constexpr std::size_t max_size = 16;
  static constexpr Byte case_bit = 0x20;

  std::array<Byte, max_size> bytes{};  ///< Each byte has its `case_bit` set.
  std::size_t size = 0;
  std::array<Byte, 3> probes{};  ///< Offsets in `bytes`.
};

/// The first position at which the text equals the string but for `case_bit`s, or `npos`. So "[" passes for
/// "{", and the caller must verify what it finds.
extern const Kernel<std::size_t(const Caseless& string, std::string_view text)> find_caseless;

}  // namespace dowse::simd
