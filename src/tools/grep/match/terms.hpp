// All that is searched for. The patterns are one *term*, each --and is another, and all --not are one more.
#pragma once

#include <utf8proc.h>

#include <algorithm>
#include <cstddef>
#include <deque>
#include <memory>
#include <optional>
#include <vector>

#include "text/utf8.hpp"
#include "tools/grep/match/query.hpp"

namespace dowse::grep {

/// Whether a pattern has an upper-case or title-case letter. One beyond ASCII counts only if `unicode`.
inline bool has_capital(const detail::PatternList& patterns, bool unicode) {
  for (std::size_t index = 0; index < patterns.size(); ++index) {
    for (std::size_t at = 0; at < patterns[index].size(); ++at) {
      const auto [code, size] = detail::decode_utf8(patterns[index], at);
      if (size == 0 || (size > 1 && !unicode)) continue;
      const utf8proc_category_t category = utf8proc_category(static_cast<utf8proc_int32_t>(code));
      if (category == UTF8PROC_CATEGORY_LU || category == UTF8PROC_CATEGORY_LT) return true;
    }
  }
  return false;
}

/// Where NUL ends a line, a hole is so many empty lines. A binary file's lines are not printed.
inline bool needs_lines_of_holes(const Settings& settings) {
  if (settings.line_end != '\0') return settings.invert && settings.detects_binary();
  return settings.invert || settings.line_numbers || settings.json || settings.has_context();
}

/// A control character that is no white space, and that no pattern has. Such a character is no part of a
/// word, and no mark belongs to it, so it parts two texts under every option.
inline char unused_control_character(const std::vector<Patterns>& lists) {
  for (char byte = '\x1F'; byte > '\r'; --byte) {
    const auto has_it = [byte](const Patterns& list) { return list.typed.joined().find(byte) != npos; };
    if (std::ranges::none_of(lists, has_it)) return byte;
  }
  throw cli::UsageError("--field needs one control character from 0x0e to 0x1f that no pattern has");
}

/// Which terms a line or a file holds.
using TermFlags = std::vector<bool>;

/// Threads share the terms, and each has `TermScanners` of its own.
class Terms {
 public:
  /// Reads the patterns, and completes `settings`, which must outlive this, with -S and what the tables say.
  /// Throws if they cannot be read. Hints on the lists go to `hints`.
  Terms(Settings& settings, bool shows_matches, ListHints& hints) {
    if (!settings.conditions.empty()) {
      by_lines_ = settings;
      by_lines_->matches = by_lines_->json = by_lines_->count_by_pattern = by_lines_->overlapping = false;
    }
    std::vector<Patterns> lists;
    lists.push_back(gather_patterns(settings.patterns, by_lines_ ? *by_lines_ : settings, hints));
    for (const Condition& condition : settings.conditions)
      lists.push_back(gather_patterns(condition.patterns, *by_lines_, hints));
    for (const Annotation& annotation : lists[0].annotations) {
      settings.table_flags |= annotation.flags;
      settings.labelled |= !annotation.label.empty();
    }
    check_with_tables(settings);
    if (settings.has_fields()) settings.string_end = unused_control_character(lists);
    if (settings.smart_case)
      settings.ignore_case = std::ranges::none_of(
          lists, [&](const Patterns& list) { return has_capital(list.typed, settings.unicode); });

    // Where no match is shown, the first term stands in for what would be.
    const bool needs_shown = !by_lines_ || shows_matches || settings.by_occurrence() || settings.per_file;
    Patterns shown;
    if (by_lines_) {
      by_lines_->ignore_case = settings.ignore_case;
      by_lines_->table_flags = settings.table_flags;
      by_lines_->string_end = settings.string_end;
      for (std::size_t term = 0; term < lists.size(); ++term) {
        const detail::PatternList& patterns = lists[term].typed;
        for (std::size_t i = 0; !negated(term) && needs_shown && i < patterns.size(); ++i) {
          if (!patterns[i].empty() || !settings.by_occurrence())
            shown.add(patterns[i], lists[term].annotation(i));
        }
        terms_.emplace_back(*by_lines_, prepare_patterns(std::move(lists[term]), *by_lines_, false), false);
      }
    } else {
      shown = std::move(lists[0]);
    }
    if (needs_shown)
      shown_.emplace(settings, prepare_patterns(std::move(shown), settings, shows_matches), shows_matches);
    farthest_ = &this->shown();
    for (const Query& term : terms_)
      farthest_ = term.lookahead() > farthest_->lookahead() ? &term : farthest_;
    const auto matches_zeros = [](const Query& query) { return query.facts().matches_zeros; };
    may_skip_holes_ = !needs_lines_of_holes(settings) && !matches_zeros(this->shown()) &&
                      std::none_of(terms_.begin(), terms_.end(), matches_zeros);
  }

