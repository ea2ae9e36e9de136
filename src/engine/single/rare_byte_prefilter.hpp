// Chooses which bytes of a pattern the vector filter compares. It starts with the two that are rarest in
// most texts. When false candidates first come too thick, it takes the two that are rarest in this text;
// after that, it adds the byte that would have rejected most of them. So it ends with two probes on a rare
// word, eight on DNA, and the one odd byte of `aaa...b...aaa`.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <string_view>

#include "simd/probes.hpp"

namespace dowse::detail {

/// How common a byte is in most kinds of text, from 0 to 255: the guess before the text has been seen.
extern const std::array<std::uint8_t, 256> frequency_rank;

class RareBytePrefilter {
 public:
  static constexpr std::size_t first_probes = 2;
  /// A probe is added once this many false candidates lie closer than `tolerable_miss_gap` on average. A
  /// false candidate costs as much as one more probe does on that many bytes.
  static constexpr std::size_t misses_to_learn = 8;
  static constexpr std::size_t tolerable_miss_gap = 2560;

  explicit RareBytePrefilter(std::string_view pattern);

  [[nodiscard]] const simd::Probes& probes() const { return probes_; }

  /// Whether the probes cover the whole pattern, so that every candidate is an occurrence.
  [[nodiscard]] bool exact() const { return probes_.count == pattern_.size(); }

  /// Whether the set is so new that a filter should report back after a few candidates.
  [[nodiscard]] bool learning() const { return !exact() && probes_.count < simd::Probes::most; }

  /// Forgets the positions of the last text.
  void start() { miss_count_ = 0; }

  /// Learns from the false candidate at `position`, which differs from the pattern at `offset`.
  void missed(std::string_view text, std::size_t position, std::size_t offset) {
    if (ignored_ > 0) {
      --ignored_;
      return;
    }
    misses_[miss_count_++] = position;
    if (miss_count_ == misses_.size()) learn(text, offset);
  }

  /// Covers the whole pattern, which has at most `Probes::most` bytes.
  void make_exact();

  /// How many bytes may be probed before `probed` has to be called.
  [[nodiscard]] std::size_t until_review() const {
    // The first probes are never dropped, and an exact set learns no more.
    return exact() && probes_.count <= first_probes ? std::numeric_limits<std::size_t>::max() : until_review_;
  }
  void probed(std::size_t bytes);

 private:
  // Texts change, so a probe is dropped now and then; less often if it has to be learned again.
  static constexpr std::size_t shortest_probe_review = 1 << 17;
  static constexpr std::size_t longest_probe_review = 1 << 22;

  [[nodiscard]] unsigned rank_of(char byte) const;
  void pick_rarest();
  void measure_frequencies(std::string_view sample);
  void learn(std::string_view text, std::size_t mismatch);
  [[nodiscard]] std::size_t best_offset(std::string_view text, std::size_t mismatch) const;
  void add(std::size_t offset);
  void compile();

  std::string_view pattern_;
  std::array<std::size_t, simd::Probes::most> offsets_{};  // oldest first
  simd::Probes probes_;
  std::array<std::size_t, misses_to_learn> misses_{};
  std::size_t miss_count_ = 0;
  std::size_t ignored_ = 0;
  std::size_t review_period_ = shortest_probe_review;
  std::size_t until_review_ = shortest_probe_review;
  bool learned_ = false;
  bool measured_ = false;
  std::array<std::uint8_t, 256> measured_rank_;
};

}  // namespace dowse::detail
