// The filter for one pattern: compare a few of its bytes at every position of the text.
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

/// Lists the positions in [from, to) that pass, and stops once it has `wanted` hits. Every probe of
/// every position lies inside `text`.
extern const Kernel<Progress(const Probes& probes, std::string_view text, std::size_t from, std::size_t to,
                             Hit* hits, std::size_t wanted)>
    probe;

/// Counts the positions in [from, to) that pass, without a branch on any of them.
extern const Kernel<std::size_t(const Probes& probes, std::string_view text, std::size_t from,
                                std::size_t to)>
    count_probed;

}  // namespace dowse::simd
