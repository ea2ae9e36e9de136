// The engine for dense lists, such as dictionaries, where so many positions look like a pattern that no
// prefilter can pay. It walks the trie from every position that may begin a pattern, in one of three ways:
//
// - In general, it takes the text in rounds of many walks (round.hpp).
// - Where matches cover most of a text and only the leftmost are wanted, it takes two rounds at a time. The
// first
//   walks from the starts of words, and the second from what those matches leave uncovered.
// - On a line, the walks are too few to fill the vectors, so it takes them one by one.
//
// A walk's first `Walks::max_depth` steps cost a constant. Further steps and tails are paid from the budget,
// since `aaa…ab` in a text of `a`s would make them quadratic.
#pragma once

#include <cstddef>
#include <string_view>

#include "engine/core/budget.hpp"
#include "engine/core/match_buffer.hpp"
#include "engine/core/pattern_set.hpp"
#include "engine/dense/trie.hpp"

namespace dowse::detail {

/// As `Engine::scan`. It stops where the budget runs out, even if that is at `from`.
std::size_t scan_trie(const PatternSet& set, const Trie& trie, std::string_view text, std::size_t from,
                      std::size_t to, Budget& budget, MatchBuffer& found);

}  // namespace dowse::detail
