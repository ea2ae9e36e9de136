// The version of the library, and the instruction set that it uses.
#pragma once

#include <string_view>

namespace dowse {

/// The library's version, as "major.minor.patch".
[[nodiscard]] std::string_view version() noexcept;

/// The instruction set in use: "avx512", "avx2", "sse4", "neon" or "scalar". That is the best that the CPU
/// has, capped by the environment variable DOWSE_SIMD, which is read once.
[[nodiscard]] std::string_view instruction_set() noexcept;

}  // namespace dowse
