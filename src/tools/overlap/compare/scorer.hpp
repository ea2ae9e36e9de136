// Scores one document against all the others, without visiting those that only share boilerplate with it.
//
// This is the prefix filter of set-similarity joins (Chaudhuri, Ganti and Kaushik), with words covered as the
// weight. The shingles that most documents hold are set aside for as long as together they cover fewer words
// than a listed pair needs. Any partner must then hold one of the rarer shingles, so only their holders are
// candidates, and only candidates that could reach the threshold are counted in full.
//
// Where matches are joined, the score is an upper bound: it takes seeds that lie close together in this
// document for one passage, without a look at where they lie in the other.
//
// The filter fails where thousands of documents share many different phrases. A document that would cost more
// than its budget of steps is then counted only against the few that share most of its rarer shingles.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <utility>

#include "containers/id_table.hpp"
#include "tools/overlap/compare/overlap.hpp"
#include "tools/overlap/compare/rules.hpp"
#include "tools/overlap/compare/weights.hpp"

namespace dowse::overlap {

/// The best pairs so far, and the score that a further pair needs to be among them. The result does not
/// depend on the order in which scores arrive.
class TopPairs {
 public:
  explicit TopPairs(std::size_t max_pairs) : max_pairs_(max_pairs) {}

  /// The least `covered` with which the owner of `score` can still enter the list and have a share of
  /// `min_share`. The result is more than `counted` if no weight is enough.
  [[nodiscard]] std::uint32_t weight_needed(const Score& score, double min_share) const {
    std::uint32_t too_few = 0;
    std::uint32_t enough = score.counted + 1;
    while (enough - too_few > 1) {
      const Score best{score.owner, 0, too_few + (enough - too_few) / 2, score.counted};
      const bool enters = best.share() >= min_share && (!threshold_ || ranks_before(best, *threshold_));
      (enters ? enough : too_few) = best.covered;
    }
    return enough;
  }

  void add(std::span<const Score> scores) {
    scores_.insert(scores_.end(), scores.begin(), scores.end());
    const std::size_t kept = 2 * max_pairs_;  // A pair may enter by both its sides.
    if (scores_.size() <= kept + kept / 2) return;
    std::nth_element(scores_.begin(), scores_.begin() + kept, scores_.end(), ranks_before);
    if (!threshold_ || ranks_before(scores_[kept], *threshold_)) threshold_ = scores_[kept];
    scores_.resize(kept);
  }

  /// The best pairs in order, each by its better side.
  [[nodiscard]] std::vector<Score> finish() {
    std::sort(scores_.begin(), scores_.end(), ranks_before);
    const auto key = [](const Score& score) { return pair_key(score.owner, score.other); };
    IdTable listed;
    listed.reset(std::min(max_pairs_, scores_.size()));
    std::uint32_t count = 0;
    for (const Score score : scores_) {
      if (count == max_pairs_) break;
      const auto is_pair = [&](std::uint32_t place) { return key(scores_[place]) == key(score); };
      if (listed.find_or_add(static_cast<std::uint32_t>(mix(key(score)) >> 32), count, is_pair) == count) {
        scores_[count++] = score;
      }
    }
    scores_.resize(count);
    return std::move(scores_);
  }

 private:
  std::size_t max_pairs_;
  std::vector<Score> scores_;
  std::optional<Score> threshold_;  // Enough scores rank before this one.
};

/// What scoring did, and what it left out.
struct Effort {
  std::uint64_t steps = 0;
  std::size_t over_budget = 0;           ///< Documents that were not counted against every candidate.
  std::size_t common_long_passages = 0;  ///< Documents with a long passage that too many hold.

  Effort& operator+=(const Effort& more) {
    steps += more.steps;
    over_budget += more.over_budget;
    common_long_passages += more.common_long_passages;
    return *this;
  }
};

/// Sets of holders are classed by the number of bits in their size. Walking a set of under 2^4 costs less
/// than the looser bound that comes of setting it aside.
inline constexpr unsigned always_walked = 4;
inline constexpr unsigned size_classes = 33;
/// What a binary search costs, in steps of a walk.
inline constexpr std::size_t search_cost = 8;
/// How many candidates a document keeps when it is over its budget.
inline constexpr std::uint64_t min_likeliest = 2;
inline constexpr std::uint64_t max_likeliest = 64;

/// How the seeds that a document shares with another give its score.
inline CoverRule cover_rule(const Rules& rules, const Weights& weights, const ShingleIndex& index,
                            Lengths lengths) {
  if (!rules.join || rules.code) return {weights};
  return {weights, max_seed_distance(index.shingle_length()), lengths.passage};
}

/// One document to score. Weights are as in `Weights`.
struct Request {
  DocumentId owner = 0;
  Lengths lengths;
  std::uint32_t needed = 0;            ///< The weight that a partner must cover.
  std::uint32_t needed_with_long = 0;  ///< The same, for a partner that shares a long passage.
  std::uint64_t budget = 0;            ///< The steps that scoring it may take.
};

/// Each thread has its own scorer.
class alignas(64) Scorer {
 public:
  Scorer(const Collection& collection, const ShingleIndex& index, const Rules& rules, const Weights& weights)
      : documents_(collection.documents),
        index_(index),
        rules_(rules),
        weights_(weights),
        first_work_(collection.first_work()),
        tallies_(documents_.size()) {}

