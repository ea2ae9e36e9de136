#include "engine/search/match_queue.hpp"

#include <algorithm>

#include "engine/search/part_search.hpp"

namespace dowse::detail {
namespace {

// The work that a byte of text earns for testing the patterns' own rules. It pays for a dozen occurrences at
// each position, which is more than any real vocabulary has.
constexpr std::int64_t allowance_for_own_rules = 192;

}  // namespace

MatchQueue::MatchQueue(const Plan& plan, const Selection& selection)
    : plan_(plan), selection_(selection), budget_(allowance_for_own_rules, plan.longest()) {}

MatchQueue::~MatchQueue() = default;

void MatchQueue::reset(std::string_view text, std::size_t limit) {
  text_ = text;
  limit_ = limit;
  next_ = size_ = 0;
  budget_.refill();
  const bool forced = plan_.overrides().method == Overrides::Method::none;
  searches_parts_ = plan_.mixed() != nullptr && (plan_.mixed()->needs_parts() || forced);
  if (parts_) parts_->forget();
}

std::size_t MatchQueue::refill(std::size_t from, std::size_t reached, MatchBuffer& found) {
  const std::span<const Match> results = found.matches();
  found.set_end(found.begin());
  next_ = 0;
  if (plan_.mixed() == nullptr) {
    matches_.assign(results.begin(), results.end());
    size_ = matches_.size();
    return reached;
  }
  if (!searches_parts_) {
    budget_.earn(reached - from);
    size_ = plan_.mixed()->keep_allowed(text_, results, budget_, matches_);
    // The mode can be applied only to all the occurrences at a position, which a small buffer may not hold.
    searches_parts_ = std::exchange(found.given_length, 0) > 0 || budget_.exhausted();
  }
  if (searches_parts_) {
    if (!parts_) parts_ = std::make_unique<PartSearch>(plan_, selection_.mode);
    reached = parts_->next(text_, from, limit_, matches_);
    size_ = matches_.size();
  }
  if (selection_.mode != Mode::overlapping || selection_.duplicates == Duplicates::first)
    size_ = select({matches_.data(), size_}, selection_);
  if (searches_parts_ && selection_.mode == Mode::leftmost_first && selection_.duplicates == Duplicates::all)
    add_equal_matches_of_other_parts();
  return selection_.skips_overlaps && !empty() ? std::max<std::size_t>(reached, matches_[size_ - 1].end)
                                               : reached;
}

// Each part has given only its earliest pattern at a position, which may have hidden a later one that matches
// the same bytes as the winner.
void MatchQueue::add_equal_matches_of_other_parts() {
  std::vector<Match> all;
  const std::span winners(matches_.data(), select({matches_.data(), size_}, every_occurrence));
  for (const Plan::Part& part : plan_.parts()) {
    Cursor prefixes(*part.plan, every_occurrence);
    for (const Match& match : winners) {
      for_each_prefix(*part.plan, prefixes, text_, match, [&](const Match& prefix) {
        if (prefix.end == match.end) all.push_back({match.begin, match.end, part.id_in_list(prefix.pattern)});
      });
    }
  }
  std::ranges::sort(all, InOrder());
  matches_ = std::move(all);
  size_ = matches_.size();
}

void MatchQueue::move_to(MatchBuffer& found) {
  const std::vector<std::uint32_t>& next_equal = plan_.next_equal();
  if (selection_.duplicates == Duplicates::first || next_equal.empty()) {
    const std::size_t count = std::min(size_ - next_, found.room());
    found.set_end(std::copy_n(matches_.data() + next_, count, found.end()));
    next_ += count;
    return;
  }
  while (!empty() && found.room() > 0) {
    found.push_back(front());
    // The match stays for the next equal pattern, and goes to its place among those of other rules.
    if ((matches_[next_].pattern = next_equal[front().pattern]) == 0) {
      ++next_;
      continue;
    }
    for (std::size_t at = next_ + 1; at < size_ && InOrder()(matches_[at], matches_[at - 1]); ++at)
      std::swap(matches_[at], matches_[at - 1]);
  }
}

std::uint64_t MatchQueue::work() const {
  return budget_.spent() + (parts_ ? parts_->work() : 0);
}

}  // namespace dowse::detail
