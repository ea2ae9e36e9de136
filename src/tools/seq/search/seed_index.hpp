// Pigeonhole seeds, as in Baeza-Yates and Perleberg's method and in read aligners. A query with k mismatches
// has k + 1 disjoint substrings cut from it. The mismatches cannot spoil them all, so the library's exact
// search finds the seeds, and the query is verified around each. Seeds are cut only from letters that match
// nothing but themselves, so IUPAC codes and mismatches combine.
//
//   query, k = 1   GTGYCAGCMGCCGCGGTAA
//   seeds                   GCCGC         at offset 9
//                                GGTAA    at offset 14
#pragma once

#include "engine/planner/plan.hpp"
#include "tools/seq/search/queries.hpp"

namespace dowse::seq {

/// A longer seed is no rarer in practice, and takes more memory.
inline constexpr std::size_t max_seed_length = 32;

/// The k + 1 seeds in `letters` whose shortest is as long as possible. There are none if too few of the
/// letters match only themselves.
inline std::vector<std::string_view> cut_seeds(std::string_view letters, const Queries& queries) {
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

/// A finder for seeds, and the way back from a seed to the queries that hold it.
class SeedIndex {
 public:
  /// A seed lies `offset` letters into `owner`, which is whatever number the caller knows the query by.
  struct Use {
    std::uint32_t owner;
    std::uint32_t offset;
  };

  struct Builder {
    StringSet seeds;
    std::vector<std::uint32_t> seed_numbers;
    std::vector<Use> uses;

    void add(std::string_view seed, Use use) {
      seed_numbers.push_back(seeds.add(seed));
      uses.push_back(use);
    }
  };

  explicit SeedIndex(Builder builder)
      : finder_(detail::Plan::make_finder(builder.seeds.take(), {.mode = Mode::overlapping})),
        uses_(builder.uses.size()),
        bounds_(finder_.pattern_count() + 1) {
    // This is a counting sort. Filling each seed's range from its end leaves its bound at its start.
    for (const std::uint32_t number : builder.seed_numbers) ++bounds_[number];
    std::partial_sum(bounds_.begin(), bounds_.end(), bounds_.begin());
    for (std::size_t i = uses_.size(); i-- > 0;) uses_[--bounds_[builder.seed_numbers[i]]] = builder.uses[i];
  }

  /// Finds every occurrence of every distinct seed.
  [[nodiscard]] const Finder& finder() const { return finder_; }
  /// The uses of the seed that a match names, in the order in which they were added.
  [[nodiscard]] std::span<const Use> uses(std::size_t seed) const {
    // Where no two uses share a seed, leaving out the bounds saves a cache miss for each match.
    if (uses_.size() + 1 == bounds_.size()) return {&uses_[seed], 1};
    return {&uses_[bounds_[seed]], bounds_[seed + 1] - bounds_[seed]};
  }

 private:
  Finder finder_;
  std::vector<Use> uses_;
  std::vector<std::uint32_t> bounds_;  // of each seed's range in `uses_`
};

}  // namespace dowse::seq
