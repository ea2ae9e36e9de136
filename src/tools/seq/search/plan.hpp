// Decides how each query is searched for. No choice here changes a result.
//
//  - The k-mers of --kmers go to kmer_index.hpp, if they are exact and fit a word.
//  - Any other exact query goes to the library whole.
//  - A query with IUPAC codes, or with mismatches, is found by pigeonhole seeds, which plan.cpp cuts.
//  - Where those seeds would occur too often by chance, a list of plain bases gets the longer seeds of
//    spaced_seeds.hpp. Any other query is left to the scan of bit_scan.hpp.
//
// In a repeat, seeds occur everywhere. So verifying has a budget, of twice what the scan would cost, and a
// block that exceeds the budget is scanned instead: the time stays within a constant factor of the scan's.
#pragma once

#include <optional>

#include <dowse/finder.hpp>

#include "tools/seq/search/kmer_index.hpp"
#include "tools/seq/search/spaced_seeds.hpp"

namespace dowse::seq {

/// Lets tests overrule the plan's choice for the queries that are not exact.
enum class Method : std::uint8_t { cheapest, seeds, spaced_seeds, scan };

struct Plan {
  /// The CPU cycles for finding a candidate, and then for verifying each 8 letters of it.
  static constexpr std::size_t candidate_cost = 60;
  static constexpr std::size_t word_cost = 6;

  /// `all` must outlive the plan, and `on_repeat` must be the function that it was made with.
  explicit Plan(const Queries& all, const OnRepeat& on_repeat = {}, Method method = Method::cheapest);

  /// The letters of an entry of `seeded`, with any IUPAC codes masked.
  [[nodiscard]] std::string_view plain_letters(std::uint32_t owner) const {
    return queries.has_codes() ? masked_letters[owner] : seeded.letters[owner];
  }

  const Queries& queries;
  std::optional<KmerIndex> kmers;
  /// The finder of the exact queries, and the query that each of its patterns is.
  std::optional<Finder> exact;
  std::vector<Query> exact_queries;
  /// The finder of the pigeonhole seeds, and where each of its patterns was cut from. Here and in
  /// `spaced_seeds`, an owner is a position in `seeded`.
  std::optional<Finder> seeds;
  std::vector<SeedPlace> seed_places;
  std::optional<SpacedSeeds> spaced_seeds;
  SpelledQueries seeded;
  /// Where the queries have IUPAC codes: the letters of `seeded`, with the byte 0x80 in place of each code.
  detail::PatternList masked_letters;
  SpelledQueries scanned;
  /// The cycles that verifying may take for each letter of text. Beyond that, it pays to scan for `seeded`.
  double budget_per_letter = 0;
  /// Whether --match-unknown applies to a query that is not scanned. The scan matches an N by itself, but an
  /// N spoils a seed.
  bool substitutes_unknown = false;
};

}  // namespace dowse::seq
