#include "engine/search/cursor.hpp"

#include <algorithm>

#include "engine/planner/plan.hpp"
#include "engine/search/match_rules.hpp"

namespace dowse::detail {

Cursor::Cursor(const Finder& finder)
    : finder_(finder),
      plan_(&Plan::of(finder)),
      engine_(plan_->make_engine()),
      wanted_(plan_->overrides().block != 0 ? plan_->overrides().block : tuning::matches_a_batch),
      // Room for all that can begin at one position, so that engines may change between any two batches.
      capacity_((wanted_ + plan_->max_at_a_position()) * (plan_->empty_pattern() ? 2 : 1)),
      storage_(static_cast<Match*>(::operator new((capacity_ + Batch::slack) * sizeof(Match)))),
      blocks_(tuning::BlockSizes::of_bytes(plan_->overrides())) {}

void Cursor::reset(std::string_view text, std::size_t from, std::size_t limit) {
  text_ = text;
  at_ = from;
  limit_ = std::min(limit, text.size() + 1);
  folded_limit_ = 0;
  if (engine_) engine_->start(text);
}

std::span<const Match> Cursor::next(std::size_t wanted) {
  Batch found(storage_.get(), capacity_, std::min(wanted, wanted_));
  while (found.empty() && at_ < limit_) {
    const std::size_t from = at_;
    at_ = next_matches(
        *plan_, text_, at_, limit_, found,
        [this](std::size_t begin, std::size_t end, Batch& batch) { return scan(begin, end, batch); });
    if (plan_->empty_pattern()) work_ += at_ - from;
  }
  return found.matches();
}

std::size_t Cursor::count() {
  std::size_t matches = 0;
  if (plan_->plain() && engine_->count(at_, std::min(limit_, text_.size()), matches)) {
    skip_to(limit_);
    return matches;
  }
  const std::size_t limit = limit_;
  while (plan_->occurrences_are_matches() && at_ < std::min(limit, text_.size())) {
    if (at_ >= folded_limit_) fold_from(at_);
    if (std::size_t more = 0;
        !edges_.has_joined() && engine_->count(offsets().to_folded(at_ - folded_offset_),
                                               offsets().to_folded(folded_limit_ - folded_offset_), more)) {
      matches += more;
      at_ = folded_limit_;
    } else {
      limit_ = folded_limit_;
      matches += count_batches();
      limit_ = limit;
    }
  }
  return matches + count_batches();
}

std::size_t Cursor::count_batches() {
  std::size_t matches = 0;
  for (auto batch = next(); !batch.empty(); batch = next()) matches += batch.size();
  return matches;
}

std::size_t Cursor::scan(std::size_t from, std::size_t to, Batch& found) {
  if (plan_->searches_bytes()) return scan_bytes(text_, from, to, found);
  if (from >= folded_limit_) fold_from(from);
  found.edges = edges_;
  return scan_folded(offsets(), folded_offset_, from, std::min(to, folded_limit_), found,
                     [this](std::size_t begin, std::size_t end, Batch& batch) {
                       return scan_bytes(block_, begin, end, batch);
                     });
}

std::size_t Cursor::scan_bytes(std::string_view text, std::size_t from, std::size_t to, Batch& found) {
  const std::size_t reached = engine_->scan(from, to, found);
  if (!plan_->engine_applies_boundaries()) drop_forbidden(plan_->boundaries(), text, found);
  return reached;
}

const OffsetMap<HeapStorage>& Cursor::offsets() const {
  return plan_->normalizes() ? normalized_.offsets() : folded_.offsets();
}

void Cursor::fold_from(std::size_t from) {
  // A block is folded with the lookahead beyond it, so it is at least as long.
  folded_offset_ = from - std::min(from, Plan::max_lookbehind);
  folded_limit_ =
      std::min({limit_, text_.size(), from + std::max(blocks_.next(), 2 * plan_->max_lookahead())});
  const std::string_view block =
      text_.substr(folded_offset_, folded_limit_ - folded_offset_ + plan_->max_lookahead());
  const Options& options = plan_->options();
  if (plan_->normalizes()) {
    normalized_.assign(block, options.normalize, options.ignore_case, plan_->boundaries());
    block_ = normalized_.text();
    edges_ = normalized_.edges();
  } else {
    folded_.assign(block, options.ignore_case);
    block_ = folded_.text();
  }
  work_ += std::max(block.size(), block_.size());
  engine_->start(block_);
}

}  // namespace dowse::detail
