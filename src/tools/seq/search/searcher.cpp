#include "tools/seq/search/searcher.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

namespace dowse::seq {
namespace {

// The scan's bitmaps for this many positions fit the L1 cache.
constexpr std::size_t usual_stretch = std::size_t{1} << 16;

constexpr std::size_t word_size = 8;

}  // namespace

Searcher::Searcher(const Plan& plan, std::size_t max_hits)
    : plan_(plan),
      scan_(plan.queries),
      widest_stretch_(std::max(usual_stretch, 8 * plan.queries.longest())),
      stretch_(widest_stretch_),
      max_hits_(max_hits + plan.queries.size()) {
  if (plan.exact) exact_.emplace(plan.exact->finder());
  if (plan.seeds) seeds_.emplace(plan.seeds->finder());
}

void Searcher::reset(std::string_view letters, std::size_t limit) {
  text_.reserve(letters.size() + PrefixCheck::size);
  text_.resize(letters.size());
  plan_.queries.alphabet().normalize(letters, text_.data());
  std::memset(text_.data() + letters.size(), 0, PrefixCheck::size);
  at_ = 0;
  limit_ = limit;
}

std::span<const Hit> Searcher::next() {
  hits_.clear();
  while (hits_.empty() && at_ < limit_) {
    const std::size_t to = std::min(limit_, at_ + stretch_);
    scan_.reset(text_.view(), at_, to);
    if (exact_) find_exact(to);
    if (seeds_ || plan_.spaced_seeds) find_by_seeds(to);
    if (!searches_copies_) scan_for(plan_.scanned, to);
    if (!searches_copies_ && plan_.substitutes_unknown) find_near_unknown(to);
    if (too_many(to)) {
      stretch_ = (to - at_) / 2;
      hits_.clear();
      continue;
    }
    if (to - at_ == stretch_ && hits_.size() < max_hits_ / 4)
      stretch_ = std::min(widest_stretch_, 2 * stretch_);
    at_ = to;
  }
  if (!std::is_sorted(hits_.begin(), hits_.end())) std::sort(hits_.begin(), hits_.end());
  // A match is found once for each seed that it leaves intact, and for each base that its Ns may be.
  hits_.erase(std::unique(hits_.begin(), hits_.end()), hits_.end());
  return hits_;
}

void Searcher::find_exact(std::size_t to) {
  exact_->reset(text_.view(), at_, to);
  for (auto matches = exact_->next(); !matches.empty(); matches = exact_->next()) {
    for (const Match& match : matches) {
      for (const SeedIndex::Use use : plan_.exact->uses(match.pattern))
        hits_.emplace_back(match.begin, use.owner);
      if (too_many(to)) return;
    }
  }
}

void Searcher::find_by_seeds(std::size_t to) {
  const std::size_t hits_before = hits_.size();
  const std::uint64_t work_before = checking_work_;
  const double budget = plan_.budget_per_letter * static_cast<double>(to - at_ + plan_.queries.longest());
  const auto go_on = [&] {
    return !too_many(to) && static_cast<double>(checking_work_ - work_before) <= budget;
  };
  bool done = !seeds_ || find_by_plain_seeds(to, go_on);
  if (done && plan_.spaced_seeds) {
    packed_.assign(text_.view().substr(at_, to - at_ + plan_.queries.longest() - 1));
    done = plan_.spaced_seeds->search(packed_, to - at_, [&](auto candidates, std::uint64_t work) {
      checking_work_ += work + candidates.size() * Plan::candidate_cost;
      for (const auto [owner, begin] : candidates) {
        __builtin_prefetch(plan_.seeded.letters[owner].data());
        __builtin_prefetch(&plan_.seeded.queries[owner]);
      }
      for (const auto [owner, begin] : candidates) {
        if (matches_at(at_ + begin, plan_.seeded.letters[owner]))
          hits_.emplace_back(at_ + begin, plan_.seeded.queries[owner]);
      }
      return go_on();
    });
  }
  if (done || too_many(to)) return;
  // In a repeat, seeds that are rare elsewhere occur at every position.
  hits_.erase(hits_.begin() + static_cast<std::ptrdiff_t>(hits_before), hits_.end());
  scan_for(plan_.seeded, to);
}

// False if it gave up.
bool Searcher::find_by_plain_seeds(std::size_t to, const std::function<bool()>& go_on) {
  seeds_->reset(text_.view(), at_, to + plan_.seeds->max_offset());
  for (auto matches = seeds_->next(); !matches.empty(); matches = seeds_->next()) {
    for (const Match& match : matches) {
      for (const auto [owner, offset] : plan_.seeds->uses(match.pattern)) {
        const std::size_t begin = match.begin - offset;  // Before the text, it wraps round to beyond `to`.
        if (begin >= at_ && begin < to) verify(owner, begin);
      }
      if (!go_on()) return false;
    }
  }
  return true;
}

void Searcher::verify(std::uint32_t owner, std::size_t begin) {
  checking_work_ += Plan::candidate_cost;
  if (plan_.prefix_checks[owner].min_mismatches(text_.data() + begin) <= plan_.queries.rules().mismatches &&
      matches_at(begin, plan_.seeded.letters[owner])) {
    hits_.emplace_back(begin, plan_.seeded.queries[owner]);
  }
}

void Searcher::find_near_unknown(std::size_t to) {
  if (!copies_searcher_) {
    copies_searcher_ = std::make_unique<Searcher>(plan_);
    copies_searcher_->searches_copies_ = true;
  }
  const Queries& queries = plan_.queries;
  const std::string_view text = text_.view().substr(0, to + queries.longest() - 1);
  Excerpts substituted;
  Excerpts unchanged;
  for (std::size_t from = at_; from < text.size() && !too_many(to); substituted.clear()) {
    from = copy_around_unknown(text, from, queries.longest(), queries.alphabet().bases(), substituted,
                               unchanged);
    copies_searcher_->reset(substituted.letters(), substituted.letters().size());
    for (auto hits = copies_searcher_->next(); !hits.empty() && !too_many(to);
         hits = copies_searcher_->next())
      add_copied(substituted, hits, to);
  }
  if (unchanged.letters().empty()) return;
  scan_.reset(unchanged.letters(), 0, unchanged.letters().size());
  std::string letters;
  std::vector<Hit> hits;
  for (Query query = 0; query < queries.size() && !too_many(to); ++query, hits.clear()) {
    queries.spell(query, letters);
    scan_.find(query, letters, hits);
    add_copied(unchanged, hits, to);
  }
}

void Searcher::add_copied(const Excerpts& excerpts, std::span<const Hit> hits, std::size_t to) {
  for (const Hit hit : hits) {
    const std::size_t begin = excerpts.origin(hit.begin(), plan_.queries.length(hit.query()));
    if (begin >= at_ && begin < to) hits_.emplace_back(begin, hit.query());
  }
}

void Searcher::scan_for(const SpelledQueries& list, std::size_t to) {
  for (std::size_t i = 0; i < list.queries.size() && !too_many(to); ++i) {
    scan_.find(list.queries[i], list.letters[i], hits_);
  }
}

// Both the text and the letters have a word to spare after them.
bool Searcher::matches_at(std::size_t begin, std::string_view letters) {
  if (letters.size() > text_.size() - begin) return false;
  const char* text = text_.data() + begin;
  const Rules& rules = plan_.queries.rules();
  std::size_t mismatches = 0;
  std::size_t at = 0;
  for (; at < letters.size() && mismatches <= rules.mismatches; at += word_size) {
    std::uint64_t differing = differing_bytes(simd::load<std::uint64_t>(text + at),
                                              simd::load<std::uint64_t>(letters.data() + at)) &
                              simd::low_bits(8 * std::min(word_size, letters.size() - at));
    if (!plan_.queries.has_codes()) {
      mismatches += sum_of_bytes(differing >> 7);
      continue;
    }
    for (; differing != 0; differing &= differing - 1) {
      const std::size_t i = at + std::countr_zero(differing) / 8;
      mismatches += plan_.queries.alphabet().matched_by(letters[i]).has(text[i]) ? 0 : 1;
    }
  }
  checking_work_ += at / word_size * Plan::word_cost;
  return mismatches <= rules.mismatches;
}

}  // namespace dowse::seq
