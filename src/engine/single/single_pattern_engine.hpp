// The engine for one pattern. It is a prefilter with verification, as in Rust's memchr, in three layers:
//
//   q-gram sampler       rules out whole ranges, reading a few bytes of each; for long patterns
//   rare-byte prefilter  rules out positions in what is left, a vector at a time
//   verifier             compares the pattern at each candidate; by Two-Way, once that has cost too much
//
// To find a sentence in a book, the sampler reads 8 bytes of every 50, and leaves a range here and there; the
// prefilter finds no "q" with a "z" after it in most of those ranges; and the verifier sees little but true
// matches. Where memchr fixes its two bytes and gives its prefilter up for good, each layer here measures the
// text and adapts.
//
// Invariant: every position before `next_` is decided, and `next_` never goes back. The first two layers cost
// a constant for each position, and the verifier O(text + pattern) in all. The engine needs no heap.
//
// A pattern that is one byte repeated defeats all three layers, and has kernels of its own (simd/runs.hpp).
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include <dowse/find.hpp>

#include "engine/core/engine.hpp"
#include "engine/single/qgram_sampler.hpp"
#include "engine/single/rare_byte_prefilter.hpp"
#include "engine/single/verifier.hpp"
#include "simd/runs.hpp"

namespace dowse::detail {

/// Whether two occurrences of `pattern` can overlap. The time is quadratic, so this is for short patterns
/// only.
bool may_overlap_itself(std::string_view pattern);

class SinglePatternEngine final : public Engine {
 public:
  /// `pattern` is not empty, outlives the scan, and is reported as `id`.
  SinglePatternEngine(std::string_view pattern, bool overlapping, std::size_t id = 0,
                      const Overrides& overrides = {});

  void start(std::string_view text) override;
  std::size_t scan(std::size_t from, std::size_t to, MatchBuffer& found) override;
  bool count(std::size_t from, std::size_t to, std::size_t& matches) override;
  [[nodiscard]] std::uint64_t work() const override { return filtered_ + verifier_.work(); }
  [[nodiscard]] std::string engine_names() const override;

  /// The first and the last occurrence that begins in [from, to), or `npos`.
  std::size_t first(std::size_t from, std::size_t to);
  std::size_t last(std::size_t from, std::size_t to);

 private:
  // Takes the occurrences that the engine finds, until it has no `room` left.
  struct Sink {
    std::size_t room = npos;
    MatchBuffer* found = nullptr;  // Unless this is null, the occurrences are added to it.
    bool only_counts = false;      // If so, the engine may take occurrences off the room in bulk.
    std::size_t last = npos;       // the last occurrence that was reported
  };

  // Each of these functions returns once `sink` is full.
  void run(std::size_t from, std::size_t to, Sink& sink);
  void skip(std::size_t to, Sink& sink);
  void find_long_runs(Sink& sink);
  void probe(std::size_t from, std::size_t to, Sink& sink);
  void take(const simd::Hit& hit, Sink& sink);
  void decide(simd::Hit hit, Sink& sink);
  void verify(std::size_t position, Sink& sink);
  void report(std::size_t position, Sink& sink) const;

  [[nodiscard]] bool measures_runs();
  [[nodiscard]] simd::Run as_run() const { return {simd::bytes_of(pattern_)[0], pattern_.size()}; }
  [[nodiscard]] std::uint64_t undecided(const simd::Hit& hit) const;
  /// The least distance from one occurrence to the next that is reported.
  [[nodiscard]] std::size_t step() const { return overlapping_ ? 1 : pattern_.size(); }

  std::string_view pattern_;
  std::string_view text_;
  std::size_t id_;
  bool overlapping_;
  bool is_run_;  // the pattern is one byte repeated, more often than the probes can cover
  bool measuring_runs_ = false;
  std::size_t run_end_ = 0;  // where the last occurrence of a long run ends
  std::size_t next_ = 0;     // every position before this is decided
  std::size_t end_ = 0;      // the positions from this on are not asked for
  std::uint64_t filtered_ = 0;
  BlockSizes matches_wanted_;  // how many matches each call of `scan` returns
  RareBytePrefilter probes_;
  Verifier verifier_;
  QGramSampler sampler_;
};

// The engine for one pattern in a short text. Preparing `SinglePatternEngine` takes longer than searching a
// line, so the first few occurrences come from `dowse::find`, which needs no preparation.

class QuickFindEngine final : public Engine {
 public:
  /// The arguments are those of `SinglePatternEngine`.
  QuickFindEngine(std::string_view pattern, bool overlapping, std::size_t id, const Overrides& overrides)
      : pattern_(pattern), overlapping_(overlapping), id_(id), overrides_(overrides) {}

  void start(std::string_view text) override { text_ = text; }

  std::size_t scan(std::size_t from, std::size_t to, MatchBuffer& found) override {
    while (finds_ < max_finds) {
      if (found.full() || from >= to) return std::min(from, to);
      ++finds_;
      const std::size_t begin = find(text_, pattern_, from);
      work_ += std::min(begin, text_.size()) - from + pattern_.size();
      if (begin >= to) return to;
      found.push_back({begin, begin + pattern_.size(), id_});
      from = overlapping_ ? begin + 1 : found.back().end;
    }
    return from < to && !found.full() ? scan_prepared(from, to, found) : std::min(from, to);
  }

  [[nodiscard]] std::uint64_t work() const override { return work_; }
  [[nodiscard]] std::string engine_names() const override { return "quick find"; }

 private:
  // After this many calls of `find`, the prepared engine pays for its start, and keeps the search linear.
  static constexpr std::size_t max_finds = 4;

  // The prepared engine is large, so it lives only while it fills one buffer. It fills the whole buffer,
  // since the boundary rule may drop what it finds.
  [[gnu::noinline]] std::size_t scan_prepared(std::size_t from, std::size_t to, MatchBuffer& found) {
    SinglePatternEngine engine(pattern_, overlapping_, id_, overrides_);
    engine.start(text_);
    while (from < to && found.room() > 0) {
      MatchBuffer rest(found.end(), found.room(), found.room());
      from = engine.scan(from, to, rest);
      found.set_end(rest.end());
    }
    work_ += engine.work();
    return from;
  }

  std::string_view pattern_;
  bool overlapping_;
  std::size_t id_;
  const Overrides& overrides_;
  std::string_view text_;
  std::size_t finds_ = 0;
  std::uint64_t work_ = 0;
};

}  // namespace dowse::detail
