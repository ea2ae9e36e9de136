// Rules out whole ranges of positions for one long pattern by sampling the text, with the word table or the
// q-gram table of simd/sampling.hpp. The sampler builds a table only once the text is long enough to pay for
// one, and tracks the cycles that sampling saves over the rare-byte prefilter. Where sampling loses, as when
// pattern and text repeat themselves, the sampler backs off: it leaves a part of the text to the prefilter,
// twice as long each time, and then tries again.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "engine/core/pattern_set.hpp"
#include "engine/single/rare_byte_prefilter.hpp"
#include "simd/sampling.hpp"

namespace dowse::detail {

enum class Sampling { none, words, qgrams };

class QGramSampler {
 public:
  static constexpr std::size_t max_ranges = 16;

  /// The ranges of [from, reached) that sampling could not rule out.
  struct Remainder {
    std::size_t from;
    std::size_t reached;
    std::span<const simd::Range> ranges;
    std::size_t rechecked;  ///< The samples whose neighbours had to be read.
  };

  QGramSampler(std::string_view pattern, const Overrides& overrides)
      : pattern_(pattern),
        kind_(sampling_for(pattern.size(), overrides)),
        forced_(overrides.always_sample()),
        probes_(presumed_probes()) {}

  QGramSampler(const QGramSampler&) = delete;
  QGramSampler& operator=(const QGramSampler&) = delete;

  /// How many of the positions [from, to) the probes should take before the next `sample`. `expected_bytes`
  /// is how much text the search is likely to see in all, which decides how large a table pays.
  [[gnu::noinline]] std::size_t positions_to_probe(const simd::Byte* text, std::size_t from, std::size_t to,
                                                   std::size_t expected_bytes) {
    const std::size_t all = to - from;
    if (backoff_ > 0) return std::min(backoff_, all);
    if (kind_ == Sampling::none || (expected_bytes < shortest_sampled_text && !forced_)) return all;
    if (!prepare(expected_bytes)) {
      back_off();
      return std::min(backoff_, all);
    }
    if (all < step_) return all;
    // The probes take the few positions that align the words.
    return kind_ == Sampling::words
               ? -reinterpret_cast<std::uintptr_t>(text + words_offset_ + from + 7) % simd::block
               : 0;
  }

  /// Samples at least one step, and stops once it has `wanted` ranges. `positions_to_probe` has just returned
  /// 0.
  [[gnu::noinline]] Remainder sample(const simd::Byte* text, std::size_t from, std::size_t to,
                                     std::size_t wanted) {
    wanted = std::min(wanted, max_ranges);
    const simd::SampleProgress done =
        kind_ == Sampling::words
            ? simd::sample_words(words_, text + words_offset_, from, to, ranges_.data(), wanted)
            : simd::sample_qgrams(qgrams_, text, from, to, ranges_.data(), wanted);
    // Ranges that touch are joined, so that the probes cross a repetitive part of the text in one call.
    std::size_t count = 0;
    for (const simd::Range range : std::span(ranges_.data(), done.ranges)) {
      if (count > 0 && ranges_[count - 1].end == range.begin) {
        ranges_[count - 1].end = range.end;
      } else {
        ranges_[count++] = range;
      }
    }
    return {from, done.reached, {ranges_.data(), count}, done.rechecked};
  }

  /// Records the cycles that a call of `sample` saved or lost, given the number of `matches` that its ranges
  /// held.
  void sampled(const Remainder& remainder, std::size_t matches) {
    const auto count = static_cast<float>(remainder.ranges.size());
    std::size_t left = 0;
    for (const simd::Range range : remainder.ranges) left += range.end - range.begin;
    // The probes would have stopped for the matches too, though at about half the cost.
    const float interruptions = count - std::min(count, static_cast<float>(matches)) / 2;
    credit_ += static_cast<float>(remainder.reached - remainder.from) * saving(step_) -
               interruptions * range_cost - static_cast<float>(remainder.rechecked) * recheck_cost -
               static_cast<float>(left) * probe_cost(probes_);
    if (kind_ == Sampling::qgrams && !long_qgrams_ &&
        wants_long_qgrams(pattern_.size(), (remainder.reached - remainder.from) / step_,
                          remainder.rechecked)) {
      long_qgrams_ = true;
      credit_ = sampling_credit;
    }
    if (credit_ >= max_sampling_credit) {
      credit_ = max_sampling_credit;
      next_backoff_ = shortest_backoff;
    } else if (credit_ < 0 && !forced_) {
      back_off();
    }
  }

