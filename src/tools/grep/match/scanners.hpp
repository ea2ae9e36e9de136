// Scanners over a `Finder`.
#pragma once

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include "engine/search/cursor.hpp"
#include "engine/search/record_cursor.hpp"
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
  LineScanner(const Finder& finder, const Settings& settings)
      : records_(finder, settings.line_end),
        line_end_(settings.line_end),
        nul_ends_lines_(settings.detects_binary()) {}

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

/// Passes on those of another scanner's matches for which `keep(text, match)` holds.
template <class Keep>
class FilteredScanner final : public Scanner {
 public:
  FilteredScanner(std::unique_ptr<Scanner> source, Keep keep) : source_(std::move(source)), keep_(keep) {}

  void reset(std::string_view text, std::size_t from, std::size_t limit) override {
    source_->reset(text_ = text, from, limit);
  }

  std::span<const Match> next() override {
    for (kept_.clear(); kept_.empty();) {
      const std::span<const Match> batch = source_->next();
      if (batch.empty()) break;
      for (const Match& match : batch) {
        if (keep_(text_, match)) kept_.push_back(match);
      }
    }
    return kept_;
  }

  [[nodiscard]] std::string engines() const override { return source_->engines(); }

 private:
  std::unique_ptr<Scanner> source_;
  Keep keep_;
  std::string_view text_;
  std::vector<Match> kept_;
};

template <class Keep>
std::unique_ptr<Scanner> filtered(std::unique_ptr<Scanner> source, Keep keep) {
  return std::make_unique<FilteredScanner<Keep>>(std::move(source), keep);
}

}  // namespace dowse::grep
