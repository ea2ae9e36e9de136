// What each algorithm costs on an example. The work is counted without recording a step, so the text may be
// large, and the time is measured in a separate run that counts nothing.
#pragma once

#include "tools/explain/run/searcher.hpp"

namespace dowse::explain {

struct Cost {
  Algorithm algorithm;
  /// An algorithm for one pattern makes a pass over the text for each pattern, and the passes are added up.
  Counts counts = {};
  std::size_t table_entries = 0;
  /// The time that building the tables and searching take. There is none if the counting was given up.
  std::optional<double> seconds = std::nullopt;
};

/// Gives up after a billion comparisons, since a quadratic case could take hours. The limit is raised for a
/// large example, so that no linear case reaches it.
Cost cost_of(Algorithm algorithm, const Example& example);

/// Cost against pattern length, for patterns that are cut from the start of the example's text.
struct Curves {
  std::size_t text_bytes = 0;
  std::vector<std::size_t> lengths;
  /// `Counts::per_byte`, for each algorithm of the catalogue and each length.
  std::vector<std::vector<double>> costs;
};

Curves cost_curves(const Example& example);

}  // namespace dowse::explain
