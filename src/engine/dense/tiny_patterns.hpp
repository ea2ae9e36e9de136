// The patterns of one byte, of two, or of one three-byte character, as bitmaps. A dictionary or a vocabulary
// has so many that one nearly always lies in the first few bytes of a text, and `contains` needs nothing
// more.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include <dowse/detail/pattern_list.hpp>

#include "simd/bytes.hpp"

namespace dowse::detail {

class TinyPatterns {
 public:
  static constexpr std::size_t longest = 3;

  /// Holds nothing.
  TinyPatterns() = default;
  /// For a list whose every occurrence is a match.
  explicit TinyPatterns(const PatternList& patterns);

  /// Whether they are so many that most texts have one near their start.
  [[nodiscard]] bool many() const { return !bits_.empty(); }

  /// Whether one of them is found near the start of `text`, in constant time. If not, nothing is known.
  [[nodiscard]] [[gnu::always_inline]] bool found_in(std::string_view text) const {
    if (!many() || text.size() < sizeof(Word)) return false;
    const simd::Byte* at = simd::bytes_of(text);
    for (const simd::Byte* const last = at + std::min(text.size() - sizeof(Word), max_positions);
         at <= last;) {
      const auto word = simd::load<Word>(at);
      const bool wide = is_wide(word);
      if (has(wide ? wide_index(word) : pair_index(word))) return true;
      at += wide ? 3 : 1;
    }
    return false;
  }

 private:
  // A text seldom has one of fewer tiny patterns near its start, which is this many positions.
  static constexpr std::size_t min_count = 8;
  static constexpr std::size_t max_positions = 24;

  // The bytes from some position on.
  using Word = std::uint32_t;

  static bool is_wide(Word word) { return (word & 0xC0C0F0) == 0x8080E0; }
  static std::size_t pair_index(Word word) { return word & 0xFFFF; }
  // The character's sixteen bits, in the order that is quickest to gather.
  static std::size_t wide_index(Word word) {
    return 0x10000 | (word & 0x0F) << 6 | (word >> 8 & 0x3F) << 10 | (word >> 16 & 0x3F);
  }

  [[nodiscard]] bool has(std::size_t index) const { return (bits_[index / 64] >> index % 64 & 1) != 0; }
  void add(std::size_t index) { bits_[index / 64] |= std::uint64_t{1} << index % 64; }

  std::vector<std::uint64_t> bits_;
};

}  // namespace dowse::detail
