// What an observer can watch. An observer is any callable; it is called with each event that it accepts, in
// the order they happen. Events that it does not accept cost nothing.
#pragma once

#include <cstddef>
#include <cstdint>

namespace dowse::classic {

/// A letter of the text was compared with one of the pattern, which lies at `text_index - pattern_index`.
struct Comparison {
  std::size_t text_index;
  std::size_t pattern_index;
  bool equal;
  /// Which of several patterns; 0 where there is one.
  std::size_t pattern = 0;
};

/// What decided the length of a shift, and what `Shift::entry` then is.
enum class Rule {
  next,           ///< No table: on to the next place.
  border,         ///< `Kmp::border(entry)`, after `entry` letters matched.
  automaton,      ///< The state that an automaton went to from the state `entry`.
  bad_character,  ///< `last_occurrence(entry)`, of the text's byte that mismatched.
  last_letter,    ///< `Horspool::shift(entry)`, of the text's byte under the pattern's end.
  good_suffix,    ///< `BoyerMoore::good_suffix(entry)`, after a mismatch at the pattern's index `entry`.
  right_part,     ///< Two-Way's right part mismatched at the pattern's index `entry`.
  period,         ///< The pattern's period; for `TwoWay`, its `period()`.
};

/// The pattern, which starts at 0, moved along the text. The last shift may take it past the end.
struct Shift {
  std::size_t from;
  std::size_t to;
  Rule rule;
  std::size_t entry = 0;
  /// How many of the pattern's first letters are known to match at `to`, and will not be compared.
  std::size_t known = 0;
};

/// The hash of the text's bytes [begin, end) was computed. It is a `hit` if a pattern has the same hash.
struct WindowHash {
  std::size_t begin;
  std::size_t end;
  std::uint64_t hash;
  bool hit;
};

/// The bytes [begin, end) have a pattern's hash, but comparing showed that they are no pattern.
struct SpuriousHit {
  std::size_t begin;
  std::size_t end;
};

/// An automaton looked up the text's letter in the state `from`. It either read the letter, or, on a
/// `failure`, found no edge and followed a link to `to`, where it will look up the same letter again.
struct Transition {
  std::size_t text_index;
  std::size_t from;
  std::size_t to;
  bool failure = false;
};

}  // namespace dowse::classic
