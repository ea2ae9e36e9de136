// What a `Finder` is: its patterns, the tables of the engines that suit them, and the choice of engine for a
// short text. All of that is fixed when the finder is made. Three parts are filled in by searches, and see to
// their own thread safety: the automaton's table, what the engines have cost, and the separator of a column's
// rows. None changes a result.
#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <optional>

#include <dowse/finder.hpp>

#include "engine/automaton/shared_automaton.hpp"
#include "engine/core/engine.hpp"
#include "engine/multi/length_group.hpp"
#include "engine/multi/tiny_patterns.hpp"
#include "engine/planner/engine_choice.hpp"
#include "engine/tuning/short_texts.hpp"

namespace dowse::detail {

class Plan : public GroupedPatterns {
 public:
  /// Makes the state for one search.
  using MakeEngine = std::function<std::unique_ptr<Engine>()>;
  /// Prepares an engine in place of the planner's. It reports every occurrence of the non-empty patterns, and
  /// the cursor applies all options. Only a `Cursor` can search with such a plan.
  using OtherEngine = std::function<MakeEngine(const PatternSet&)>;

  Plan(PatternList patterns, Options options, const tuning::Overrides& overrides, const OtherEngine& other);

  static const Plan& of(const Finder& finder) { return *finder.plan_; }
  static const std::shared_ptr<const Plan>& shared(const Finder& finder) { return finder.plan_; }
  static Finder make_finder(PatternList patterns, Options options, const tuning::Overrides& overrides = {},
                            const OtherEngine& other = {});

  /// The state for a new search, or null if no pattern has any bytes.
  [[nodiscard]] std::unique_ptr<Engine> make_engine() const;

  /// Whether the engine leaves out the occurrences that the boundary rule forbids.
  [[nodiscard]] bool engine_applies_boundaries() const { return engine_applies_boundaries_; }

  /// Whether there is one pattern, and each of its occurrences in a folded block without joined positions is
  /// a match. The blocks can then be counted apart.
  [[nodiscard]] bool occurrences_are_matches() const { return occurrences_are_matches_; }

  /// Whether it gives the matches of a leftmost mode, rather than occurrences to choose from.
  [[nodiscard]] bool engine_applies_mode() const { return engine_applies_mode_; }

  /// Whether what it finds in the caller's bytes needs no further rule.
  [[nodiscard]] bool engine_gives_matches() const { return engine_gives_matches_; }

  /// Which engine takes a list's short texts.
  [[nodiscard]] const tuning::ShortTexts& short_texts() const { return short_texts_; }
  [[nodiscard]] const TinyPatterns& tiny_patterns() const { return tiny_patterns_; }

  /// A control character that no pattern holds, if there is one. The first call reads all the patterns.
  [[nodiscard]] std::optional<char> unused_control_character() const;

  [[nodiscard]] const SharedAutomaton& automaton() const { return automaton_; }
  [[nodiscard]] EngineChoice::History& history() const { return history_; }

 private:
  bool engine_applies_boundaries_;
  bool occurrences_are_matches_;
  bool engine_applies_mode_;
  bool engine_gives_matches_;
  tuning::ShortTexts short_texts_;
  SharedAutomaton automaton_;
  TinyPatterns tiny_patterns_;
  MakeEngine other_engine_;
  mutable std::atomic<int> first_unused_byte_ = -1;    // until it is known; threads that race store the same
  alignas(64) mutable EngineChoice::History history_;  // apart from what every search reads
};

}  // namespace dowse::detail
