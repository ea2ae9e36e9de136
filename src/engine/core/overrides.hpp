#pragma once

#include <cstddef>

namespace dowse::detail {

/// Lets tests and benchmarks overrule the planner. Nothing here changes a result.
struct Overrides {
  enum class Filter {
    planned,
    teddy_or_probes,  ///< Only probes (one pattern) or the Teddy prefilter (a list).
    sample,           ///< Sample wherever the patterns are long enough.
    qgrams,           ///< As `sample`, but never with the word table.
    trie,             ///< Give a list a trie.
    levels,           ///< As `trie`, and walk it by levels however few the walks are.
    none,             ///< Go straight to Two-Way or Aho-Corasick.
  };
  Filter filter = Filter::planned;
  std::size_t block = 0;   ///< Unless 0, the size of every block, and the matches that are wanted at a time.
  bool alternate = false;  ///< Hand a list over to Aho-Corasick and back after every block.

  [[nodiscard]] bool always_sample() const { return filter == Filter::sample || filter == Filter::qgrams; }
};

}  // namespace dowse::detail
