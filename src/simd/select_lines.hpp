// Finds which lines hold a match, for all lines of a text at once.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "simd/isa.hpp"

namespace dowse::simd {

struct LineRule {
  char line_end;
  /// Whether a NUL byte also ends a line.
  bool nul_ends_line;
  /// Whether the end of the text ends a line that has begun.
  bool text_ends_line;
  /// Whether the lines without a match are the selected ones.
  bool invert;
};

/// Bit `i % 64` of word `i / 64` stands for position `i` of the text. Each array has `text.size() / 64 + 1`
/// entries, so the position after the last byte has a bit too.
struct LineMaps {
  /// Given: where matches begin. Returned: the ends of the selected lines.
  std::uint64_t* selected;
  /// Returned: the ends of all lines.
  std::uint64_t* ends;
  /// Returned: how many lines end before each word.
  std::uint32_t* lines_before;
};

struct LineTotals {
  std::size_t lines;
  std::size_t selected;
  /// Whether a match begins after the last line end.
  bool unfinished_line_matches;
  /// Whether a NUL byte ended a line.
  bool has_nul;
};

/// The cost depends on neither the number of lines nor of matches.
extern const Kernel<LineTotals(std::string_view text, LineRule rule, LineMaps maps)> select_lines;

}  // namespace dowse::simd
