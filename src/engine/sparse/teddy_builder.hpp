// Builds the tables of the Teddy prefilter (simd/teddy.hpp) for a group of patterns.
#pragma once

#include <dowse/detail/pattern_list.hpp>

#include "engine/sparse/list_costs.hpp"
#include "engine/sparse/pattern_table.hpp"
#include "simd/teddy.hpp"

namespace dowse::detail {

/// The tables that should cost least on text that resembles the keys, for the instruction set in use.
simd::TeddyTables make_teddy_tables(const PatternList& patterns, Ids ids, const Key& key);

}  // namespace dowse::detail
