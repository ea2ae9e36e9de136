// The choice of seeds, and the cost model behind plan.hpp. Costs are CPU cycles for each letter of random
// text, measured on Zen 5; only their ratios matter.
#include "tools/seq/search/plan.hpp"

#include "engine/planner/plan.hpp"
#include "simd/isa.hpp"

namespace dowse::seq {
namespace {

// Pigeonhole seeds, as in Baeza-Yates and Perleberg's method and in read aligners. A query with k mismatches
// has k + 1 disjoint substrings cut from it. The mismatches cannot spoil them all, so the library's exact
// search finds the seeds, and the query is verified around each. Seeds are cut only from letters that match
// nothing but themselves, so IUPAC codes and mismatches combine.
//
//   query, k = 1   GTGYCAGCMGCCGCGGTAA
//   seeds                   GCCGC         at offset 9
//                                GGTAA    at offset 14

// A longer seed is no rarer in practice, and takes more memory.
constexpr std::size_t max_seed_length = 32;

// The k + 1 seeds in `letters` whose shortest is as long as possible. There are none if too few of the
// letters match only themselves.
std::vector<std::string_view> cut_seeds(std::string_view letters, const Queries& queries) {
  std::vector<std::string_view> runs;  // of letters that match only themselves
  for (std::size_t begin = 0, end = 0; begin < letters.size(); begin = ++end) {
    while (end < letters.size() && queries.alphabet().breadth(letters[end]) == 1) ++end;
    if (end > begin) runs.push_back(letters.substr(begin, end - begin));
  }
  const auto room_for = [&](std::size_t seed_size) {
    std::size_t count = 0;
    for (const std::string_view run : runs) count += run.size() / seed_size;
    return count;
  };
  const std::size_t wanted = std::size_t{queries.rules().mismatches} + 1;
  std::size_t shortest = std::min(max_seed_length, letters.size() / wanted);
  while (shortest > 0 && room_for(shortest) < wanted) --shortest;
  if (shortest == 0) return {};
  std::vector<std::string_view> seeds;
  for (const std::string_view run : runs) {
    const std::size_t count = std::min(wanted - seeds.size(), run.size() / shortest);
    for (std::size_t i = 0; i < count; ++i) {
      const std::size_t begin = run.size() * i / count;
      seeds.push_back(run.substr(begin, std::min(max_seed_length, run.size() * (i + 1) / count - begin)));
    }
  }
  return seeds;
}

// The finder reports every occurrence of a seed, once for each time that `seeds` has it.
Finder finder_of(detail::PatternList seeds) {
  return detail::Plan::make_finder(std::move(seeds),
                                   {.mode = Mode::overlapping, .duplicates = Duplicates::all});
}

// The cost of the library's pass over the text. It takes longer strides with longer seeds, and a long list
// misses the cache.
double pass_cost(std::size_t shortest_seed, std::size_t queries) {
  return (shortest_seed < 20 ? 0.8 : 0.3) * (queries < 1000 ? 1 : 4);
}

// How many times slower the scan is than with 512-bit vectors.
double scan_slowdown() {
  const simd::Isa isa = simd::isa();
  return isa >= simd::Isa::avx512 ? 1 : isa == simd::Isa::avx2 ? 1.5 : isa == simd::Isa::scalar ? 5 : 3;
}

// The cost of the scan's bitmaps, which all of its queries share.
constexpr double bitmaps_cost = 0.15;

// The cost of the scan for one query. The scan gives up on a position after a few letters more than may
// mismatch.
double scan_cost(std::size_t length, std::uint32_t mismatches) {
  const double letters = std::min(static_cast<double>(length), 8 + 3.0 * mismatches);
  return letters * (3 + static_cast<double>(std::bit_width(mismatches))) / 512 * scan_slowdown();
}

// The chance that a position of random text begins one of the seeds. Without seeds it is infinite.
double chance_of(const std::vector<std::string_view>& seeds, const Alphabet& alphabet) {
  const int bits_per_letter = static_cast<int>(std::bit_width(alphabet.size())) - 1;
  double chance = seeds.empty() ? HUGE_VAL : 0;
  for (const std::string_view seed : seeds)
    chance += std::ldexp(1.0, -bits_per_letter * static_cast<int>(seed.size()));
  return chance;
}

// A query's pigeonhole seeds, and the cost of verifying the query wherever they occur.
struct Seeding {
  std::vector<std::string_view> seeds;
  double cost = 0;
};

// Seeds are cut from between the list's flanks, unless that leaves them more frequent than a flank is.
Seeding choose_seeds(std::string_view letters, const ColumnProfile& profile, const Queries& queries) {
  // A flank occurs once in every read.
  constexpr double chance_of_flank = 0.01;
  const std::string_view core = profile.without_flanks(letters);
  std::vector<std::string_view> seeds = cut_seeds(core, queries);
  double chance = chance_of(seeds, queries.alphabet());
  if (core.size() < letters.size() && chance > chance_of_flank) {
    seeds = cut_seeds(letters, queries);
    chance = chance_of(seeds, queries.alphabet()) + chance_of_flank;
  }
  return {std::move(seeds), chance * Plan::candidate_cost};
}

// The queries of plain bases that have `min_length` letters or more get spaced seeds of this shape.
struct SpacedChoice {
  std::size_t min_length = SIZE_MAX;
  SpacedSeeds::Shape shape{};
};

// One short query would shorten the spaced seeds of all, so each length is tried as the least, from the
// longest down. The choice is the length that saves most over pigeonhole seeds and the scan.
SpacedChoice choose_spaced(const Queries& queries, const SpelledQueries& list,
                           std::vector<ColumnProfile> profiles, Method method) {
  // A spaced seed uses no more of a query than this, so longer lengths need no trial of their own.
  constexpr std::size_t long_enough = 64;
  const std::uint32_t mismatches = queries.rules().mismatches;
  SpacedChoice best;
  if (mismatches == 0 || method == Method::seeds || method == Method::scan) return best;
  std::ranges::stable_sort(profiles, std::greater(), &ColumnProfile::length);
  double best_saving = method == Method::cheapest ? 0 : -HUGE_VAL;
  double usual_cost = 0;
  std::size_t count = 0;
  const ColumnProfile* typical = nullptr;
  for (auto profile = profiles.begin(); profile != profiles.end(); ++profile) {
    const std::size_t size = profile->end - profile->begin;
    const std::size_t before = count;
    for (std::size_t i = profile->begin; i < profile->end; ++i) {
      // All queries of plain bases in one profile cost the same, so only the first is priced.
      if (!queries.alphabet().are_bases(list.letters[i]) || count++ > before) continue;
      const double seeding = choose_seeds(list.letters[i], *profile, queries).cost;
      usual_cost += std::min(seeding, scan_cost(profile->length, mismatches)) * static_cast<double>(size);
      if (typical == nullptr || size > typical->end - typical->begin) typical = &*profile;
    }
    const bool next_is_as_good =
        profile + 1 != profiles.end() && profile[1].length >= std::min(profile->length, long_enough);
    if (typical == nullptr || next_is_as_good) continue;
    const auto shape = SpacedSeeds::choose_shape(count, profile->length, mismatches, *typical);
    const double library_cost = usual_cost + pass_cost(profile->length / (mismatches + 1), count);
    const double scanning_cost = static_cast<double>(count) * scan_cost(profile->length, mismatches);
    const double saving = std::min(library_cost, scanning_cost) - shape.cost;
    if (saving <= best_saving) continue;
    best_saving = saving;
    best = {profile->length, shape};
  }
  return best;
}

// Hands the exact queries to the library, and returns the queries that may have seeds.
SpelledQueries plan_exact_queries(Plan& plan) {
  // For a list of this many queries or fewer, --match-unknown costs least as a scan.
  constexpr std::size_t max_scanned_for_unknown = 32;
  const Queries& queries = plan.queries;
  const auto is_one_letter = [&](char letter) { return queries.alphabet().breadth(letter) == 1; };
  SpelledQueries wholes;
  SpelledQueries others;
  std::string letters;
  for (Query query = 0; query < queries.size(); ++query) {
    queries.spell(query, letters);
    if (plan.substitutes_unknown &&
        (queries.size() <= max_scanned_for_unknown || !queries.alphabet().are_bases(letters))) {
      plan.scanned.add(query, letters);
    } else if (queries.rules().mismatches == 0 &&
               (!queries.has_codes() || std::ranges::all_of(letters, is_one_letter))) {
      wholes.add(query, letters);
    } else {
      others.add(query, letters);
    }
  }
  if (!wholes.queries.empty()) plan.exact = finder_of(std::move(wholes.letters));
  plan.exact_queries = std::move(wholes.queries);
  return others;
}

// Gives each query of `list` spaced seeds, pigeonhole seeds or the scan.
void plan_inexact_queries(Plan& plan, const SpelledQueries& list, Method method) {
  const Queries& queries = plan.queries;
  std::vector<ColumnProfile> profiles;
  for (std::size_t i = 0; i < list.queries.size(); i = profiles.back().end)
    profiles.emplace_back(queries, list, i);
  const SpacedChoice spaced = choose_spaced(queries, list, profiles, method);
  std::vector<SeedPlace> members;
  detail::PatternList seeds;
  double saving = 0;
  std::size_t shortest_seed = max_seed_length;
  for (const ColumnProfile& profile : profiles) {
    const double scanning = scan_cost(profile.length, queries.rules().mismatches);
    const bool long_enough = profile.length >= spaced.min_length;
    const std::size_t anchor =
        long_enough ? profile.best_anchor(spaced.shape.q, spaced.shape.step).offset : 0;
    for (std::size_t i = profile.begin; i < profile.end; ++i) {
      const std::string_view letters = list.letters[i];
      const auto owner = static_cast<std::uint32_t>(plan.seeded.queries.size());
      if (long_enough && queries.alphabet().are_bases(letters)) {
        members.push_back({owner, static_cast<std::uint32_t>(anchor)});
      } else {
        const Seeding seeding = choose_seeds(letters, profile, queries);
        if (seeding.seeds.empty() || method == Method::scan ||
            (method == Method::cheapest && seeding.cost > scanning)) {
          plan.scanned.add(list.queries[i], letters);
          continue;
        }
        for (const std::string_view seed : seeding.seeds) {
          seeds.add(seed);
          plan.seed_places.push_back({owner, static_cast<std::uint32_t>(seed.data() - letters.data())});
          shortest_seed = std::min(shortest_seed, seed.size());
        }
        saving += scanning - seeding.cost;
      }
      plan.seeded.add(list.queries[i], letters);
      plan.budget_per_letter += method == Method::cheapest ? 2 * scanning : HUGE_VAL;
    }
  }

  // Seeds that save less than the library's pass costs are not used after all.
  if (plan.scanned.queries.empty()) saving += bitmaps_cost * scan_slowdown();
  if (method == Method::cheapest && members.empty() && saving < pass_cost(shortest_seed, 0)) {
    for (std::size_t i = 0; i < plan.seeded.queries.size(); ++i)
      plan.scanned.add(plan.seeded.queries[i], plan.seeded.letters[i]);
    plan.seeded = {};
    return;
  }
  for (std::size_t i = 0; queries.has_codes() && i < plan.seeded.queries.size(); ++i) {
    std::string masked(plan.seeded.letters[i]);
    for (char& letter : masked) letter = queries.alphabet().breadth(letter) == 1 ? letter : '\x80';
    plan.masked_letters.add(masked);
  }
  plan.masked_letters.seal();
  plan.seeded.letters.seal();
  if (seeds.size() > 0) plan.seeds = finder_of(std::move(seeds));
  if (!members.empty())
    plan.spaced_seeds.emplace(plan.seeded, members, spaced.shape, queries.rules().mismatches);
}

}  // namespace

Plan::Plan(const Queries& all, const OnRepeat& on_repeat, Method method) : queries(all) {
  if (queries.are_packed_kmers()) {
    kmers.emplace(queries, on_repeat);
    return;
  }
  substitutes_unknown = queries.rules().match_unknown && queries.alphabet().molecule() != Molecule::protein;
  plan_inexact_queries(*this, plan_exact_queries(*this), method);
  if (scanned.queries.size() == queries.size()) substitutes_unknown = false;
}

}  // namespace dowse::seq
