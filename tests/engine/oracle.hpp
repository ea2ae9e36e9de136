// The contract, written as plainly as possible: try every pattern at every position, then apply the mode.
// It shares only the Unicode tables with the library.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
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

inline bool is_ipv4(std::string_view pattern) {
  return !pattern.empty() && pattern.find_first_not_of(".0123456789") == pattern.npos;
}

inline bool is_ipv6(std::string_view pattern) {
  return pattern.find_first_not_of(":.0123456789ABCDEFabcdef") == pattern.npos &&
         pattern.find(':') != pattern.rfind(':') && pattern.size() <= 45;
}

/// The rule of `Words::host`, for an occurrence of `pattern` that covers the characters [begin, end).
inline bool is_whole_host(std::u32string_view codes, std::size_t begin, std::size_t end,
                          std::string_view pattern) {
  const auto is = [&](std::size_t at, char32_t code) { return at < codes.size() && codes[at] == code; };
  const auto is_label = [&](std::size_t at) {
    return at < codes.size() && (codes[at] == '-' || detail::is_word_character(codes[at]));
  };
  const bool has_label_before = is_ipv4(pattern) || is_ipv6(pattern)
                                    ? is_label(begin - 1) || (is(begin - 1, '.') && is_label(begin - 2))
                                    : is_label(begin - 1) && !is(begin, '.');
  const bool has_label_after = is_label(end) || (is(end, '.') && is_label(end + 1));
  const bool has_group_after = is_ipv6(pattern) && is(end, ':') && (is(end + 1, ':') || is_label(end + 1));
  std::size_t digits = 0;
  const auto code_before_digits = [&] { return begin >= digits + 2 ? codes[begin - digits - 2] : U' '; };
  while (std::u32string_view(U"0123456789abcdefABCDEF").find(code_before_digits()) != codes.npos) ++digits;
  const char32_t before = code_before_digits();
  const bool is_group = digits >= 1 && digits <= 4 && before < 0x80 && !detail::is_word_character(before);
  const bool has_group_before = is_ipv6(pattern) && is(begin - 1, ':') && (is(begin - 2, ':') || is_group);
  return !has_label_before && !has_group_before && !has_label_after && !has_group_after;
}

/// Keeps the occurrences that pass the word rule.
inline void keep_words(std::vector<Match>& found, std::string_view text, const Patterns& patterns,
                       const Options& options) {
  std::vector<Unit> units;  // for each byte
  std::u32string codes;
  while (units.size() < text.size()) {
    const Unit unit = unit_at(text, units.size());
    units.insert(units.end(), unit.size, unit);
    codes.append(unit.size, unit.code);
  }
  const auto code = [&](std::size_t at) { return at < text.size() ? codes[at] : U'\n'; };
  const auto allowed = [&](std::size_t at, std::size_t outside, bool empty) {
    if (options.words != Words::spaced || at == text.size() || units[at].begin == at)
      return may_be_edge(code(outside), code(at - 1), code(at), options);
    return empty && !detail::is_word_character(code(at));
  };
  std::erase_if(found, [&](const Match& match) {
    if (options.words == Words::host)
      return !is_whole_host(codes, match.begin, match.end, patterns[match.pattern]);
    const bool empty = match.begin == match.end;
    return !allowed(match.begin, match.begin - 1, empty) || !allowed(match.end, match.end, empty);
  });
}

inline bool same_bytes(const Match& a, const Match& b) {
  return a.begin == b.begin && a.end == b.end;
}

/// Of sorted occurrences with the same bytes, `Duplicates::first` keeps the first pattern's.
inline std::vector<Match> with_duplicates(std::vector<Match> found, Duplicates duplicates) {
  if (duplicates == Duplicates::first)
    found.erase(std::unique(found.begin(), found.end(), same_bytes), found.end());
  return found;
}

inline std::vector<Match> in_order(std::vector<Match> found) {
  std::sort(found.begin(), found.end(), [](const Match& a, const Match& b) {
    return std::tie(a.begin, a.end, a.pattern) < std::tie(b.begin, b.end, b.pattern);
  });
  return found;
}

/// Every occurrence that passes the word rule, in order.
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
  if (options.whole_words) keep_words(found, text, patterns, options);
  return with_duplicates(in_order(std::move(found)), options.duplicates);
}

/// The occurrence that `mode` prefers among those that begin at `at`; if it is overlapping, the longest.
inline std::optional<Match> best_at(const std::vector<Match>& all, Mode mode, std::size_t at) {
  std::optional<Match> best;
  const auto is_before = [&](const Match& match) { return match.begin < at; };
  for (auto each = std::partition_point(all.begin(), all.end(), is_before);
       each != all.end() && each->begin == at; ++each) {
    if (!best || (mode == Mode::leftmost_first ? each->pattern < best->pattern : each->end > best->end))
      best = *each;
  }
  return best;
}

/// The matches among `all` occurrences, for a search that starts at `from`. A match keeps its duplicates.
inline std::vector<Match> select(const std::vector<Match>& all, Mode mode, std::size_t from = 0) {
  std::vector<Match> matches;
  std::optional<Match> best;
  for (const Match& match : all) {
    if (match.begin < from) continue;
    if (mode != Mode::overlapping && (!best || (match.begin > best->begin && match.begin >= best->end)))
      best = best_at(all, mode, match.begin);
    if (!best || same_bytes(match, *best)) matches.push_back(match);
  }
  return matches;
}

}  // namespace dowse::oracle
