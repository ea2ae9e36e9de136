// Arithmetic modulo any q from 2 to 2^64 - 1, without overflow. Operands are below q.
#pragma once

#include <cstdint>

namespace dowse::classic::detail {

inline constexpr std::uint64_t mersenne_61 = (std::uint64_t{1} << 61) - 1;

constexpr std::uint64_t add_mod(std::uint64_t a, std::uint64_t b, std::uint64_t q) noexcept {
  return a >= q - b ? a - (q - b) : a + b;
}

constexpr std::uint64_t subtract_mod(std::uint64_t a, std::uint64_t b, std::uint64_t q) noexcept {
  return a >= b ? a - b : a + (q - b);
}

/// For compilers that have no 128-bit type.
constexpr std::uint64_t multiply_mod_by_doubling(std::uint64_t a, std::uint64_t b, std::uint64_t q) noexcept {
  std::uint64_t product = 0;
  for (; b != 0; b >>= 1, a = add_mod(a, a, q)) {
    if ((b & 1) != 0) product = add_mod(product, a, q);
  }
  return product;
}

constexpr std::uint64_t multiply_mod(std::uint64_t a, std::uint64_t b, std::uint64_t q) noexcept {
#ifdef __SIZEOF_INT128__
  const __uint128_t product = static_cast<__uint128_t>(a) * b;
  if (q != mersenne_61) return static_cast<std::uint64_t>(product % q);
  // 2^61 is 1 modulo q, so the high bits are added to the low ones, and nothing is divided.
  const auto sum = static_cast<std::uint64_t>(product >> 61) + (static_cast<std::uint64_t>(product) & q);
  return sum >= q ? sum - q : sum;
#else
  return multiply_mod_by_doubling(a, b, q);
#endif
}

}  // namespace dowse::classic::detail
