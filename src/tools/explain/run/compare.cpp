#include "tools/explain/run/compare.hpp"

#include <chrono>
#include <limits>
#include <set>

namespace dowse::explain {
namespace {

using PatternLists = std::vector<std::vector<std::string>>;

/// A billion comparisons take about a second to count.
constexpr std::size_t min_comparison_limit = 1'000'000'000;
/// Short searches are repeated for this long, and the fastest is taken, so that cold caches do not decide.
constexpr std::chrono::microseconds min_timing{500};
/// A few runs are made in any case, since one can be interrupted, unless they would take longer than this.
constexpr std::chrono::milliseconds max_timing{100};
constexpr int min_runs = 3;
/// A run repeats the search until it has lasted at least a few ticks of the clock.
constexpr int min_ticks = 4;
constexpr std::array<std::size_t, 12> curve_lengths{1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64};
/// The samples are enough to smooth the curves, and few enough to redraw them as the user types.
constexpr std::size_t curve_samples = 8;
constexpr std::size_t curve_text_bytes = 4'000;

struct ComparisonLimitReached {};

/// The patterns of each pass over the text.
PatternLists passes_of(Algorithm algorithm, const Example& example) {
  if (algorithm == Algorithm::aho_corasick || algorithm == Algorithm::rabin_karp) return {example.patterns};
  PatternLists passes;
  for (const std::string& pattern : std::set(example.patterns.begin(), example.patterns.end())) {
    passes.push_back({pattern});
  }
  return passes;
}

std::size_t table_entries(Algorithm algorithm, const Searcher& searcher,
                          const std::vector<std::string>& patterns) {
  const std::size_t m = patterns.front().size();
  switch (algorithm) {
    case Algorithm::naive:
      return 0;
    case Algorithm::kmp:
      return m + 1;
    case Algorithm::kmp_dfa:
      return (m + 1) * (distinct_bytes(patterns.front()).size() + 1);
    case Algorithm::bad_character:
    case Algorithm::horspool:
      return classic::detail::byte_values;
    case Algorithm::boyer_moore:
      return classic::detail::byte_values + m;
    case Algorithm::rabin_karp:
    case Algorithm::monte_carlo:
      return patterns.size();
    case Algorithm::two_way:
      return 2;
    case Algorithm::aho_corasick:
      break;
  }
  // The trie has an edge into each node but the root, and two links out of each node.
  return 3 * std::get<classic::AhoCorasick>(searcher).nodes().size() - 1;
}

/// Adds a pass to `total`. Returns false if it stopped at `limit` comparisons.
bool count(const Searcher& searcher, const Example& example, std::size_t limit, Counts& total) {
  const auto* monte_carlo = std::get_if<classic::RabinKarpMonteCarlo>(&searcher);
  // Two-Way finds the true matches in linear time; verifying each of Monte Carlo's could be quadratic.
  std::vector<bool> real;
  if (monte_carlo != nullptr) {
    real.resize(example.text.size() + 1);
    classic::TwoWay(monte_carlo->pattern()).scan(example.text, [&](std::size_t at) { real[at] = true; });
  }
  total.moved = true;
  const auto watch = [&]<class Event>(const Event& event) {
    total(event);
    if (std::is_same_v<Event, classic::Comparison> && total.comparisons >= limit)
      throw ComparisonLimitReached();
  };
  const auto on_match = [&](const Match& found) {
    total.match(real.empty() || real[static_cast<std::size_t>(found.begin)]);
  };
  try {
    search(searcher, example, on_match, watch);
  } catch (const ComparisonLimitReached&) {
    return false;
  }
  return true;
}

using Clock = std::chrono::steady_clock;

/// The least time that the clock can tell, which a browser makes a thousand times coarser.
Clock::duration clock_tick() {
  const Clock::time_point start = Clock::now();
  Clock::time_point now = start;
  while (now == start) now = Clock::now();
  return now - start;
}

double seconds_of(Algorithm algorithm, const PatternLists& passes, const Example& example) {
  const classic::HashOptions hash = hash_options(example);
  const auto time = [&](std::size_t searches) {
    const Clock::time_point before = Clock::now();
    std::size_t matches = 0;
    for (std::size_t k = 0; k < searches; ++k) {
      for (const auto& patterns : passes)
        search(make_searcher(algorithm, patterns, hash), example, [&](const Match& /*found*/) { ++matches; });
    }
    // The volatile store keeps the optimiser from dropping the search.
    [[maybe_unused]] const volatile std::size_t kept = matches;
    return Clock::now() - before;
  };
  const Clock::duration measurable = min_ticks * clock_tick();
  const Clock::time_point start = Clock::now();
  double fastest = std::numeric_limits<double>::infinity();
  std::size_t searches = 1;
  for (int runs = 0; runs == 0 || Clock::now() - start < (runs < min_runs ? max_timing : min_timing);) {
    const Clock::duration taken = time(searches);
    if (taken < measurable) {
      searches *= 2;
    } else {
      fastest =
          std::min(fastest, std::chrono::duration<double>(taken).count() / static_cast<double>(searches));
      ++runs;
    }
  }
  return fastest;
}

}  // namespace

Cost cost_of(Algorithm algorithm, const Example& example) {
  const std::size_t limit = std::max(min_comparison_limit, 4 * example.text.size() * example.patterns.size());
  Cost cost{algorithm};
  const PatternLists passes = passes_of(algorithm, example);
  const classic::HashOptions hash = hash_options(example);
  for (const auto& patterns : passes) {
    const Searcher searcher = make_searcher(algorithm, patterns, hash);
    cost.table_entries += table_entries(algorithm, searcher, patterns);
    if (!count(searcher, example, limit, cost.counts)) return cost;
  }
  cost.seconds = seconds_of(algorithm, passes, example);
  return cost;
}

Curves cost_curves(const Example& example) {
  Example sample = example;
  sample.text = example.text.substr(0, curve_text_bytes);
  sample.first = false;
  const std::size_t n = sample.text.size();
  const classic::HashOptions hash = hash_options(example);
  Curves curves{n, {}, std::vector<std::vector<double>>(algorithm_catalogue.size())};
  for (const std::size_t m : curve_lengths) {
    if (2 * m > n) break;
    curves.lengths.push_back(m);
    for (std::size_t row = 0; row < algorithm_catalogue.size(); ++row) {
      Counts counts;
      for (std::size_t k = 0; k < curve_samples; ++k) {
        const std::string pattern(sample.text.substr((n - m) * k / (curve_samples - 1), m));
        count(make_searcher(algorithm_catalogue[row].algorithm, {pattern}, hash), sample, npos, counts);
      }
      curves.costs[row].push_back(counts.per_byte(n * curve_samples));
    }
  }
  return curves;
}

}  // namespace dowse::explain
