// Chooses the *probes*: the bytes of a pattern that the kernels of simd/probes.hpp compare at every position.
// The first probes are the two bytes that are rarest in most texts. When false candidates first become
// frequent, the two that are rarest in this text replace them. Each later time, the byte that would have
// rejected most of the false candidates is added. So a search ends with two probes on a rare word, eight on
// DNA, and the one odd byte of `aaa...b...aaa`.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <string_view>

#include "simd/probes.hpp"

namespace dowse::detail {

/// How common a byte is in most kinds of text, from 0 to 255: the guess before the text has been seen.
inline constexpr std::array<std::uint8_t, 256> frequency_rank = [] {
  std::array<std::uint8_t, 256> table{};
  for (std::size_t byte = 0; byte < table.size(); ++byte) {
    const bool continuation = byte >= 0x80 && byte < 0xC0;
    const bool three_byte_lead = byte >= 0xE0 && byte < 0xF0;
    table[byte] = continuation ? 110 : three_byte_lead ? 190 : 60;
  }
  // Prose and source code, from the most common byte down.
  constexpr std::string_view ranked =
      " etaoinrs\nl\tcdh_umpf,.g-bv)(y;w0*=E1SkTAx/RICN\"2>DOLPM:[]F'B3U4G86H5V{}W9q7z&<#jK+XY\\%|!QZ?J@$~^`";
  for (std::size_t rank = 0; rank < ranked.size(); ++rank) {
    table[static_cast<unsigned char>(ranked[rank])] = static_cast<std::uint8_t>(250 - 2 * rank);
  }
  // Padding and small numbers in binary data, and the lead bytes of Greek, Cyrillic, Hebrew and Arabic.
  table[0x00] = 255;
  table[0xFF] = table[0x01] = 200;
  for (const int lead : {0xC3, 0xCE, 0xCF, 0xD0, 0xD1, 0xD7, 0xD8, 0xD9}) table[lead] = 252;
  return table;
}();

class RareBytePrefilter {
 public:
  static constexpr std::size_t first_probes = 2;
  /// A probe is added once `misses_to_learn` false candidates lie closer together than `tolerable_miss_gap`
  /// on average. A false candidate costs as much as one more probe does on that many bytes.
  static constexpr std::size_t misses_to_learn = 8;
  static constexpr std::size_t tolerable_miss_gap = 2560;

  explicit RareBytePrefilter(std::string_view pattern) : pattern_(pattern) { pick_rarest(); }

  [[nodiscard]] const simd::Probes& probes() const { return probes_; }

  /// Whether the probes cover the whole pattern, so that every candidate is an occurrence.
  [[nodiscard]] bool exact() const { return probes_.count == pattern_.size(); }

  /// Whether more probes may still be added, so that the kernel should return after a few candidates.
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

  /// Makes every byte of the pattern a probe. The pattern has at most `Probes::most` bytes.
  [[gnu::noinline]] void make_exact() {
    const std::size_t known = probes_.count;
    for (std::size_t offset = 0; offset < pattern_.size(); ++offset) {
      if (std::count(offsets_.begin(), offsets_.begin() + known, offset) == 0)
        offsets_[probes_.count++] = offset;
    }
    learned_ = true;
    compile();
  }

  /// How many bytes may be probed before `probed` has to be called.
  [[nodiscard]] std::size_t until_review() const {
    // The first probes are never dropped, and an exact set learns no more.
    return exact() && probes_.count <= first_probes ? std::numeric_limits<std::size_t>::max() : until_review_;
  }
  [[gnu::noinline]] void probed(std::size_t bytes) {
    until_review_ -= std::min(bytes, until_review_);
    if (until_review_ > 0) return;
    review_period_ = std::clamp(learned_ ? review_period_ * 2 : review_period_ / 2, shortest_probe_review,
                                longest_probe_review);
    until_review_ = review_period_;
    if (!learned_ && probes_.count > first_probes) {
      --probes_.count;
      compile();
    }
    learned_ = false;
  }

 private:
  static constexpr std::size_t probe_span = simd::Probes::span;

  // What a byte loses in rarity by lying beside the rarest one, or by being equal to it.
  static constexpr unsigned neighbour_penalty = 20;
  // The number of bytes that are counted to learn what is rare in a text, and the length that a text needs to
  // pay for that.
  static constexpr std::size_t frequency_sample_size = 768;
  static constexpr std::size_t shortest_measured_text = 1 << 14;
  // With every probe in use, this many false candidates are ignored between two updates.
  static constexpr std::size_t misses_between_updates = 120;

  static std::size_t apart(std::size_t a, std::size_t b) { return a > b ? a - b : b - a; }

  // The offset below `count` with the lowest score.
  template <class Score>
  static std::size_t lowest(std::size_t count, Score score) {
    // With 32 bits, the compiler would emulate a gather and a vector minimum, which takes twice as long.
    std::uint64_t best = ~std::uint64_t{0};
    for (std::size_t offset = 0; offset < count; ++offset)
      best = std::min(best, std::uint64_t{score(offset)} << 8 | offset);
    return best & 0xFF;
  }

