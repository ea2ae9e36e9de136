// Finds which lines hold a match, for all lines of a text at once. The cost depends on neither the number of
// lines nor of matches.
//
// Bit `i % 64` of word `i / 64` of a map stands for position `i` of the text. A map has `text.size() / 64 +
// 1` words, so the position after the last byte has a bit too.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "simd/isa.hpp"

namespace dowse::simd {

struct LineRule {
  char line_end;
  /// Whether a NUL byte also ends a line.
  bool nul_ends_line;
  /// Whether the end of the text ends a line that has begun.
  bool text_ends_line;
};

struct LineSurvey {
  std::size_t lines = 0;
  bool has_nul = false;
};

/// Counts each `line_end`.
extern const Kernel<LineSurvey(std::string_view text, char line_end)> survey_lines;

/// Fills the map `ends` with the ends of lines, and `lines_before` with how many of them precede each word.
extern const Kernel<LineSurvey(std::string_view text, LineRule rule, std::uint64_t* ends,
                               std::uint32_t* lines_before)>
    mark_line_ends;

struct SelectedLines {
  std::size_t count = 0;
  /// Whether a match begins after the last line end.
  bool unfinished_line_matches = false;
};

/// Turns `map` from the positions where matches begin into the ends of the lines that hold one, or, with
/// `invert`, of those that hold none.
extern const Kernel<SelectedLines(std::uint64_t* map, const std::uint64_t* ends, std::size_t words,
                                  bool invert)>
    select_lines;

extern const Kernel<std::size_t(std::span<const std::uint64_t> map)> count_bits;

}  // namespace dowse::simd
