#include "engine/cursor.hpp"

#include <algorithm>

#include "engine/plan.hpp"

namespace dowse::detail {

Cursor::Cursor(const Finder& finder)
    : finder_(finder),
      plan_(&Plan::of(finder)),
      engine_(plan_->make_engine()),
      blocks_(planner::Ramp::of_bytes(plan_->overrides())) {}

void Cursor::reset(std::string_view text, std::size_t from, std::size_t limit) {
  text_ = text;
  at_ = from;
  limit_ = std::min(limit, text.size() + 1);
  folded_limit_ = 0;
  if (engine_) engine_->start(text);
}

std::span<const Match> Cursor::next() {
  batch_.clear();
  while (batch_.empty() && at_ < limit_) {
    const std::size_t reached = find_occurrences();
    if (plan_->empty_pattern()) add_empty_matches(reached);
    at_ = reached;
    if (plan_->options().mode == Mode::overlapping || batch_.empty()) continue;
    if (!plan_->plain()) drop_overlaps();
    at_ = std::max<std::size_t>(at_, batch_.back().end);
  }
  return batch_;
}

std::size_t Cursor::count() {
  std::size_t matches = 0;
  if (plan_->plain() && engine_->count(at_, std::min(limit_, text_.size()), matches)) {
    skip_to(limit_);
    return matches;
  }
  for (auto batch = next(); !batch.empty(); batch = next()) matches += batch.size();
  return matches;
}

std::size_t Cursor::find_occurrences() {
  // The empty pattern matches everywhere, so only a block at a time fits a batch.
  const std::size_t limit = plan_->empty_pattern() ? std::min(limit_, at_ + blocks_.next()) : limit_;
  const std::size_t to = std::min(limit, text_.size());
  if (!engine_ || at_ >= to) return limit;
  const std::size_t reached =
      plan_->options().ignore_case == Case::sensitive ? scan(text_, at_, to) : scan_folded(to);
  return reached == to ? limit : reached;
}

std::size_t Cursor::scan(std::string_view text, std::size_t from, std::size_t to) {
  const std::size_t reached = engine_->scan(from, to, batch_);
  if (const Edges& edges = plan_->edges(); edges.any()) {
    std::erase_if(batch_, [&](const Match& match) { return !edges.allow(text, match.begin, match.end); });
  }
  return reached;
}

std::size_t Cursor::scan_folded(std::size_t to) {
  if (at_ >= folded_limit_) {
    // A block is folded with the reach beyond it, so it is at least as long.
    folded_offset_ = at_ - std::min(at_, Plan::look_behind);
    folded_limit_ = std::min({limit_, text_.size(), at_ + std::max(blocks_.next(), 2 * plan_->reach())});
    folded_.assign(text_.substr(folded_offset_, folded_limit_ - folded_offset_ + plan_->reach()),
                   plan_->options().ignore_case);
    work_ += folded_.text().size();
    engine_->start(folded_.text());
  }
  to = std::min(to, folded_limit_);
  const std::size_t folded_from = folded_.to_folded(at_ - folded_offset_);
  const std::size_t folded_to = folded_.to_folded(to - folded_offset_);
  if (folded_from >= folded_to) return to;
  const std::size_t reached = scan(folded_.text(), folded_from, folded_to);
  const auto original = [&](std::size_t offset) {
    return folded_offset_ + (folded_.same_offsets() ? offset : folded_.to_original(offset));
  };
  for (Match& match : batch_) match = {original(match.begin), original(match.end), match.pattern};
  return std::min(to, original(reached));
}

void Cursor::add_empty_matches(std::size_t to) {
  const Edges edges{plan_->edges().whole_words, plan_->edges().words};
  spare_.clear();
  auto other = batch_.begin();
  for (std::size_t at = at_; at < to; ++at) {
    if (edges.allow(text_, at, at)) spare_.push_back({at, at, *plan_->empty_pattern()});
    while (other != batch_.end() && other->begin == at) spare_.push_back(*other++);
  }
  batch_.swap(spare_);
  work_ += to - at_;
}

void Cursor::drop_overlaps() {
  const bool longest = plan_->options().mode == Mode::leftmost_longest;
  Match* kept = batch_.data();
  for (const Match match : std::span(batch_).subspan(1)) {
    if (match.begin == kept->begin) {
      if (longest || match.pattern < kept->pattern) *kept = match;
    } else if (match.begin >= kept->end) {
      *++kept = match;
    }
  }
  batch_.resize(kept - batch_.data() + 1);
}

}  // namespace dowse::detail
