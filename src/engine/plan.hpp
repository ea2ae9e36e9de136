// What a `Finder` shares between searches: the folded patterns, the options, and the engines' tables.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include <dowse/finder.hpp>

#include "engine/automaton.hpp"
#include "engine/engine.hpp"
#include "engine/group.hpp"
#include "engine/planner.hpp"
#include "text/words.hpp"

namespace dowse::detail {

class Plan {
 public:
  Plan(PatternList patterns, Options options, const planner::Overrides& overrides);

  static const Plan& of(const Finder& finder) { return *finder.plan_; }
  static Finder make_finder(PatternList patterns, Options options, const planner::Overrides& overrides = {});

  /// The state for a new search, or null if no pattern has any bytes.
  [[nodiscard]] std::unique_ptr<Engine> make_engine() const;

  [[nodiscard]] const PatternList& patterns() const { return patterns_; }
  [[nodiscard]] const Options& options() const { return options_; }
  [[nodiscard]] const planner::Overrides& overrides() const { return overrides_; }
  [[nodiscard]] const Edges& edges() const { return edges_; }
  [[nodiscard]] const std::vector<Group>& groups() const { return groups_; }

  /// The length of the longest folded pattern.
  [[nodiscard]] std::size_t longest() const { return longest_; }

  /// The most bytes of text, from a position on, that decide what matches there; at least 1.
  [[nodiscard]] std::size_t reach() const;

  /// The most bytes before a position that do. The position may lie inside a character that is folded.
  static constexpr std::size_t look_behind = 2 * Edges::context;

  /// The first empty pattern, if any. The cursor matches it, not the engines.
  [[nodiscard]] std::optional<std::size_t> empty_pattern() const { return empty_; }

  /// The first non-empty pattern, if all non-empty patterns are equal.
  [[nodiscard]] std::optional<std::size_t> only_pattern() const { return only_; }

  /// Whether an engine that has found the best occurrence at a position may skip to its end.
  [[nodiscard]] bool may_skip_overlaps() const { return options_.mode != Mode::overlapping && !empty_; }

  /// Whether the matches are just one pattern's occurrences in the caller's bytes.
  [[nodiscard]] bool plain() const {
    return only_ && !empty_ && !edges_.any() && options_.ignore_case == Case::sensitive;
  }

  /// The fallback, which the first caller builds while the others wait.
  [[nodiscard]] const Automaton& automaton() const;

  /// Whether a search may overspend by `work` rather than turn to the automaton.
  bool lend(std::int64_t work) const;

 private:
  PatternList patterns_;
  Options options_;
  planner::Overrides overrides_;
  Edges edges_;
  std::size_t longest_ = 0;
  std::optional<std::size_t> empty_;
  std::optional<std::size_t> only_;
  std::vector<Group> groups_;

  mutable std::atomic<std::int64_t> credit_;
  mutable std::atomic<bool> has_automaton_ = false;
  mutable std::mutex building_;
  mutable std::unique_ptr<const Automaton> automaton_;
};

}  // namespace dowse::detail
