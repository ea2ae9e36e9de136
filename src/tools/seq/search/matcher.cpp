#include "tools/seq/search/matcher.hpp"

#include "tools/seq/search/seed_cutter.hpp"

namespace dowse::seq {

Index::Index(const Motifs& motifs, Molecule molecule, const Rules& rules, const Settings& settings) {
  std::vector<NameSets::Repeat> repeats;
  Queries::OnRepeat on_repeat;
  if (settings.records) on_repeat = [](Query, std::size_t) {};
  if (settings.counts)
    on_repeat = [&](Query query, std::size_t motif) {
      repeats.push_back({query, motifs.name_number(motif)});
    };
  Queries all(motifs, molecule, rules, on_repeat);
  if (all.are_packed_kmers()) {
    kmers_.emplace(kmer_queries_.emplace(std::move(all)), on_repeat);
  } else {
    plan_.emplace(std::move(all));
  }
  if (settings.counts) name_sets_.emplace(queries(), std::move(repeats));
  if (settings.best && !settings.records && rules.kmer_length == 0 && plan_ && plan_->spaced_seeds) {
    Rules exact = rules;
    exact.mismatches = 0;
    exact_ = std::make_unique<Index>(motifs, molecule, exact, settings);
  }
}

Matcher::Matcher(const Index& index, const Settings& settings) : index_(index), settings_(settings) {
  if (index.plan_) searcher_.emplace(*index.plan_);
  if (index.exact_) exact_ = std::make_unique<Matcher>(*index.exact_, settings);
}

void Matcher::search_records(const Batch& batch, const UseRecord& use) {
  const Segment* current = nullptr;
  std::uint32_t fewest = 0;
  const auto end_record = [&] {
    if (current == nullptr) return;
    if (!settings_.best && queries().rules().mismatches > 0 && record_hits_.size() > 1)
      drop_outmatched(batch, *current);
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
    if (count == fewest && (record_hits_.empty() || !repeats_last(hit))) record_hits_.push_back(hit);
    return true;
  });
  end_record();
}

// Leaving such hits out saves the time of a run of k-mers, and the memory of a chromosome's matches.
bool Matcher::repeats_last(Hit hit) const {
  // Under --best, any of a read's hits may lie in the usual place. A record with more than this is no read.
  constexpr std::size_t max_places = 1024;
  const Rules& rules = queries().rules();
  const bool needs_every_hit =
      !settings_.counts || (settings_.best ? rules.kmer_length == 0 && record_hits_.size() < max_places
                                           : rules.mismatches > 0 && queries().motifs().names().size() > 1);
  const Query last = record_hits_.back().query();
  return !needs_every_hit && name_sets().of(last) == name_sets().of(hit.query()) &&
         queries().length(last) == queries().length(hit.query());
}

// Drops each hit that overlaps one with fewer mismatches.
void Matcher::drop_outmatched(const Batch& batch, const Segment& segment) {
  by_mismatches_.clear();
  for (const Hit hit : record_hits_) by_mismatches_.emplace_back(mismatches(batch, hit), hit);
  std::sort(by_mismatches_.begin(), by_mismatches_.end());
  if (by_mismatches_.front().first == by_mismatches_.back().first) return;
  covered_.assign(segment.limit - segment.begin, false);
  const auto for_each_letter = [&](Hit hit, auto use) {
    std::size_t at = hit.begin() - segment.begin;
    for (std::size_t left = queries().length(hit.query()); left > 0; --left) {
      use(at);
      if (++at == covered_.size()) at = 0;  // across the origin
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

void Matcher::for_each_record(const Batch& batch, const UseRecord& use) {
  if (!exact_) return search_records(batch, use);
  std::vector<Hit> hits;
  std::vector<Span> found(batch.segments.size());  // each record's part of `hits`
  exact_->search_records(batch, [&](const Segment& segment, std::span<const Hit> own) {
    found[&segment - batch.segments.data()] = {hits.size(), own.size()};
    hits.insert(hits.end(), own.begin(), own.end());
  });

  inexact_.clear();
  for (std::size_t i = 0; i < found.size(); ++i) {
    if (found[i].size > 0) continue;
    const Segment& segment = batch.segments[i];
    const std::uint32_t shift = segment.begin - size_of(inexact_.letters);
    inexact_.segments.push_back({.begin = segment.begin - shift,
                                 .limit = segment.limit - shift,
                                 .end = segment.end - shift,
                                 .record = i});
    inexact_.letters.append(batch.letters.view().substr(segment.begin, segment.end - segment.begin));
  }
  if (!inexact_.segments.empty()) {
    search_records(inexact_, [&](const Segment& copy, std::span<const Hit> own) {
      found[copy.record] = {hits.size(), own.size()};
      for (const Hit hit : own)
        hits.emplace_back(hit.begin() - copy.begin + batch.segments[copy.record].begin, hit.query());
    });
  }
  for (std::size_t i = 0; i < found.size(); ++i) {
    if (found[i].size > 0) use(batch.segments[i], std::span(hits).subspan(found[i].offset, found[i].size));
  }
}

// A long list is far larger than the caches. A loop that does nothing else waits for many motifs at once.
void Matcher::prefetch_motifs(std::span<const Hit> hits) const {
  if (settings_.records) return;
  for (const Hit hit : hits) {
    if (settings_.counts) __builtin_prefetch(&queries().motifs().name_number(queries().source(hit.query())));
    if (settings_.counts && (!settings_.best || queries().rules().mismatches == 0)) continue;
    const Motif motif = queries().motif(hit.query());
    __builtin_prefetch(motif.name.data());
    __builtin_prefetch(&motif.letters.back());
  }
}

std::uint32_t Matcher::mismatches(const Batch& batch, Hit hit) {
  if (queries().rules().mismatches == 0) return 0;
  const Alphabet& alphabet = queries().alphabet();
  queries().spell(hit.query(), spelling_);
  matched_.resize(spelling_.size());
  alphabet.normalize(batch.letters.view().substr(hit.begin(), spelling_.size()), matched_.data());
  if (matched_ == spelling_) return 0;
  std::uint32_t count = 0;
  for (std::size_t i = 0; i < spelling_.size(); ++i)
    count += alphabet.matched_by(spelling_[i]).has(matched_[i]) ? 0 : 1;
  return count;
}

bool Matcher::gaps_hide_match(const Batch& batch) {
  Batch joined;
  std::vector<bool> follows_gap;
  for (const Segment& segment : batch.segments) {
    Segment& own = joined.segments.emplace_back();
    own.begin = size_of(joined.letters);
    bool after_gap = false;
    for (const char& letter : batch.letters.view().substr(segment.begin, segment.end - segment.begin)) {
      if (!is_gap(letter)) {
        joined.letters.append({&letter, 1});
        follows_gap.push_back(after_gap);
      }
      after_gap = is_gap(letter);
    }
    own.limit = own.end = size_of(joined.letters);
  }
  bool hidden = false;
  for_each_match(joined, [&](const Segment&, Hit hit) {
    const auto first = follows_gap.begin() + static_cast<std::ptrdiff_t>(hit.begin());
    const auto end = first + static_cast<std::ptrdiff_t>(queries().length(hit.query()));
    hidden = hidden || std::find(first + 1, end, true) != end;
    return !hidden;
  });
  return hidden;
}

}  // namespace dowse::seq
