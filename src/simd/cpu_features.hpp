// Sets of x86 features: those that a compiler's target string names, and those that this CPU has. Highway's
// own detection is in its shared library, which costs milliseconds to load, and `__builtin_cpu_supports`
// knows other names in each compiler.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "simd/isa.hpp"

#if defined(__x86_64__) || defined(__i386__)
#include <cpuid.h>
#endif

namespace dowse::simd {

/// The words that hold feature bits: CPUID's by leaf and register, and XCR0, which says which registers the
/// operating system saves.
enum FeatureWord : std::uint8_t { leaf1_ecx, leaf1_edx, leaf7_ebx, leaf7_ecx, xcr0, feature_word_count };

struct CpuFeatures {
  std::array<std::uint32_t, feature_word_count> words{};

  [[nodiscard]] constexpr bool includes(const CpuFeatures& other) const {
    return std::equal(words.begin(), words.end(), other.words.begin(),
                      [](std::uint32_t mine, std::uint32_t theirs) { return (mine & theirs) == theirs; });
  }
};

struct NamedFeature {
  std::string_view name;
  FeatureWord word;
  std::uint32_t bits;
};

/// A feature has one row for each set of bits that it needs.
inline constexpr NamedFeature named_features[] = {
    {"sse2", leaf1_edx, 1U << 26},
    {"ssse3", leaf1_ecx, 1U << 9},
    {"sse4.1", leaf1_ecx, 1U << 19},
    {"sse4.2", leaf1_ecx, 1U << 20},
    {"sse4.2", leaf1_ecx, 1U << 23},  // compilers take it to include POPCNT
    {"fma", leaf1_ecx, 1U << 12},
    {"avx", leaf1_ecx, 1U << 28},
    {"avx", xcr0, 0x06},  // the XMM and YMM registers
    {"bmi", leaf7_ebx, 1U << 3},
    {"avx2", leaf7_ebx, 1U << 5},
    {"bmi2", leaf7_ebx, 1U << 8},
    {"avx512f", leaf7_ebx, 1U << 16},
    {"avx512f", xcr0, 0xE0},  // the mask and ZMM registers
    {"evex512", leaf7_ebx, 1U << 16},
    {"avx512dq", leaf7_ebx, 1U << 17},
    {"avx512cd", leaf7_ebx, 1U << 28},
    {"avx512bw", leaf7_ebx, 1U << 30},
    {"avx512vl", leaf7_ebx, 1U << 31},
    {"avx512vbmi", leaf7_ecx, 1U << 1},
    {"avx512vbmi2", leaf7_ecx, 1U << 6},
    {"gfni", leaf7_ecx, 1U << 8},
    {"vaes", leaf7_ecx, 1U << 9},
    {"vpclmulqdq", leaf7_ecx, 1U << 10},
    {"avx512vnni", leaf7_ecx, 1U << 11},
    // Highway 1.0.3 writes this name for avx512vnni. Ice Lake and Zen 4 lack AVX-VNNI, and no kernel has a
    // dot product.
    {"avxvnni", leaf7_ecx, 1U << 11},
    {"avx512bitalg", leaf7_ecx, 1U << 12},
    {"avx512vpopcntdq", leaf7_ecx, 1U << 14}};

/// The features in a comma-separated list, as for `__attribute__((target))`; nothing if a name is unknown.
constexpr std::optional<CpuFeatures> parse_features(std::string_view names) {
  CpuFeatures features;
  while (!names.empty()) {
    const std::string_view name = names.substr(0, names.find(','));
    names.remove_prefix(std::min(name.size() + 1, names.size()));
    bool known = false;
    for (const NamedFeature& feature : named_features) {
      if (feature.name != name) continue;
      features.words[feature.word] |= feature.bits;
      known = true;
    }
    if (!known) return std::nullopt;
  }
  return features;
}

/// The features that each `Isa` needs. An entry is null if this build has no kernels for that instruction
/// set, and points to nothing if Highway names a feature that `named_features` lacks.
extern const std::array<const std::optional<CpuFeatures>*, isa_count> needed_features;

/// This CPU's features; none, unless it is an x86.
inline CpuFeatures detect_features() {
  CpuFeatures features;
#if defined(__x86_64__) || defined(__i386__)
  auto& words = features.words;
  std::uint32_t eax = 0, ebx = 0, edx = 0;
  const auto last_leaf = static_cast<std::uint32_t>(__get_cpuid_max(0, nullptr));
  if (last_leaf >= 1) __cpuid(1, eax, ebx, words[leaf1_ecx], words[leaf1_edx]);
  if (last_leaf >= 7) __cpuid_count(7, 0, eax, words[leaf7_ebx], words[leaf7_ecx], edx);
  if ((words[leaf1_ecx] & bit_OSXSAVE) != 0) asm volatile("xgetbv" : "=a"(words[xcr0]), "=d"(edx) : "c"(0));
#endif
  return features;
}

}  // namespace dowse::simd
