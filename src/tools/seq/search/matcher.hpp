// Finds the matches in a batch of records. The batch is searched as one text, and hits that run from one
// record into the next, or lie outside the region, are dropped here.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "tools/seq/input/batch.hpp"
#include "tools/seq/search/kmer_index.hpp"
#include "tools/seq/search/name_sets.hpp"
#include "tools/seq/search/searcher.hpp"

namespace dowse::seq {

/// What is built once for a molecule. Threads share it.
class Index {
 public:
  Index(const Motifs& motifs, Molecule molecule, const Rules& rules, const Settings& settings);
  Index(const Index&) = delete;
  Index& operator=(const Index&) = delete;

  [[nodiscard]] const Queries& queries() const { return plan_ ? plan_->queries : *kmer_queries_; }

 private:
  friend class Matcher;

  std::optional<Plan> plan_;
  std::optional<Queries> kmer_queries_;
  std::optional<KmerIndex> kmers_;
  std::optional<NameSets> name_sets_;
  // Under --best, a record with an exact match needs no search with mismatches, and most reads have one.
  std::unique_ptr<Index> exact_;
};

/// Serves one thread.
class Matcher {
 public:
  /// Both must outlive the matcher.
  Matcher(const Index& index, const Settings& settings);

  [[nodiscard]] const Queries& queries() const { return index_.queries(); }
  /// Only under --counts.
  [[nodiscard]] const NameSets& name_sets() const { return *index_.name_sets_; }

  /// Calls `use(segment, hit)` for each match in the order of rows. If that returns false, the rest of the
  /// segment is skipped.
  template <class Use>
  void for_each_match(const Batch& batch, Use use) {
    const Segment* segment = batch.segments.data();
    const auto visit = [&](Hit hit) -> std::size_t {
      while (hit.begin() >= segment->end) ++segment;
      return !lies_within(*segment, hit) || use(*segment, hit) ? hit.begin() : segment->end;
    };
    // A chromosome is searched in windows, so that the copy in normal form stays small.
    const std::size_t limit = batch.segments.back().limit;
    const std::size_t window = std::max(std::size_t{1} << 20, 8 * queries().longest());
    for (std::size_t from = 0, wanted = 0; from < limit; from = std::max(from + window, wanted)) {
      const std::string_view letters = batch.letters.view().substr(from, window + queries().longest() - 1);
      const auto visit_in_window = [&](Hit hit) {
        if (from + hit.begin() >= wanted) wanted = visit({from + hit.begin(), hit.query()});
        return wanted - from;
      };
      if (index_.kmers_)
        index_.kmers_->search(letters, std::min(window, limit - from), packed_, visit_in_window);
      if (!searcher_) continue;
      searcher_->reset(letters, std::min(window, limit - from));
      for (auto hits = searcher_->next(); !hits.empty(); hits = searcher_->next()) {
        prefetch_motifs(hits);
        for (const Hit hit : hits) visit_in_window(hit);
      }
    }
  }

  using UseRecord = std::function<void(const Segment&, std::span<const Hit>)>;
  /// Calls `use(segment, hits)` for each record with a match, in order. Under --best, the hits are only those
  /// with the fewest mismatches; else they are those that overlap no hit with fewer, in any order. Under
  /// --counts, a hit may be left out if it only repeats the names of the one before.
  void for_each_record(const Batch& batch, const UseRecord& use);

  std::uint32_t mismatches(const Batch& batch, Hit hit);

  /// Whether some motif would match if the batch's gaps were taken out, and does not because of them.
  bool gaps_hide_match(const Batch& batch);

 private:
  [[nodiscard]] bool lies_within(const Segment& segment, Hit hit) const {
    const std::size_t size = queries().length(hit.query());
    if (hit.begin() >= segment.limit || hit.begin() + size > segment.end) return false;
    if (!settings_.region) return true;
    if (hit.begin() + size > segment.limit) return false;  // across the origin
    const auto length = static_cast<std::int64_t>(segment.limit - segment.begin);
    const auto before = static_cast<std::int64_t>(hit.begin() - segment.begin);
    const auto letters = static_cast<std::int64_t>(size);
    return settings_.region->holds(
        queries().on_minus_strand(hit.query()) ? length - before - letters : before, letters, length);
  }
  void search_records(const Batch& batch, const UseRecord& use);
  [[nodiscard]] bool repeats_last(Hit hit) const;
  void drop_outmatched(const Batch& batch, const Segment& segment);
  void prefetch_motifs(std::span<const Hit> hits) const;

  const Index& index_;
  const Settings& settings_;
  std::optional<Searcher> searcher_;
  std::unique_ptr<Matcher> exact_;
  Batch inexact_;  // the records that have no exact match
  PackedText packed_;
  std::vector<Hit> record_hits_;
  std::vector<std::pair<std::uint32_t, Hit>> by_mismatches_;
  std::vector<bool> covered_;
  std::string spelling_;
  std::string matched_;
};

}  // namespace dowse::seq
