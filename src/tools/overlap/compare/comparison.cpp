#include "tools/overlap/compare/comparison.hpp"

#include <functional>
#include <set>

#include "tools/overlap/batches.hpp"

namespace dowse::overlap {
namespace {

// Rounds begin small, since the first few documents often raise the threshold above all the others.
constexpr std::size_t first_round = 4;
constexpr std::size_t largest_round = 2048;
constexpr std::size_t batches_per_round = 64;

struct Scored {
  std::vector<Score> scores;
  Effort effort;
};

// How many more candidates than listed pairs are kept, in place of those that verifying will reject.
// Candidates of prose cost little, since most are never looked at; those of programs are all verified.
constexpr std::size_t spare_prose_candidates = 10'000;
constexpr std::size_t spare_code_candidates = 500;
// Tiles grow beyond their seeds, so a pair of programs is a candidate from this part of the lowest score.
constexpr double code_seed_share = 0.5;
constexpr std::size_t max_verified_in_a_round = 16'384;
constexpr std::size_t verified_per_batch = 32;
// Verifying finds a pair's passages, and the output needs them again. Passages that took this many steps are
// kept, up to a total of about 32 MB.
constexpr std::uint64_t min_steps_to_keep = 256;
constexpr std::size_t max_kept_passages = 1'000'000;
constexpr std::size_t kept_pair_overhead = 8;  // In passages.

std::vector<Lengths> lengths_of(const Collection& collection, const Rules& rules) {
  std::vector<Lengths> lengths;
  for (const Document& document : collection.documents) {
    Lengths& own = lengths.emplace_back(Lengths{document.min_words, document.min_words, long_code_passage});
    if (rules.code || !rules.join) continue;
    const std::uint32_t scale = characters_per_word(document.counts);
    own.seed = std::min(own.seed, scale * seed_words(collection.words.size()));
    own.long_passage = scale * long_prose_passage;
  }
  return lengths;
}

// The traits that select the pairs whose seed is `seed`: that is the longer of their two seeds, and one of
// the two documents is a work.
std::vector<Traits> traits_for(const Collection& collection, std::span<const Lengths> lengths,
                               std::uint32_t seed) {
  std::vector<Traits> traits(lengths.size());
  for (DocumentId id = 0; id < lengths.size(); ++id) {
    if (!collection.documents[id].takes_part() || lengths[id].seed > seed) continue;
    traits[id] = present;
    if (lengths[id].seed == seed) traits[id] |= first_trait;
    if (collection.documents[id].role == Role::work) traits[id] |= second_trait;
  }
  return traits;
}

}  // namespace

struct Comparison::Verified {
  std::vector<Score> scores;
  std::vector<Overlap> costly;
  std::uint64_t steps = 0;  // The steps that count against the budget.
};

Comparison::Comparison(const Collection& collection, const Rules& rules, unsigned threads)
    : collection_(collection),
      rules_(rules),
      weights_(rules.code ? Weights::by_rarity(collection, threads) : Weights()),
      lengths_(lengths_of(collection, rules)),
      finders_(threads, PassageFinder(collection, rules_, weights_)) {
  // One pair more than the list holds shows whether it is cut short.
  Rules selection = rules;
  ++selection.max_pairs;
  // For exact passages of prose, the seeds give the true score, and nothing needs verifying.
  if (!rules.code && !rules.join) {
    pairs_ = score(selection);
    return;
  }
  selection.max_pairs += rules.max_pairs / 4 + (rules.code ? spare_code_candidates : spare_prose_candidates);
  if (rules.code && rules.join) selection.min_covered *= code_seed_share;
  const std::vector<Score> candidates = score(selection);
  verify_in_order(candidates, candidates.size() < selection.max_pairs);
}

// Each document's score against all the others at once, which no pair of its own can beat. Best first, since
// that raises the threshold soonest.
std::vector<Score> Comparison::upper_bounds(const ShingleIndex& index) const {
  std::vector<Score> bounds;
  for (DocumentId id = 0; id < collection_.documents.size(); ++id) {
    const CoverRule rule = cover_rule(rules_, weights_, index, lengths_[id]);
    Cover cover;
    for (const ShingleRun& run : index.of(id).runs) cover.add(index.words_of(run), rule);
    const std::uint32_t counted = weights_.of(collection_.documents[id]);
    if (cover.weight(rule) > 0) bounds.push_back({id, 0, std::min(counted, cover.weight(rule)), counted});
  }
  std::sort(bounds.begin(), bounds.end(), ranks_before);
  return bounds;
}

// Enters the pairs that `index` compares in `top_pairs`. Documents are taken in rounds. The score that a pair
// needs, and the steps that a document may take, change only between rounds, so neither the result nor what
// is left out depends on the threads.
Effort Comparison::score_pairs(const ShingleIndex& index, const Rules& rules, TopPairs& top_pairs) const {
  const std::vector<Score> bounds = upper_bounds(index);
  if (bounds.empty()) return {};
  std::vector<Scorer> scorers(threads(), Scorer(collection_, index, rules, weights_));
  // A longer list is allowed the steps that counting its pairs takes, so asking for all pairs leaves none
  // out.
  const std::size_t documents = collection_.documents.size();
  const std::uint64_t listed_per_document = std::min(documents, 2 * rules.max_pairs / documents);
  std::uint64_t allowed = pooled_steps;
  Effort effort;
  std::vector<Request> requests;
  for (std::size_t next = 0, round = first_round; next < bounds.size();
       round = std::min(2 * round, largest_round)) {
    requests.clear();
    for (; next < bounds.size() && requests.size() < round; ++next) {
      const Score& bound = bounds[next];
      Request request{bound.owner, lengths_[bound.owner]};
      request.needed = request.needed_with_long = top_pairs.weight_needed(bound, rules.min_covered);
      if (rules.long_passages) {
        request.needed_with_long = std::min(
            request.needed,
            std::max(top_pairs.weight_needed(bound, 0), weights_.of_rare(request.lengths.long_passage)));
      }
      request.budget = steps_per_word * collection_.documents[bound.owner].counted +
                       listed_per_document * index.of(bound.owner).runs.size();
      if (request.needed_with_long <= bound.covered) requests.push_back(request);
    }
    const std::uint64_t pool = allowed - std::min(allowed, effort.steps);
    for (Request& request : requests) {
      allowed += request.budget;
      request.budget += pool / requests.size();
    }
    map_batches<Scored>(
        threads(), requests.size(), requests.size() / batches_per_round + 1,
        [&](Scored& scored, std::size_t i, io::Turn& turn) {
          scored.effort += scorers[turn.thread()].score(requests[i], scored.scores);
        },
        [&](const Scored& scored) {
          top_pairs.add(scored.scores);
          effort += scored.effort;
        });
  }
  return effort;
}

// The best pairs by the words that their seeds cover.
std::vector<Score> Comparison::score(const Rules& rules) {
  std::set<std::uint32_t, std::greater<>> seeds;
  for (DocumentId id = 0; id < lengths_.size(); ++id) {
    if (collection_.documents[id].takes_part()) seeds.insert(lengths_[id].seed);
  }
  TopPairs top_pairs(rules.max_pairs);
  // Long shingles are the cheapest to score, and their pairs raise the threshold for the rest.
  for (const std::uint32_t seed : seeds) {
    const ShingleIndex& index =
        indexes_.try_emplace(seed, collection_, seed, traits_for(collection_, lengths_, seed), threads())
            .first->second;
    scoring_ += score_pairs(index, rules, top_pairs);
  }
  return top_pairs.finish();
}

// Finds the passages of a candidate, and adds its true score if the pair is to be listed.
void Comparison::verify(const Score& candidate, unsigned thread, Verified& verified) {
  const Overlap& found = find(candidate.owner, candidate.other, thread);
  const Score score = std::min(found.a_score, found.b_score, ranks_before);
  const std::uint32_t long_words = lengths(found.a, found.b).long_passage;
  const auto is_long = [&](const Passage& passage) {
    return passage.words >= long_words && weights_.of(passage.a) >= weights_.of_rare(long_words);
  };
  if ((score.covered > 0 && score.share() >= rules_.min_covered) ||
      (rules_.long_passages && std::any_of(found.passages.begin(), found.passages.end(), is_long))) {
    verified.scores.push_back(score);
    if (found.steps >= min_steps_to_keep) verified.costly.push_back(found);
    if (rules_.complete) return;
  }
  verified.steps += found.steps;
}

// Finds the candidates' true scores. In prose none is above its candidate's, so this stops at the first
// candidate that cannot enter the list.
void Comparison::verify_in_order(const std::vector<Score>& candidates, bool are_all) {
  const std::size_t wanted = rules_.max_pairs + 1;
  std::uint64_t steps = 0;
  std::size_t kept_passages = 0;
  std::size_t next = 0;
  const auto is_list_final = [&] {
    if (rules_.code || pairs_.size() < wanted) return false;
    std::nth_element(pairs_.begin(), pairs_.begin() + (wanted - 1), pairs_.end(), ranks_before);
    pairs_.resize(wanted);
    return !ranks_before(candidates[next], pairs_.back());
  };
  for (std::size_t round = 2 * verified_per_batch;
       next < candidates.size() && steps < budget() && !is_list_final();
       round = std::min(2 * round, max_verified_in_a_round)) {
    const auto first = candidates.begin() + next;
    std::vector<Score> some(first, first + std::min(round, candidates.size() - next));
    // Pairs with the same second document follow each other, and share the work on it.
    std::ranges::stable_sort(some, {}, [](const Score& pair) { return std::max(pair.owner, pair.other); });
    map_batches<Verified>(
        threads(), some.size(), verified_per_batch,
        [&](Verified& verified, std::size_t i, io::Turn& turn) { verify(some[i], turn.thread(), verified); },
        [&](Verified& verified) {
          pairs_.insert(pairs_.end(), verified.scores.begin(), verified.scores.end());
          steps += verified.steps;
          for (Overlap& found : verified.costly) {
            kept_passages += kept_pair_overhead + found.passages.size() + found.edits.size();
            if (kept_passages <= max_kept_passages)
              kept_.try_emplace(pair_key(found.a, found.b), std::move(found));
          }
        });
    next += some.size();
  }
  left_candidates_ = next < candidates.size() ? steps >= budget() : !are_all && pairs_.size() < wanted;
  std::sort(pairs_.begin(), pairs_.end(), ranks_before);
  pairs_.resize(std::min(wanted, pairs_.size()));
}

const Overlap& Comparison::overlap(DocumentId one, DocumentId another, unsigned thread) {
  const auto kept = kept_.find(pair_key(one, another));
  return kept != kept_.end() ? kept->second : find(one, another, thread);
}

// As `overlap`, but without a look at `kept_`, which changes while candidates are verified.
const Overlap& Comparison::find(DocumentId one, DocumentId another, unsigned thread) {
  DocumentId a = std::min(one, another);
  DocumentId b = std::max(one, another);
  if (collection_.documents[a].role == Role::source) std::swap(a, b);
  const Lengths both = lengths(a, b);
  return finders_[thread].find(indexes_.at(both.seed), both, a, b);
}

Effort Comparison::effort() const {
  Effort effort = scoring_;
  for (const PassageFinder& finder : finders_) effort.steps += finder.steps();
  return effort;
}

}  // namespace dowse::overlap
