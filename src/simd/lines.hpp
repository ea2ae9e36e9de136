// Counting and marking one byte, as line handling needs.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "simd/isa.hpp"

namespace dowse::simd {

/// How often `byte` occurs in `text`.
extern const Kernel<std::size_t(std::string_view text, char byte)> count_byte;

/// Sets bit `i % 64` of `masks[i / 64]` where `text[i]` is `byte`, and clears the other bits.
/// `masks` holds `(text.size() + 63) / 64` words.
extern const Kernel<void(std::string_view text, char byte, std::uint64_t* masks)> mark_byte;

}  // namespace dowse::simd
