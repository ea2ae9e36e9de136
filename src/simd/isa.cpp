// Asks the CPU which instruction sets it can run. Highway's own detection is in its shared library, which
// takes milliseconds to load. `__builtin_cpu_supports` lacks some of these features in Clang 14, and in GCC
// 12 it reports none for a CPU that is neither Intel's nor AMD's.
#include "simd/isa.hpp"

#include <cstdlib>

#include "simd/lines.hpp"

#if defined(__x86_64__)
#include <cpuid.h>
#endif

namespace dowse::simd {
namespace {

// The last `Isa` that this CPU can run. Each instruction set needs those before it, and every feature that
// Highway lets the compiler use for it; tests/simd/isa_test.cpp fails if a new Highway names another. The
// result is not kept in a static variable, whose lock a `fork` could leave held.
Isa limit_of_cpu() {
#if defined(__x86_64__)
  // XCR0 tells which registers the operating system saves.
  constexpr unsigned avx_registers = 0x06;
  constexpr unsigned avx512_registers = 0xE0;
  unsigned eax = 0, ebx = 0, edx = 0, leaf1_ecx = 0, leaf7_ebx = 0, leaf7_ecx = 0, xcr0 = 0;
  const auto has = [](unsigned word, unsigned bits) { return (word & bits) == bits; };
  __cpuid(1, eax, ebx, leaf1_ecx, edx);
  __get_cpuid_count(7, 0, &eax, &leaf7_ebx, &leaf7_ecx, &edx);
  if (has(leaf1_ecx, bit_OSXSAVE)) asm volatile("xgetbv" : "=a"(xcr0), "=d"(edx) : "c"(0));

  if (!has(leaf1_ecx, bit_SSSE3 | bit_SSE4_1 | bit_SSE4_2 | bit_POPCNT)) return Isa::scalar;
  if (!has(xcr0, avx_registers) || !has(leaf1_ecx, bit_AVX | bit_FMA) ||
      !has(leaf7_ebx, bit_AVX2 | bit_BMI | bit_BMI2))
    return Isa::sse4;
  if (!has(xcr0, avx512_registers) ||
      !has(leaf7_ebx, bit_AVX512F | bit_AVX512CD | bit_AVX512DQ | bit_AVX512BW | bit_AVX512VL))
    return Isa::avx2;
  constexpr unsigned ice_lake = bit_AVX512VBMI | bit_AVX512VBMI2 | bit_AVX512VNNI | bit_AVX512BITALG |
                                bit_AVX512VPOPCNTDQ | bit_GFNI | bit_VAES | bit_VPCLMULQDQ;
  return has(leaf7_ecx, ice_lake) ? Isa::avx512_vbmi : Isa::avx512;
#else
  return Isa::neon;  // NEON is part of every 64-bit Arm, and no other architecture has kernels for it.
#endif
}

}  // namespace

constinit std::atomic<Isa> isa_in_use = undecided;

bool built(Isa isa) noexcept {
  // All kernels have the same versions, so any one of them tells.
  return count_byte.versions[static_cast<std::size_t>(isa)] != nullptr;
}

bool supported(Isa isa) noexcept {
  return built(isa) && isa <= limit_of_cpu();
}

std::string_view name(Isa isa) noexcept {
  constexpr std::array<std::string_view, isa_count> names = {"scalar", "neon",   "sse4",
                                                             "avx2",   "avx512", "avx512"};
  return names[static_cast<std::size_t>(isa)];
}

Isa best_under(std::string_view cap) noexcept {
  const Isa limit = limit_of_cpu();
  Isa best = Isa::scalar;
  bool reached_cap = false;
  for (std::size_t index = 0; index < isa_count; ++index) {
    const auto candidate = static_cast<Isa>(index);
    if (reached_cap && name(candidate) != cap) break;
    reached_cap = name(candidate) == cap;
    if (built(candidate) && candidate <= limit) best = candidate;
  }
  return best;
}

void use(Isa isa) noexcept {
  isa_in_use.store(isa, std::memory_order_relaxed);
}

Isa decide() noexcept {
  const char* cap = std::getenv("DOWSE_SIMD");
  const Isa best = best_under(cap != nullptr ? cap : "");
  use(best);
  return best;
}

}  // namespace dowse::simd
