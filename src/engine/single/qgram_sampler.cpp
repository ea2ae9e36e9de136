#include "engine/single/qgram_sampler.hpp"

#include <algorithm>
#include <cmath>

#include "engine/single/rare_byte_prefilter.hpp"

namespace dowse::detail {
namespace {

// Costs are in CPU cycles, measured on Zen 5 for AVX-512 and on Zen 3 for AVX2. Only their ratios matter.

// Cycles to look up one q-gram, and to look up its two neighbours if it is found.
constexpr float qgram_cost = 2.2F;
constexpr float recheck_cost = 8;
// Cycles to stop and look at a window that a sample could not rule out.
constexpr float window_cost = 40;
// Less text than this does not pay for a table.
constexpr std::size_t shortest_sampled_text = 4096;
constexpr std::size_t longest_stride = 2047;

// Cycles a byte for this many probes, on the instruction set in use.
float probe_cost(std::size_t probes) {
  constexpr float cache_limit = 1.9F;       // cycles for the L2 cache to deliver a block
  constexpr float false_candidates = 0.3F;  // those that are too rare to earn another probe
  return (std::max(cache_limit, 0.8F * simd::vectors_a_block() * static_cast<float>(probes)) +
          false_candidates) /
         64;
}

// Cycles a byte for the word table.
float word_table_cost() {
  return (simd::has_word_table() ? 2.0F : 4.3F) / 64;
}

// The probes that a pattern is taken to need until they have run on their own.
std::size_t presumed_probes() {
  // Short strides of q-grams beat only many probes, so there the probes get to show how many they need.
  return simd::has_word_table() ? 4 : RareBytePrefilter::first_probes;
}

Sampling sampling_for(std::size_t pattern_size, const Overrides& overrides) {
  if (overrides.filter != Overrides::Filter::planned && !overrides.always_sample()) return Sampling::none;
  if (overrides.filter == Overrides::Filter::qgrams)
    return pattern_size >= 8 ? Sampling::qgrams : Sampling::none;
  // Q-grams overtake a word table where they reach the speed of the caches, and many probes much sooner.
  const bool words = simd::has_word_table() || simd::has_fingerprint_table();
  if (pattern_size >= (simd::has_word_table() ? 64 : words ? 48 : 16)) return Sampling::qgrams;
  return words && pattern_size >= simd::WordTable::pattern_size ? Sampling::words : Sampling::none;
}

// Cycles to build a table. It is built only if it would save more than that.
float table_cost(Sampling kind, std::size_t stride) {
  constexpr float clearing = 250;
  constexpr float adding_a_qgram = 2;
  // Fingerprints take dozens of tries to fit. The word table earns its few back on any text that is sampled.
  constexpr float fitting_fingerprints = 800;
  if (kind == Sampling::words) return simd::has_word_table() ? 0 : fitting_fingerprints;
  return clearing + adding_a_qgram * static_cast<float>(stride);
}

// The shape that suits a search of about `horizon` bytes.
simd::SampleShape qgram_shape(std::size_t pattern_size, std::size_t horizon, bool long_qgrams) {
  const std::size_t qgram = long_qgrams ? 16 : 8;
  // Adding a q-gram costs as much as taking a sample, so the two should be equally many.
  const auto balanced = static_cast<std::size_t>(std::sqrt(static_cast<float>(horizon)));
  const std::size_t stride =
      std::min({pattern_size - qgram + 1, std::max<std::size_t>(balanced, 128), longest_stride});
  // An odd stride spreads the samples over all sets of the caches.
  return {qgram, (stride - 1) | 1};
}

// Whether q-grams of 16 bytes should replace those of 8, after so many samples needed a second look.
bool wants_long_qgrams(std::size_t pattern_size, std::size_t samples, std::size_t rechecked) {
  // Long q-grams agree by chance less often, but cost a third more and shorten the stride.
  constexpr std::size_t shortest_pattern = 48;
  constexpr std::size_t min_samples = 16;
  return pattern_size >= shortest_pattern && samples >= min_samples && 2 * rechecked > samples;
}

// Where the `size` bytes of the pattern begin that are likely to be the rarest in a text.
std::size_t rarest_stretch(std::string_view pattern, std::size_t size) {
  const auto score = [&](std::size_t at) -> int {
    return frequency_rank[static_cast<unsigned char>(pattern[at])];
  };
  std::size_t best = 0;
  int excess = 0;  // of the stretch at `begin` over the best one
  for (std::size_t begin = 1; begin + size <= pattern.size(); ++begin) {
    excess += score(begin + size - 1) - score(begin - 1);
    if (excess >= 0) continue;
    best = begin;
    excess = 0;
  }
  return best;
}

}  // namespace

QGramSampler::QGramSampler(std::string_view pattern, const Overrides& overrides)
    : pattern_(pattern),
      kind_(sampling_for(pattern.size(), overrides)),
      forced_(overrides.always_sample()),
      probes_(presumed_probes()) {}

std::size_t QGramSampler::pause(const simd::Byte* text, std::size_t from, std::size_t to,
                                std::size_t horizon) {
  const std::size_t all = to - from;
  if (backoff_ > 0) return std::min(backoff_, all);
  if (kind_ == Sampling::none || (horizon < shortest_sampled_text && !forced_)) return all;
  if (!prepare(horizon)) {
    back_off();
    return std::min(backoff_, all);
  }
  if (all < step_) return all;
  // The probes take the few positions that align the words.
  return kind_ == Sampling::words
             ? -reinterpret_cast<std::uintptr_t>(text + words_offset_ + from + 7) % simd::block
             : 0;
}

QGramSampler::Windows QGramSampler::skip(const simd::Byte* text, std::size_t from, std::size_t to,
                                         std::size_t wanted) {
  wanted = std::min(wanted, max_windows);
  if (kind_ == Sampling::words) return skip_by_words(text, from, to, wanted);
  const simd::SampleProgress done = simd::sample_qgrams(qgrams_, text, from, to, ranges_.data(), wanted);
  // Ranges that touch are joined, so that the probes cross a repetitive stretch in one go.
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

QGramSampler::Windows QGramSampler::skip_by_words(const simd::Byte* text, std::size_t from, std::size_t to,
                                                  std::size_t wanted) {
  static_assert(simd::spare_windows <= simd::spare_ranges);
  std::array<std::size_t, max_windows + simd::spare_windows> starts;
  const simd::Progress done =
      simd::has_word_table()
          ? simd::sample_words(words_, text + words_offset_, from, to, starts.data(), wanted)
          : simd::sample_fingerprints(fingerprints_, text + words_offset_, from, to, starts.data(), wanted);
  for (std::size_t i = 0; i < done.count; ++i) ranges_[i] = {starts[i], starts[i] + simd::block};
  return {from, done.reached, {ranges_.data(), done.count}, 0};
}

void QGramSampler::skipped(const Windows& windows, std::size_t matches) {
  const auto count = static_cast<float>(windows.ranges.size());
  std::size_t left = 0;
  for (const simd::Range range : windows.ranges) left += range.end - range.begin;
  // The probes would have stopped for the matches too, though at about half the cost.
  const float stops = count - std::min(count, static_cast<float>(matches)) / 2;
  credit_ += static_cast<float>(windows.reached - windows.from) * saving(step_) - stops * window_cost -
             static_cast<float>(windows.rechecked) * recheck_cost -
             static_cast<float>(left) * probe_cost(probes_);
  if (kind_ == Sampling::qgrams && !long_qgrams_ &&
      wants_long_qgrams(pattern_.size(), (windows.reached - windows.from) / step_, windows.rechecked)) {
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

void QGramSampler::probed(std::size_t bytes, std::size_t probes) {
  if (backoff_ == 0) return;
  backoff_ -= std::min(backoff_, bytes);
  probes_ = probes;
}

void QGramSampler::back_off() {
  backoff_ = next_backoff_;
  next_backoff_ = std::min(2 * next_backoff_, longest_backoff);
  credit_ = 0;
}

// Cycles a byte that sampling saves where it rules everything out.
float QGramSampler::saving(std::size_t step) const {
  const float own = kind_ == Sampling::words ? word_table_cost() : qgram_cost / static_cast<float>(step);
  return probe_cost(probes_) - own;
}

// Builds a table, or a better one, if that pays. Returns whether sampling is now worth a try.
bool QGramSampler::prepare(std::size_t horizon) {
  const bool words = kind_ == Sampling::words;
  const simd::SampleShape shape = words ? simd::SampleShape{8, simd::WordTable::step}
                                        : qgram_shape(pattern_.size(), horizon, long_qgrams_);
  if (step_ != 0 && (words || (shape.stride <= step_ + step_ / 2 && shape.qgram == qgrams_.q)))
    return forced_ || saving(step_) > 0;
  if (!forced_ && saving(shape.stride) * static_cast<float>(horizon) <= table_cost(kind_, shape.stride))
    return false;
  if (words) {
    words_offset_ = rarest_stretch(pattern_, simd::WordTable::pattern_size);
    const simd::Byte* stretch = simd::bytes_of(pattern_) + words_offset_;
    if (!(simd::has_word_table() ? words_.build(stretch) : fingerprints_.build(stretch))) {
      kind_ = Sampling::none;
      return false;
    }
  } else {
    qgrams_.build(simd::bytes_of(pattern_), shape.qgram, shape.stride);
  }
  step_ = shape.stride;
  return true;
}

}  // namespace dowse::detail
