// The textbook algorithms by name, for `dowse --algorithm` and `dowse-explain`.
#pragma once

#include <array>
#include <cstddef>
#include <string_view>
#include <vector>

namespace dowse {

enum class Algorithm {
  naive,
  kmp,
  kmp_dfa,
  bad_character,
  horspool,
  boyer_moore,
  rabin_karp,
  monte_carlo,
  two_way,
  aho_corasick,
};

struct AlgorithmDescription {
  Algorithm algorithm;
  /// The name that --algorithm takes.
  std::string_view name;
  std::string_view title;
  /// The title for a button or a chart.
  std::string_view short_title;
  std::string_view idea;
};

/// The entries are in the order of `Algorithm`.
inline constexpr std::array<AlgorithmDescription, 10> algorithm_catalogue{{
    {Algorithm::naive, "naive", "Naive", "Naive", "Try every shift, comparing from left to right."},
    {Algorithm::kmp, "kmp", "Knuth-Morris-Pratt", "KMP",
     "After a mismatch, keep the longest border of what matched, and never back up."},
    {Algorithm::kmp_dfa, "kmp-dfa", "KMP automaton", "KMP automaton",
     "Read each letter once; the state is how much of the pattern has just been seen."},
    {Algorithm::bad_character, "bad-character", "Bad character", "Bad character",
     "Compare from the right, and shift by the letter that mismatched."},
    {Algorithm::horspool, "horspool", "Horspool", "Horspool",
     "Compare from the right, and shift by the letter under the pattern's end."},
    {Algorithm::boyer_moore, "boyer-moore", "Boyer-Moore", "Boyer-Moore",
     "Compare from the right, and take the longer of the bad-character and good-suffix shifts."},
    {Algorithm::rabin_karp, "rabin-karp", "Rabin-Karp", "Rabin-Karp",
     "Roll a hash along the text, and compare letters only where it equals the pattern's."},
    {Algorithm::monte_carlo, "rabin-karp-monte-carlo", "Monte Carlo Rabin-Karp", "Monte Carlo",
     "Roll a hash along the text, and trust it without comparing a letter."},
    {Algorithm::two_way, "two-way", "Two-Way", "Two-Way",
     "Cut the pattern in two; compare the right part rightwards, then the left part leftwards."},
    {Algorithm::aho_corasick, "aho-corasick", "Aho-Corasick", "Aho-Corasick",
     "Walk a trie of all the patterns, following failure links where it has no edge."},
}};

constexpr const AlgorithmDescription& describe(Algorithm algorithm) {
  return algorithm_catalogue[static_cast<std::size_t>(algorithm)];
}

inline std::vector<Algorithm> all_algorithms() {
  std::vector<Algorithm> all;
  all.reserve(algorithm_catalogue.size());
  for (const AlgorithmDescription& entry : algorithm_catalogue) all.push_back(entry.algorithm);
  return all;
}

}  // namespace dowse