  /// Appends the owner's scores that are high enough.
  Effort score(const Request& request, std::vector<Score>& scores) {
    owner_ = request.owner;
    effort_ = {};
    const CoverRule rule = cover_rule(rules_, weights_, index_, request.lengths);
    const std::vector<DocumentId> with_long =
        request.needed_with_long < request.needed ? long_partners(request, rule) : std::vector<DocumentId>();

    // The bounds below add two covers, so no cluster may be dropped from either for being light.
    const CoverRule part_rule{weights_, rule.max_distance};
    const Common common = choose_common(request.needed, part_rule);
    std::size_t min_common_holders = common.min_holders;
    while (min_common_holders > 1U << always_walked &&
           cost_to_gather(min_common_holders) > request.budget / 2) {
      min_common_holders /= 2;
    }
    const bool gathers_all = min_common_holders == common.min_holders;
    const bool is_complete = gathers_all && common.weight == 0;
    gather(min_common_holders, is_complete ? rule : part_rule);
    if (gathers_all) {
      // Each rare run may also bridge the distance to a common one on either side.
      const std::uint64_t bridged = is_complete ? 0 : 2 * rule.max_distance;
      drop_candidates([&](const Tally& tally) {
        return tally.runs * bridged + tally.cover.weight(part_rule) + common.weight < request.needed;
      });
    }
    const std::uint64_t left = request.budget - std::min(request.budget, effort_.steps);
    if (!gathers_all || (!is_complete && cost_to_count() > left)) keep_likeliest(left, part_rule);
    const std::size_t gathered = candidates_.size();
    for (const DocumentId other : with_long) {
      add_candidate(other);
      tallies_[other].has_long = true;
    }
    if (!is_complete || candidates_.size() > gathered) count_in_full(rule);

    const std::uint32_t counted = weights_.of(documents_[owner_]);
    for (const DocumentId other : std::exchange(candidates_, {})) {
      const Tally tally = std::exchange(tallies_[other], {});
      const std::uint32_t covered = std::min(counted, tally.cover.weight(rule));
      if (covered >= (tally.has_long ? request.needed_with_long : request.needed)) {
        scores.push_back({owner_, other, covered, counted});
      }
    }
    return effort_;
  }

 private:
  /// What is known so far of the owner's overlap with one other document.
  struct Tally {
    Cover cover;
    std::uint32_t runs = 0;
    bool candidate = false;
    bool has_long = false;
  };
  struct Common {
    std::size_t min_holders;  ///< Sets of this size and more are set aside.
    std::uint32_t weight;     ///< The weight that those sets cover.
  };

  [[nodiscard]] std::span<const ShingleRun> runs() const { return index_.of(owner_).runs; }

  /// The documents that hold a run. If the owner is a source, the other sources are left out.
  [[nodiscard]] std::span<const DocumentId> holders(const ShingleRun& run) const {
    const std::span<const DocumentId> all = index_.members(run.holder_set);
    return owner_ >= first_work_ ? all : members_from(all, first_work_);
  }

  [[nodiscard]] std::uint64_t cost_to_gather(std::size_t min_common_holders) const {
    std::uint64_t cost = 0;
    for (const ShingleRun& run : runs()) {
      if (const std::size_t size = holders(run).size(); size < min_common_holders) cost += size;
    }
    return cost;
  }

  [[nodiscard]] std::uint64_t cost_to_count() const {
    std::uint64_t cost = 0;
    for (const ShingleRun& run : runs()) {
      cost += std::min(holders(run).size(), candidates_.size() * search_cost);
    }
    return cost;
  }

  /// The documents that may share a long passage with the owner.
  std::vector<DocumentId> long_partners(const Request& request, const CoverRule& rule) {
    const std::uint32_t long_weight = weights_.of_rare(request.lengths.long_passage);
    const CoverRule long_rule{weights_, rule.max_distance, long_weight};
    const CoverRule unbroken_rule{weights_, 0, long_weight};
    Cover rare;
    Cover common;
    for (const ShingleRun& run : runs()) {
      if (holders(run).size() <= max_long_passage_holders) {
        rare.add(index_.words_of(run), long_rule);
      } else {
        common.add(index_.words_of(run), unbroken_rule);
      }
    }
    effort_.steps += runs().size();
    if (const std::uint32_t weight = common.weight(unbroken_rule); weight > 0 && weight < request.needed) {
      effort_.common_long_passages = 1;
    }
    if (rare.weight(long_rule) == 0) return {};

    gather(max_long_passage_holders + 1, long_rule);
    drop_candidates([&](const Tally& tally) { return tally.cover.weight(long_rule) == 0; });
    for (const DocumentId other : candidates_) tallies_[other] = {};
    return std::exchange(candidates_, {});
  }

