// The engine for one pattern. It is a prefilter with verification, as in Rust's memchr, in three layers:
//
//   q-gram sampler       rules out whole windows, reading a few bytes of each; for long patterns
//   rare-byte prefilter  rules out positions in what is left, a vector at a time
//   verifier             compares the pattern at each candidate; by Two-Way, once that has cost too much
//
// To find a sentence in a book, the sampler reads 8 bytes of every 50, and leaves a window here and there;
// the prefilter finds no "q" with a "z" after it in most of those; and the verifier sees little but true
// matches. Where memchr fixes its two bytes and gives its prefilter up for good, each layer here measures the
// text and adapts.
//
// Invariant: every position before `next_` is decided, and `next_` never goes back. The first two layers cost
// a constant for each position, and the verifier O(text + pattern) in all. It needs no heap.
//
// A pattern that is one byte repeated defeats all three layers, and has kernels of its own (simd/runs.hpp).
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "engine/core/block_sizes.hpp"
#include "engine/core/engine.hpp"
#include "engine/single/qgram_sampler.hpp"
#include "engine/single/rare_byte_prefilter.hpp"
#include "engine/single/verifier.hpp"
#include "simd/runs.hpp"

namespace dowse::detail {

/// Whether two occurrences of `pattern` can overlap. For short patterns: the time is quadratic.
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
  // Each of these returns once `sink` is full. A sink takes occurrences: see the source file.
  template <class Sink>
  void run(std::size_t from, std::size_t to, Sink& sink);
  template <class Sink>
  void skip(std::size_t to, Sink& sink);
  template <class Sink>
  void find_long_runs(Sink& sink);
  template <class Sink>
  void probe(std::size_t from, std::size_t to, Sink& sink);
  template <class Sink>
  void take(const simd::Hit& hit, Sink& sink);
  template <class Sink>
  void decide(simd::Hit hit, Sink& sink);
  template <class Sink>
  void verify(std::size_t position, Sink& sink);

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
  BlockSizes batch_;  // of matches
  RareBytePrefilter probes_;
  Verifier verifier_;
  QGramSampler sampler_;
};

}  // namespace dowse::detail
