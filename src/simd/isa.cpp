#include "simd/isa.hpp"

#include <cstdlib>

#include "simd/targets.hpp"

namespace dowse::simd {
namespace {

// Highway's own detection lives in its shared library, which costs milliseconds to load. The features
// asked for here are those that Highway lets the compiler use for each target; the compiler's test also
// checks that the system saves the wide registers.
bool cpu_has(Isa isa) {
#if HWY_ARCH_X86
  __builtin_cpu_init();
  switch (isa) {
    case Isa::sse4:
      return __builtin_cpu_supports("ssse3") && __builtin_cpu_supports("sse4.2") &&
             __builtin_cpu_supports("popcnt");
    case Isa::avx2:
      return cpu_has(Isa::sse4) && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
             __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("fma");
    case Isa::avx512:
      return cpu_has(Isa::avx2) && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
             __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw");
    case Isa::avx512_vbmi:
      return cpu_has(Isa::avx512) && __builtin_cpu_supports("avx512vbmi") &&
             __builtin_cpu_supports("avx512vbmi2") && __builtin_cpu_supports("avx512bitalg") &&
             __builtin_cpu_supports("avx512vpopcntdq");
    default:
      break;
  }
#endif
  return isa == Isa::scalar || isa == Isa::neon;  // NEON is compiled only where it is the baseline
}

constexpr std::array<std::int64_t, isa_count> highway_targets = {HWY_SCALAR, HWY_NEON, HWY_SSE4,
                                                                 HWY_AVX2,   HWY_AVX3, HWY_AVX3_DL};

}  // namespace

constinit std::atomic<Isa> isa_in_use = undecided;

bool supported(Isa isa) noexcept {
  return (HWY_TARGETS & highway_targets[static_cast<std::size_t>(isa)]) != 0 && cpu_has(isa);
}

std::string_view name(Isa isa) noexcept {
  constexpr std::array<std::string_view, isa_count> names = {"scalar", "neon",   "sse4",
                                                             "avx2",   "avx512", "avx512"};
  return names[static_cast<std::size_t>(isa)];
}

Isa best_under(std::string_view cap) noexcept {
  Isa best = Isa::scalar;
  bool reached_cap = false;
  for (std::size_t index = 0; index < isa_count; ++index) {
    const auto candidate = static_cast<Isa>(index);
    if (reached_cap && name(candidate) != cap) break;
    reached_cap = name(candidate) == cap;
    if (supported(candidate)) best = candidate;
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
