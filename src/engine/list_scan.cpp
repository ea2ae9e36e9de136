#include "engine/list_scan.hpp"

#include <algorithm>
#include <cstring>
#include <iterator>
#include <limits>

namespace dowse::detail {
namespace {

void drop_from(std::size_t position, std::vector<Match>& found) {
  while (!found.empty() && found.back().begin >= position) found.pop_back();
}

// Unlike `std::merge`, this does not branch on each comparison.
void merge_matches(const std::vector<Match>& first, const std::vector<Match>& second,
                   std::vector<Match>& merged) {
  merged.resize(first.size() + second.size());
  const Match* a = first.data();
  const Match* b = second.data();
  const Match* const a_end = a + first.size();
  const Match* const b_end = b + second.size();
  Match* out = merged.data();
  while (a != a_end && b != b_end) {
    const bool take_b = 2 * b->begin < 2 * a->begin + (b->end < a->end);  // by begin, then end
    *out++ = *std::array{a, b}[take_b];
    a += !take_b;
    b += take_b;
  }
  std::copy(b, b_end, std::copy(a, a_end, out));
}

}  // namespace

ListScan::ListScan(const Plan& plan)
    : plan_(plan),
      blocks_(planner::Ramp::of_bytes(plan.overrides())),
      budget_(planner::list_allowance(plan.patterns().bytes()), plan.longest()),
      fallback_(plan) {
  for (std::size_t i = 0; i < plan.groups().size(); ++i) {
    choices_[i] = FilterChoice(plan.groups()[i], plan.overrides());
  }
  if (plan.overrides().filter == planner::Overrides::Filter::none)
    fallback_left_ = std::numeric_limits<std::size_t>::max();
}

void ListScan::start(std::string_view text) {
  text_ = text;
  fallback_.start(text);
}

std::string ListScan::methods() const {
  const std::size_t groups = plan_.groups().size();
  std::string methods = std::to_string(groups) + (groups == 1 ? " group" : " groups");
  if (used_[static_cast<std::size_t>(Group::Filter::shuffle)]) methods += ", shuffle filter";
  if (used_[static_cast<std::size_t>(Group::Filter::sample)]) methods += ", sampled hashes";
  if (fallback_.work() > 0) methods += ", " + fallback_.methods();
  return methods;
}

std::size_t ListScan::scan(std::size_t from, std::size_t to, std::vector<Match>& found) {
  if (fallback_left_ == 0) {
    const std::size_t reached = scan_block(from, from + std::min(to - from, blocks_.next()), found);
    if (reached > from) return reached;
  }
  const std::size_t reached = fallback_.scan(from, to, found);
  fallback_left_ -= std::min(fallback_left_, reached - from);
  return reached;
}

std::size_t ListScan::scan_block(std::size_t from, std::size_t to, std::vector<Match>& found) {
  for (std::size_t index = 0; index < plan_.groups().size() && from < to; ++index) {
    if (found.empty()) {
      to = scan_group(index, from, to, found);
      continue;
    }
    of_group_.clear();
    to = scan_group(index, from, to, of_group_);
    drop_from(to, found);
    if (of_group_.empty()) continue;
    merge_matches(found, of_group_, merged_);
    found.swap(merged_);
  }
  return to;
}

std::size_t ListScan::scan_group(std::size_t index, std::size_t from, std::size_t to,
                                 std::vector<Match>& found) {
  const Group& group = plan_.groups()[index];
  if (text_.size() < group.shortest()) return to;
  const std::size_t end = std::min(to, text_.size() - group.shortest() + 1);
  Group::Candidates candidates;
  std::array<simd::Byte, 2 * simd::filter_overread + simd::block> padded;
  for (std::size_t at = from, count = 0; at < end; at += count) {
    const simd::Byte* keys = simd::bytes_of(text_) + at + group.key().offset;
    const std::size_t readable = text_.size() - at - group.key().offset;
    // Chunks end where a cache line does, so that all but the first begin where one does.
    count = std::min(end - at, simd::filter_chunk - reinterpret_cast<std::uintptr_t>(keys) % simd::block);
    if (readable > simd::filter_overread + simd::block) {
      count = std::min(count, readable - simd::filter_overread);
    } else {
      padded.fill(0);
      keys = static_cast<const simd::Byte*>(std::memcpy(padded.data(), keys, readable));
    }
    const Group::Filter filter = choices_[index].filter();
    group.filter(filter, keys, count, candidates);
    choices_[index].ran(count, candidates.proposed - candidates.count);
    used_[static_cast<std::size_t>(filter)] = true;
    filtered_ += count;
    if (index == 0) budget_.earn(count);
    if (plan_.edges().whole_words) drop_inside_words(at, candidates);
    if (const std::size_t reached = look_up(group, at, at + count, candidates, found); reached < at + count) {
      return reached;
    }
  }
  return to;
}

// A cheap first look at the word rule, which spares most lookups.
void ListScan::drop_inside_words(std::size_t from, Group::Candidates& candidates) const {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < candidates.count; ++i) {
    const std::size_t position = from + candidates.positions[i];
    candidates.positions[kept] = candidates.positions[i];
    candidates.hashes[kept] = candidates.hashes[i];
    kept += position == 0 || !is_ascii_word(text_[position - 1]);
  }
  candidates.count = kept;
}

std::size_t ListScan::look_up(const Group& group, std::size_t from, std::size_t to,
                              const Group::Candidates& candidates, std::vector<Match>& found) {
  const PatternTable& table = group.table();
  for (std::size_t i = 0; i < candidates.count; ++i) table.prefetch(candidates.hashes[i]);
  for (std::size_t i = 0; i < candidates.count; ++i) {
    const std::size_t position = from + candidates.positions[i];
    if (found.size() >= planner::most_matches_a_block) return position;
    while (!table.look_up(text_, position, candidates.hashes[i], budget_, found)) {
      drop_from(position, found);
      if (!borrow()) return position;
    }
  }
  return to;
}

// Renews the budget: on credit while the automaton is not worth building, else by a stretch of it.
bool ListScan::borrow() {
  const std::int64_t debt = budget_.refill();
  if (plan_.lend(debt)) return true;
  fallback_left_ = std::max(next_stretch_, static_cast<std::size_t>(debt));
  next_stretch_ = std::min(2 * next_stretch_, planner::longest_fallback_stretch);
  return false;
}

}  // namespace dowse::detail
