// Rules out whole windows of positions for one long pattern by sampling the text, with the q-gram table of
// simd/pattern_qgrams.hpp or the word table of simd/sampling.hpp. It builds a table only once the text is
// long enough to pay for one, and tracks the cycles that sampling saves over the rare-byte prefilter. Where
// it loses, as when pattern and text repeat themselves, it backs off: it leaves a stretch to the prefilter,
// twice as long each time, and then tries again.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "engine/core/overrides.hpp"
#include "simd/pattern_qgrams.hpp"
#include "simd/sampling.hpp"

namespace dowse::detail {

enum class Sampling { none, words, qgrams };

class QGramSampler {
 public:
  static constexpr std::size_t max_windows = 16;

  /// The positions in [from, reached) that are left.
  struct Windows {
    std::size_t from;
    std::size_t reached;
    std::span<const simd::Range> ranges;
    std::size_t rechecked;  ///< Samples that took a second look.
  };

  QGramSampler(std::string_view pattern, const Overrides& overrides);
  QGramSampler(const QGramSampler&) = delete;
  QGramSampler& operator=(const QGramSampler&) = delete;

  /// How many of the positions [from, to) the probes should take before the next `skip`. `horizon` is how
  /// much text the search is likely to see in all, which decides how large a table pays.
  std::size_t pause(const simd::Byte* text, std::size_t from, std::size_t to, std::size_t horizon);

  /// Takes at least one step, and stops once it has `wanted` windows. `pause` has just returned 0.
  Windows skip(const simd::Byte* text, std::size_t from, std::size_t to, std::size_t wanted);

  /// Settles the account for a `skip` whose windows held this many matches.
  void skipped(const Windows& windows, std::size_t matches);

  /// Notes that `probes` probes took `bytes` on their own.
  void probed(std::size_t bytes, std::size_t probes);

  /// The kind of sampling that has been used, if any.
  [[nodiscard]] Sampling used() const { return step_ == 0 ? Sampling::none : kind_; }

 private:
  // Sampling may run this many cycles behind the probes before it rests, and banks at most this many.
  static constexpr float sampling_credit = 600;
  static constexpr float max_sampling_credit = 4000;
  // A rest doubles each time, in bytes.
  static constexpr std::size_t shortest_backoff = 1 << 13;
  static constexpr std::size_t longest_backoff = 1 << 20;

  bool prepare(std::size_t horizon);
  Windows skip_by_words(const simd::Byte* text, std::size_t from, std::size_t to, std::size_t wanted);
  [[nodiscard]] float saving(std::size_t step) const;
  void back_off();

  std::string_view pattern_;
  Sampling kind_;
  bool forced_;
  std::size_t step_ = 0;  // positions between tests; 0 until a table is built
  bool long_qgrams_ = false;
  std::size_t words_offset_ = 0;  // where in the pattern the word table's words begin
  std::size_t probes_;            // that the prefilter is taken to need
  float credit_ = sampling_credit;
  std::size_t backoff_ = 0;
  std::size_t next_backoff_ = shortest_backoff;
  // These are filled when first needed, so that a short search does not pay for clearing them.
  simd::WordTable words_;
  simd::FingerprintTable fingerprints_;
  simd::QGramTable qgrams_;
  std::array<simd::Range, max_windows + simd::spare_ranges> ranges_;
};

}  // namespace dowse::detail