  // A text may change as it goes on, so a *review* now and then drops the newest probe. Reviews become rarer
  // if a probe has to be added again.
  static constexpr std::size_t shortest_probe_review = 1 << 17;
  static constexpr std::size_t longest_probe_review = 1 << 22;

  [[nodiscard]] unsigned rank_of(char byte) const {
    return (measured_ ? measured_rank_ : frequency_rank)[static_cast<unsigned char>(byte)];
  }

  [[gnu::noinline]] void pick_rarest() {
    static_assert(first_probes == 2);
    const std::size_t considered = std::min(pattern_.size(), probe_span);
    const std::size_t rarest = lowest(considered, [&](std::size_t at) { return rank_of(pattern_[at]); });
    offsets_[0] = rarest;
    // Neighbours and equal bytes tend to occur together, so they make less selective probes.
    offsets_[1] = lowest(considered, [&](std::size_t at) {
      if (at == rarest) return 0xFFFFU;
      return rank_of(pattern_[at]) + (apart(at, rarest) == 1 ? neighbour_penalty : 0) +
             (pattern_[at] == pattern_[rarest] ? neighbour_penalty : 0);
    });
    probes_.count = std::min(pattern_.size(), first_probes);
    compile();
  }

  // Counts the bytes of a sample of the text. A byte's rank is then mostly the logarithm of its count.
  void measure_frequencies(std::string_view sample) {
    std::array<std::uint16_t, 256> counts{};
    for (const char byte : sample) ++counts[static_cast<unsigned char>(byte)];
    for (std::size_t byte = 0; byte < counts.size(); ++byte) {
      // A float's exponent and first four digits are 16 times its logarithm.
      const std::uint32_t logarithm =
          (std::bit_cast<std::uint32_t>(static_cast<float>(counts[byte] + 1)) >> 19) - 127 * 16;
      measured_rank_[byte] = static_cast<std::uint8_t>(logarithm + frequency_rank[byte] / 8);
    }
    measured_ = true;
  }

  void learn(std::string_view text, std::size_t mismatch) {
    miss_count_ = 0;
    if (misses_.back() - misses_.front() > misses_.size() * tolerable_miss_gap) return;
    if (!measured_ && text.size() >= shortest_measured_text) {
      measure_frequencies(
          text.substr(std::min(misses_.back(), text.size() - frequency_sample_size), frequency_sample_size));
      const auto before = offsets_;
      pick_rarest();
      if (!std::is_permutation(before.begin(), before.begin() + first_probes, offsets_.begin())) return;
    }
    const std::size_t offset = best_offset(text, mismatch);
    // Candidates that were listed before the last update may suggest a probe that has just been added.
    if (std::count(offsets_.begin(), offsets_.begin() + probes_.count, offset) != 0) return;
    const std::size_t before = probes_.count;
    add(offset);
    if (probes_.count <= before) ignored_ = misses_between_updates;
    learned_ = true;
  }

  // The offset at which most of the false candidates differ from the pattern, and of several such offsets,
  // the one with the rarest byte. Only offsets near the probes are considered, unless the last candidate
  // differs only further off.
  [[nodiscard]] std::size_t best_offset(std::string_view text, std::size_t mismatch) const {
    const std::size_t size = std::min(pattern_.size(), probe_span);
    const auto around = [&](std::size_t offset) {
      return std::min(offset - std::min(offset, probe_span / 2), pattern_.size() - size);
    };
    const std::size_t last = *std::max_element(offsets_.begin(), offsets_.begin() + probes_.count);
    std::size_t begin = around((probes_.first + last + 1) / 2);
    if (text.substr(misses_.back() + begin, size) == pattern_.substr(begin, size)) begin = around(mismatch);

    std::array<std::uint8_t, probe_span> agreements{};
    const char* pattern = pattern_.data() + begin;
    for (const std::size_t miss : misses_) {
      const char* candidate = text.data() + miss + begin;
      for (std::size_t i = 0; i < size; ++i)
        agreements[i] = static_cast<std::uint8_t>(agreements[i] + (candidate[i] == pattern[i]));
    }
    return begin + lowest(size, [&](std::size_t i) { return agreements[i] * 256U + rank_of(pattern[i]); });
  }

  // Adds a probe. To make room, it drops the probes that lie too far from the new one, or else the oldest.
  void add(std::size_t offset) {
    auto* end = std::remove_if(offsets_.data(), offsets_.data() + probes_.count,
                               [&](std::size_t other) { return apart(other, offset) >= probe_span; });
    if (end == offsets_.data() + offsets_.size()) end = std::copy(offsets_.data() + 1, end, offsets_.data());
    *end++ = offset;
    probes_.count = end - offsets_.data();
    compile();
  }

  void compile() {
    const std::span offsets(offsets_.data(), probes_.count);
    probes_.first = *std::min_element(offsets.begin(), offsets.end());
    std::size_t next = 1;
    for (const std::size_t offset : offsets) {
      const std::size_t slot = offset == probes_.first ? 0 : next++;
      probes_.distances[slot] = static_cast<simd::Byte>(offset - probes_.first);
      probes_.bytes[slot] = static_cast<simd::Byte>(pattern_[offset]);
    }
  }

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
