// Comparing a pattern with the text, and `quick_find`, a search that does little else. `quick_find` is the
// prefilter of probes.hpp with four probes at fixed offsets, so it needs no preparation: on a line of text,
// set-up and mispredicted branches are the whole cost. It verifies only a fixed number of false candidates
// before it falls back to the linear engine, so it adds O(pattern) to that engine's bound.
#pragma once

#include <bit>
#include <cstddef>
#include <string_view>

#include "simd/bytes.hpp"
#include "simd/isa.hpp"

namespace dowse::simd {

/// `common_prefix` for a size of at least one block.
extern const Kernel<std::size_t(const Byte* a, const Byte* b, std::size_t size)> long_common_prefix;

/// The length of the common prefix of two strings of `size` bytes.
inline std::size_t common_prefix(const Byte* a, const Byte* b, std::size_t size) {
  using Word = std::uint64_t;
  std::size_t at = 0;
  if (size < sizeof(Word)) {
    while (at < size && a[at] == b[at]) ++at;
    return at;
  }
  for (const std::size_t last = size - sizeof(Word);;
       at = at + sizeof(Word) < last ? at + sizeof(Word) : last) {
    if (const Word difference = load<Word>(a + at) ^ load<Word>(b + at)) {
      return at + std::countr_zero(difference) / 8;
    }
    if (at == last) return size;
    if (size >= block) return long_common_prefix(a, b, size);
  }
}

/// Finds the first occurrence at or after `from`.
using Search = std::size_t(std::string_view text, std::string_view pattern, std::size_t from) noexcept;

/// `quick_find` falls back after `quick_find_bytes` of text, where an engine repays its start-up cost, or
/// after `quick_find_misses` false candidates, which keeps its comparisons linear.
inline constexpr std::size_t quick_find_bytes = 4096;
inline constexpr std::size_t quick_find_misses = 24;

/// A search without any preparation, for short texts and near matches. It calls `fall_back` for the rest of
/// any other text. The pattern is not empty, and not longer than the text.
extern const Kernel<std::size_t(std::string_view text, std::string_view pattern, Search* fall_back)>
    quick_find;

}  // namespace dowse::simd
