#include "engine/search/search.hpp"

namespace dowse::detail {
namespace {

// Once the search for the anchor has skipped `long_skip` bytes, the folded blocks start small again. Where
// the anchor occurs more often, the blocks grow, since each has a fixed cost.
constexpr std::size_t long_skip = 512;
constexpr std::size_t block_after_long_skip = 32;

}  // namespace

Engine* Search::make_other_engine() {
  if (plan_.other_engine()) return engines_.emplace<std::unique_ptr<Engine>>(plan_.other_engine()()).get();
  if (!plan_.only_pattern()) return nullptr;
  const std::size_t id = *plan_.only_pattern();
  const std::string_view pattern = plan_.patterns()[id];
  const bool overlapping = !plan_.engine_applies_rules() || !selection_.skips_overlaps;
  if (memory_ == Memory::stack)
    return &engines_.emplace<QuickFindEngine>(pattern, overlapping, id, plan_.overrides());
  return engines_
      .emplace<std::unique_ptr<Engine>>(
          std::make_unique<SinglePatternEngine>(pattern, overlapping, id, plan_.overrides()))
      .get();
}

void Search::fill_from_engine(MatchBuffer& found) {
  found.selection = {selection_.mode, selection_.skips_overlaps && !plan_.empty_pattern()};
  while (at_ < limit_ && found.empty()) {
    at_ = plan_.empty_pattern() ? scan_beside_empty_pattern(found) : scan(limit_, found);
    if (found.empty() || selection_.mode == Mode::overlapping) continue;
    if (!plan_.engine_applies_rules()) found.set_end(found.begin() + select(found.matches(), selection_));
    if (selection_.skips_overlaps) at_ = std::max<std::size_t>(at_, found.back().end);
  }
}

void Search::fill_from_queue(MatchBuffer& found) {
  while (queue_->empty() && at_ < limit_) {
    const std::size_t from = at_;
    if (!queue_->searches_parts()) fill_from_engine(found);
    at_ = queue_->refill(from, at_, found);
  }
  queue_->move_to(found);
}

std::size_t Search::count(MatchBuffer found) {
  std::size_t matches = 0;
  const std::size_t limit = limit_;
  const std::size_t to = std::min(limit, text_.size());
  while (position() < limit) {
    if (plan_.counts_by_block() && at_ < to) {
      if (folded_ != nullptr && at_ >= folded_limit_) at_ = fold_next_block(to);
      if (at_ == to) break;
      limit_ = folded_ != nullptr ? folded_limit_ : to;
      const auto in_block = [&](std::size_t at) {
        return folded_ != nullptr ? folded_->to_folded(at - folded_offset_) : at;
      };
      const bool joined = folded_ != nullptr && folded_->edges().has_joined();
      if (std::size_t more = 0; !joined && engine_->count(in_block(at_), in_block(limit_), more)) {
        matches += more;
        at_ = limit_;
      }
    }
    for (; position() < limit_; found.set_end(found.begin())) {
      fill(found);
      matches += found.size();
    }
    limit_ = limit;
  }
  skip_to(limit);
  return matches;
}

// The position at the text's end has only the empty pattern, so it counts as scanned with the last byte.
inline std::size_t Search::scan(std::size_t limit, MatchBuffer& found) {
  const std::size_t to = std::min(limit, text_.size());
  if (at_ >= to || engine_ == nullptr) return limit;
  const std::size_t reached = folded_ != nullptr ? scan_folded(to, found) : scan_bytes(text_, at_, to, found);
  return reached == to ? limit : reached;
}

inline std::size_t Search::scan_bytes(std::string_view text, std::size_t from, std::size_t to,
                                      MatchBuffer& found) {
  const std::size_t reached = engine_->scan(from, to, found);
  if (!plan_.engine_applies_rules()) {
    found.set_end(std::remove_if(found.begin(), found.end(), [&](const Match& match) {
      return !found.edges.allow(plan_.boundaries(), text, match.begin, match.end);
    }));
  }
  return reached;
}

std::size_t Search::scan_folded(std::size_t to, MatchBuffer& found) {
  const std::size_t from = at_ >= folded_limit_ ? fold_next_block(to) : at_;
  if (from == to) return to;
  to = std::min(to, folded_limit_);
  const std::size_t folded_from = folded_->to_folded(from - folded_offset_);
  const std::size_t folded_to = folded_->to_folded(to - folded_offset_);
  if (folded_from >= folded_to) return to;
  found.edges = folded_->edges();
  const std::size_t reached = scan_bytes(folded_->text(), folded_from, folded_to, found);
  folded_->to_original(found.matches());
  for (Match& match : found)
    match = {folded_offset_ + match.begin, folded_offset_ + match.end, match.pattern};
  return std::min(to, folded_offset_ + folded_->original_edges(reached).begin);
}

// Folds the block from the first position in [at_, to) at which a match may begin, and returns that, or `to`.
std::size_t Search::fold_next_block(std::size_t to) {
  std::size_t from = at_;
  if (memory_ == Memory::stack) {
    folded_limit_ = text_.size();
  } else {
    if (plan_.anchor()) {
      const std::string_view read = text_.substr(0, to + plan_.lookahead());
      from = std::min(read.size(), plan_.anchor()->skip(read, at_));
      work_ += from - at_;
      from = std::min(from, to);
      if (from == to) return to;
      if (from - at_ >= long_skip) blocks_ = BlockSizes(plan_.overrides(), block_after_long_skip);
    }
    const auto [limit, end] = plan_.block_at(text_, from, blocks_.next(), std::min(limit_, text_.size()));
    folded_offset_ = plan_.context_begin(text_, from);
    folded_limit_ = limit;
    block_->assign(text_.substr(folded_offset_, end - folded_offset_), plan_.folding(), plan_.boundaries());
    work_ += plan_.ignores_spacing() ? end - limit : 0;
  }
  work_ += std::max(folded_limit_ - folded_offset_, folded_->text().size());
  engine_->start(folded_->text());
  return from;
}

// The empty pattern matches everywhere, so half of the buffer is kept for its matches. They are merged with
// the engine's.
std::size_t Search::scan_beside_empty_pattern(MatchBuffer& found) {
  const std::size_t half = found.capacity() / 2;
  const std::size_t wanted = std::min(half, found.wanted());
  MatchBuffer others(found.begin() + half, half, wanted);
  others.given_length = found.given_length;
  others.selection = found.selection;
  if (at_ >= empty_limit_) {
    empty_limit_ = at_;
    for (std::size_t count = 0; count < wanted && empty_limit_ < limit_; ++empty_limit_)
      count += plan_.allows_empty_match(text_, empty_limit_) ? 1 : 0;
  }
  const std::size_t reached = scan(empty_limit_, others);
  work_ += reached - at_;

  const Match* other = others.begin();
  // A position that takes several buffers has its empty match in the first.
  const std::size_t to = reached + (others.given_length > 0 ? 1 : 0);
  for (std::size_t at = at_ + (found.given_length > 0 ? 1 : 0); at < to; ++at) {
    while (other != others.end() && other->begin < at) found.push_back(*other++);
    if (plan_.allows_empty_match(text_, at)) found.push_back({at, at, *plan_.empty_pattern()});
  }
  while (other != others.end()) found.push_back(*other++);
  found.given_length = others.given_length;
  return reached;
}

}  // namespace dowse::detail