  /// Records that the prefilter, with `probes` probes, searched `bytes` without sampling.
  void probed(std::size_t bytes, std::size_t probes) {
    if (backoff_ == 0) return;
    backoff_ -= std::min(backoff_, bytes);
    probes_ = probes;
  }

  /// The kind of sampling that has been used, if any.
  [[nodiscard]] Sampling used() const { return step_ == 0 ? Sampling::none : kind_; }

 private:
  // Costs are in CPU cycles, measured on Zen 5 for AVX-512 and on Zen 3 for AVX2. Only their ratios matter.

  // Cycles to look up one q-gram, and to look up its two neighbours if it is found.
  static constexpr float qgram_cost = 2.2F;
  static constexpr float recheck_cost = 8;
  // Cycles to stop and search a range that a sample could not rule out.
  static constexpr float range_cost = 40;
  // A text that is shorter than this does not pay for a table.
  static constexpr std::size_t shortest_sampled_text = 4096;
  static constexpr std::size_t longest_stride = 2047;

  // Cycles a byte that the prefilter costs with `probes` probes, on the instruction set in use.
  static float probe_cost(std::size_t probes) {
    constexpr float cache_limit = 1.9F;       // cycles for the L2 cache to deliver a block
    constexpr float false_candidates = 0.3F;  // cycles for false candidates too rare to add a probe for
    return (std::max(cache_limit, 0.8F * simd::vectors_a_block() * static_cast<float>(probes)) +
            false_candidates) /
           64;
  }

  // Cycles a byte for the word table.
  static float word_table_cost() { return (simd::has_avx512() ? 2.0F : 4.3F) / 64; }

  // The number of probes that a pattern is assumed to need, until the prefilter has run on its own.
  static std::size_t presumed_probes() {
    // Without AVX-512, q-grams at short strides are quicker only than many probes. So few are assumed there,
    // and the prefilter runs first to show how many it needs.
    return simd::has_avx512() ? 4 : RareBytePrefilter::first_probes;
  }

  static Sampling sampling_for(std::size_t pattern_size, const Overrides& overrides) {
    if (overrides.method != Overrides::Method::planned && !overrides.always_sample()) return Sampling::none;
    if (overrides.method == Overrides::Method::qgrams)
      return pattern_size >= 8 ? Sampling::qgrams : Sampling::none;
    // Q-grams overtake a word table only where their stride lets them reach the speed of the caches. Where
    // there is no word table, they compete with the probes, and win much sooner.
    const bool words = simd::has_word_table();
    if (pattern_size >= (simd::has_avx512() ? 64 : words ? 48 : 16)) return Sampling::qgrams;
    return words && pattern_size >= simd::WordTable::pattern_size ? Sampling::words : Sampling::none;
  }

  // Cycles to build a table. A table is built only if it would save more than that.
  static float table_cost(Sampling kind, std::size_t stride) {
    constexpr float clearing = 250;
    constexpr float adding_a_qgram = 2;
    // Fingerprints take dozens of tries to fit. The table for AVX-512 takes only a few, which any text that
    // is sampled repays.
    constexpr float fitting_fingerprints = 800;
    if (kind == Sampling::words) return simd::has_avx512() ? 0 : fitting_fingerprints;
    return clearing + adding_a_qgram * static_cast<float>(stride);
  }

  // The shape that suits a search of about `expected_bytes` bytes.
  static simd::SampleShape qgram_shape(std::size_t pattern_size, std::size_t expected_bytes,
                                       bool long_qgrams) {
    const std::size_t qgram = long_qgrams ? 16 : 8;
    // Adding a q-gram costs as much as taking a sample, so the two should be equally many.
    const auto balanced = static_cast<std::size_t>(std::sqrt(static_cast<float>(expected_bytes)));
    const std::size_t stride =
        std::min({pattern_size - qgram + 1, std::max<std::size_t>(balanced, 128), longest_stride});
    // An odd stride spreads the samples over all sets of the caches.
    return {qgram, (stride - 1) | 1};
  }

