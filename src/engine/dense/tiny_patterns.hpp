// Bitmaps of the patterns that are one byte, two bytes, or one three-byte character. A dictionary or a
// vocabulary has so many of these that one nearly always lies in the first few bytes of a text, and
// `contains` then needs no search.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string_view>
#include <vector>

#include <dowse/detail/pattern_list.hpp>

#include "containers/memory_usage.hpp"
#include "simd/bytes.hpp"

namespace dowse::detail {

class TinyPatterns {
 public:
  static constexpr std::size_t longest = 3;

  /// An empty set, which finds nothing.
  TinyPatterns() = default;
  /// Collects the tiny patterns of a list that has no boundary rule, so that every occurrence is a match.
  explicit TinyPatterns(const PatternList& patterns) {
    const auto for_each_tiny = [&](auto visit) {
      for (std::size_t id = 0; id < patterns.size(); ++id) {
        const std::string_view pattern = patterns[id];
        if (pattern.empty() || pattern.size() > longest) continue;
        Word word = 0;
        std::memcpy(&word, pattern.data(), pattern.size());
        if (pattern.size() < longest || is_three_byte(word)) visit(word, pattern.size());
      }
    };
    std::size_t count = 0;
    // Names and acronyms are rare in a text, so a pattern that begins with a capital does not count.
    for_each_tiny([&](Word word, std::size_t /*size*/) { count += (word & 0xFF) - 'A' >= 26 ? 1 : 0; });
    if (count < min_count) return;
    bits_.resize(2 * 0x10000 / 64);
    for_each_tiny([&](Word word, std::size_t size) {
      if (size > 1) return add(size == 2 ? pair_index(word) : three_byte_index(word));
      for (Word next = 0; next < 256; ++next) add((word & 0xFF) | next << 8);
    });
  }

  /// Whether the list has so many tiny patterns that most texts have one near their start.
  [[nodiscard]] bool many() const { return !bits_.empty(); }

  /// Whether a tiny pattern occurs near the start of `text`. This takes constant time, and false says nothing
  /// about the rest of the text.
  [[nodiscard]] [[gnu::always_inline]] bool found_in(std::string_view text) const {
    if (!many() || text.size() < sizeof(Word)) return false;
    const simd::Byte* at = simd::bytes_of(text);
    for (const simd::Byte* const last = at + std::min(text.size() - sizeof(Word), max_positions);
         at <= last;) {
      const auto word = simd::load<Word>(at);
      const bool three_byte = is_three_byte(word);
      if (has(three_byte ? three_byte_index(word) : pair_index(word))) return true;
      at += three_byte ? 3 : 1;
    }
    return false;
  }

  [[nodiscard]] std::size_t memory_usage() const { return heap_bytes(bits_); }

 private:
  // With fewer than `min_count` tiny patterns, a text seldom has one in its first `max_positions` positions,
  // and the test is not worth making.
  static constexpr std::size_t min_count = 8;
  static constexpr std::size_t max_positions = 24;

  // Four bytes of text.
  using Word = std::uint32_t;

  static bool is_three_byte(Word word) { return (word & 0xC0C0F0) == 0x8080E0; }
  static std::size_t pair_index(Word word) { return word & 0xFFFF; }
  // The character's sixteen bits, in the order that is quickest to gather.
  static std::size_t three_byte_index(Word word) {
    return 0x10000 | (word & 0x0F) << 6 | (word >> 8 & 0x3F) << 10 | (word >> 16 & 0x3F);
  }

  [[nodiscard]] bool has(std::size_t index) const { return (bits_[index / 64] >> index % 64 & 1) != 0; }
  void add(std::size_t index) { bits_[index / 64] |= std::uint64_t{1} << index % 64; }

  std::vector<std::uint64_t> bits_;
};

}  // namespace dowse::detail
