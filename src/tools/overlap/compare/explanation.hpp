// Two students who copied the same known source share text without having seen each other's work.
#pragma once

#include "tools/overlap/compare/comparison.hpp"

namespace dowse::overlap {

struct ListedPair {
  Score score;
  /// For two works: each source that alone holds most of what they share, or else the few that together do.
  std::vector<DocumentId> explained_by{};
};

/// The comparison's pairs, best first. Where matches are joined, a pair that sources explain is moved down
/// behind its two works' pairs with those sources.
std::vector<ListedPair> explain_pairs(Comparison& comparison);

}  // namespace dowse::overlap
