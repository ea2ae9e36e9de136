// Walks a trie from a few starts, one after another, where there is no boundary rule. On a line there is
// little else to do, so these kernels find the starts too, and keep all their state in registers.
#pragma once

#include <cstddef>
#include <string_view>

#include <dowse/match.hpp>

#include "engine/dense/trie.hpp"
#include "simd/isa.hpp"

namespace dowse::simd {

struct LineProgress {
  Match* end;           ///< Of the matches that were written.
  std::size_t reached;  ///< The next position to try, which may lie past `to`.
  std::size_t read;     ///< The bytes that the walks took.
};

/// Writes the longest pattern at each position of [from, to) that no earlier match covers, until it reaches
/// `enough`. It may write one match more than it counts, but none from `enough` on.
extern const Kernel<LineProgress(const detail::Trie& trie, std::string_view text, std::size_t from,
                                 std::size_t to, Match* out, const Match* enough)>
    list_longest;

/// Whether some pattern begins in the first block of `text`, which is not empty. It may miss those that are
/// longer than a block.
extern const Kernel<bool(const detail::Trie& trie, std::string_view text)> occurs_in_first_block;

}  // namespace dowse::simd
