// The kernels that collapse a text's spacing (text/spacing.hpp), a block of 64 bytes at a time. A mask for
// each block says which of its bytes are kept. The same masks map offsets between the two texts, as the rank
// and select of a succinct bit vector do, so the cost does not depend on how many runs the text has.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include <dowse/match.hpp>

#include "simd/bytes.hpp"
#include "simd/isa.hpp"

namespace dowse::simd {

/// Each mask has a bit for each byte of a block. A text has a block for the position at its end too.
struct SpacingBlock {
  std::uint64_t white;
  std::uint64_t invisible;
  std::uint64_t kept;
  std::size_t kept_before;  ///< The number of bytes that the earlier blocks keep.
};

/// What `mark_white_space` has met that needs more work.
struct Unusual {
  bool non_ascii;
  bool white_block;  ///< A whole block is white space, so its run may be too long.
};

/// Copies `text` to `out` with a space for each byte of ASCII white space, and sets the masks as if there
/// were no other spacing: each run keeps its first byte. `out` has a block to spare.
extern const Kernel<Unusual(std::string_view text, bool keeps_line_feeds, char* out, SpacingBlock* blocks)>
    mark_white_space;

/// Moves the kept bytes to the front, sets `kept_before`, and returns their number.
extern const Kernel<std::size_t(char* bytes, std::span<SpacingBlock> blocks)> compress_kept;

/// Maps matches, in order of `begin`, from the `collapsed` text to the original. A match then begins at its
/// first kept byte and ends after its last, or with the run that its last space stands for.
extern const Kernel<void(const char* collapsed, std::span<const SpacingBlock> blocks,
                         std::span<Match> matches)>
    expand_matches;

}  // namespace dowse::simd
