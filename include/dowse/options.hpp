// The options that decide what a `Finder` matches.
#pragma once

namespace dowse {

/// Which occurrences are reported. They always come in order of `begin`, then `end`.
enum class Mode {
  leftmost_longest,  ///< No overlaps; of those that begin together, the longest.
  leftmost_first,    ///< No overlaps; of those that begin together, the earliest in the list.
  overlapping,       ///< Every occurrence of every pattern.
};

/// Which differences of letter case are ignored.
enum class Case {
  sensitive,  ///< None: bytes match themselves.
  ascii,      ///< A to Z match a to z.
  unicode,    ///< Simple case folding of UTF-8, by whole characters. An invalid byte matches itself.
};

/// What words are made of, for `Options::whole_words`.
enum class Words {
  unicode,  ///< The letters, marks, digits and connectors (such as `_`) of UTF-8.
  ascii,    ///< A to Z, a to z, 0 to 9 and `_`. `Case::unicode` overrides this with `Words::unicode`.
  spaced,   ///< As `unicode`, but a letter of a script without spaces (Han, kana, Thai, Lao, Khmer, Myanmar)
            ///< parts words: a match may begin or end on either side of it.
  host,     ///< A match is a whole host name or address, or a parent domain: "bad.example" is in
            ///< "www.bad.example:443", but not in "not-bad.example" or "bad.example.org". It implies
            ///< `whole_words`, except for a `Pattern` that sets that to false.
};

/// Which of Unicode's ways to write the same text are taken as equal. Under all but `none`, a match never
/// parts a letter from its marks, nor takes half of a ligature. An invalid byte matches itself.
enum class Normalize {
  none,            ///< Bytes are compared as they stand.
  canonical,       ///< "é" equals "e" with a combining accent: NFC equals NFD.
  compatible,      ///< Also ligatures, full-width letters and no-break spaces equal their plain forms: NFKC.
  ignore_accents,  ///< Also "resume" equals "résumé". The vowel signs of Devanagari or Thai still count.
};

/// What is reported where several patterns match the very same bytes.
enum class Duplicates {
  first,  ///< One match, with the first of their indices.
  all,    ///< One match for each pattern, in the order of the list. Replacing uses the first.
};

/// How a `Finder` matches.
struct Options {
  Mode mode = Mode::leftmost_longest;
  Case ignore_case = Case::sensitive;
  /// Keep only occurrences with no word character directly before or after them. This is decided before
  /// the mode is, so an occurrence that fails never hides one that passes.
  bool whole_words = false;
  Words words = Words::unicode;
  Normalize normalize = Normalize::none;
  Duplicates duplicates = Duplicates::first;
  /// Any run of white space, line breaks and no-break spaces included, equals any other, and invisible
  /// characters such as the soft hyphen count as nothing. A match does not cross a run of more than 4 KB.
  bool ignore_spacing = false;
};

}  // namespace dowse
