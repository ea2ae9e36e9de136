// The properties of characters that Unicode's normalisation needs (UAX #15). generate/normal_form_tables.cpp
// writes their tables.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "simd/bytes.hpp"

namespace dowse::detail {

struct NormalForm {
  /// Under each option, a character without its flag is its own normal form and combines with none before
  /// it: UAX #15's quick check says yes.
  enum Flag : std::uint8_t {
    changes_canonical = 1,
    changes_compatible = 2,
    changes_without_accents = 4,
    changes_with_ascii_case = 8,
    changes_with_unicode_case = 16,  ///< In a way that the vector kernel's folding does not cover.
    mark = 32,                       ///< It belongs to the character before it.
    mark_if_compatible = 64,         ///< Likewise, by its compatibility decomposition: half-width "ﾞ".
    combines_back = 128,             ///< It is the second of a pair that composes.
  };

  std::uint8_t flags;
  std::uint8_t combining_class;
  // Its full decompositions in `decompositions`. A size of 0 stands for the character itself.
  std::uint8_t canonical_size;
  std::uint8_t compatible_size;
  std::uint16_t canonical;
  std::uint16_t compatible;
};

namespace normal_form_tables {
inline constexpr char32_t page_size = 64;
inline constexpr char32_t end = 0x30000;  // no character past this has any of these properties
extern const std::uint16_t pages[end / page_size];
extern const std::uint16_t indices[];
extern const NormalForm forms[];
extern const simd::LeadSet leads[8];  // of the characters that have each flag
extern const char32_t decompositions[];
}  // namespace normal_form_tables

inline const NormalForm& normal_form(char32_t code) {
  namespace tables = normal_form_tables;
  if (code >= tables::end) [[unlikely]]
    code = 0;
  return tables::forms[tables::indices[tables::pages[code / tables::page_size] + code % tables::page_size]];
}

/// Empty if the character is its own. So is a Hangul syllable here, which `compose_hangul` need not undo.
inline std::span<const char32_t> decomposition(const NormalForm& form, bool compatible) {
  return {normal_form_tables::decompositions + (compatible ? form.compatible : form.canonical),
          compatible ? form.compatible_size : form.canonical_size};
}

/// The character that these two compose to, or 0.
char32_t compose(char32_t first, char32_t second);

/// Likewise for the letters of a Hangul syllable, which compose by arithmetic.
constexpr char32_t compose_hangul(char32_t first, char32_t second) {
  constexpr char32_t syllable = 0xAC00, leading = 0x1100, vowel = 0x1161, trailing = 0x11A7;
  constexpr char32_t leadings = 19, vowels = 21, trailings = 28;
  if (first - leading < leadings && second - vowel < vowels)
    return syllable + ((first - leading) * vowels + second - vowel) * trailings;
  const bool open = first - syllable < leadings * vowels * trailings && (first - syllable) % trailings == 0;
  return open && second - (trailing + 1) < trailings - 1 ? first + second - trailing : 0;
}

/// The marks that `Normalize::ignore_accents` leaves out: the diacritics that all scripts share, those of
/// Cyrillic, and the points of Hebrew and Arabic, which most texts omit. Not the vowels of Indic scripts and
/// Thai, nor the voicing marks of kana, without which a word is another word.
constexpr bool is_accent(char32_t c) {
  const auto in = [c](char32_t first, char32_t last) { return c >= first && c <= last; };
  if (c < 0x483) return in(0x300, 0x36F);
  if (c < 0x700) {
    return in(0x483, 0x487) || in(0x591, 0x5BD) || c == 0x5BF || in(0x5C1, 0x5C2) || in(0x5C4, 0x5C5) ||
           c == 0x5C7 || in(0x610, 0x61A) || in(0x64B, 0x65F) || c == 0x670;
  }
  return in(0x1AB0, 0x1ACE) || in(0x1DC0, 0x1DFF) || in(0xFE20, 0xFE2F);
}

/// A stroke is an accent to readers, though Unicode does not decompose it: "Łódź" is typed as "Lodz".
constexpr char32_t without_stroke(char32_t code) {
  switch (code) {
    case U'Ø':
      return 'O';
    case U'ø':
      return 'o';
    case U'Đ':
      return 'D';
    case U'đ':
      return 'd';
    case U'Ħ':
      return 'H';
    case U'ħ':
      return 'h';
    case U'Ł':
      return 'L';
    case U'ł':
      return 'l';
    default:
      return code;
  }
}

}  // namespace dowse::detail
