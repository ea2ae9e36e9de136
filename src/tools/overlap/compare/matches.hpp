// The exact matches of one pair: each shared shingle, extended both ways for as long as the words agree.
#pragma once

#include <array>
#include <utility>

#include "tools/overlap/compare/overlap.hpp"
#include "tools/overlap/compare/shingle_index.hpp"

namespace dowse::overlap {

/// A pair's matches are all listed if its shingles can be matched up in no more ways than this, plus a few
/// for each word of the shorter document. Prose stays far below; tables of repeated cells do not.
inline constexpr std::uint64_t free_matchings = 16'384;
inline constexpr std::uint64_t matchings_per_word = 4;
/// Normalised tokens repeat far more than words do.
inline constexpr std::uint64_t code_matchings_factor = 16;
/// A `ShingleTable` of the other program pays unless that program is this many times as long.
inline constexpr std::size_t max_table_ratio = 8;

inline ExactMatch mirrored(ExactMatch match) {
  return {match.b, match.a, match.words};
}

/// Where one document has each shared shingle. Programs share most of their shingles with hundreds of others,
/// and for a pair of them, filling this table costs far less than searching the index's long lists.
class ShingleTable {
 public:
  /// Takes time linear in the document's shared shingles, and none if the last call had the same document.
  void fill(const ShingleIndex& index, DocumentId document) {
    if (&index == index_ && document == document_) return;
    index_ = &index;
    document_ = document;
    for (const ShingleId shingle : held_) places_[shingle] = {};
    held_.clear();
    if (places_.size() < index.shingle_count()) places_.resize(index.shingle_count());
    // A counting sort: each `end` is first a count, and then the place for the next start.
    const SharedShingles& shared = index.of(document);
    for (const ShingleId shingle : shared.shingles) {
      if (places_[shingle].end++ == 0) held_.push_back(shingle);
    }
    std::uint32_t total = 0;
    for (const ShingleId shingle : held_) {
      const std::uint32_t count = places_[shingle].end;
      places_[shingle] = {total, total};
      total += count;
    }
    starts_.resize(total);
    const ShingleId* shingle = shared.shingles.data();
    for (const ShingleRun& run : shared.runs) {
      for (Position at = run.starts.begin; at < run.starts.end; ++at) starts_[places_[*shingle++].end++] = at;
    }
  }

  /// Where the document has `shingle`, in ascending order.
  std::span<const Position> operator[](ShingleId shingle) const {
    return std::span(starts_).subspan(places_[shingle].begin, places_[shingle].size());
  }

 private:
  const ShingleIndex* index_ = nullptr;
  DocumentId document_ = 0;
  std::vector<Range> places_;  // For each shingle, its range in `starts_`.
  std::vector<ShingleId> held_;
  std::vector<Position> starts_;
};

class MatchFinder {
 public:
  MatchFinder(const Collection& collection, bool code) : collection_(collection), code_(code) {}

  /// Returns the maximal matches of the two documents of `overlap`, sorted, and sets its `capped` and
  /// `steps`. The caller may change the matches until the next call.
  ///
  /// Text that stands p times in one document and q times in the other makes p * q matches. A pair with too
  /// many is capped: just enough are listed to cover every shared word of both.
  std::vector<ExactMatch>& find(const ShingleIndex& index, Overlap& overlap) {
    matches_.clear();
    overlap.capped = !list_all(index, overlap.a, overlap.b);
    if (overlap.capped) list_cover(index, overlap.a, overlap.b);
    if (!std::is_sorted(matches_.begin(), matches_.end())) std::sort(matches_.begin(), matches_.end());
    overlap.steps = std::exchange(steps_, 0);
    return matches_;
  }

