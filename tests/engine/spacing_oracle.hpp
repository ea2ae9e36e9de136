// The contract under `Options::ignore_spacing`, written plainly: collapse the text a character at a time, and
// note where each byte of the result came from.
#pragma once

#include "engine/oracle.hpp"

namespace dowse::oracle {

inline constexpr std::size_t longest_run = 4096;

inline bool is_white(char32_t code) {
  return (code >= 0x2000 && code <= 0x200A) ||
         std::u32string_view(U"\t\n\v\f\r \x85\xA0\u1680\u2028\u2029\u202F\u205F\u3000").find(code) != npos;
}

inline bool is_default_ignorable(char32_t code) {
  const auto in = [code](char32_t first, char32_t last) { return code >= first && code <= last; };
  return std::u32string_view(U"\xAD\u034F\x061C\u115F\u1160\u17B4\u17B5\u3164\uFEFF\uFFA0").find(code) !=
             npos ||
         in(0x180B, 0x180F) || in(0x200B, 0x200F) || in(0x202A, 0x202E) || in(0x2060, 0x206F) ||
         in(0xFE00, 0xFE0F) || in(0xFFF0, 0xFFF8) || in(0x1BCA0, 0x1BCA3) || in(0x1D173, 0x1D17A) ||
         in(0xE0000, 0xE0FFF);
}

struct Run {
  std::size_t begin;
  std::size_t end;
  std::size_t first_white = npos;

  [[nodiscard]] bool is_long() const { return end - begin > longest_run; }
  [[nodiscard]] bool vanishes() const { return first_white == npos && !is_long(); }
};

inline std::vector<Run> runs_of(std::string_view text) {
  std::vector<Run> runs;
  bool follows_stray = false;
  for (std::size_t at = 0; at < text.size();) {
    const Unit unit = unit_at(text, at);
    if (is_white(unit.code) || (is_default_ignorable(unit.code) && !follows_stray)) {
      if (runs.empty() || runs.back().end != at) runs.push_back({at, at});
      runs.back().end += unit.size;
      if (is_white(unit.code)) runs.back().first_white = std::min(runs.back().first_white, at);
    }
    follows_stray = unit.code >= stray_byte;
    at += unit.size;
  }
  return runs;
}

/// The run that holds the byte at `at`, if that run becomes nothing; otherwise an empty run there.
inline Run vanishing_run_at(std::string_view text, std::size_t at) {
  for (const Run& run : runs_of(text)) {
    if (run.begin <= at && at < run.end && run.vanishes()) return run;
  }
  return {at, at};
}

struct Collapsed {
  Collapsed(std::string_view original, bool is_pattern) {
    std::size_t at = 0;
    const auto copy_until = [&](std::size_t end) {
      for (; at < end; ++at) add(original[at], at, at + 1);
    };
    for (const Run& run : runs_of(original)) {
      copy_until(run.begin);
      if (run.is_long() && !is_pattern) {
        add('\n', run.begin, run.end);
      } else if (run.first_white != npos) {
        add(' ', run.first_white, run.end);
      }
      at = run.end;
    }
    copy_until(original.size());
  }

  void add(char byte, std::size_t begin, std::size_t end) {
    text += byte;
    begins.push_back(begin);
    ends.push_back(end);
  }

  std::string text;
  std::vector<std::size_t> begins;  // for each byte of `text`
  std::vector<std::size_t> ends;
};

}  // namespace dowse::oracle
