// The contract, written as plainly as possible: try every pattern at every position, then apply the mode.
// It shares only the Unicode tables with the library.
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

inline bool is_mark(char32_t code) {
  return (detail::normal_form(code).flags & detail::NormalForm::mark) != 0;
}

/// The word rule at an edge between the characters `before` and `after`, of which `outside` is not in the
/// match. A newline stands for either end of the text.
inline bool may_be_edge(char32_t outside, char32_t before, char32_t after, const Options& options) {
  const bool ascii = options.words == Words::ascii && options.ignore_case != Case::unicode;
  const auto is_word = [&](char32_t code) {
    return detail::is_word_character(code) && !(ascii && code > 0x7F);
  };
  const auto parts = [&](char32_t code) { return is_word(code) && detail::is_unspaced(code); };
  if (!options.whole_words || !is_word(outside)) return true;
  return options.words == Words::spaced && (parts(before) || parts(after)) &&
         !(is_mark(after) && before >= ' ');
}

/// Keeps the occurrences that pass the word rule.
inline void keep_words(std::vector<Match>& found, std::string_view text, const Options& options) {
  std::vector<Unit> units;  // for each byte
  while (units.size() < text.size()) {
    const Unit unit = unit_at(text, units.size());
    units.insert(units.end(), unit.size, unit);
  }
  const auto code = [&](std::size_t at) { return at < text.size() ? units[at].code : U'\n'; };
  const auto allowed = [&](std::size_t at, std::size_t outside, bool empty) {
    if (options.words != Words::spaced || at == text.size() || units[at].begin == at)
      return may_be_edge(code(outside), code(at - 1), code(at), options);
    return empty && !detail::is_word_character(code(at));
  };
  std::erase_if(found, [&](const Match& match) {
    const bool empty = match.begin == match.end;
    return !allowed(match.begin, match.begin - 1, empty) || !allowed(match.end, match.end, empty);
  });
}

/// Of occurrences with the same bytes, it keeps the first pattern's.
inline std::vector<Match> in_order(std::vector<Match> found) {
  std::sort(found.begin(), found.end(), [](const Match& a, const Match& b) {
    return std::tie(a.begin, a.end, a.pattern) < std::tie(b.begin, b.end, b.pattern);
  });
  const auto same_bytes = [](const Match& a, const Match& b) { return a.begin == b.begin && a.end == b.end; };
  found.erase(std::unique(found.begin(), found.end(), same_bytes), found.end());
  return found;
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
  if (options.whole_words) keep_words(found, text, options);
  return in_order(std::move(found));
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
