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
};

/// How a `Finder` matches.
struct Options {
  Mode mode = Mode::leftmost_longest;
  Case ignore_case = Case::sensitive;
  /// Keep only occurrences with no word character directly before or after them. This is decided before
  /// the mode is, so an occurrence that fails never hides one that passes.
  bool whole_words = false;
  Words words = Words::unicode;
};

}  // namespace dowse
