// Finds the matches in a batch of records. The batch is searched as one text, and the hits that run from one
// record into the next, or lie outside the region, are dropped here. For --best and --counts, the matches of
// each record are also compared by their mismatches.
#pragma once

#include "tools/seq/input/record_batch.hpp"
#include "tools/seq/search/name_sets.hpp"
#include "tools/seq/search/searcher.hpp"

namespace dowse::seq {

/// All that is built once for the motifs and one kind of molecule. Threads share it.
class MotifIndex {
  // The queries and the plan report repeated k-mers as they are built, so these members must come first.
  std::vector<NameSets::Repeat> repeats_;
  OnRepeat on_repeat_;

 public:
  MotifIndex(const Motifs& motifs, Molecule molecule, const Rules& rules, const Settings& settings)
      : on_repeat_(repeat_handler(motifs, settings)),
        queries(motifs, molecule, rules, on_repeat_),
        plan(queries, on_repeat_),
        name_sets(queries, std::move(repeats_)) {
    if (!settings.best || settings.records || rules.kmer_length != 0 || !plan.spaced_seeds) return;
    Rules exact_rules = rules;
    exact_rules.mismatches = 0;
    exact = std::make_unique<MotifIndex>(motifs, molecule, exact_rules, settings);
  }

  const Queries queries;
  const Plan plan;
  const NameSets name_sets;
  /// The same motifs without mismatches, for a long list under --best. A record with an exact match needs no
  /// search with mismatches, and most reads have one.
  std::unique_ptr<MotifIndex> exact;

 private:
  // Rows need a query for each name of a k-mer. --records needs no name, and --counts takes sets of names.
  OnRepeat repeat_handler(const Motifs& motifs, const Settings& settings) {
    if (!settings.records && !settings.counts) return {};
    return [this, &motifs, &settings](Query query, std::size_t motif) {
      if (settings.counts) repeats_.push_back({query, motifs.name_number(motif)});
    };
  }
};

/// A matcher serves one thread.
class Matcher {
 public:
  /// Both arguments must outlive the matcher.
  Matcher(const MotifIndex& index, const Settings& settings)
      : index_(index), settings_(settings), searcher_(index.plan) {
    if (index.exact) exact_ = std::make_unique<Matcher>(*index.exact, settings);
  }

  [[nodiscard]] const Queries& queries() const { return index_.queries; }
  /// Only under --counts.
  [[nodiscard]] const NameSets& name_sets() const { return index_.name_sets; }

  /// Calls `use(segment, hit)` for each match in the order of rows. If that returns false, the rest of the
  /// segment is skipped.
  template <class Use>
  void for_each_match(const RecordBatch& batch, Use use) {
    const Segment* segment = batch.segments.data();
    std::size_t wanted = 0;
    searcher_.search(batch.letters.view(), batch.segments.back().limit, [&](std::span<const Hit> hits) {
      prefetch_motifs(hits);
      for (const Hit hit : hits) {
        if (hit.begin() < wanted) continue;
        while (hit.begin() >= segment->end) ++segment;
        if (lies_within(*segment, hit) && !use(*segment, hit)) wanted = segment->end;
      }
      return wanted;
    });
  }

  using UseRecord = std::function<void(const Segment&, std::span<const Hit>)>;

  /// Calls `use(segment, hits)` for each record with a match, in order. Under --best, the hits are only those
  /// with the fewest mismatches; otherwise they are those that overlap no hit with fewer, in any order. Under
  /// --counts, a hit may be left out if it only repeats the names of the hit before it.
  void for_each_record(const RecordBatch& batch, const UseRecord& use) {
    if (!exact_) return search_records(batch, use);
    // The exact hits come first. The records that have none are copied, and searched with mismatches.
    std::vector<Hit> hits;
    // Each record's offset and size in `hits`.
    std::vector<std::pair<std::size_t, std::size_t>> found(batch.segments.size());
    exact_->search_records(batch, [&](const Segment& segment, std::span<const Hit> own) {
      found[&segment - batch.segments.data()] = {hits.size(), own.size()};
      hits.insert(hits.end(), own.begin(), own.end());
    });
    copies_.clear();
    for (std::size_t i = 0; i < found.size(); ++i) {
      if (found[i].second > 0) continue;
      const Segment& segment = batch.segments[i];
      const std::uint32_t shift = segment.begin - size_of(copies_.letters);
      copies_.segments.push_back({.begin = segment.begin - shift,
                                  .limit = segment.limit - shift,
                                  .end = segment.end - shift,
                                  .record = i});
      copies_.letters.append(batch.letters_of(segment));
    }
    if (!copies_.segments.empty()) {
      search_records(copies_, [&](const Segment& copy, std::span<const Hit> own) {
        found[copy.record] = {hits.size(), own.size()};
        for (const Hit hit : own)
          hits.emplace_back(hit.begin() - copy.begin + batch.segments[copy.record].begin, hit.query());
      });
    }
    for (std::size_t i = 0; i < found.size(); ++i) {
      if (found[i].second > 0)
        use(batch.segments[i], std::span(hits).subspan(found[i].first, found[i].second));
    }
  }

  std::uint32_t mismatches(const RecordBatch& batch, Hit hit) {
    if (queries().rules().mismatches == 0) return 0;
    const Alphabet& alphabet = queries().alphabet();
    queries().spell(hit.query(), spelling_);
    matched_.resize(spelling_.size());
    alphabet.normalize(batch.letters.view().substr(hit.begin(), spelling_.size()), matched_.data());
    return matched_ == spelling_ ? 0 : alphabet.count_mismatches(spelling_, matched_.data());
  }