  // Whether q-grams of 16 bytes should replace those of 8, given that `rechecked` of `samples` needed their
  // neighbours read.
  static bool wants_long_qgrams(std::size_t pattern_size, std::size_t samples, std::size_t rechecked) {
    // Long q-grams agree by chance less often, but cost a third more and shorten the stride.
    constexpr std::size_t shortest_pattern = 48;
    constexpr std::size_t min_samples = 16;
    return pattern_size >= shortest_pattern && samples >= min_samples && 2 * rechecked > samples;
  }

  // The offset of the pattern's substring of `size` bytes that is likely to be the rarest in a text.
  static std::size_t rarest_substring(std::string_view pattern, std::size_t size) {
    const auto score = [&](std::size_t at) -> int {
      return frequency_rank[static_cast<unsigned char>(pattern[at])];
    };
    std::size_t best = 0;
    int excess = 0;  // how much commoner the substring at `begin` is than the best one
    for (std::size_t begin = 1; begin + size <= pattern.size(); ++begin) {
      excess += score(begin + size - 1) - score(begin - 1);
      if (excess >= 0) continue;
      best = begin;
      excess = 0;
    }
    return best;
  }

  // Sampling may fall `sampling_credit` cycles behind the probes before it backs off. The cycles that it
  // saves add to that credit, up to `max_sampling_credit`.
  static constexpr float sampling_credit = 600;
  static constexpr float max_sampling_credit = 4000;
  // The number of bytes that a back-off lasts doubles each time, within these limits.
  static constexpr std::size_t shortest_backoff = 1 << 13;
  static constexpr std::size_t longest_backoff = 1 << 20;

  // Builds a table, or a better one, if that pays. Returns whether sampling is now worth a try.
  [[gnu::noinline]] bool prepare(std::size_t expected_bytes) {
    const bool words = kind_ == Sampling::words;
    const simd::SampleShape shape = words ? simd::SampleShape{8, simd::WordTable::step}
                                          : qgram_shape(pattern_.size(), expected_bytes, long_qgrams_);
    if (step_ != 0 && (words || (shape.stride <= step_ + step_ / 2 && shape.qgram == qgrams_.q)))
      return forced_ || saving(step_) > 0;
    if (!forced_ &&
        saving(shape.stride) * static_cast<float>(expected_bytes) <= table_cost(kind_, shape.stride))
      return false;
    if (words) {
      words_offset_ = rarest_substring(pattern_, simd::WordTable::pattern_size);
      if (!words_.build(simd::bytes_of(pattern_) + words_offset_)) {
        kind_ = Sampling::none;
        return false;
      }
    } else {
      qgrams_.build(simd::bytes_of(pattern_), shape.qgram, shape.stride);
    }
    step_ = shape.stride;
    return true;
  }

  // Cycles a byte that sampling saves where it rules everything out.
  [[nodiscard]] float saving(std::size_t step) const {
    const float own = kind_ == Sampling::words ? word_table_cost() : qgram_cost / static_cast<float>(step);
    return probe_cost(probes_) - own;
  }

  void back_off() {
    backoff_ = next_backoff_;
    next_backoff_ = std::min(2 * next_backoff_, longest_backoff);
    credit_ = 0;
  }

  std::string_view pattern_;
  Sampling kind_;
  bool forced_;
  std::size_t step_ = 0;  // positions between tests; 0 until a table is built
  bool long_qgrams_ = false;
  std::size_t words_offset_ = 0;  // where in the pattern the word table's words begin
  std::size_t probes_;            // the probes that the prefilter is assumed to need
  float credit_ = sampling_credit;
  std::size_t backoff_ = 0;
  std::size_t next_backoff_ = shortest_backoff;
  // The tables are filled when first needed, so that a short search does not pay for clearing them.
  simd::WordTable words_;
  simd::QGramTable qgrams_;
  std::array<simd::Range, max_ranges + simd::spare_ranges> ranges_;
};

}  // namespace dowse::detail