  /// Sets aside as many of the commonest runs as together cover less than `needed`.
  Common choose_common(std::uint32_t needed, const CoverRule& rule) {
    std::array<Cover, size_classes> above{};  // Entry c is what the sets of 2^c or more holders cover.
    for (const ShingleRun& run : runs()) {
      const std::size_t size = holders(run).size();
      for (unsigned c = always_walked; size >> c != 0; ++c) above[c].add(index_.words_of(run), rule);
    }
    effort_.steps += runs().size();
    unsigned c = always_walked;
    while (above[c].weight(rule) >= needed) ++c;
    return {std::size_t{1} << c, above[c].weight(rule)};
  }

  /// Makes a candidate of every holder of a run that is not common, and tallies what those runs cover.
  void gather(std::size_t min_common_holders, const CoverRule& rule) {
    for (const ShingleRun& run : runs()) {
      const std::span<const DocumentId> others = holders(run);
      if (others.size() >= min_common_holders) continue;
      const Range words = index_.words_of(run);
      for (const DocumentId other : others) {
        add_candidate(other);
        tallies_[other].cover.add(words, rule);
        ++tallies_[other].runs;
      }
      effort_.steps += others.size();
    }
  }

  void add_candidate(DocumentId other) {
    if (!std::exchange(tallies_[other].candidate, true)) candidates_.push_back(other);
  }

  template <class Predicate>
  void drop_candidates(Predicate is_dropped) {
    std::erase_if(candidates_, [&](DocumentId other) {
      if (index_.compares(owner_, other) && !is_dropped(tallies_[other])) return false;
      tallies_[other] = {};
      return true;
    });
  }

  /// Keeps as many of the best candidates as `budget` can count. It also adds the owner's neighbours among
  /// the holders of its longest run, so that many equal documents, which have nothing rare, still make pairs.
  void keep_likeliest(std::uint64_t budget, const CoverRule& rule) {
    const std::size_t kept =
        std::clamp(budget / (2 * runs().size() * search_cost), min_likeliest, max_likeliest);
    drop_candidates([](const Tally&) { return false; });
    if (candidates_.size() > kept) {
      const auto key = [&](DocumentId id) { return std::pair(~tallies_[id].cover.weight(rule), id); };
      std::ranges::nth_element(candidates_, candidates_.begin() + kept, {}, key);
      for (const DocumentId other : std::span(candidates_).subspan(kept)) tallies_[other] = {};
      candidates_.resize(kept);
    }
    const auto length = [](const ShingleRun& run) { return run.starts.size(); };
    const std::span<const DocumentId> equals = holders(std::ranges::max(runs(), {}, length));
    const std::size_t place = std::lower_bound(equals.begin(), equals.end(), owner_) - equals.begin();
    for (std::size_t i = 0; i < std::min(kept, equals.size()); ++i) {
      const DocumentId other = equals[(place + i) % equals.size()];
      if (index_.compares(owner_, other)) add_candidate(other);
    }
    effort_.over_budget = 1;
  }

  /// Counts the candidates again, with the common runs too.
  void count_in_full(const CoverRule& rule) {
    if (candidates_.empty()) return;
    for (const DocumentId other : candidates_) tallies_[other].cover = {};
    for (const ShingleRun& run : runs()) {
      const std::span<const DocumentId> others = holders(run);
      const Range words = index_.words_of(run);
      if (others.size() <= candidates_.size() * search_cost) {
        for (const DocumentId other : others) {
          if (tallies_[other].candidate) tallies_[other].cover.add(words, rule);
        }
      } else {
        for (const DocumentId other : candidates_) {
          if (std::binary_search(others.begin(), others.end(), other)) tallies_[other].cover.add(words, rule);
        }
      }
      effort_.steps += std::min(others.size(), candidates_.size() * search_cost);
    }
  }

  const std::vector<Document>& documents_;
  const ShingleIndex& index_;
  const Rules& rules_;
  const Weights& weights_;
  DocumentId first_work_;
  DocumentId owner_ = 0;
  std::vector<Tally> tallies_;  // One for each document. All are empty between owners.
  std::vector<DocumentId> candidates_;
  Effort effort_;
};

}  // namespace dowse::overlap
