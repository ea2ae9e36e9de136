// Finds the positions at which some pattern of a list may start, a block at a time and with no set-up, so
// that it serves a line as well as a long text.
//
// Two sets of bytes decide first: those that patterns begin with, and those that follow. For a list of names,
// that leaves the capitals that have a letter after them. A table of the patterns' first four bytes may then
// thin the rest out, at one load for each. Invariant: every position at which a pattern begins is marked.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "simd/bytes.hpp"
#include "simd/isa.hpp"
#include "simd/teddy.hpp"

namespace dowse::simd {

/// A view of a filter of four-byte prefixes. A hash of the first three bytes picks a word, and the fourth
/// byte a bit of it. So a pattern of three bytes sets a whole word.
struct PrefixFilter {
  /// The multiplier's low byte is 0, which shifts the fourth byte out of the product.
  static constexpr std::uint32_t multiplier = 0x9E3779B1U << 8;

  const std::uint32_t* words = nullptr;
  unsigned shift = 0;  ///< There are 2^(32 - shift) words.

  [[nodiscard]] std::uint32_t index(std::uint32_t prefix) const { return prefix * multiplier >> shift; }
  static std::uint32_t bit(std::uint32_t prefix) { return prefix >> 24 & 31; }
};

/// A pattern starts only at one of the `first` bytes that is followed by `run - 1` of the `inner` bytes.
struct StartRule {
  static constexpr std::size_t longest_run = 9;

  ByteSet first{};
  ByteSet inner{};
  std::size_t run = 1;
  bool word_starts = false;  ///< Whether no match starts after an ASCII word character.
  PrefixFilter prefixes{};   ///< The filter is used unless its `words` are null.
  /// Unless `teddy` is null, it takes the place of the two sets in a long text.
  const TeddyTables* teddy = nullptr;
};

/// The starts among the `block` positions from `at` on, which is before the text's end. The kernel marks none
/// past that end, and reads nothing there.
extern const Kernel<std::uint64_t(const StartRule& rule, std::string_view text, std::size_t at)> mark_starts;

/// Marks the starts from `from` on in one of `masks` for each block, without using the `prefixes`. The kernel
/// stops at `to`, after `prefilter_block` positions, or once it has more than `wanted`. Returns the number of
/// positions that it took.
extern const Kernel<std::size_t(const StartRule& rule, std::string_view text, std::size_t from,
                                std::size_t to, std::size_t wanted, std::uint64_t* masks)>
    mark_many_starts;

/// Takes whole blocks of `size` marked positions while their marks are at most `wanted`. Returns the
/// positions that it took, and a bit for each of their `masks` that is not 0.
extern const Kernel<Hit(const std::uint64_t* masks, std::size_t size, std::size_t wanted)> take_marks;

/// The bytes that stand beside a space in the patterns. A *break* is a position between a space and any other
/// byte: no occurrence runs across it. For a list of words, that is the start of each word of a text. For a
/// vocabulary whose words begin with their space, it is that space.
struct BreakRule {
  ByteSet before_space{};
  ByteSet after_space{};
};

/// Marks the breaks in the blocks from `from` on, up to `to`, and returns their number. The kernel leaves out
/// each block's first position.
extern const Kernel<std::size_t(const BreakRule& rule, std::string_view text, std::size_t from,
                                std::size_t to, std::uint64_t* masks)>
    mark_breaks;

}  // namespace dowse::simd
