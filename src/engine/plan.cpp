#include "engine/plan.hpp"

#include <algorithm>
#include <utility>

#include "engine/list_scan.hpp"
#include "engine/pattern_scan.hpp"
#include "text/fold.hpp"

namespace dowse::detail {
namespace {

PatternList prepared(PatternList patterns, Case ignore_case) {
  if (ignore_case != Case::sensitive) {
    PatternList folded;
    folded.reserve(patterns.size(), patterns.bytes());
    FoldedText pattern;
    for (std::size_t id = 0; id < patterns.size(); ++id) {
      pattern.assign(patterns[id], ignore_case);
      folded.add(pattern.text());
    }
    patterns = std::move(folded);
  }
  patterns.seal();
  return patterns;
}

}  // namespace

Plan::Plan(PatternList patterns, Options options, const planner::Overrides& overrides)
    : patterns_(prepared(std::move(patterns), options.ignore_case)),
      options_(options),
      overrides_(overrides),
      edges_{options.whole_words, options.ignore_case == Case::unicode ? Words::unicode : options.words},
      credit_(planner::credit_per_pattern_byte * static_cast<std::int64_t>(patterns_.bytes())) {
  bool several = false;
  for (std::size_t id = 0; id < patterns_.size(); ++id) {
    const std::string_view pattern = patterns_[id];
    longest_ = std::max(longest_, pattern.size());
    // A valid pattern cannot begin or end inside a character, so only the others need the test.
    edges_.whole_characters |= options.ignore_case == Case::unicode && !is_valid_utf8(pattern);
    if (pattern.empty()) {
      empty_ = empty_.value_or(id);
    } else if (!only_) {
      only_ = id;
    } else {
      several = several || pattern != patterns_[*only_];
    }
  }
  if (several) {
    only_.reset();
    groups_ = make_groups(patterns_);
  }
}

Finder Plan::make_finder(PatternList patterns, Options options, const planner::Overrides& overrides) {
  return Finder(std::make_shared<const Plan>(std::move(patterns), options, overrides));
}

std::unique_ptr<Engine> Plan::make_engine() const {
  if (only_)
    return std::make_unique<PatternScan>(patterns_[*only_], !may_skip_overlaps() || edges_.any(), *only_,
                                         overrides_);
  return groups_.empty() ? nullptr : std::make_unique<ListScan>(*this);
}

std::size_t Plan::reach() const {
  const std::size_t match = options_.ignore_case == Case::unicode ? most_shrinkage * longest_ : longest_;
  return std::max<std::size_t>(1, match + (edges_.any() ? Edges::context : 0));
}

const Automaton& Plan::automaton() const {
  if (!has_automaton_.load(std::memory_order_acquire)) {
    const std::lock_guard lock(building_);
    if (!automaton_) automaton_ = std::make_unique<const Automaton>(patterns_, edges_);
    has_automaton_.store(true, std::memory_order_release);
  }
  return *automaton_;
}

bool Plan::lend(std::int64_t work) const {
  return credit_.load(std::memory_order_relaxed) > 0 &&
         credit_.fetch_sub(work, std::memory_order_relaxed) > work;
}

}  // namespace dowse::detail
