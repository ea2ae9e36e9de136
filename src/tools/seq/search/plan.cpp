// Costs are CPU cycles for each letter of random text, measured on Zen 5; only their ratios matter.
#include "tools/seq/search/plan.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <string>

#include "simd/isa.hpp"
#include "tools/seq/search/seed_cutter.hpp"

namespace dowse::seq {
namespace {

// The library's pass over the text. It takes longer strides with longer seeds, and a long list misses the
// cache.
double pass_cost(std::size_t shortest_seed, std::size_t queries) {
  return (shortest_seed < 20 ? 0.8 : 0.3) * (queries < 1000 ? 1 : 4);
}

// How many times slower the scan is than with 512-bit vectors.
double scan_slowdown() {
  const simd::Isa isa = simd::isa();
  return isa >= simd::Isa::avx512 ? 1 : isa == simd::Isa::avx2 ? 1.5 : isa == simd::Isa::scalar ? 5 : 3;
}

// The scan's bitmaps, which all of its queries share.
constexpr double bitmaps_cost = 0.15;

// The scan for one query. It gives up on a stretch of text after a few letters more than may mismatch.
double scan_cost(std::size_t length, std::uint32_t mismatches) {
  const double letters = std::min(static_cast<double>(length), 8 + 3.0 * mismatches);
  return letters * (3 + static_cast<double>(std::bit_width(mismatches))) / 512 * scan_slowdown();
}

// For a list of this many queries or fewer, --match-unknown costs least as a scan.
constexpr std::size_t max_scanned_for_unknown = 32;

// The chance that a position of random text begins one of the seeds.
double chance_of(const std::vector<Span>& seeds, const Alphabet& alphabet) {
  const int bits_per_letter = static_cast<int>(std::bit_width(alphabet.size())) - 1;
  double chance = 0;
  for (const Span seed : seeds) chance += std::ldexp(1.0, -bits_per_letter * static_cast<int>(seed.size));
  return chance;
}

// A query's own seeds, and what it costs by those and by the scan.
struct QueryCosts {
  std::vector<Span> seeds;
  double checking = 0;
  double scanning = 0;
};

QueryCosts costs_of(std::string_view letters, const ColumnProfile& profile, const Queries& queries) {
  // A flank is in every read.
  constexpr double chance_of_flank = 0.01;
  const std::size_t left = profile.left_flank();
  const std::size_t core = letters.size() - std::min(letters.size(), left + profile.right_flank());
  QueryCosts costs{cut_seeds(letters, {left, core}, queries)};
  double chance = chance_of(costs.seeds, queries.alphabet());
  if (core < letters.size() && (costs.seeds.empty() || chance > chance_of_flank)) {
    costs.seeds = cut_seeds(letters, {0, letters.size()}, queries);
    chance = chance_of(costs.seeds, queries.alphabet()) + chance_of_flank;
  }
  costs.checking =
      costs.seeds.empty() ? std::numeric_limits<double>::infinity() : chance * Plan::candidate_cost;
  costs.scanning = scan_cost(letters.size(), queries.rules().mismatches);
  return costs;
}

// The queries of plain bases with `min_length` letters or more get spaced seeds.
struct SpacedChoice {
  std::size_t min_length = std::numeric_limits<std::size_t>::max();
  SpacedSeeds::Shape shape{};
};

// One short query would shorten the seeds of all, so each length is tried as the least.
SpacedChoice choose_spaced(const Queries& queries, const SpelledQueries& list,
                           std::vector<ColumnProfile> profiles, Method method) {
  SpacedChoice best;
  if (queries.rules().mismatches == 0 || method == Method::seeds || method == Method::scan) return best;
  std::stable_sort(profiles.begin(), profiles.end(),
                   [](const auto& a, const auto& b) { return a.length > b.length; });
  constexpr std::size_t long_enough = 64;
  double best_saving = method == Method::cheapest ? 0 : -std::numeric_limits<double>::infinity();
  double usual_cost = 0;
  std::size_t count = 0;
  const ColumnProfile* typical = nullptr;
  for (auto profile = profiles.begin(); profile != profiles.end(); ++profile) {
    const std::size_t before = count;
    for (std::size_t i = profile->begin; i < profile->end; ++i) {
      if (!queries.alphabet().are_bases(list.letters[i])) continue;
      if (count++ > before) continue;
      const QueryCosts costs = costs_of(list.letters[i], *profile, queries);  // the same for all of these
      usual_cost +=
          std::min(costs.checking, costs.scanning) * static_cast<double>(profile->end - profile->begin);
    }
    if (count > before &&
        (typical == nullptr || profile->end - profile->begin > typical->end - typical->begin))
      typical = &*profile;
    const bool next_is_as_good =
        profile + 1 != profiles.end() && profile[1].length >= std::min(profile->length, long_enough);
    if (typical == nullptr || next_is_as_good) continue;
    const auto shape =
        SpacedSeeds::choose_shape(count, profile->length, queries.rules().mismatches, *typical);
    const double library_cost =
        usual_cost + pass_cost(profile->length / (queries.rules().mismatches + 1), count);
    const double scanning_cost =
        static_cast<double>(count) * scan_cost(profile->length, queries.rules().mismatches);
    const double saving = std::min(library_cost, scanning_cost) - shape.cost;
    if (saving <= best_saving) continue;
    best_saving = saving;
    best = {profile->length, shape};
  }
  return best;
}

// Hands the exact queries to the library, and returns those that may have seeds.
SpelledQueries set_exact_aside(Plan& plan) {
  const Queries& queries = plan.queries;
  const Rules& rules = queries.rules();
  const bool unknown = rules.match_unknown && queries.alphabet().molecule() != Molecule::protein;
  const auto is_one_letter = [&](char letter) { return queries.alphabet().breadth(letter) == 1; };
  SeedIndex::Builder wholes;
  SpelledQueries others;
  std::string letters;
  for (Query query = 0; query < queries.size(); ++query) {
    queries.spell(query, letters);
    if (unknown && (queries.size() <= max_scanned_for_unknown || !queries.alphabet().are_bases(letters))) {
      plan.scanned.add(query, letters);
    } else if (rules.mismatches == 0 &&
               (!queries.has_codes() || std::all_of(letters.begin(), letters.end(), is_one_letter))) {
      wholes.add(letters, {query, 0});
    } else {
      others.add(query, letters);
    }
  }
  if (!wholes.empty()) plan.exact.emplace(std::move(wholes));
  plan.substitutes_unknown = unknown;
  return others;
}

}  // namespace

Plan::Plan(Queries all, Method method) : queries(std::move(all)) {
  const SpelledQueries others = set_exact_aside(*this);
  const std::vector<ColumnProfile> profiles = profile_columns(queries, others);
  const SpacedChoice spaced = choose_spaced(queries, others, profiles, method);
  std::vector<SpacedSeeds::Member> members;
  SeedIndex::Builder parts;
  double saving = 0;
  std::size_t shortest_seed = max_seed_length;
  for (const ColumnProfile& profile : profiles) {
    const bool long_enough = profile.length >= spaced.min_length;
    const std::size_t anchor =
        long_enough ? profile.best_anchor(spaced.shape.window, spaced.shape.step).offset : 0;
    for (std::size_t i = profile.begin; i < profile.end; ++i) {
      const std::string_view letters = others.letters[i];
      const auto owner = static_cast<std::uint32_t>(seeded.queries.size());
      if (long_enough && queries.alphabet().are_bases(letters)) {
        members.push_back({owner, static_cast<std::uint32_t>(anchor)});
      } else {
        const QueryCosts costs = costs_of(letters, profile, queries);
        if (costs.seeds.empty() || method == Method::scan ||
            (method == Method::cheapest && costs.checking > costs.scanning)) {
          scanned.add(others.queries[i], letters);
          continue;
        }
        for (const Span seed : costs.seeds) {
          parts.add(letters.substr(seed.offset, seed.size), {owner, static_cast<std::uint32_t>(seed.offset)});
          shortest_seed = std::min(shortest_seed, seed.size);
        }
        saving += costs.scanning - costs.checking;
      }
      seeded.add(others.queries[i], letters);
      prefix_checks.emplace_back(letters, queries.alphabet());
      budget_per_letter += 2 * scan_cost(letters.size(), queries.rules().mismatches);
    }
  }
  if (method != Method::cheapest) budget_per_letter = std::numeric_limits<double>::infinity();
  if (scanned.queries.empty()) saving += bitmaps_cost * scan_slowdown();

  if (method == Method::cheapest && members.empty() && saving < pass_cost(shortest_seed, 0)) {
    for (std::size_t i = 0; i < seeded.queries.size(); ++i) scanned.add(seeded.queries[i], seeded.letters[i]);
    seeded = {};
    prefix_checks.clear();
    parts = {};
  }
  if (scanned.queries.size() == queries.size()) substitutes_unknown = false;
  seeded.letters.seal();
  if (!parts.empty()) seeds.emplace(std::move(parts));
  if (!members.empty()) spaced_seeds.emplace(seeded, members, spaced.shape, queries.rules().mismatches);
}

}  // namespace dowse::seq
