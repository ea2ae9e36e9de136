// Runs the library's textbook searchers, chosen at run time, and counts what they do. The steps that are
// shown and the table of --compare both take their numbers from here, so that the two cannot disagree.
#pragma once

#include <dowse/classic.hpp>
#include <random>
#include <utility>
#include <variant>

#include "engine/textbook/catalogue.hpp"
#include "tools/explain/input/example.hpp"

namespace dowse::explain {

using Searcher =
    std::variant<classic::Naive<>, classic::Kmp<>, classic::KmpDfa, classic::BadCharacter, classic::Horspool,
                 classic::BoyerMoore, classic::RabinKarp, classic::RabinKarpMonteCarlo, classic::TwoWay,
                 classic::AhoCorasick, classic::RabinKarpSet>;

/// This modulus is small enough for the arithmetic to be followed by hand.
inline constexpr std::uint64_t small_modulus = 997;

constexpr bool uses_hash(Algorithm algorithm) {
  return algorithm == Algorithm::rabin_karp || algorithm == Algorithm::monte_carlo;
}

/// The example's hash. If the example gives a modulus but no radix, the radix is the size of the alphabet, as
/// in textbooks. If it gives neither, the radix is drawn from the seed, so that a run can be repeated.
inline classic::HashOptions hash_options(const Example& example) {
  classic::HashOptions options{.radix = example.radix, .alphabet = example.alphabet};
  if (example.modulus) options.modulus = *example.modulus;
  if (options.radix) return options;
  if (example.modulus) {
    options.radix = example.alphabet.empty() ? classic::detail::byte_values : example.alphabet.size();
  } else {
    options.radix = std::mt19937_64(example.seed)() % options.modulus;
  }
  return options;
}

/// Only Aho-Corasick and Rabin-Karp take more than one pattern.
inline Searcher make_searcher(Algorithm algorithm, const std::vector<std::string>& patterns,
                              const classic::HashOptions& hash) {
  const std::string& pattern = patterns.front();
  switch (algorithm) {
    case Algorithm::naive:
      return classic::Naive(pattern);
    case Algorithm::kmp:
      return classic::Kmp(pattern);
    case Algorithm::kmp_dfa:
      return classic::KmpDfa(pattern);
    case Algorithm::bad_character:
      return classic::BadCharacter(pattern);
    case Algorithm::horspool:
      return classic::Horspool(pattern);
    case Algorithm::boyer_moore:
      return classic::BoyerMoore(pattern);
    case Algorithm::rabin_karp:
      if (patterns.size() > 1) return classic::RabinKarpSet(patterns, hash);
      return classic::RabinKarp(pattern, hash);
    case Algorithm::monte_carlo:
      return classic::RabinKarpMonteCarlo(pattern, hash);
    case Algorithm::two_way:
      return classic::TwoWay(pattern);
    case Algorithm::aho_corasick:
      break;
  }
  return classic::AhoCorasick(patterns);
}

/// Returns null unless `searcher` is one of the two forms of Rabin-Karp for one pattern.
inline const classic::RollingHash* rolling_hash_of(const Searcher& searcher) {
  if (const auto* las_vegas = std::get_if<classic::RabinKarp>(&searcher)) return &las_vegas->hash();
  const auto* monte_carlo = std::get_if<classic::RabinKarpMonteCarlo>(&searcher);
  return monte_carlo != nullptr ? &monte_carlo->hash() : nullptr;
}

/// Searches the example's text, and calls `on_match(Match)` with each occurrence that the example asks for.
template <class OnMatch, class Observer = classic::detail::NoObserver>
void search(const Searcher& searcher, const Example& example, OnMatch on_match, Observer&& observer = {}) {
  const auto scan = [&](const auto& chosen) {
    const auto report = [&](auto found) {
      if constexpr (requires { chosen.pattern(); }) {
        on_match(Match{found, found + chosen.pattern().size()});
      } else {
        on_match(found);
      }
      return !example.first;
    };
    chosen.scan(example.text, report, observer);
  };
  std::visit(scan, searcher);
}

/// An observer that counts a search's work.
struct Counts {
  /// How often a letter of the text was compared with a pattern's letter, or looked up in an automaton.
  std::size_t comparisons = 0;
  /// At how many shifts of the pattern a letter was compared or hashed, or a match was reported.
  std::size_t alignments = 0;
  std::size_t hashes = 0;
  std::size_t spurious_hits = 0;
  std::size_t matches = 0;
  /// Whether the current alignment has yet to be counted.
  bool moved = true;

  void operator()(const classic::Comparison& /*event*/) { count_comparison(); }
  void operator()(const classic::Transition& /*event*/) { count_comparison(); }
  void operator()(const classic::Shift& /*event*/) { moved = true; }
  void operator()(const classic::SpuriousHit& /*event*/) { ++spurious_hits; }
  void operator()(const classic::WindowHash& /*event*/) {
    ++hashes;
    ++alignments;
    moved = false;
  }

  /// `real` is false where Monte Carlo reported a false match.
  void match(bool real) {
    ++matches;
    spurious_hits += real ? 0 : 1;
    count_alignment();
  }

  /// The cost by which algorithms are compared: comparisons and hashes, for each of `bytes` searched.
  [[nodiscard]] double per_byte(std::size_t bytes) const {
    return static_cast<double>(comparisons + hashes) / static_cast<double>(std::max<std::size_t>(1, bytes));
  }

 private:
  void count_alignment() { alignments += std::exchange(moved, false) ? 1 : 0; }
  void count_comparison() {
    ++comparisons;
    count_alignment();
  }
};

}  // namespace dowse::explain
