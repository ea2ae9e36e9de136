// dowse and its peers behind one interface for each job. dowse is always the first.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include <dowse/options.hpp>

#include "measure.hpp"

namespace dowse::bench {

/// Counts the matches of one pattern that do not overlap. Only the returned function is timed, and it
/// includes the preparation of the pattern for all but Hyperscan, whose compiler would dwarf its search.
struct CountingPeer {
  std::string name;
  std::function<std::function<std::size_t(std::string_view text)>(std::string_view pattern)> prepare;
};
std::vector<CountingPeer> counting_peers();

/// The `std::` searchers, and then the textbook algorithms.
std::vector<CountingPeer> classic_peers();

struct Query {
  std::string_view text;
  std::string_view pattern;
};

/// Runs one search for each query, and sums the results.
struct FindingPeer {
  std::string name;
  std::size_t (*find_each)(const std::vector<Query>& queries);
};
std::vector<FindingPeer> finding_peers();

/// Sums up a set of matches, in whatever order they come.
struct Digest {
  std::uint64_t count;
  std::uint64_t sum;

  void add(std::uint64_t end, std::uint64_t pattern) {
    ++count;
    sum += end * (2 * pattern + 1);
  }
  friend bool operator==(const Digest&, const Digest&) = default;
};

/// Builds a scanner for a list, or gives none if it cannot.
using Scanner = std::function<Digest(std::string_view text)>;
struct ListPeer {
  std::string name;
  std::function<Scanner(const Strings& patterns, Options options)> build;
};
std::vector<ListPeer> list_peers();

}  // namespace dowse::bench
