// The tables that the benchmark prints; bench/RESULTS.md has their results.
#pragma once

#include "measure.hpp"

namespace dowse::bench {

void small_grid(const Settings& settings);
void large_grid(const Settings& settings);
void long_patterns(const Settings& settings);
void short_lines(const Settings& settings);
void one_shot(const Settings& settings);
void repetitive(const Settings& settings);
void textbook(const Settings& settings);

void overlapping_lists(const Settings& settings);
void leftmost_lists(const Settings& settings);
void normal_forms(const Settings& settings);
void spacing(const Settings& settings);
void mixed_rules(const Settings& settings);
void eager_streams(const Settings& settings);
void list_memory(const Settings& settings);
void repetitive_lists(const Settings& settings);

/// Which searches of the real lists are timed.
struct RealTables {
  bool overlapping = false;
  bool leftmost = false;
  bool contains = false;  ///< One call a line.
  bool lines = false;     ///< Leftmost-longest, with one call a line.
};
void real_lists(const Settings& settings, RealTables wanted);

}  // namespace dowse::bench
