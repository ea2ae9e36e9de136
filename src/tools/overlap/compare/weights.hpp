// How much each word counts in a score. In prose all count alike. In programs, what most of the class has
// (`public static void main`, starter code, the obvious loop) says little about who copied from whom.
#pragma once

#include <numeric>
#include <utility>

#include "tools/overlap/compare/shingle_index.hpp"

namespace dowse::overlap {

class Weights {
 public:
  /// Every word weighs 1.
  Weights() = default;

  /// A token has its full weight unless it lies in a shingle that more than half of the works hold. From
  /// there its weight falls in a straight line, to a 32nd where all of them do.
  static Weights by_rarity(const Collection& collection, unsigned threads) {
    const std::size_t works = collection.count(Role::work);
    if (works < min_common_holders) return {};
    std::vector<Traits> traits;
    std::uint32_t length = std::numeric_limits<std::uint32_t>::max();
    for (const Document& document : collection.documents) {
      if (document.words.size() > std::numeric_limits<std::uint32_t>::max() / full_weight) return {};
      traits.push_back(document.takes_part() ? all_traits : 0);
      if (document.takes_part()) length = std::min(length, document.min_words);
    }
    const ShingleIndex index(collection, length, std::move(traits), threads);
    const DocumentId first_work = collection.first_work();

    Weights weights;
    std::vector<std::uint32_t>& each = weights.before_;  // Until it is summed, each word's own weight.
    each.resize(std::size_t{collection.words.size()} + 1);
    std::transform(collection.words.data(), collection.words.data() + collection.words.size(), each.begin(),
                   [](Word word) { return word == gap ? 0 : full_weight; });
    for (DocumentId id = 0; id < collection.documents.size(); ++id) {
      for (const ShingleRun& run : index.of(id).runs) {
        const std::size_t holders = members_from(index.members(run.holder_set), first_work).size();
        if (holders < min_common_holders) continue;
        const auto weight = static_cast<std::uint32_t>(1 + (works - holders) * 2 * (full_weight - 1) / works);
        const Range words = index.words_of(run);
        for (Position at = words.begin; at < words.end; ++at) each[at] = std::min(each[at], weight);
      }
    }
    std::exclusive_scan(each.begin(), each.end(), each.begin(), std::uint32_t{0});
    return weights;
  }

  [[nodiscard]] std::uint32_t of(Range words) const {
    return before_.empty() ? words.size() : before_[words.end] - before_[words.begin];
  }
  [[nodiscard]] std::uint32_t of(const Document& document) const {
    return before_.empty() ? document.counted : of(document.words);
  }
  /// The weight of so many words that few documents hold.
  [[nodiscard]] std::uint32_t of_rare(std::uint32_t words) const {
    return before_.empty() ? words : words * full_weight;
  }

 private:
  static constexpr std::uint32_t full_weight = 32;
  /// Fewer works than this are no class: three or four that are alike may well be copies.
  static constexpr std::size_t min_common_holders = 5;

  std::vector<std::uint32_t> before_;  // For each position, the sum of all earlier weights, modulo 2^32.
};

/// Which words count as covered by a set of ranges.
struct CoverRule {
  const Weights& weights;
  std::uint32_t max_distance = 0;  ///< Ranges this close form one cluster, with the words between them.
  std::uint32_t min_weight = 0;    ///< A lighter cluster counts for nothing.
};

/// The weight of a union of ranges of words, which arrive in order of `begin`.
class Cover {
 public:
  [[nodiscard]] bool empty() const { return last_.end == 0; }

  void add(Range words, const CoverRule& rule) {
    // Scoring spends its time here, and a branch on whether a cluster ends could not be predicted.
    const std::uint32_t ends =
        all_bits_if(empty()) | all_bits_if(words.begin > last_.end + rule.max_distance);
    earlier_ += last_weight(rule) & ends;
    last_.begin += (words.begin - last_.begin) & ends;
    last_.end = std::max(last_.end, words.end);
  }

  [[nodiscard]] std::uint32_t weight(const CoverRule& rule) const { return earlier_ + last_weight(rule); }

 private:
  static std::uint32_t all_bits_if(bool condition) { return 0U - static_cast<std::uint32_t>(condition); }

  [[nodiscard]] std::uint32_t last_weight(const CoverRule& rule) const {
    const std::uint32_t last = rule.weights.of(last_);
    return last & all_bits_if(last >= rule.min_weight);
  }

  std::uint32_t earlier_ = 0;  // The weight of the clusters before the last.
  Range last_;
};

}  // namespace dowse::overlap
