// One pass over a chunk, for all the causes that lie in a text's bytes.
//
// The vector kernel stops only at a NUL byte, at a pair of bytes that UTF-8 never has, and at the characters
// that could hide these patterns (near_misses.hpp). ASCII passes at the speed of memchr, and the pass stands
// in for the search for a NUL byte that dowse would otherwise make.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "cli/hints/file_hints.hpp"

namespace dowse::cli {

constexpr std::uint32_t bit_of(Cause cause) {
  return std::uint32_t{1} << static_cast<unsigned>(cause);
}

/// Adds to `found`. `unusual` and `named` are as for `FileHints`. `settled` has the bits of the causes that
/// need not be looked for.
void scan_text(const HintRules& rules, const io::Chunk& chunk, std::string_view unusual, bool named,
               std::uint32_t settled, ChunkHints& found);

/// The lines that are not UTF-8, from that of the byte at `fault` on, as many as a guess of their encoding
/// needs.
[[nodiscard]] std::string sample_from(std::string_view text, std::size_t fault);

/// Whether a text that has this `sample` also has lines of UTF-8.
[[nodiscard]] bool is_partly_utf8(std::string_view text, std::string_view sample);

}  // namespace dowse::cli
