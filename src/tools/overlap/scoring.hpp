// Finds the pairs whose score is high enough, without visiting those that only share boilerplate.
//
// For each document, the runs that most documents hold are set aside for as long as together they cover fewer
// words than a listed pair needs. Any partner must then hold one of the rarer runs, so only their holders are
// candidates, and only candidates that could reach the bar are counted exactly.
#pragma once

#include <cstdint>

#include "tools/overlap/collection.hpp"
#include "tools/overlap/leaderboard.hpp"
#include "tools/overlap/run_index.hpp"

namespace dowse::overlap {

/// Enters the pairs that `index` compares on `board`. Returns the number of steps taken.
std::uint64_t score_pairs(const Collection& collection, const RunIndex& index, Leaderboard& board,
                          unsigned threads);

}  // namespace dowse::overlap
