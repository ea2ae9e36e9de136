#include "engine/search/match_queue.hpp"

#include <algorithm>

#include "engine/search/search.hpp"

namespace dowse::detail {
namespace {

// The work that a byte of text earns for testing the patterns' own rules. It pays for a dozen occurrences at
// each position, which is more than any real vocabulary has.
constexpr std::int64_t allowance_for_own_rules = 192;

}  // namespace

// Searches a list with mixed rules in parts, one for each rule, and merges their results. That takes a pass
// over the text for each part, but is linear on any input: there are at most 21 parts, and in a leftmost mode
// each gives only its best occurrence at a position.
class PartSearch {
 public:
  PartSearch(const Plan& plan, Mode mode)
      : plan_(plan), blocks_(plan.overrides(), first_block, largest_block) {
    for (const Plan::Part& part : plan.parts())
      lanes_.push_back({&part, std::make_unique<Cursor>(*part.plan, Selection{mode, false})});
  }

  // Forgets the text, so that `next` may be given another.
  void forget() { block_end_ = 0; }

  // Sets `found` to the parts' results in [from, reached), in order, and returns `reached`, which is after
  // `from` and at most `limit`. `from` never goes back within a text.
  std::size_t next(std::string_view text, std::size_t from, std::size_t limit, std::vector<Match>& found) {
    // The parts search a block at a time, so that one without matches does not read on to the text's end.
    const bool starts_block = from >= block_end_;
    if (starts_block) block_end_ = plan_.block_at(text, from, blocks_.next(), limit).limit;
    std::size_t reached = block_end_;
    for (Lane& lane : lanes_) {
      if (starts_block) lane.cursor->reset(text, from, block_end_);
      lane.cursor->skip_to(from);
      if (starts_block || lane.ahead.empty() || lane.ahead.back().begin < from)
        lane.ahead = lane.cursor->next();
      reached = std::min(reached, lane.cursor->position());
    }
    found.clear();
    for (auto& [part, cursor, ahead] : lanes_) {
      const auto merged = static_cast<std::ptrdiff_t>(found.size());
      for (; !ahead.empty() && ahead[0].begin < reached; ahead = ahead.subspan(1)) {
        if (ahead[0].begin >= from)
          found.push_back({ahead[0].begin, ahead[0].end, part->id_in_list(ahead[0].pattern)});
      }
      std::inplace_merge(found.begin(), found.begin() + merged, found.end(), InOrder());
    }
    return reached;
  }

  [[nodiscard]] std::uint64_t work() const {
    std::uint64_t work = 0;
    for (const Lane& lane : lanes_) work += lane.cursor->work();
    return work;
  }

 private:
  // All parts read a block while it is in the L2 cache.
  static constexpr std::size_t first_block = 2048;
  static constexpr std::size_t largest_block = 1 << 16;

  struct Lane {
    const Plan::Part* part;
    std::unique_ptr<Cursor> cursor;
    std::span<const Match> ahead{};  // the cursor's results that have not been merged
  };

  const Plan& plan_;
  BlockSizes blocks_;
  std::size_t block_end_ = 0;
  std::vector<Lane> lanes_;
};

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
