// Kernels that skip what is ASCII or valid UTF-8, for text/utf8.hpp, which judges the rest. lines-inl.hpp has
// their code. They have a header of their own, since the 32-bit static site cannot include bytes.hpp.
#pragma once

#include <string_view>

#include "simd/isa.hpp"

namespace dowse::simd {

/// The length of a part at the start of `text` that is all ASCII. The part ends less than 128 bytes before
/// the first other byte, or before the end of the text.
extern const Kernel<std::size_t(std::string_view text)> skip_ascii;

/// Likewise for valid UTF-8, from the character at `from`, which is at least 3. The last character of the
/// part may be invalid or cut.
extern const Kernel<std::size_t(std::string_view text, std::size_t from)> skip_utf8;

}  // namespace dowse::simd
