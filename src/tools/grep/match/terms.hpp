// All that is searched for. The patterns are one *term*, each --and is another, and all --not are one more.
#pragma once

#include <cstddef>
#include <deque>
#include <memory>
#include <optional>
#include <vector>

#include "tools/grep/match/query.hpp"

namespace dowse::grep {

/// Which terms a line or a file holds.
using TermFlags = std::vector<bool>;

/// Threads share the terms, and each has `TermScanners` of its own.
class Terms {
 public:
  /// Reads the patterns, and resolves -S in `settings`, which must outlive this. Throws if they cannot be
  /// read. Hints on the lists go to `hints`.
  Terms(Settings& settings, bool shows_matches, ListHints& hints);

  /// What is shown as a match: the patterns, and those of --and.
  [[nodiscard]] const Query& shown() const { return *shown_; }

  /// The number of terms, which is 0 without --and or --not. The patterns are the first term.
  [[nodiscard]] std::size_t size() const { return terms_.size(); }
  /// A term's scanners tell only which lines have a match.
  [[nodiscard]] const Query& operator[](std::size_t term) const { return terms_[term]; }
  [[nodiscard]] bool negated(std::size_t term) const {
    return term > 0 && by_lines_->conditions[term - 1].negated;
  }
  [[nodiscard]] bool satisfied_by(const TermFlags& held) const;

  /// What is searched for, for all terms.
  [[nodiscard]] std::vector<const detail::PatternList*> all_patterns() const;

  /// Whether nothing in the holes of a sparse file can change the output.
  [[nodiscard]] bool may_skip_holes() const { return may_skip_holes_; }

  [[nodiscard]] std::size_t max_lookahead() const { return max_lookahead_; }

 private:
  std::optional<Settings> by_lines_;  // for the terms, whatever the output is
  std::deque<Query> terms_;
  std::optional<Query> shown_;
  std::size_t max_lookahead_ = 0;
  bool may_skip_holes_ = false;
};

/// One thread's scanners for the terms.
class TermScanners {
 public:
  explicit TermScanners(const Terms& terms);

  Scanner& operator[](std::size_t term) { return *scanners_[term]; }

  /// Whether a match of the term begins in [from, limit).
  bool holds(std::size_t term, std::string_view text, std::size_t from, std::size_t limit);
  /// Whether one line, with its end if it has one, holds the term. `size` leaves the end out.
  bool line_holds(std::size_t term, std::string_view line, std::size_t size) {
    return holds(term, line, 0, size + 1);
  }

 private:
  const Terms& terms_;
  std::vector<std::unique_ptr<Scanner>> scanners_;
};

/// Gives the matches of `terms.shown()` in the lines that satisfy the terms. Its texts must be whole lines.
std::unique_ptr<Scanner> make_conditional_scanner(const Terms& terms, char line_end);

}  // namespace dowse::grep
