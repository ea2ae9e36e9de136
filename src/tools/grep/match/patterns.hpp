// The patterns of -e and -f: reading them, and preparing the bytes that are searched for.
#pragma once

#include <optional>
#include <span>
#include <string>

#include <dowse/detail/pattern_list.hpp>

#include "cli/hints.hpp"
#include "tools/grep/settings.hpp"

namespace dowse::grep {

struct ListHints {
  cli::HintLog log;
  /// As for `cli::NearMisses`.
  std::string non_utf8_source;
};

/// The patterns as typed, in order, without the empty ones where occurrences are searched. Hints on the lists
/// go to `hints`.
detail::PatternList gather_patterns(std::span<const PatternSource> sources, const Settings& settings,
                                    ListHints& hints);

struct PatternFacts {
  bool has_empty = false;
  /// Whether some pattern has no byte but NUL, and so may match in a hole of a sparse file.
  bool matches_zeros = false;
  bool all_ascii = true;
  /// Whether an empty pattern matches every line. Scanners do not report that pattern.
  bool matches_every_line = false;
  /// Whether no line can be selected, by grep's reckoning, which then reads no file.
  bool selects_nothing = false;
  /// If the matching lines are just those that hold one byte, and matches are not shown, that byte.
  std::optional<char> only_byte;
};

struct PreparedPatterns {
  /// The bytes to find, without those that could select no further line.
  detail::PatternList searched;
  /// The patterns as typed, where occurrences are printed and a finder's own copy would differ from them.
  std::optional<detail::PatternList> typed;
  PatternFacts facts;
};

/// Throws if the patterns cannot be understood. `shows_matches` is whether the output
/// shows matches within lines.
PreparedPatterns prepare_patterns(detail::PatternList patterns, const Settings& settings, bool shows_matches);

}  // namespace dowse::grep
