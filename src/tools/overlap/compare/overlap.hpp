// What two documents share: exact matches, the passages that are made of them, and the score of the pair.
#pragma once

#include <tuple>

#include "tools/overlap/words/collection.hpp"

namespace dowse::overlap {

/// Equal words in two documents.
struct ExactMatch {
  Position a;
  Position b;
  std::uint32_t words;

  [[nodiscard]] Range in_a() const { return {a, a + words}; }
  [[nodiscard]] Range in_b() const { return {b, b + words}; }

  /// Matches are sorted by `a`, then by `b`.
  bool operator<(const ExactMatch& other) const { return std::tie(a, b) < std::tie(other.a, other.b); }
};

/// One exact match, or several with small edits between them.
struct Passage {
  Range a;
  Range b;
  std::uint32_t words;  ///< How many of its words are the same in both.
};

/// The words between two matches of a passage. One side may have none.
struct Edit {
  Range a;
  Range b;
};

/// One side of a pair: `covered` of the `counted` words of `owner` lie in passages shared with `other`.
/// Both are sums of `Weights` (weights.hpp).
struct Score {
  DocumentId owner;
  DocumentId other;
  std::uint32_t covered;
  std::uint32_t counted;

  [[nodiscard]] double share() const { return static_cast<double>(covered) / counted; }
};

/// All that two documents share.
struct Overlap {
  DocumentId a = 0;
  DocumentId b = 0;
  Score a_score{};
  Score b_score{};
  std::vector<Passage> passages;  ///< In order of `a`, then `b`.
  std::vector<Edit> edits;
  bool capped = false;      ///< Whether there were too many matches to list them all.
  std::uint64_t steps = 0;  ///< The shingles looked up and words compared to find the passages.

  /// The first of the longest passages. There must be a passage.
  [[nodiscard]] const Passage& longest() const {
    return *std::ranges::max_element(passages, {}, &Passage::words);
  }
};

/// A number for a pair of documents, which is the same for both its sides.
constexpr std::uint64_t pair_key(DocumentId a, DocumentId b) {
  return std::uint64_t{std::min(a, b)} << 32 | std::max(a, b);
}

/// The larger share ranks first; then more words, then the documents that were named first. This is an
/// object, so that the sorting algorithms inline it.
inline constexpr auto ranks_before = [](const Score& a, const Score& b) {
  const std::uint64_t a_share = std::uint64_t{a.covered} * b.counted;
  const std::uint64_t b_share = std::uint64_t{b.covered} * a.counted;
  return std::tie(b_share, b.covered, a.owner, a.other) < std::tie(a_share, a.covered, b.owner, b.other);
};

}  // namespace dowse::overlap
