// Chooses how the patterns are searched for, under the flags that say how they match.
#pragma once

#include <algorithm>
#include <memory>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

#include <dowse/finder.hpp>

#include "engine/search/record_cursor.hpp"
#include "engine/search/search.hpp"
#include "engine/textbook/textbook_engine.hpp"
#include "text/utf8.hpp"
#include "tools/grep/match/line_set.hpp"
#include "tools/grep/match/merged_scanner.hpp"
#include "tools/grep/match/patterns.hpp"
#include "tools/grep/match/scanner.hpp"
#include "tools/grep/settings.hpp"

namespace dowse::grep {

/// Gives every match.
class CursorScanner final : public Scanner {
 public:
  explicit CursorScanner(const Finder& finder) : cursor_(finder) {}

  void reset(std::string_view text, std::size_t from, std::size_t limit) override {
    cursor_.reset(text, from, limit);
  }
  std::span<const Match> next() override { return cursor_.next(); }
  [[nodiscard]] std::string engines() const override { return cursor_.engines(); }

 private:
  detail::Cursor cursor_;
};

/// Gives an empty match in each line that has a match. With a dense list, that spares most of each line.
class LineScanner final : public Scanner {
 public:
  LineScanner(const Finder& finder, const LineEnding& ending)
      : records_(finder, ending.line_end), line_end_(ending.line_end), nul_ends_lines_(ending.nul_too) {}

  void reset(std::string_view text, std::size_t from, std::size_t limit) override {
    records_.reset(text_ = text, checked_ = from, limit_ = limit);
    by_line_ = true;
  }

  std::span<const Match> next() override {
    if (!by_line_) return records_.all_matches().next();
    found_.clear();
    for (const std::size_t position : records_.next()) found_.push_back({position, position, 0});
    if (found_.empty() || !nul_ends_lines_) return found_;
    // A NUL makes several lines of one record, so from there on every match is needed.
    const std::size_t from =
        std::exchange(checked_, std::min(text_.find(line_end_, found_.back().begin), text_.size()));
    by_line_ = text_.substr(from, checked_ - from).find('\0') == npos;
    if (by_line_) return found_;
    records_.all_matches().reset(text_, from, limit_);
    return records_.all_matches().next();
  }

  [[nodiscard]] std::string engines() const override { return records_.engines(); }

 private:
  detail::RecordCursor records_;
  char line_end_;
  bool nul_ends_lines_;
  bool by_line_ = false;
  std::string_view text_;
  std::size_t checked_ = 0;  // The text before this position has no NUL.
  std::size_t limit_ = 0;
  std::vector<Match> found_;
};

/// For fewer patterns, finding their occurrences is quicker than visiting every line.
inline constexpr std::size_t min_for_line_set = 4;

/// The test of -x. No pattern holds a line end, so one that fills a line is always the longest match there.
struct FillsLine {
  LineEnding ending;
  bool ignores_spacing;

  bool operator()(std::string_view text, Match match) const {
    if (ignores_spacing) {
      match.begin = detail::before_invisible(text, match.begin, detail::Spacing::within_lines);
      match.end = detail::after_invisible(text, match.end);
    }
    if (match.begin > 0 && !ending.is_end(text[match.begin - 1])) return false;
    if (match.end == text.size()) return match.begin < match.end;
    return ending.is_end(text[match.end]) || (ending.crlf && text.substr(match.end, 2) == "\r\n");
  }
};

/// Under -w the empty pattern would otherwise match inside a dash or a quotation mark.
inline bool is_between_characters(std::string_view text, const Match& match) {
  return match.begin < match.end || match.begin == text.size() ||
         detail::character_start(text, match.begin) == match.begin;
}

inline LineEnding line_ending(const Settings& settings) {
  if (settings.has_fields()) return {settings.string_end, false, false};
  return {settings.line_end, settings.detects_binary() && !settings.by_occurrence(), settings.crlf};
}

/// Threads share one query, and each makes scanners of its own.
class Query {
 public:
  /// Unless the output `shows_matches` within lines, scanners may give any position of a matching line in
  /// place of its matches.
  Query(const Settings& settings, PreparedPatterns patterns, bool shows_matches)
      : settings_(settings),
        facts_(patterns.facts),
        given_(std::move(patterns.given)),
        forms_(std::move(patterns.forms)),
        options_(options_for(settings)) {
    detail::PatternList& list = patterns.searched.patterns;
    if (settings.whole_lines && !settings.overlapping && !settings.algorithm && !settings.rewrites() &&
        settings.table_flags == 0 && options_.duplicates == Duplicates::first &&
        (facts_.has_empty || list.size() >= min_for_line_set)) {
      lookahead_ =
          line_set_.emplace(std::move(list), options_.ignore_case, line_ending(settings)).max_lookahead();
    } else {
      lines_only_ = !shows_matches && !settings.by_occurrence() && !settings.whole_lines &&
                    !settings.algorithm && !facts_.has_empty && !settings.crosses_lines && list.size() > 1;
      const detail::Plan::OtherEngine engine =
          settings.algorithm ? detail::textbook_engine(*settings.algorithm) : nullptr;
      const bool keeps_lines = line_ending(settings).line_end == '\n' && !settings.crosses_lines;
      const detail::Spacing spacing = keeps_lines ? detail::Spacing::within_lines : detail::Spacing::ignored;
      const auto compile = [&](FormList& forms) {
        return FormFinder{detail::Plan::make_finder(std::move(forms.patterns), options_, {}, engine, spacing),
                          std::move(forms.ids)};
      };
      lookahead_ = detail::Plan::of(plain_.emplace(compile(patterns.searched)).finder).lookahead();
      if (!patterns.converted.ids.empty()) {
        // A character is at most twice as long in UTF-16 as in UTF-8.
        const Finder& finder = utf16_.emplace(compile(patterns.converted)).finder;
        lookahead_ = std::max(lookahead_, 2 * detail::Plan::of(finder).lookahead());
      }
      if (!patterns.signatures.empty()) {
        const Signatures& signatures = signatures_.emplace(std::move(patterns.signatures), engine);
        lookahead_ = std::max(lookahead_, signatures.max_lookahead());
        facts_.matches_zeros |= signatures.matches_run_of('\0');
      }
      // The hints search for `patterns()`, which are folded if any row of a table ignores case.
      options_.ignore_case = plan().options().ignore_case;
    }
    lookahead_ = lookahead_ * (settings.ignores_spacing() ? usual_step : 1) + line_end_size;
  }

