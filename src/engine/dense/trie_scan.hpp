// The engine for dense lists, such as dictionaries, where so many positions look like a pattern that no
// prefilter can pay. It walks the trie from every position that may begin a pattern, in one of three ways:
//
// - In general, it takes the text in rounds of many walks.
// - Where matches cover most of a text and only the leftmost are wanted, it takes two rounds at a time. One
//   walks from the starts of words, and the other from what those matches leave uncovered.
// - On a line, the walks are too few to fill the vectors, so it takes them one by one.
//
// A walk's first `Walks::max_depth` steps cost a constant. Further steps and tails are paid from the budget,
// since `aaa…ab` in a text of `a`s would make them quadratic.
#pragma once

#include <cstddef>
#include <string_view>

#include <dowse/match.hpp>

#include "engine/core/budget.hpp"
#include "engine/core/engine.hpp"
#include "engine/core/pattern_set.hpp"
#include "engine/dense/trie.hpp"
#include "simd/isa.hpp"

namespace dowse::simd {

// The kernels for a line (line_kernels-inl.hpp) walk the trie from a few starts, one after another, where
// there is no boundary rule. A line has little other work, so these kernels find the starts too, and keep all
// their state in registers.

struct LineProgress {
  Match* end;           ///< The end of the matches that were written.
  std::size_t reached;  ///< The next position to try, which may lie past `to`.
  std::size_t read;     ///< The bytes that the walks took.
};

/// Writes the longest pattern at each position of [from, to) that no earlier match covers, until the output
/// reaches `enough`. The kernel may write one match more than it counts, but none from `enough` on.
extern const Kernel<LineProgress(const detail::Trie& trie, std::string_view text, std::size_t from,
                                 std::size_t to, Match* out, const Match* enough)>
    list_longest;

/// Whether some pattern begins in the first block of `text`, which is not empty. The kernel may miss patterns
/// that are longer than a block.
extern const Kernel<bool(const detail::Trie& trie, std::string_view text)> occurs_in_first_block;

}  // namespace dowse::simd

namespace dowse::detail {

/// As `Engine::scan`. The scan stops where the budget runs out, even if that is at `from`.
std::size_t scan_trie(const PatternSet& set, const Trie& trie, std::string_view text, std::size_t from,
                      std::size_t to, Budget& budget, MatchBuffer& found);

}  // namespace dowse::detail
