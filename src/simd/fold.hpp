// Case folding, a vector at a time, wherever a letter's two cases are equally long. ASCII takes one range
// test. The everyday capitals of Latin, Greek and Cyrillic lie in eight runs of two-byte codes; table lookups
// on the four nibbles of a pair of bytes give the run, as in Keiser and Lemire's UTF-8 validation, and the
// run gives what to add: for "Ж", D0 96, add 0x20 to the second byte, which makes "ж", D0 B6.
//
// Invariant: every byte keeps its offset. Other cased letters are only marked, for text/fold.cpp to fold one
// by one.
#pragma once

#include <cstddef>
#include <string_view>

#include "simd/bytes.hpp"
#include "simd/isa.hpp"

namespace dowse::simd {

/// Copies `text` to `out`, with A to Z in lower case. `out` has a block to spare.
extern const Kernel<void(std::string_view text, char* out)> fold_ascii;

/// Whether `fold_utf8` folds this code point itself: the everyday Latin, Greek and Cyrillic capitals.
constexpr bool folded_by_kernel(char32_t c) {
  return (c >= 'A' && c <= 'Z') || (c >= 0xC0 && c <= 0xDE && c != 0xD7) ||
         (c >= 0x391 && c <= 0x3AB && c != 0x3A2) || c == 0x3C2 || (c >= 0x400 && c <= 0x42F);
}

/// Copies `text` to `out`, folding what `folded_by_kernel` names, and lists the positions where one of the
/// `others`, the remaining cased letters, may begin. `out` has a block to spare, and `hits` room for one hit
/// for each block of text.
extern const Kernel<std::size_t(std::string_view text, char* out, const LeadSet& others, Hit* hits)>
    fold_utf8;

// The first step of normalisation's quick check finds, in one pass, the characters that may need decoding.
// The first two bytes of a character narrow it down to 8 code points of a two-byte script, or 512 of a
// three-byte one, and a table lookup in registers says whether any of those may change. For ASCII, Cyrillic,
// Hangul syllables and ideographs none may, so such texts are never decoded.

/// Lists the positions where a character of `set` may begin, and returns the number of hits. `hits` has room
/// for one for each block of text.
extern const Kernel<std::size_t(std::string_view text, const LeadSet& set, Hit* hits)> list_leads;

}  // namespace dowse::simd
