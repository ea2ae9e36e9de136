// Chooses how the patterns are searched for, under the flags that say how they match.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>

#include <dowse/finder.hpp>

#include "tools/grep/match/line_set.hpp"
#include "tools/grep/match/patterns.hpp"
#include "tools/grep/match/scanner.hpp"
#include "tools/grep/settings.hpp"

namespace dowse::grep {

/// Threads share one query, and each makes scanners of its own.
class Query {
 public:
  /// The most bytes before a match that decide it.
  static constexpr std::size_t max_lookbehind = 8;

  /// Unless the output `shows_matches` within lines, scanners may give any position of a matching line in
  /// place of its matches.
  Query(const Settings& settings, PreparedPatterns patterns, bool shows_matches);
  Query(const Query&) = delete;
  Query& operator=(const Query&) = delete;

  [[nodiscard]] std::unique_ptr<Scanner> scanner() const;

  /// The most bytes, from a match's begin, that decide it.
  [[nodiscard]] std::size_t max_lookahead() const { return max_lookahead_; }

  [[nodiscard]] const PatternFacts& facts() const { return facts_; }
  [[nodiscard]] const Options& options() const { return options_; }
  /// What is searched for, perhaps folded and normalised.
  [[nodiscard]] const detail::PatternList& patterns() const;

  /// Where occurrences are searched: the patterns as typed, and the one that `match` is of.
  [[nodiscard]] const detail::PatternList& labels() const;
  [[nodiscard]] std::size_t label_of(const Match& match) const {
    return typed_ && match.pattern >= typed_->size() ? match.pattern - typed_->size() : match.pattern;
  }

 private:
  const Settings& settings_;
  PatternFacts facts_;
  std::optional<detail::PatternList> typed_;
  Options options_;
  std::optional<Finder> finder_;
  std::optional<LineSet> line_set_;
  std::size_t max_lookahead_ = 0;
  bool converts_utf16_ = false;
  bool lines_only_ = false;  // whether it only matters which lines have a match of a list
};

}  // namespace dowse::grep