 private:
  /// Calls `visit(start, starts in other)` for each shingle of `own` that `other` holds, until it returns
  /// false.
  template <class Visit>
  bool each_shared_shingle(const ShingleIndex& index, DocumentId own, DocumentId other, Visit visit) {
    const SharedShingles& shared = index.of(own);
    if (code_ && index.of(other).shingles.size() <= max_table_ratio * shared.shingles.size()) {
      table_.fill(index, other);
      steps_ += index.of(other).shingles.size() + shared.shingles.size();
      const ShingleId* shingle = shared.shingles.data();
      for (const ShingleRun& run : shared.runs) {
        for (Position at = run.starts.begin; at < run.starts.end; ++at) {
          const std::span<const Position> others = table_[*shingle++];
          if (!others.empty() && !visit(at, others)) return false;
        }
      }
      return true;
    }
    const Range others_words = collection_.documents[other].words;
    steps_ += shared.runs.size();
    for (const ShingleRun& run : shared.runs) {
      const std::span<const DocumentId> holders = index.members(run.holder_set);
      if (!std::binary_search(holders.begin(), holders.end(), other)) continue;
      steps_ += run.starts.size();
      const ShingleId* const shingles = &shared.shingles[run.first_shingle];
      std::span<const Position> others;
      for (std::uint32_t i = 0; i < run.starts.size(); ++i) {
        if (i == 0 || shingles[i] != shingles[i - 1]) {
          const std::span<const Position> all = index.positions(shingles[i]);
          const auto first = std::ranges::lower_bound(all, others_words.begin);
          others = {first, std::lower_bound(first, all.end(), others_words.end)};
        }
        if (!visit(run.starts.begin + i, others)) return false;
      }
    }
    return true;
  }

  /// Lists every maximal match, or returns false if there are too many.
  bool list_all(const ShingleIndex& index, DocumentId a, DocumentId b) {
    // Successive pairs of programs mostly have the same `b`, whose table is then at hand.
    const bool from_a = (code_ && index.of(a).shingles.size() <= 2 * index.of(b).shingles.size()) ||
                        index.of(a).runs.size() <= index.of(b).runs.size();
    const DocumentId own = from_a ? a : b;
    const DocumentId other = from_a ? b : a;
    const std::uint64_t allowed =
        (code_ ? code_matchings_factor : 1) *
        (free_matchings + matchings_per_word * std::min(collection_.documents[own].counted,
                                                        collection_.documents[other].counted));

    // A match begins at each matching of two shingles whose preceding words differ.
    const Word* words = collection_.words.data();
    std::uint64_t matchings = 0;
    const bool complete =
        each_shared_shingle(index, own, other, [&](Position start, std::span<const Position> others) {
          matchings += others.size();
          if (matchings > allowed) return false;
          const Word before = words[start - 1];
          for (const Position partner : others) {
            if (before == gap || words[partner - 1] != before) matches_.push_back({start, partner, 0});
          }
          return true;
        });
    steps_ += std::min(matchings, allowed);
    if (!complete) return false;
    for (ExactMatch& match : matches_) {
      match = extend(match.a, match.b, index.shingle_length());
      if (!from_a) match = mirrored(match);
    }
    return true;
  }

  /// Lists just enough matches to cover every shared word of both documents.
  void list_cover(const ShingleIndex& index, DocumentId a, DocumentId b) {
    const std::array ids{a, b};
    std::array covered{WordSet(collection_.documents[a].words), WordSet(collection_.documents[b].words)};
    const std::uint32_t length = index.shingle_length();
    matches_.clear();
    // Shingles with a single partner go first, since they lie in the long matches that a reader most wants to
    // see.
    for (const bool anchors_only : {true, false}) {
      for (const std::size_t side : {0, 1}) {
        Position last_partner = 0;
        Position checked =
            0;  // Successive shingles overlap, so each check goes on from where the last stopped.
        const auto cover = [&](Position start, std::span<const Position> others) {
          if (anchors_only && others.size() > 1) return true;
          checked = std::max(checked, start);
          checked += covered[side].in_a_row(checked, 1, start + length - checked);
          if (checked == start + length) return true;
          // The partner after the last one keeps the two documents in step.
          const auto next = std::upper_bound(others.begin(), others.end(), last_partner);
          const ExactMatch match = extend(start, next != others.end() ? *next : others[0], length);
          last_partner = match.b + match.words - length;
          covered[side].add(match.in_a());
          covered[1 - side].add(match.in_b());
          matches_.push_back(side == 0 ? match : mirrored(match));
          return true;
        };
        each_shared_shingle(index, ids[side], ids[1 - side], cover);
      }
    }
  }

  /// The maximal match around `known` equal words.
  ExactMatch extend(Position own, Position other, std::uint32_t known) {
    const Word* words = collection_.words.data();
    const auto agree = [words](Position a, Position b) { return words[a] == words[b] && words[a] != gap; };
    ExactMatch match{own, other, known};
    while (agree(match.a - 1, match.b - 1)) match = {match.a - 1, match.b - 1, match.words + 1};
    while (agree(match.a + match.words, match.b + match.words)) ++match.words;
    steps_ += match.words - known + 1;
    return match;
  }

  const Collection& collection_;
  bool code_;
  ShingleTable table_;
  std::vector<ExactMatch> matches_;
  std::uint64_t steps_ = 0;
};

}  // namespace dowse::overlap
