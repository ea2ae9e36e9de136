// The contract, written as plainly as possible: try every pattern at every position, then apply the mode.
// It shares only the two Unicode tables with the library.
#pragma once

#include <algorithm>
#include <cstddef>
#include <ostream>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include <dowse/match.hpp>
#include <dowse/options.hpp>

#include "text/unicode.hpp"

namespace dowse {

inline std::ostream& operator<<(std::ostream& out, const Match& match) {
  return out << '[' << match.begin << ',' << match.end << ")#" << match.pattern;
}

}  // namespace dowse

namespace dowse::oracle {

using Patterns = std::vector<std::string>;

/// A character, or a byte that is part of none.
struct Unit {
  std::size_t begin;
  std::size_t size;
  char32_t code;
};
inline constexpr char32_t stray_byte = 0x200000;

/// By the table of well-formed byte sequences in the Unicode Standard.
inline Unit unit_at(std::string_view text, std::size_t at) {
  const auto byte = [&](std::size_t i) -> char32_t {
    return at + i < text.size() ? static_cast<unsigned char>(text[at + i]) : 0;
  };
  const char32_t lead = byte(0);
  if (lead < 0x80) return {at, 1, lead};
  const char32_t low = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
  const char32_t high = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
  const std::size_t size = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  bool valid = lead >= 0xC2 && lead <= 0xF4 && byte(1) >= low && byte(1) <= high;
  char32_t code = lead - (size == 2 ? 0xC0 : size == 3 ? 0xE0 : 0xF0);
  for (std::size_t i = 1; i < size; ++i) {
    valid = valid && byte(i) >= 0x80 && byte(i) <= 0xBF;
    code = code * 64 + byte(i) - 0x80;
  }
  return valid ? Unit{at, size, code} : Unit{at, 1, stray_byte + lead};
}

/// What is compared: bytes, or folded characters.
inline std::vector<Unit> units_of(std::string_view text, Case ignore_case) {
  std::vector<Unit> units;
  for (std::size_t at = 0; at < text.size(); at += units.back().size) {
    Unit unit{at, 1, static_cast<unsigned char>(text[at])};
    if (ignore_case == Case::ascii && unit.code >= 'A' && unit.code <= 'Z') unit.code += 'a' - 'A';
    if (ignore_case == Case::unicode) {
      unit = unit_at(text, at);
      unit.code = detail::simple_fold(unit.code);
    }
    units.push_back(unit);
  }
  return units;
}

inline std::vector<bool> word_bytes(std::string_view text, const Options& options) {
  const bool ascii = options.words == Words::ascii && options.ignore_case != Case::unicode;
  std::vector<bool> words;
  while (words.size() < text.size()) {
    const Unit unit = unit_at(text, words.size());
    words.insert(words.end(), unit.size,
                 detail::is_word_character(unit.code) && !(ascii && unit.code > 0x7F));
  }
  return words;
}

/// Every occurrence that passes the word rule, in order; of equal patterns, the first.
inline std::vector<Match> occurrences(std::string_view text, const Patterns& patterns,
                                      const Options& options) {
  const std::vector<Unit> units = units_of(text, options.ignore_case);
  std::vector<Match> found;
  for (std::size_t id = 0; id < patterns.size(); ++id) {
    const std::vector<Unit> wanted = units_of(patterns[id], options.ignore_case);
    for (std::size_t at = 0; wanted.empty() && at <= text.size(); ++at) found.push_back({at, at, id});
    for (std::size_t at = 0; !wanted.empty() && at + wanted.size() <= units.size(); ++at) {
      std::size_t i = 0;
      while (i < wanted.size() && wanted[i].code == units[at + i].code) ++i;
      if (i == wanted.size())
        found.push_back({units[at].begin, units[at + i - 1].begin + units[at + i - 1].size, id});
    }
  }
  std::sort(found.begin(), found.end(), [](const Match& a, const Match& b) {
    return std::tie(a.begin, a.end, a.pattern) < std::tie(b.begin, b.end, b.pattern);
  });
  const auto same_bytes = [](const Match& a, const Match& b) { return a.begin == b.begin && a.end == b.end; };
  found.erase(std::unique(found.begin(), found.end(), same_bytes), found.end());
  if (options.whole_words) {
    const std::vector<bool> words = word_bytes(text, options);
    std::erase_if(found, [&](const Match& match) {
      return (match.begin > 0 && words[match.begin - 1]) || (match.end < text.size() && words[match.end]);
    });
  }
  return found;
}

/// The matches among `all` occurrences, for a search that starts at `from`.
inline std::vector<Match> select(const std::vector<Match>& all, Mode mode, std::size_t from = 0) {
  std::vector<Match> matches;
  for (const Match& match : all) {
    if (match.begin < from) continue;
    const bool free = mode == Mode::overlapping || matches.empty();
    if (!free && match.begin == matches.back().begin) {
      if (mode == Mode::leftmost_longest || match.pattern < matches.back().pattern) matches.back() = match;
    } else if (free || match.begin >= matches.back().end) {
      matches.push_back(match);
    }
  }
  return matches;
}

}  // namespace dowse::oracle
