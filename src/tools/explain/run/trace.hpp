// A trace is one run of one of the library's searchers, as a list of steps. Each step has a note in words,
// the table entries that it used, and its line of the pseudocode. The terminal, --json and the page all show
// the same steps.
#pragma once

#include <concepts>

#include "tools/explain/run/searcher.hpp"

namespace dowse::explain {

/// Names an entry of one of the tables that are shown, by its row's label and its column.
struct TableEntry {
  std::string row;
  std::size_t column;
};

/// A variable of the pseudocode, with its value. Hashes are given as strings, since JavaScript's numbers have
/// only 53 bits.
struct Variable {
  Variable(const char* its_name, std::integral auto number)
      : name(its_name), value(static_cast<std::int64_t>(number)) {}
  Variable(const char* its_name, std::string words) : name(its_name), value(std::move(words)) {}

  const char* name;
  std::variant<std::int64_t, std::string> value;
};

struct Step {
  enum class Kind {
    compare,   ///< The text's letter at `i` was compared with the pattern's letter at `j`.
    read,      ///< An automaton, `j` letters deep, read the text at `i`, and went from state `from` to `to`.
    fail,      ///< As `read`, but the automaton followed a failure link, and has yet to read the letter.
    hash,      ///< The text from `i` to `end` was hashed.
    spurious,  ///< The text from `i` to `end` has the pattern's hash, and is not the pattern.
    match,     ///< The text from `i` to `end` was reported as the pattern number `j`.
    shift,     ///< The pattern moved from `from` to `to`, where its first `j` letters are known to match.
    entry,     ///< While the tables were built, some of their entries were set.
    lookup,    ///< While the tables were built, something was looked up, and nothing was set.
  };

  Kind kind;
  std::size_t i = 0;
  std::size_t j = 0;
  std::size_t end = 0;
  std::size_t from = 0;
  std::size_t to = 0;
  /// Whether the letters or hashes were equal, the automaton went deeper, or the match is a real one.
  bool equal = false;
  std::uint64_t hash = 0;
  /// The pattern's offset in the text after this step.
  std::size_t at = 0;
  /// Which pattern to draw: for Aho-Corasick, one whose path in the trie passes through the current state.
  std::size_t pattern = 0;
  /// What happened and why, in a sentence.
  std::string note = {};
  std::vector<TableEntry> entries = {};
  /// The line of the pseudocode, and its variables after this step.
  std::size_t line = 0;
  std::vector<Variable> variables = {};
};

struct Trace {
  Algorithm algorithm;
  Example example;
  Searcher searcher;
  std::vector<Step> steps = {};
  Counts counts = {};
  /// Each shift at which the pattern was tried, in order.
  std::vector<std::size_t> alignments = {};

  /// Where the steps of one kind begin in the text, in ascending order. A false match is a spurious hit too.
  [[nodiscard]] std::vector<std::size_t> offsets_of(Step::Kind kind) const;
};

/// Throws `std::length_error` past `step_limit`, or if the patterns exceed `max_pattern_bytes`. Throws
/// `std::invalid_argument` if there are several patterns and the algorithm is not Aho-Corasick.
Trace record(Algorithm algorithm, const Example& example, std::size_t step_limit = max_steps);

/// The comparisons and shifts by which Knuth-Morris-Pratt finds its borders: the pattern is searched for in
/// itself, from shift 1.
std::vector<Step> record_self_search(const Trace& kmp);

}  // namespace dowse::explain
