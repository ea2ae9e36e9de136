// The Unicode properties that searching needs: case folding, word characters, and normalisation.
// generate/make_unicode_tables.cpp writes their tables.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "simd/bytes.hpp"
#include "simd/fold.hpp"
#include "text/utf8.hpp"

namespace dowse::detail {

/// Unicode's simple case folding.
char32_t simple_fold(char32_t code);

/// Whether `code` is a letter, a mark, a digit, a letter-like number or a connector. Folding keeps this.
bool is_word_character(char32_t code);

/// Whether `code` is in a block of a script that is written without spaces: Han, kana, Bopomofo, Thai, Lao,
/// Khmer or Myanmar. The marks of those scripts count too, and so do the variation selectors of ideographs.
constexpr bool is_unspaced(char32_t code) {
  const auto in = [code](char32_t first, char32_t last) { return code >= first && code <= last; };
  if (code < 0x3000) return in(0xE00, 0xEFF) || in(0x1000, 0x109F) || in(0x1780, 0x17FF);
  return in(0x3005, 0x302D) || in(0x3031, 0x312F) || in(0x31A0, 0x31FF) || in(0x3400, 0x9FFF) ||
         in(0xA9E0, 0xA9FF) || in(0xAA60, 0xAA7F) || in(0xF900, 0xFAFF) || in(0xFF66, 0xFF9F) ||
         in(0x116D0, 0x116FF) || in(0x16FE2, 0x16FE3) || in(0x16FF0, 0x16FFF) || in(0x1AFF0, 0x1B16F) ||
         in(0x20000, 0x3FFFF) || in(0xE0100, 0xE01EF);
}

/// Adds a character beyond ASCII to the entries of a `simd::LeadSet`.
template <class Entries>
constexpr void add_lead(Entries& by_lead, char32_t code) {
  char bytes[longest_character] = {};
  encode_utf8(code, bytes);
  by_lead[bytes[0] & 63] |= static_cast<simd::Byte>(1 << (bytes[1] >> 3 & 7));
}

/// The letters that `simple_fold` changes and the vector kernel does not.
extern const simd::LeadSet other_cased;

// The properties of a character that Unicode's normalisation needs (UAX #15).

struct NormalForm {
  /// Under each option, a character without its flag is its own normal form and combines with none before it:
  /// UAX #15's quick check says yes.
  enum Flag : std::uint8_t {
    changes_canonical = 1,
    changes_compatible = 2,
    changes_without_accents = 4,
    changes_with_ascii_case = 8,
    changes_with_unicode_case = 16,  ///< It folds in a way that the vector kernel does not cover.
    mark = 32,                       ///< The character belongs to the one before it.
    mark_if_compatible = 64,         ///< Likewise, by its compatibility decomposition: half-width "ﾞ".
    combines_back = 128,             ///< The character is the second of a pair that composes.
  };

  std::uint8_t flags;
  std::uint8_t combining_class;
  // The sizes and offsets of the character's full decompositions, in `decompositions`. A size of 0 stands for
  // the character itself.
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

/// A character's decomposition, which is empty if the character does not decompose. A Hangul syllable's is
/// empty too, since `hangul::compose` can add to a syllable as it stands.
inline std::span<const char32_t> decomposition(const NormalForm& form, bool compatible) {
  return {normal_form_tables::decompositions + (compatible ? form.compatible : form.canonical),
          compatible ? form.compatible_size : form.canonical_size};
}

/// The character that these two compose to, or 0.
char32_t compose(char32_t first, char32_t second);

/// Hangul's letters, the jamo, and the syllables that they compose to by arithmetic (Unicode, section 3.12).
/// A syllable is a leading consonant, a vowel, and perhaps a trailing consonant.
namespace hangul {
inline constexpr char32_t first_syllable = 0xAC00;
inline constexpr char32_t first_leading = 0x1100;
inline constexpr char32_t first_vowel = 0x1161;
inline constexpr char32_t no_trailing = 0x11A7;  ///< The trailing consonants follow this code point.
inline constexpr char32_t leadings = 19, vowels = 21, trailings = 28;

/// Whether `code` is in the block of the jamo, which has 256 code points, archaic letters included.
constexpr bool is_jamo(char32_t code) {
  return code - first_leading < 0x100;
}

constexpr bool is_syllable(char32_t code) {
  return code - first_syllable < leadings * vowels * trailings;
}

/// The syllable that two jamo, or a syllable and a trailing consonant, compose to; or 0.
constexpr char32_t compose(char32_t first, char32_t second) {
  if (first - first_leading < leadings && second - first_vowel < vowels)
    return first_syllable + ((first - first_leading) * vowels + second - first_vowel) * trailings;
  const bool open = is_syllable(first) && (first - first_syllable) % trailings == 0;
  return open && second - (no_trailing + 1) < trailings - 1 ? first + second - no_trailing : 0;
}
}  // namespace hangul

/// The marks that `Normalize::ignore_accents` leaves out: the diacritics that all scripts share, those of
/// Cyrillic, and the points of Hebrew and Arabic, which most texts omit. The vowels of Indic scripts and
/// Thai, and the voicing marks of kana, are kept, since a word without them is another word.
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
  constexpr std::u32string_view stroked = U"ØøĐđĦħŁł";
  constexpr std::u32string_view plain = U"OoDdHhLl";
  const std::size_t index =
      code < stroked.front() || code > stroked.back() ? stroked.npos : stroked.find(code);
  return index == stroked.npos ? code : plain[index];
}

}  // namespace dowse::detail
