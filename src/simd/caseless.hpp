// Finds a short string in a text whatever the case of its ASCII letters, by setting the bit that tells a
// lower-case letter from its capital in every byte. It compares three probes at every position, as probes.hpp
// does, and the whole string where those agree. Each position costs a constant.
#pragma once

#include <array>
#include <cstddef>
#include <string_view>

#include "simd/bytes.hpp"
#include "simd/isa.hpp"

namespace dowse::simd {

struct Caseless {
  static constexpr std::size_t max_size = 16;
  static constexpr Byte case_bit = 0x20;

  std::array<Byte, max_size> bytes{};  ///< Each has its `case_bit` set.
  std::size_t size = 0;
  std::array<Byte, 3> probes{};  ///< Offsets in `bytes`.
};

/// The first position at which the text equals the string but for `case_bit`s, or `npos`. So "[" passes for
/// "{", and the caller must verify what it finds.
extern const Kernel<std::size_t(const Caseless& string, std::string_view text)> find_caseless;

}  // namespace dowse::simd
