// One search in progress. It takes an engine's occurrences and makes matches of them, a batch at a time:
// it folds the text, applies the edge rule, maps offsets back, adds the empty pattern and applies the mode.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <dowse/find.hpp>
#include <dowse/finder.hpp>

#include "engine/engine.hpp"
#include "engine/planner.hpp"
#include "text/fold.hpp"

namespace dowse::detail {

/// A cursor serves one thread. Reused from text to text, it keeps its buffers and what it has learned.
class Cursor {
 public:
  explicit Cursor(const Finder& finder);

  /// Turns to the matches of `text` that begin in [from, limit).
  void reset(std::string_view text, std::size_t from = 0, std::size_t limit = npos);

  /// The next matches, or none at the end. They are valid until the next call of `next` or `count`.
  std::span<const Match> next();

  /// Later batches begin at or after `at`.
  void skip_to(std::size_t at) { at_ = at > at_ ? at : at_; }

  /// Takes all remaining matches, and returns their number.
  std::size_t count();

  /// Once `next` has reached the end: where a match could begin at the earliest, had there been no limit.
  [[nodiscard]] std::size_t position() const { return at_; }

  /// See `Engine`.
  [[nodiscard]] std::string engines() const { return engine_ ? engine_->methods() : "none"; }
  [[nodiscard]] std::uint64_t work() const { return work_ + (engine_ ? engine_->work() : 0); }

 private:
  // Each of these puts the occurrences from `at_` on into `batch_`, and returns how far it got.
  std::size_t find_occurrences();
  std::size_t scan_folded(std::size_t to);
  std::size_t scan(std::string_view text, std::size_t from, std::size_t to);

  void add_empty_matches(std::size_t to);
  void drop_overlaps();

  Finder finder_;
  const Plan* plan_;
  std::unique_ptr<Engine> engine_;
  std::string_view text_;
  std::size_t at_ = 0;
  std::size_t limit_ = 0;
  std::vector<Match> batch_;
  std::vector<Match> spare_;
  planner::Ramp blocks_;
  FoldedText folded_;
  std::size_t folded_offset_ = 0;  // where in the text `folded_` begins
  std::size_t folded_limit_ = 0;   // it decides the positions before this
  std::uint64_t work_ = 0;
};

}  // namespace dowse::detail
