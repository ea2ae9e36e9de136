// Builds the tables of the shuffle filter (simd/shuffle.hpp) for a group of patterns.
#pragma once

#include <dowse/detail/pattern_list.hpp>

#include "engine/pattern_table.hpp"
#include "engine/planner.hpp"
#include "simd/shuffle.hpp"

namespace dowse::detail {

/// The tables that should cost least on text that resembles the keys, for the instruction set in use.
simd::ShuffleTables make_shuffle_tables(const PatternList& patterns, planner::Ids ids, const Key& key);

}  // namespace dowse::detail