  /// What is shown as a match: the patterns, and those of --and.
  [[nodiscard]] const Query& shown() const { return shown_ ? *shown_ : terms_[0]; }

  /// The number of terms, which is 0 without --and or --not. The patterns are the first term.
  [[nodiscard]] std::size_t size() const { return terms_.size(); }
  /// A term's scanners tell only which lines have a match.
  [[nodiscard]] const Query& operator[](std::size_t term) const { return terms_[term]; }
  [[nodiscard]] bool negated(std::size_t term) const {
    return term > 0 && by_lines_->conditions[term - 1].negated;
  }

  [[nodiscard]] bool satisfied_by(const TermFlags& held) const {
    for (std::size_t term = 0; term < size(); ++term) {
      if (held[term] == negated(term)) return false;
    }
    return true;
  }

  /// What is searched for, for all terms.
  [[nodiscard]] std::vector<const detail::PatternList*> all_patterns() const {
    if (terms_.empty()) return {&shown().patterns()};
    std::vector<const detail::PatternList*> lists;
    for (const Query& term : terms_) lists.push_back(&term.patterns());
    return lists;
  }

  /// Whether nothing in the holes of a sparse file can change the output.
  [[nodiscard]] bool may_skip_holes() const { return may_skip_holes_; }

  /// The query that looks farthest ahead, whose lookahead and context therefore do for all terms.
  [[nodiscard]] const Query& farthest() const { return *farthest_; }

 private:
  // The settings for the terms, which are searched by lines whatever the output is.
  std::optional<Settings> by_lines_;
  std::deque<Query> terms_;
  std::optional<Query> shown_;
  const Query* farthest_;
  bool may_skip_holes_ = false;
};

/// One thread's scanners for the terms.
class TermScanners {
 public:
  explicit TermScanners(const Terms& terms) : terms_(terms) {
    for (std::size_t term = 0; term < terms.size(); ++term) scanners_.push_back(terms[term].scanner());
  }

  Scanner& operator[](std::size_t term) { return *scanners_[term]; }

  /// Whether a match of the term begins in [from, limit).
  bool holds(std::size_t term, std::string_view text, std::size_t from, std::size_t limit) {
    if (terms_[term].facts().matches_every_line) return true;
    scanners_[term]->reset(text, from, limit);
    return !scanners_[term]->next().empty();
  }

  /// Whether one line, with its end if it has one, holds the term. `size` leaves the end out.
  bool line_holds(std::size_t term, std::string_view line, std::size_t size) {
    return holds(term, line, 0, size + 1);
  }

 private:
  const Terms& terms_;
  std::vector<std::shared_ptr<Scanner>> scanners_;
};

/// Tells whether the line of a match satisfies the terms, and tests each line once.
struct InSelectedLine {
  bool operator()(std::string_view text, const Match& match) {
    if (match.begin < next_line) return selected;
    const std::size_t begin = text.substr(0, match.begin).rfind(line_end) + 1;
    const std::size_t end = std::min(text.find(line_end, match.begin), text.size());
    next_line = end + 1;
    selected = true;
    for (std::size_t term = 0; selected && term < terms->size(); ++term)
      selected = scanners->line_holds(term, text.substr(begin, end + 1 - begin), end - begin) !=
                 terms->negated(term);
    return selected;
  }

  const Terms* terms;
  std::shared_ptr<TermScanners> scanners;
  char line_end;
  std::size_t next_line = 0;
  bool selected = false;
};

/// Gives the matches of `terms.shown()` in the lines that satisfy the terms. Its texts must be whole lines.
inline std::unique_ptr<Scanner> make_conditional_scanner(const Terms& terms, char line_end) {
  return filtered(terms.shown().scanner(),
                  InSelectedLine{&terms, std::make_shared<TermScanners>(terms), line_end});
}

}  // namespace dowse::grep