  Query(const Query&) = delete;
  Query& operator=(const Query&) = delete;

  [[nodiscard]] std::unique_ptr<Scanner> make_scanner() const {
    if (line_set_) return std::make_unique<LineSetScanner>(*line_set_);
    if (utf16_ || signatures_)
      return std::make_unique<MergedScanner>(*plain_, utf16_, signatures_, lookahead_);
    if (lines_only_) return std::make_unique<LineScanner>(plain_->finder, line_ending(settings_));
    std::unique_ptr<Scanner> all = std::make_unique<CursorScanner>(plain_->finder);
    if (settings_.whole_lines)
      return filtered(std::move(all), FillsLine{line_ending(settings_), settings_.ignores_spacing()});
    if (facts_.has_empty && !facts_.matches_every_line && settings_.unicode)
      return filtered(std::move(all), is_between_characters);
    return all;
  }

  /// A new scanner for a thread's whole run. The query keeps hold of it, to ask for its engines.
  [[nodiscard]] std::shared_ptr<Scanner> scanner() const {
    const std::lock_guard lock(mutex_);
    return scanners_.emplace_back(make_scanner());
  }
  /// For --stats, once the threads have ended: the engines that those scanners have used, each after a comma.
  [[nodiscard]] std::string engines() const {
    std::string names;
    for (const auto& scanner : scanners_)
      names += ", " + (facts_.only_byte ? "byte masks" : scanner->engines());
    return names;
  }

  /// The most bytes before a match that decide it.
  [[nodiscard]] std::size_t max_lookbehind() const {
    return settings_.ignores_spacing() ? plan().max_lookbehind() + detail::longest_character
                                       : detail::Plan::lookbehind;
  }
  /// The most bytes, from a match's begin, that decide it. Under --ignore-spacing that bound is megabytes, so
  /// this is what ordinary text needs.
  [[nodiscard]] std::size_t lookahead() const { return lookahead_; }
  /// Where the bytes end that decide the matches which begin up to `at`. That is past the end of `text` if it
  /// lacks some.
  [[nodiscard]] std::size_t context_end(std::string_view text, std::size_t at) const {
    return settings_.ignores_spacing() ? plan().context_end(text, at + 1) + line_end_size : at + lookahead_;
  }

  [[nodiscard]] const PatternFacts& facts() const { return facts_; }
  [[nodiscard]] const Options& options() const { return options_; }

  /// What is searched for, perhaps folded and normalised.
  [[nodiscard]] const detail::PatternList& patterns() const {
    return line_set_ ? line_set_->patterns() : plan().patterns();
  }

  /// Where occurrences are searched: the patterns as typed, the label of each, and the form that `match` is
  /// of.
  [[nodiscard]] const detail::PatternList& typed() const {
    return given_.typed.size() > 0 ? given_.typed : patterns();
  }
  [[nodiscard]] std::string_view label(std::size_t pattern) const { return given_.annotation(pattern).label; }
  [[nodiscard]] Form form_of(const Match& match) const {
    return forms_.empty() ? Form{static_cast<std::uint32_t>(match.pattern), false} : forms_[match.pattern];
  }

 private:
  // -x looks this far past a match, for a CRLF.
  static constexpr std::size_t line_end_size = 2;
  // The bytes that a visible character and the spacing before it seldom exceed, on average.
  static constexpr std::size_t usual_step = 2;

  [[nodiscard]] const detail::Plan& plan() const { return detail::Plan::of(plain_->finder); }

  const Settings& settings_;
  PatternFacts facts_;
  Patterns given_;
  std::vector<Form> forms_;
  Options options_;
  std::optional<FormFinder> plain_;
  std::optional<FormFinder> utf16_;
  std::optional<Signatures> signatures_;
  std::optional<LineSet> line_set_;
  std::size_t lookahead_ = 0;
  bool lines_only_ = false;  // Whether it only matters which lines have a match of a list.
  mutable std::mutex mutex_;
  mutable std::vector<std::shared_ptr<Scanner>> scanners_;
};

}  // namespace dowse::grep
