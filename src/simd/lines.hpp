// Kernels that count or mark one kind of byte in a text, such as its line ends, or the bytes that are outside
// a set.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "simd/bytes.hpp"
#include "simd/isa.hpp"

namespace dowse::simd {

/// How often `byte` occurs in `text`.
extern const Kernel<std::size_t(std::string_view text, char byte)> count_byte;

/// How many bytes of `text` are not UTF-8 continuation bytes.
extern const Kernel<std::size_t(std::string_view text)> count_characters;

/// Sets bit `i % 64` of `masks[i / 64]` where `text[i]` is `byte`, and clears the other bits. `masks` holds
/// `(text.size() + 63) / 64` words.
extern const Kernel<void(std::string_view text, char byte, std::uint64_t* masks)> mark_byte;

/// A `ByteSet` whose members are all ASCII.
using AsciiSet = ByteSet;

/// Sets bit `i % 64` of `masks[i / 64]` where `text[i]` is not in `set`, and clears it where it is. `masks`
/// holds `(text.size() + 63) / 64` words.
extern const Kernel<void(std::string_view text, const AsciiSet& set, std::uint64_t* masks)> mark_outside;

}  // namespace dowse::simd
