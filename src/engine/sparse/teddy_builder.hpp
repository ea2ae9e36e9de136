// Builds the tables of the Teddy prefilter (simd/teddy.hpp) for a group of patterns.
#pragma once

#include <dowse/detail/pattern_list.hpp>

#include "engine/sparse/pattern_table.hpp"
#include "simd/teddy.hpp"

namespace dowse::detail {

/// Cycles a byte that Teddy costs with this many offsets, if it lets nothing through.
float teddy_cost(std::size_t offsets, simd::Symbols symbols);

/// The tables that should cost least on text that resembles the keys, for the instruction set in use.
simd::TeddyTables make_teddy_tables(const PatternList& patterns, Ids ids, const Key& key);

}  // namespace dowse::detail