  /// Whether some motif would match if the batch's gaps were taken out, and does not because of them.
  bool gaps_hide_match(const RecordBatch& batch) {
    copies_.clear();
    std::vector<bool> follows_gap;
    for (const Segment& segment : batch.segments) {
      const std::uint32_t begin = size_of(copies_.letters);
      bool after_gap = false;
      for (const char& letter : batch.letters_of(segment)) {
        if (!is_gap(letter)) {
          copies_.letters.append({&letter, 1});
          follows_gap.push_back(after_gap);
        }
        after_gap = is_gap(letter);
      }
      copies_.segments.push_back({begin, size_of(copies_.letters), size_of(copies_.letters)});
    }
    bool hidden = false;
    for_each_match(copies_, [&](const Segment&, Hit hit) {
      for (std::size_t i = 1; i < queries().length(hit.query()); ++i)
        hidden = hidden || follows_gap[hit.begin() + i];
      return !hidden;
    });
    return hidden;
  }

 private:
  [[nodiscard]] bool lies_within(const Segment& segment, Hit hit) const {
    const std::size_t end = hit.begin() + queries().length(hit.query());
    if (hit.begin() >= segment.limit || end > segment.end) return false;
    if (!settings_.region) return true;
    if (end > segment.limit) return false;  // No region runs across the origin.
    // A region is counted along the strand that matches.
    const auto before = static_cast<std::int64_t>(hit.begin() - segment.begin);
    const auto after = static_cast<std::int64_t>(segment.limit - end);
    const std::int64_t length = segment.limit - segment.begin;
    return queries().on_minus_strand(hit.query()) ? settings_.region->holds(after, length - before, length)
                                                  : settings_.region->holds(before, length - after, length);
  }

  // A long list is far larger than the caches. A loop that does nothing else waits for many motifs at once.
  void prefetch_motifs(std::span<const Hit> hits) const {
    if (settings_.records || index_.plan.kmers) return;
    for (const Hit hit : hits) {
      if (settings_.counts) __builtin_prefetch(&queries().name_number(hit.query()));
      if (settings_.counts && (!settings_.best || queries().rules().mismatches == 0)) continue;
      const Motif motif = queries().motif(hit.query());
      __builtin_prefetch(motif.name.data());
      __builtin_prefetch(&motif.letters.back());
    }
  }

  // As `for_each_record`, with this matcher's index alone.
  void search_records(const RecordBatch& batch, const UseRecord& use) {
    const Segment* current = nullptr;
    std::uint32_t fewest = 0;
    const auto end_record = [&] {
      if (current == nullptr) return;
      if (!settings_.best && queries().rules().mismatches > 0 && record_hits_.size() > 1)
        drop_overlapping_worse_hits(batch, *current);
      use(*current, record_hits_);
    };
    for_each_match(batch, [&](const Segment& segment, Hit hit) {
      const std::uint32_t count = settings_.best ? mismatches(batch, hit) : 0;
      if (current != &segment) end_record();
      if (current != &segment || count < fewest) {
        record_hits_.clear();
        fewest = count;
      }
      current = &segment;
      if (count == fewest && (record_hits_.empty() || !repeats_last_hit(hit))) record_hits_.push_back(hit);
      return true;
    });
    end_record();
  }

  // Whether `hit` would add nothing to the counts of the record's last hit. Leaving such hits out saves time
  // on a run of k-mers, and memory on a chromosome.
  [[nodiscard]] bool repeats_last_hit(Hit hit) const {
    // Under --best, any hit of a read may lie in the usual place. A record with more hits than this is no
    // read.
    constexpr std::size_t max_places = 1024;
    const Rules& rules = queries().rules();
    const bool needs_every_hit =
        !settings_.counts || (settings_.best ? rules.kmer_length == 0 && record_hits_.size() < max_places
                                             : rules.mismatches > 0 && queries().motifs().names().size() > 1);
    const Query last = record_hits_.back().query();
    return !needs_every_hit && name_sets().of(last) == name_sets().of(hit.query()) &&
           queries().length(last) == queries().length(hit.query());
  }

  // Drops each of the record's hits that overlaps a hit with fewer mismatches. The hits are taken from the
  // best to the worst, and `covered_` marks the letters of all that are better than the current one.
  void drop_overlapping_worse_hits(const RecordBatch& batch, const Segment& segment) {
    by_mismatches_.clear();
    for (const Hit hit : record_hits_) by_mismatches_.emplace_back(mismatches(batch, hit), hit);
    std::sort(by_mismatches_.begin(), by_mismatches_.end());
    if (by_mismatches_.front().first == by_mismatches_.back().first) return;
    covered_.assign(segment.limit - segment.begin, false);
    const auto for_each_letter = [&](Hit hit, auto use) {
      std::size_t at = hit.begin() - segment.begin;
      for (std::size_t left = queries().length(hit.query()); left > 0; --left) {
        use(at);
        if (++at == covered_.size()) at = 0;  // The hit runs across the origin.
      }
    };
    record_hits_.clear();
    auto better = by_mismatches_.begin();
    for (const auto& [count, hit] : by_mismatches_) {
      for (; better->first < count; ++better)
        for_each_letter(better->second, [this](std::size_t at) { covered_[at] = true; });
      bool overlaps = false;
      for_each_letter(hit, [&](std::size_t at) { overlaps = overlaps || covered_[at]; });
      if (!overlaps) record_hits_.push_back(hit);
    }
  }

  const MotifIndex& index_;
  const Settings& settings_;
  Searcher searcher_;
  std::unique_ptr<Matcher> exact_;

  // The rest is scratch space, which is kept to save allocations.
  RecordBatch copies_;
  std::vector<Hit> record_hits_;
  std::vector<std::pair<std::uint32_t, Hit>> by_mismatches_;
  std::vector<bool> covered_;
  std::string spelling_;
  std::string matched_;
};

}  // namespace dowse::seq
