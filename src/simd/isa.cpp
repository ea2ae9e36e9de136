#include "simd/isa.hpp"

#include <cstdlib>

#include "simd/cpu_features.hpp"
#include "simd/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/isa.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

// What a target needs is what Highway lets the compiler use for it, which grows from version to version. On
// Arm, the only target is the architecture's baseline.
namespace dowse::simd::HWY_NAMESPACE {
#if HWY_ARCH_X86 && defined(HWY_TARGET_STR)
constexpr std::optional<CpuFeatures> needed_features = parse_features(HWY_TARGET_STR);
#else
constexpr std::optional<CpuFeatures> needed_features = CpuFeatures();
#endif
}  // namespace dowse::simd::HWY_NAMESPACE

#if HWY_ONCE
static_assert(HWY_MAJOR * 10'000 + HWY_MINOR * 100 + HWY_PATCH >= 1'00'03,
              "Highway 1.0.3 or later is needed");

namespace dowse::simd {
namespace {

constexpr std::array<const std::optional<CpuFeatures>*, isa_count> needs = DOWSE_VERSIONS(needed_features);

// The features are not kept in a static variable, whose lock a `fork` could leave held.
bool runs_on(const CpuFeatures& present, Isa isa) {
  return built(isa) && present.includes(**needs[static_cast<std::size_t>(isa)]);
}

}  // namespace

constinit std::atomic<Isa> isa_in_use = undecided;

bool built(Isa isa) noexcept {
  const auto* needed = needs[static_cast<std::size_t>(isa)];
  return needed != nullptr && needed->has_value();
}

bool supported(Isa isa) noexcept {
  return runs_on(detect_features(), isa);
}

std::string_view name(Isa isa) noexcept {
  constexpr std::array<std::string_view, isa_count> names = {"scalar", "neon",   "sse4",
                                                             "avx2",   "avx512", "avx512"};
  return names[static_cast<std::size_t>(isa)];
}

Isa best_under(std::string_view cap) noexcept {
  const CpuFeatures present = detect_features();
  Isa best = Isa::scalar;
  bool reached_cap = false;
  for (std::size_t index = 0; index < isa_count; ++index) {
    const auto candidate = static_cast<Isa>(index);
    if (reached_cap && name(candidate) != cap) break;
    reached_cap = name(candidate) == cap;
    if (runs_on(present, candidate)) best = candidate;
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
#endif
