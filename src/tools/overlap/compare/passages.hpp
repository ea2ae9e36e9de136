// The passages of one pair, and how much of each document they cover. Exact matches are joined in prose and
// tiled in programs; under --min-words, the matches of prose are the passages.
#pragma once

#include <optional>

#include "tools/overlap/compare/matches.hpp"
#include "tools/overlap/compare/overlap.hpp"
#include "tools/overlap/compare/rules.hpp"
#include "tools/overlap/compare/tiling.hpp"
#include "tools/overlap/compare/weights.hpp"

namespace dowse::overlap {

// Joining makes passages of the exact matches of two texts, across small edits.
//
// This is the chaining of seeds, as in sequence alignment. A match continues a passage if it begins soon
// after that passage's end in both documents, and the words between are few, or are mostly the same too.
//
//   A: owls hunt small mice  at      night and swallow them whole      seeds of 4 words
//   B: owls hunt small mice  during  night and swallow them whole      one passage of 9 words, with one edit
//
// Matches come in order, and each looks at a bounded number of open passages, so the time is linear in them.

/// The number of words that may differ between two matches, even if no other word there is the same.
inline constexpr std::uint32_t free_edits = 3;
/// Only repetitive text has more passages than this around one word. The shortest are then not continued.
inline constexpr std::size_t max_open_passages = 16;

class Joiner {
 public:
  /// The joiner adds the passages, edits and steps to `overlap`.
  Joiner(const Word* words, std::uint32_t seed, Overlap& overlap)
      : words_(words), seed_(seed), overlap_(overlap) {}

  /// Continues the longest open passage that `match` can continue, or else opens a new one.
  void add(ExactMatch match) {
    std::vector<Passage>& passages = overlap_.passages;
    std::erase_if(open_,
                  [&](std::size_t i) { return passages[i].a.end + max_seed_distance(seed_) < match.a; });
    overlap_.steps += open_.size();
    std::optional<Link> best;
    for (const std::size_t i : open_) {
      if (best && passages[i].words <= best->passage->words) continue;
      if (const std::optional<Link> found = link(passages[i], match)) best = found;
    }
    if (!best) return open(match);
    overlap_.edits.push_back(best->edit);
    best->passage->a.end = match.in_a().end;
    best->passage->b.end = match.in_b().end;
    best->passage->words += best->words;
  }

 private:
  struct Link {
    Passage* passage;
    Edit edit;
    std::uint32_t words;  // The words that the passage gains.
  };

  void open(ExactMatch match) {
    open_.push_back(overlap_.passages.size());
    overlap_.passages.push_back({match.in_a(), match.in_b(), match.words});
    if (open_.size() <= max_open_passages) return;
    open_.erase(
        std::ranges::min_element(open_, {}, [&](std::size_t i) { return overlap_.passages[i].words; }));
  }

  // The length of the longest common subsequence of the two sides of an edit.
  std::uint32_t common_words(Edit edit) {
    row_.assign(edit.b.size() + 1, 0);
    for (Position a = edit.a.begin; a < edit.a.end; ++a) {
      std::uint32_t diagonal = 0;
      for (std::uint32_t i = 1; i < row_.size(); ++i) {
        const std::uint32_t above = row_[i];
        row_[i] = words_[a] == words_[edit.b.begin + i - 1] ? diagonal + 1 : std::max(above, row_[i - 1]);
        diagonal = above;
      }
    }
    overlap_.steps += edit.a.size() + edit.b.size();
    return row_.back();
  }

  // Returns nothing if `match` is too far from the end of `passage`, or the words between differ too much.
  std::optional<Link> link(Passage& passage, ExactMatch match) {
    // An inserted word may equal its neighbour, and the matches around it then overlap a little.
    const std::uint32_t overlap =
        std::max(std::max(passage.a.end, match.a) - match.a, std::max(passage.b.end, match.b) - match.b);
    if (overlap >= seed_) return std::nullopt;
    const Edit edit{{passage.a.end, match.a + overlap}, {passage.b.end, match.b + overlap}};
    const std::uint32_t distance = std::max(edit.a.size(), edit.b.size());
    if (distance > max_seed_distance(seed_)) return std::nullopt;
    for (const Range between : {edit.a, edit.b}) {
      if (std::count(words_ + between.begin, words_ + between.end, gap) > 0) return std::nullopt;
    }
    const std::uint32_t same = common_words(edit);
    if (distance - same > std::max(free_edits, same)) return std::nullopt;
    return Link{&passage, edit, same + match.words - overlap};
  }

  const Word* words_;
  std::uint32_t seed_;
  Overlap& overlap_;
  std::vector<std::size_t> open_;  // The passages that a further match may continue.
  std::vector<std::uint32_t> row_;
};

/// Each thread has its own finder.
class alignas(64) PassageFinder {
 public:
  PassageFinder(const Collection& collection, const Rules& rules, const Weights& weights)
      : collection_(collection),
        rules_(rules),
        weights_(weights),
        matches_(collection, rules.code),
        tiler_(collection) {}

  /// `index` has the shingles of `lengths.seed` words. The result is valid until the next call.
  const Overlap& find(const ShingleIndex& index, Lengths lengths, DocumentId a, DocumentId b) {
    overlap_.a = a;
    overlap_.b = b;
    overlap_.a_score = {a, b, 0, weights_.of(collection_.documents[a])};
    overlap_.b_score = {b, a, 0, weights_.of(collection_.documents[b])};
    overlap_.passages.clear();
    overlap_.edits.clear();
    std::vector<ExactMatch>& matches = matches_.find(index, overlap_);
    if (rules_.code) {
      // An edit in a program may be whole statements that the student wrote, so only the tiles count.
      for (const ExactMatch tile : tiler_.tile(matches, lengths.seed, rules_.join, overlap_)) {
        overlap_.a_score.covered += weights_.of(tile.in_a());
        overlap_.b_score.covered += weights_.of(tile.in_b());
      }
    } else {
      if (rules_.join) {
        Joiner joiner(collection_.words.data(), lengths.seed, overlap_);
        for (const ExactMatch match : matches) joiner.add(match);
        std::erase_if(overlap_.passages, [&](const Passage& each) { return each.words < lengths.passage; });
      } else {
        for (const ExactMatch match : matches)
          overlap_.passages.push_back({match.in_a(), match.in_b(), match.words});
      }
      overlap_.a_score.covered = covered(&Passage::a);
      overlap_.b_score.covered = covered(&Passage::b);
    }
    steps_ += overlap_.steps;
    return overlap_;
  }

  /// The shingles looked up and words compared so far.
  [[nodiscard]] std::uint64_t steps() const { return steps_; }

 private:
  /// The weight of the words of one side that lie in some passage.
  std::uint32_t covered(Range Passage::*side) {
    ranges_.clear();
    for (const Passage& passage : overlap_.passages) ranges_.push_back(passage.*side);
    std::ranges::sort(ranges_, {}, &Range::begin);
    const CoverRule rule{weights_};
    Cover cover;
    for (const Range words : ranges_) cover.add(words, rule);
    return cover.weight(rule);
  }

  const Collection& collection_;
  const Rules& rules_;
  const Weights& weights_;
  MatchFinder matches_;
  Tiler tiler_;
  Overlap overlap_;
  std::vector<Range> ranges_;
  std::uint64_t steps_ = 0;
};

}  // namespace dowse::overlap
