// The matching blocks of Ratcliff and Obershelp, as in Python's difflib: take the longest common substring,
// the earliest in `a` and then in `b`, and do the same on each side of it.
#pragma once

#include "tools/overlap/settings.hpp"

namespace dowse::overlap {

/// Prints the blocks of the two works, and returns the exit status. Takes O(n sqrt(n)) time at worst, and
/// about O(n log n) on prose.
int print_blocks(const Settings& settings);

}  // namespace dowse::overlap
