#include "engine/list_scan.hpp"

#include <algorithm>
#include <cstring>
#include <iterator>
#include <limits>

namespace dowse::detail {
namespace {

using Filter = Group::Filter;
using Forced = planner::Overrides::Filter;

void drop_from(std::size_t position, std::vector<Match>& found) {
  while (!found.empty() && found.back().begin >= position) found.pop_back();
}

}  // namespace

ListScan::ListScan(const Plan& plan)
    : plan_(plan),
      blocks_(planner::Ramp::of_bytes(plan.overrides())),
      budget_(planner::list_allowance(plan.patterns().bytes()), plan.longest()),
      fallback_(plan) {
  for (std::size_t i = 0; i < plan.groups().size(); ++i) {
    costs_[i] = {plan.groups()[i].base_cost(Filter::shuffle), plan.groups()[i].base_cost(Filter::sample)};
  }
  if (plan.overrides().filter == Forced::none) fallback_left_ = std::numeric_limits<std::size_t>::max();
}

void ListScan::start(std::string_view text) {
  text_ = text;
  fallback_.start(text);
}

std::string ListScan::methods() const {
  const std::size_t groups = plan_.groups().size();
  std::string methods = std::to_string(groups) + (groups == 1 ? " group" : " groups");
  if (used_[static_cast<std::size_t>(Filter::shuffle)]) methods += ", shuffle filter";
  if (used_[static_cast<std::size_t>(Filter::sample)]) methods += ", sampled hashes";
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
    // Groups go from short to long, and a merge keeps the order of equals.
    merged_.resize(found.size() + of_group_.size());
    std::merge(found.begin(), found.end(), of_group_.begin(), of_group_.end(), merged_.begin(),
               [](const Match& a, const Match& b) { return a.begin < b.begin; });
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
    filter(index, keys, count, candidates);
    if (index == 0) budget_.earn(count);
    if (plan_.edges().whole_words) drop_inside_words(at, candidates);
    if (const std::size_t reached = look_up(group, at, at + count, candidates, found); reached < at + count) {
      return reached;
    }
  }
  return to;
}

// Runs the filter that has lately been cheaper.
void ListScan::filter(std::size_t index, const simd::Byte* keys, std::size_t count,
                      Group::Candidates& candidates) {
  const Group& group = plan_.groups()[index];
  Costs& costs = costs_[index];
  const planner::Overrides& overrides = plan_.overrides();
  const bool sample = overrides.filter == Forced::planned ? costs[1] < costs[0] : overrides.always_sample();
  const Filter chosen = sample ? Filter::sample : Filter::shuffle;
  const Filter idle = sample ? Filter::shuffle : Filter::sample;
  group.filter(chosen, keys, count, candidates);
  filtered_ += count;
  used_[static_cast<std::size_t>(chosen)] = true;

  // Both filters let the sifted positions through, so only the others count against one.
  const float wasted = static_cast<float>(candidates.proposed - candidates.count) / static_cast<float>(count);
  const float weight = static_cast<float>(count) / simd::filter_chunk;
  float& chosen_cost = costs[static_cast<std::size_t>(chosen)];
  float& idle_cost = costs[static_cast<std::size_t>(idle)];
  chosen_cost += (group.base_cost(chosen) + planner::candidate_cost * wasted - chosen_cost) * weight / 2;
  idle_cost += (group.base_cost(idle) - idle_cost) * weight * planner::idle_filter_decay;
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
