// The choice of instruction set, and calls to the kernel compiled for it.
#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace dowse::simd {

/// The instruction sets, in rising order of preference. `avx512_vbmi` adds the byte permutes of Ice Lake and
/// Zen 4 to `avx512`.
enum class Isa : std::uint8_t { scalar, neon, sse4, avx2, avx512, avx512_vbmi };
inline constexpr std::size_t isa_count = 6;

/// Whether this build has kernels for `isa`.
bool built(Isa isa) noexcept;

/// Whether both this build and this CPU have `isa`.
bool supported(Isa isa) noexcept;

/// The best supported instruction set under a cap named as in DOWSE_SIMD. Other names cap nothing.
Isa best_under(std::string_view cap) noexcept;

/// The name that DOWSE_SIMD takes for `isa`.
std::string_view name(Isa isa) noexcept;

/// Switches to a supported instruction set, for tests and benchmarks. A finder that was built before the
/// switch must not be used after it.
void use(Isa isa) noexcept;

inline constexpr auto undecided = static_cast<Isa>(isa_count);
extern std::atomic<Isa> isa_in_use;
Isa decide() noexcept;

/// The instruction set in use.
inline Isa isa() noexcept {
  const Isa chosen = isa_in_use.load(std::memory_order_relaxed);
  if (chosen == undecided) [[unlikely]] {
    return decide();
  }
  return chosen;
}

inline bool has_avx512() noexcept {
  return isa() >= Isa::avx512;
}

/// Whether the instruction set in use has the byte permutes of AVX-512 VBMI.
inline bool has_vbmi() noexcept {
  return isa() == Isa::avx512_vbmi;
}

/// How many vectors make a block on the instruction set in use, or what scalar code costs in their place.
inline float vectors_a_block() noexcept {
  constexpr std::array<float, isa_count> vectors = {40, 4, 4, 2, 1, 1};
  return vectors[static_cast<std::size_t>(isa())];
}

/// A function compiled once for each instruction set.
template <class Function>
struct Kernel {
  std::array<Function*, isa_count> versions;

  template <class... Arguments>
  auto operator()(Arguments&&... arguments) const noexcept {
    return versions[static_cast<std::size_t>(isa())](arguments...);
  }
};

}  // namespace dowse::simd
