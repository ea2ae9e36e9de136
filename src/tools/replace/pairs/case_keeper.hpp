// --keep-case: gives a replacement the letter case of its match.
//
// A match is judged by its letters in three places: the initial of its first word, the initials of its later
// words, and the rest. A match in lower or UPPER case gives that case to all of the replacement. Any other
// match passes on only the case of its initials, so the replacement keeps its own inner capitals.
//
//   match    new york      NEW YORK      New York      New york      I    fooBar   FooBar   42
//   NEW      los angeles   los angeles   los angeles   los angeles   we   BazQux   bazQux   Ten
//   result   los angeles   LOS ANGELES   Los Angeles   Los angeles   We   bazQux   BazQux   Ten
#pragma once

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <string>
#include <string_view>

#include "text/unicode.hpp"
#include "text/utf8.hpp"
#include "tools/replace/settings.hpp"

namespace dowse::replace {

class CaseKeeper {
 public:
  /// In the C locale, the characters beyond ASCII count as letters that have no case.
  explicit CaseKeeper(const Settings& settings)
      : letters_(settings.keep_case ? settings.matching().ignore_case : Case::sensitive) {}

  /// Without --keep-case, the result is `replacement`. It is valid until the next call.
  [[nodiscard]] std::string_view in_case_of(std::string_view match, std::string_view replacement) {
    if (letters_ == Case::sensitive) return replacement;
    Cases wanted = cases_of(match);
    if (wanted[anywhere] == neither) return replacement;
    const bool is_upper = wanted[anywhere] == capital && wanted[inner] == capital;
    wanted[inner] = neither;
    if (is_upper || wanted[anywhere] == small) wanted.fill(unsigned{wanted[anywhere]});
    // Where the match sets no case, the replacement keeps its own, unless that is all capitals.
    const unsigned own = cases_of(replacement)[anywhere] == capital ? small : neither;
    result_.clear();
    for_each_character(replacement, [&](Code code, Place place, std::size_t begin, std::size_t end) {
      const unsigned target = wanted[place] == neither || wanted[place] == both ? own : wanted[place];
      if (code == caseless || target == neither) {
        result_.append(replacement, begin, end - begin);
      } else if (target == capital) {
        append_capital(code, is_upper);
      } else {
        const bool is_final_sigma = code == U'Σ' && place == inner && !is_cased_at(replacement, end);
        append(is_final_sigma ? Code{U'ς'} : utf8proc_tolower(code));
      }
    });
    return result_;
  }

 private:
  using Code = utf8proc_int32_t;
  enum Place { first_initial, later_initial, inner, anywhere };
  /// For each place, the cases that its letters have, as a set of the bits below.
  using Cases = std::array<unsigned, anywhere + 1>;
  static constexpr unsigned neither = 0, small = 1, capital = 2, both = small | capital;
  /// A digit stands in for an invalid byte, and for a character whose case is not heeded.
  static constexpr Code caseless = '0';

  /// A letter in title case, such as "ǅ", is a capital. "ß" shows no case, since "STRAßE" is usual.
  static unsigned case_of(Code code) {
    if (utf8proc_tolower(code) != code) return capital;
    return utf8proc_toupper(code) != code && code != U'ß' ? small : neither;
  }

  static bool is_cased_at(std::string_view text, std::size_t at) {
    return at < text.size() && case_of(static_cast<Code>(detail::decode_utf8(text, at).code)) != neither;
  }

  /// Calls `visit(code, place, begin, end)`. Spaces, punctuation and underscores part words, but apostrophes
  /// and invisible characters do not.
  void for_each_character(std::string_view text, auto visit) const {
    Place place = first_initial;
    for (std::size_t at = 0, end = 0; at < text.size(); at = end) {
      const auto [decoded, size] = detail::decode_utf8(text, at);
      const Code code = size == 1 || (size > 1 && letters_ == Case::unicode) ? Code(decoded) : caseless;
      end = at + std::max<std::size_t>(size, 1);
      visit(code, place, at, end);
      if (code != '_' && detail::is_word_character(code)) {
        place = inner;
      } else if (place == inner && code != '\'' && code != U'’' &&
                 utf8proc_category(code) != UTF8PROC_CATEGORY_CF) {
        place = later_initial;
      }
    }
  }

  [[nodiscard]] Cases cases_of(std::string_view text) const {
    Cases cases{};
    for_each_character(text, [&](Code code, Place place, auto...) { cases[place] |= case_of(code); });
    cases[anywhere] = cases[first_initial] | cases[later_initial] | cases[inner];
    return cases;
  }

  /// A small letter may stand for several, which its full case folding spells out: "ß" becomes "SS" in UPPER
  /// case, and "ﬁ" becomes "Fi" as an initial.
  void append_capital(Code code, bool is_upper) {
    std::array<Code, 3> parts{code};
    if (case_of(code) != capital)
      utf8proc_decompose_char(code, parts.data(), parts.size(), UTF8PROC_CASEFOLD, nullptr);
    append(is_upper ? utf8proc_toupper(parts[0]) : utf8proc_totitle(parts[0]));
    for (std::size_t i = 1; i < parts.size() && parts[i] != 0; ++i)
      append(is_upper ? utf8proc_toupper(parts[i]) : parts[i]);
  }

  void append(Code code) {
    std::array<char, detail::longest_character> bytes{};
    detail::encode_utf8(code, bytes.data());
    result_.append(bytes.data(), detail::utf8_size(code));
  }

  Case letters_;
  std::string result_;
};

}  // namespace dowse::replace
