// The pairs of OLD and NEW, from the command line or from tables.
#pragma once

#include <dowse/detail/pattern_list.hpp>

#include "tools/replace/settings.hpp"

namespace dowse::replace {

/// Each OLD with its NEW. No OLD is empty.
struct Pairs {
  detail::PatternList patterns;
  detail::PatternList replacements;
  /// How the pairs match. If an OLD is not ASCII, that includes canonical equivalents.
  Options matching{};
};

/// Reads the lists of `--pairs`. Throws an `os::FileError` that names the line at fault, also where two rows
/// give one string different replacements.
Pairs read_pairs(const Settings& settings);

/// The pair of the command line. Throws `cli::UsageError`.
Pairs one_pair(std::string_view pattern, std::string_view replacement, const Settings& settings);

}  // namespace dowse::replace
