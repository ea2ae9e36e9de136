#include "engine/planner/plan.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>

#include "engine/planner/multi_pattern_engine.hpp"
#include "engine/single/single_pattern_engine.hpp"

namespace dowse::detail {
namespace {

tuning::ShortTexts plan_short_texts(const GroupedPatterns& list) {
  tuning::ListShape shape{
      .bytes = list.patterns().bytes(), .shortest = list.shortest(), .groups = list.groups().size()};
  for (const LengthGroup& group : list.groups()) {
    shape.passing += group.teddy().passing;
    shape.sampling_cost += group.base_cost(Prefilter::qgrams);
  }
  for (std::size_t id = 0; id < list.patterns().size(); ++id)
    shape.of_three_bytes += list.patterns()[id].size() <= 3;
  return tuning::short_texts(shape, list.overrides());
}

bool every_occurrence_is_a_match(const PatternSet& set) {
  if (!set.only_pattern() || set.empty_pattern() || set.boundaries().any()) return false;
  const std::string_view pattern = set.patterns()[*set.only_pattern()];
  return set.options().mode == Mode::overlapping ||
         (pattern.size() <= simd::block && !may_overlap_itself(pattern));
}

}  // namespace

Plan::Plan(PatternList patterns, Options options, const tuning::Overrides& overrides,
           const OtherEngine& other)
    : GroupedPatterns(std::move(patterns), options, overrides),
      engine_applies_boundaries_(!boundaries().any() || (is_list() && !other)),
      occurrences_are_matches_(!other && every_occurrence_is_a_match(*this)),
      // One pattern's engine knows no joined positions, so it must not skip past an occurrence that has one.
      engine_applies_mode_(may_skip_overlaps() && engine_applies_boundaries_ && !other &&
                           (is_list() || !normalizes() || occurrences_are_matches_)),
      engine_gives_matches_(searches_bytes() && !empty_pattern() && engine_applies_boundaries_),
      automaton_(*this),
      other_engine_(other ? other(*this) : nullptr),
      history_(this->patterns()) {
  if (!is_list() || other) return;
  make_groups();
  if (!boundaries().any() && !normalizes() && overrides.filter == tuning::Overrides::Filter::planned)
    tiny_patterns_ = TinyPatterns(this->patterns());
  short_texts_ = plan_short_texts(*this);
  const bool reserves = this->patterns().bytes() <= tuning::max_reserved_pattern_bytes ||
                        short_texts_.longest_for_automaton > 0;
  if (reserves && !automaton_.is_available()) short_texts_.longest_for_automaton = 0;
}

std::optional<char> Plan::unused_control_character() const {
  int byte = first_unused_byte_.load(std::memory_order_relaxed);
  if (byte < 0) {
    std::array<bool, 256> used{};
    for (std::size_t id = 0; id < patterns().size(); ++id) {
      for (const char each : patterns()[id]) used[static_cast<std::uint8_t>(each)] = true;
    }
    byte = static_cast<int>(std::ranges::find(used, false) - used.begin());
    first_unused_byte_.store(byte, std::memory_order_relaxed);
  }
  return byte < ' ' ? std::optional(static_cast<char>(byte)) : std::nullopt;
}

Finder Plan::make_finder(PatternList patterns, Options options, const tuning::Overrides& overrides,
                         const OtherEngine& other) {
  return Finder(std::make_shared<const Plan>(std::move(patterns), options, overrides, other));
}

std::unique_ptr<Engine> Plan::make_engine() const {
  if (other_engine_) return other_engine_();
  if (const auto id = only_pattern())
    return std::make_unique<SinglePatternEngine>(patterns()[*id], !engine_applies_mode(), *id, overrides());
  return is_list() ? std::make_unique<MultiPatternEngine>(*this, automaton_, history_) : nullptr;
}

}  // namespace dowse::detail
