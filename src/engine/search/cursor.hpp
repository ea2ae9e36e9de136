// One search of a long text in progress. It folds or normalises the text a block at a time, asks its engine
// for occurrences, and makes matches of them (match_rules.hpp), a batch at a time.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include <dowse/find.hpp>
#include <dowse/finder.hpp>

#include "engine/core/engine.hpp"
#include "engine/tuning/blocks.hpp"
#include "text/fold.hpp"
#include "text/normalize.hpp"

namespace dowse::detail {

/// A cursor serves one thread. Reused from text to text, it keeps its buffers and what it has learned.
class Cursor {
 public:
  explicit Cursor(const Finder& finder);

  /// Turns to the matches of `text` that begin in [from, limit).
  void reset(std::string_view text, std::size_t from = 0, std::size_t limit = npos);

  /// The next matches, or none at the end. They are valid until the next call of `next` or `count`. The
  /// search stops soon after it has `wanted`.
  std::span<const Match> next(std::size_t wanted = npos);

  /// Later batches begin at or after `at`.
  void skip_to(std::size_t at) { at_ = at > at_ ? at : at_; }

  /// Takes all remaining matches, and returns their number.
  std::size_t count();

  /// Once `next` has reached the end: where a match could begin at the earliest, had there been no limit.
  [[nodiscard]] std::size_t position() const { return at_; }

  /// See `Engine`.
  [[nodiscard]] std::string engines() const { return engine_ ? engine_->engine_names() : "none"; }
  [[nodiscard]] std::uint64_t work() const { return work_ + (engine_ ? engine_->work() : 0); }

 private:
  struct Release {
    void operator()(Match* storage) const { ::operator delete(storage); }
  };

  // As `Engine::scan`: in the caller's text, and in the bytes that the engine has.
  std::size_t scan(std::size_t from, std::size_t to, Batch& found);
  std::size_t scan_bytes(std::string_view text, std::size_t from, std::size_t to, Batch& found);
  void fold_from(std::size_t from);
  std::size_t count_batches();
  [[nodiscard]] const OffsetMap<HeapStorage>& offsets() const;

  Finder finder_;
  const Plan* plan_;
  std::unique_ptr<Engine> engine_;
  std::string_view text_;
  std::size_t at_ = 0;
  std::size_t limit_ = 0;
  std::size_t wanted_;
  std::size_t capacity_;
  std::unique_ptr<Match, Release> storage_;  // not a vector, which would take time to clear
  tuning::BlockSizes blocks_;
  FoldedText folded_;
  NormalizedText normalized_;
  std::string_view block_;  // the text of one of those two
  NormalizedEdges edges_;
  std::size_t folded_offset_ = 0;  // where in the text `block_` begins
  std::size_t folded_limit_ = 0;   // it decides the positions before this
  std::uint64_t work_ = 0;
};

}  // namespace dowse::detail
