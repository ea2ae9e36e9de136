// The engine for dense lists, such as dictionaries, where so many positions look like a pattern that no
// prefilter can pay. It walks the trie from every position that may begin a pattern, in one of three ways:
//
//   by rounds (round.hpp)   in general
//   by two rounds           where matches cover most of a text, and only the leftmost are wanted. The first
//   round
//                           walks from the starts of words, and the second from what its matches leave
//                           uncovered.
//   one by one              on a line, whose walks are too few to fill the vectors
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
