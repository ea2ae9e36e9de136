// `explain_pairs`: two students who copied the same known source share text without having seen each other's
// work. Such a pair names that source, and ranks behind the students' own pairs with it.
#include "tools/overlap/batches.hpp"
#include "tools/overlap/compare/comparison.hpp"

namespace dowse::overlap {
namespace {

// A source takes part in an explanation if it holds one part in so many of the shared words.
constexpr std::size_t min_part = 10;
// These two limits bound the work for each pair, however many sources there are.
constexpr std::size_t max_sources_verified = 8;
constexpr std::size_t max_sources_of_a_shingle = 64;
constexpr std::size_t explained_per_batch = 16;

// The sources whose seeds in `work` cover most of the words `shared`, best first.
std::vector<DocumentId> likely_sources(const Comparison& comparison, DocumentId work, const WordSet& shared) {
  const DocumentId first_work = comparison.collection().first_work();
  struct Held {
    std::size_t words = 0;
    Position end = 0;
  };
  std::map<DocumentId, Held> held;
  for (const auto& [seed, index] : comparison.indexes()) {
    for (const ShingleRun& run : index.of(work).runs) {
      const Range words = index.words_of(run);
      if (shared.count(words) == 0) continue;
      const std::span<const DocumentId> holders = index.members(run.holder_set);
      for (const DocumentId source : holders.first(std::min(holders.size(), max_sources_of_a_shingle))) {
        if (source >= first_work) break;
        if (!index.compares(work, source)) continue;
        Held& own = held[source];
        own.words += shared.count({std::max(own.end, words.begin), words.end});
        own.end = words.end;
      }
    }
  }
  const std::size_t total = shared.count(comparison.collection().documents[work].words);
  std::vector<DocumentId> sources;
  for (const auto& [source, own] : held) {
    if (own.words * min_part >= total) sources.push_back(source);
  }
  std::ranges::stable_sort(sources, std::greater(), [&](DocumentId source) { return held[source].words; });
  sources.resize(std::min(sources.size(), max_sources_verified));
  return sources;
}

WordSet without(WordSet words, const std::vector<Passage>& passages) {
  for (const Passage& passage : passages) words.remove(passage.a);
  return words;
}

// The sources that explain a pair of works, as `ListedPair::explained_by` describes them.
std::vector<DocumentId> explain(Comparison& comparison, const Score& pair, unsigned thread) {
  const DocumentId work = std::min(pair.owner, pair.other);
  const Range words = comparison.collection().documents[work].words;
  WordSet shared(words);
  for (const Passage& passage : comparison.overlap(pair.owner, pair.other, thread).passages)
    shared.add(passage.a);
  const std::size_t total = shared.count(words);
  WordSet unexplained = shared;
  std::vector<DocumentId> alone;
  std::vector<DocumentId> together;
  for (const DocumentId source : likely_sources(comparison, work, shared)) {
    const std::vector<Passage>& held = comparison.overlap(work, source, thread).passages;
    if (2 * without(shared, held).count(words) < total) alone.push_back(source);
    WordSet rest = without(unexplained, held);
    if ((unexplained.count(words) - rest.count(words)) * min_part < total) continue;
    together.push_back(source);
    unexplained = std::move(rest);
  }
  if (alone.empty() && 2 * unexplained.count(words) < total) return together;
  return alone;
}

// Moves each explained pair down, to just behind the last of its two works' pairs with its sources.
void move_behind_sources(std::vector<ListedPair>& pairs) {
  std::map<std::pair<DocumentId, DocumentId>, std::size_t> ranks;  // The key is the source, then the work.
  for (std::size_t rank = 0; rank < pairs.size(); ++rank) {
    ranks[std::minmax(pairs[rank].score.owner, pairs[rank].score.other)] = rank;
  }
  // A key is twice the pair's rank, or one more than the key of the pair that it is to follow.
  std::multimap<std::size_t, ListedPair> ordered;
  for (std::size_t rank = 0; rank < pairs.size(); ++rank) {
    std::size_t key = 2 * rank;
    for (const DocumentId source : pairs[rank].explained_by) {
      for (const DocumentId work : {pairs[rank].score.owner, pairs[rank].score.other}) {
        const auto found = ranks.find({source, work});
        if (found != ranks.end()) key = std::max(key, 2 * found->second + 1);
      }
    }
    ordered.emplace(key, std::move(pairs[rank]));
  }
  pairs.clear();
  for (auto& [key, pair] : ordered) pairs.push_back(std::move(pair));
}

}  // namespace

std::vector<ListedPair> explain_pairs(Comparison& comparison) {
  std::vector<ListedPair> pairs;
  pairs.reserve(comparison.pairs().size());
  for (const Score& score : comparison.pairs()) pairs.push_back({score});
  if (comparison.collection().count(Role::source) == 0) return pairs;
  const DocumentId first_work = comparison.collection().first_work();
  for_each_number(comparison.threads(), pairs.size(), explained_per_batch,
                  [&](std::size_t rank, unsigned thread) {
                    const Score& score = pairs[rank].score;
                    if (std::min(score.owner, score.other) < first_work) return;
                    pairs[rank].explained_by = explain(comparison, score, thread);
                  });
  if (comparison.rules().join) move_behind_sources(pairs);
  return pairs;
}

}  // namespace dowse::overlap
