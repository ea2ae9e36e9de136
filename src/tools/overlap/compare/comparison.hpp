// The ranked pairs of a collection, found by filtering and verifying:
//
//  1. A `ShingleIndex` finds the seeds that documents share.
//  2. A `Scorer` estimates each document's scores from its seeds, the most promising document first, and
//     `TopPairs` keeps the best pairs as candidates.
//  3. A `PassageFinder` finds each candidate's passages, and from them its true score.
//
// The outputs ask for a pair's passages again, since those of all pairs would not fit in memory. Work is
// counted in steps, such as a shingle looked up or a word compared, and is bounded by a budget of them.
#pragma once

#include <map>
#include <unordered_map>

#include "tools/overlap/compare/passages.hpp"
#include "tools/overlap/compare/scorer.hpp"

namespace dowse::overlap {

/// The budget for scoring, and again for verifying: some steps for each word, and a pool for all documents
/// that lasts a second or so. Within the pool nothing is left out, whatever the documents hold.
inline constexpr std::uint64_t steps_per_word = 64;
inline constexpr std::uint64_t pooled_steps = std::uint64_t{1} << 28;

class Comparison {
 public:
  /// Finds the first `rules.max_pairs` pairs that are to be listed, and one beyond if there is one.
  Comparison(const Collection& collection, const Rules& rules, unsigned threads);
  Comparison(const Comparison&) = delete;
  Comparison& operator=(const Comparison&) = delete;

  [[nodiscard]] const Collection& collection() const { return collection_; }
  [[nodiscard]] const Rules& rules() const { return rules_; }
  [[nodiscard]] unsigned threads() const { return static_cast<unsigned>(finders_.size()); }
  /// The indexes, by the length of their shingles.
  [[nodiscard]] const std::map<std::uint32_t, ShingleIndex>& indexes() const { return indexes_; }

  /// The listed pairs, best first.
  [[nodiscard]] const std::vector<Score>& pairs() const { return pairs_; }

  [[nodiscard]] Lengths lengths(DocumentId a, DocumentId b) const { return larger(lengths_[a], lengths_[b]); }

  /// The passages of two documents, which are valid until `thread` asks again. The result's `a` is the work
  /// that was named first.
  const Overlap& overlap(DocumentId one, DocumentId another, unsigned thread = 0);

  /// The steps that one pass over the pairs may take.
  [[nodiscard]] std::uint64_t budget() const {
    return pooled_steps + steps_per_word * collection_.words.size();
  }
  /// The work done since the shingles were hashed, and what scoring left out.
  [[nodiscard]] Effort effort() const;
  /// Whether candidates that might have been listed were left unverified.
  [[nodiscard]] bool left_candidates() const { return left_candidates_; }

 private:
  struct Verified;

  [[nodiscard]] std::vector<Score> upper_bounds(const ShingleIndex& index) const;
  Effort score_pairs(const ShingleIndex& index, const Rules& rules, TopPairs& top_pairs) const;
  std::vector<Score> score(const Rules& rules);
  const Overlap& find(DocumentId one, DocumentId another, unsigned thread);
  void verify(const Score& candidate, unsigned thread, Verified& verified);
  void verify_in_order(const std::vector<Score>& candidates, bool are_all);

  const Collection& collection_;
  Rules rules_;
  Weights weights_;
  std::vector<Lengths> lengths_;  // One for each document.
  std::map<std::uint32_t, ShingleIndex> indexes_;
  std::vector<Score> pairs_;
  std::vector<PassageFinder> finders_;
  std::unordered_map<std::uint64_t, Overlap> kept_;  // Pairs that were costly to find, by `pair_key`.
  Effort scoring_;
  bool left_candidates_ = false;
};

struct ListedPair {
  Score score;
  /// For two works: each source that alone holds most of what they share, or else the few that together do.
  std::vector<DocumentId> explained_by{};
};

/// The comparison's pairs, best first. Where matches are joined, a pair that sources explain is moved down
/// behind its two works' pairs with those sources.
std::vector<ListedPair> explain_pairs(Comparison& comparison);

}  // namespace dowse::overlap
