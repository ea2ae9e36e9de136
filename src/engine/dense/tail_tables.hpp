// The tables with which an eager stream carries a search over from one chunk to the next. A stream's *tail*
// is the end of its text so far, from the first position where a match may still begin.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "containers/memory_usage.hpp"
#include "engine/core/pattern_set.hpp"
#include "engine/dense/aho_corasick.hpp"

namespace dowse::detail {

/// Bounds the tail with one lookup. If a text ends with a pattern's first n bytes, then its last q-gram also
/// ends at byte n of that pattern. So a table holds the greatest such n for each hash of a q-gram, much as Wu
/// and Manber's shift table holds the least distance to a pattern's end. Most q-grams of a text are in no
/// pattern, and the bound is then q - 1.
class TailBounds {
 public:
  static constexpr std::size_t qgram = sizeof(std::uint64_t);

  explicit TailBounds(const PatternSet& set) : longest_(std::max<std::size_t>(set.longest(), 1) - 1) {
    const PatternList& patterns = set.patterns();
    std::size_t qgrams = 0;
    for (std::size_t id = 0; id < patterns.size(); ++id)
      qgrams += std::max(patterns[id].size(), qgram) - qgram;
    bounds_.resize(std::clamp(2 * qgrams, min_entries, max_entries), qgram - 1);
    for (std::size_t id = 0; id < patterns.size(); ++id) {
      for (std::size_t size = qgram; size < patterns[id].size(); ++size) {
        std::uint8_t& bound = bounds_[index_of(patterns[id].substr(0, size))];
        bound = std::max(bound,
                         static_cast<std::uint8_t>(size < rounded ? size : rounded + std::bit_width(size)));
      }
    }
  }

  /// No longer suffix of the folded `text` is a proper prefix of a pattern. ASCII need not be folded.
  [[nodiscard]] std::size_t operator()(std::string_view text) const {
    const std::size_t bound = text.size() < qgram ? qgram : bounds_[index_of(text)];
    return std::min({bound < rounded ? bound : std::size_t{1} << (bound - rounded), longest_, text.size()});
  }

  [[gnu::always_inline]] void prefetch(std::string_view text) const {
    if (text.size() >= qgram) __builtin_prefetch(&bounds_[index_of(text)]);
  }

  [[nodiscard]] std::size_t memory_usage() const { return heap_bytes(bounds_); }

 private:
  static constexpr std::size_t min_entries = 1 << 12;
  static constexpr std::size_t max_entries = 1 << 24;
  // A bound from this one up is rounded to a power of two, and stored as this number plus the exponent.
  static constexpr std::size_t rounded = 200;

  [[nodiscard]] std::size_t index_of(std::string_view text) const {
    constexpr std::uint64_t case_bits = 0x2020202020202020;
    const std::uint64_t last = simd::load<std::uint64_t>(text.data() + text.size() - qgram) | case_bits;
    return (mix(last) >> 32) * bounds_.size() >> 32;
  }

  std::size_t longest_;
  std::vector<std::uint8_t> bounds_;
};

/// Aho-Corasick as it is taught, which reads forwards and learns what ends at each position. `AhoCorasick`
/// reads its patterns backwards, so it becomes that automaton when it is given them reversed.
class ForwardAutomaton {
 public:
  explicit ForwardAutomaton(const PatternSet& set)
      : reversed_(reverse(set.patterns()), {}, {}, {}),
        automaton_(reversed_),
        suffixes_(set.patterns().size()) {
    for (std::uint32_t id = 0; id < suffixes_.size(); ++id) {
      const std::string_view pattern = set.patterns()[id];
      std::uint32_t& suffix = suffixes_[id] = automaton_.longest_prefix(id);
      // The bytes of a normalised pattern do not show where the caller's words begin.
      while (suffix != AhoCorasick::none && !set.normalizes() &&
             !set.boundaries().can_begin(pattern, pattern.size() - set.patterns()[suffix].size()))
        suffix = automaton_.longest_prefix(suffix);
    }
  }

  /// Reads a byte, and returns the longest pattern that ends with it, or `AhoCorasick::none`.
  std::uint32_t read(AhoCorasick::State& state, char byte, std::uint64_t& steps) const {
    return automaton_.read(state, static_cast<simd::Byte>(byte), steps);
  }

  /// The longest pattern that is a proper suffix of pattern `id`, of those that may begin there.
  [[nodiscard]] std::uint32_t suffix(std::uint32_t id) const { return suffixes_[id]; }

  [[nodiscard]] std::size_t memory_usage() const {
    return heap_bytes(reversed_.patterns(), automaton_, suffixes_);
  }

 private:
  static PatternList reverse(const PatternList& patterns) {
    PatternList reversed;
    for (std::size_t id = 0; id < patterns.size(); ++id)
      reversed.add(std::string(patterns[id].rbegin(), patterns[id].rend()));
    return reversed;
  }

  PatternSet reversed_;
  AhoCorasick automaton_;
  std::vector<std::uint32_t> suffixes_;
};

}  // namespace dowse::detail
