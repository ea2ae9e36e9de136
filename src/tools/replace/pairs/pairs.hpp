#pragma once

#include <dowse/detail/pattern_list.hpp>

#include "tools/replace/settings.hpp"

namespace dowse::replace {

/// Each OLD with its NEW. No OLD is empty.
struct Pairs {
  detail::PatternList patterns;
  detail::PatternList replacements;
  /// As `matching_of` gives it.
  Options matching{};
};

/// Reads the lists of `--pairs`. Throws an `os::FileError` that names the line at fault, also where two rows
/// give one string different replacements.
Pairs read_pairs(const Settings& settings);

/// How the pairs match. If an OLD is not ASCII, they match their canonical equivalents too. The exception is
/// a list that is about the forms themselves: an OLD that begins with a combining mark would never match, and
/// the Greek question mark would match every semicolon. Throws `cli::UsageError` for a list that needs both.
Options matching_of(const Pairs& pairs, const Settings& settings);

}  // namespace dowse::replace
