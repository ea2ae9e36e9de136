#include "simd/isa.hpp"

#include <cstdlib>

#include "simd/cpu_features.hpp"

namespace dowse::simd {
namespace {

// The features are not kept in a static variable, whose lock a `fork` could leave held.
bool runs_on(const CpuFeatures& present, Isa isa) {
  return built(isa) && present.includes(**needed_features[static_cast<std::size_t>(isa)]);
}

}  // namespace

constinit std::atomic<Isa> isa_in_use = undecided;

bool built(Isa isa) noexcept {
  const auto* needed = needed_features[static_cast<std::size_t>(isa)];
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
