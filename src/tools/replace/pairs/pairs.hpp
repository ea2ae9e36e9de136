#pragma once

#include <dowse/detail/pattern_list.hpp>

#include "tools/replace/settings.hpp"

namespace dowse::replace {

/// Each OLD with its NEW. No OLD is empty.
struct Pairs {
  detail::PatternList patterns;
  detail::PatternList replacements;
};

/// Reads the lists of `--pairs`. Throws an `os::FileError` that names the line at fault, also where two rows
/// give one string different replacements.
Pairs read_pairs(const Settings& settings);

/// How the pairs match. If an OLD is not ASCII, they match their canonical equivalents too. That takes a
/// letter with all its marks, so it does not hold for pairs of which one begins with a mark, and is about
/// marks.
Options matching_of(const Pairs& pairs, const Settings& settings);

}  // namespace dowse::replace
