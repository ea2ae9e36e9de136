// The matching blocks of Ratcliff and Obershelp, as in Python's difflib: take the longest common substring,
// the earliest in `a` and then in `b`, and do the same on each side of it.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace dowse::overlap {

struct MatchingBlock {
  std::uint32_t a;
  std::uint32_t b;
  std::uint32_t size;
};

struct MatchingBlocks {
  std::vector<MatchingBlock> blocks;  ///< In order.
  std::uint64_t steps = 0;            ///< The letters read, over all rounds.
};

/// Takes O(n sqrt(n)) time at worst and about O(n log n) on prose, for texts of under 2^30 letters.
MatchingBlocks matching_blocks(std::u32string_view a, std::u32string_view b);

}  // namespace dowse::overlap
