// What the searches see of the patterns: a source of matches, whichever way they are found.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <dowse/match.hpp>

namespace dowse::grep {

/// One thread's search for matches, reused from text to text.
class Scanner {
 public:
  virtual ~Scanner() = default;

  /// Starts on the matches of `text` that begin in [from, limit). The other bytes are their surroundings.
  virtual void reset(std::string_view text, std::size_t from, std::size_t limit) = 0;

  /// The next matches, in order and valid until the next call; none at the end.
  virtual std::span<const Match> next() = 0;

  /// For --stats.
  [[nodiscard]] virtual std::string engines() const = 0;

  /// Calls `on_match` with each remaining match, until it returns false. Returns whether it never did.
  template <class OnMatch>
  bool for_each(OnMatch on_match) {
    for (auto batch = next(); !batch.empty(); batch = next()) {
      for (const Match& match : batch) {
        if (!on_match(match)) return false;
      }
    }
    return true;
  }
};

/// Passes on those of another scanner's matches for which `keep(text, match)` holds. For each text,
/// `keep` starts from a copy of the one that was given, so it may remember what it has seen of that text.
template <class Keep>
class FilteredScanner final : public Scanner {
 public:
  FilteredScanner(std::shared_ptr<Scanner> source, Keep keep)
      : source_(std::move(source)), fresh_keep_(keep), keep_(keep) {}

  void reset(std::string_view text, std::size_t from, std::size_t limit) override {
    source_->reset(text_ = text, from, limit);
    keep_ = fresh_keep_;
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
  std::shared_ptr<Scanner> source_;
  Keep fresh_keep_;
  Keep keep_;
  std::string_view text_;
  std::vector<Match> kept_;
};

template <class Keep>
std::unique_ptr<Scanner> filtered(std::shared_ptr<Scanner> source, Keep keep) {
  return std::make_unique<FilteredScanner<Keep>>(std::move(source), keep);
}

}  // namespace dowse::grep
