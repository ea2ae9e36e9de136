// Which instruction sets are built, and how a CPU is checked for them. Highway includes this file once for
// each.
#include "simd/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/isa_test.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#if HWY_ARCH_X86 && defined(HWY_TARGET_STR)
namespace dowse::test::HWY_NAMESPACE {
constexpr const char* features = HWY_TARGET_STR;
}
#endif

#if HWY_ONCE
#include <sstream>
#include <string>

#include <gtest/gtest.h>

#include "simd/isa.hpp"

namespace dowse::test {
namespace {

using simd::Isa;

TEST(InstructionSets, AllOfThisArchitectureAreBuilt) {
  EXPECT_TRUE(simd::supported(Isa::scalar));
#if defined(__x86_64__)
  for (const Isa isa : {Isa::sse4, Isa::avx2, Isa::avx512, Isa::avx512_vbmi})
    EXPECT_TRUE(simd::built(isa)) << simd::name(isa);
  EXPECT_FALSE(simd::supported(Isa::neon));
#elif defined(__aarch64__)
  EXPECT_TRUE(simd::supported(Isa::neon));
#endif
}

#if defined(__x86_64__)
// If this fails, a new Highway lets the compiler use a feature that simd/isa.cpp must check too.
TEST(InstructionSets, EveryFeatureThatHighwayEnablesIsChecked) {
  std::string checked = " ";
  const auto expect_checked = [&](const char* enabled, const char* newly_checked) {
    checked += newly_checked;
    std::istringstream names(enabled);
    for (std::string name; std::getline(names, name, ',');)
      EXPECT_NE(checked.find(" " + name + " "), checked.npos) << name << " of " << enabled;
  };
  expect_checked(N_SSE4::features, "sse2 ssse3 sse4.1 sse4.2 ");
  expect_checked(N_AVX2::features, "avx avx2 bmi bmi2 fma ");
  expect_checked(N_AVX3::features, "avx512f evex512 avx512cd avx512dq avx512bw avx512vl ");
  // Highway 1.0.3 writes avxvnni for avx512vnni. Ice Lake and Zen 4 lack AVX-VNNI, and no kernel has a dot
  // product.
  expect_checked(
      N_AVX3_DL::features,
      "avx512vbmi avx512vbmi2 avx512vnni avxvnni avx512bitalg avx512vpopcntdq gfni vaes vpclmulqdq ");
}

TEST(InstructionSets, DetectionAgreesWithTheCompilers) {
  EXPECT_EQ(simd::supported(Isa::sse4), __builtin_cpu_supports("sse4.2") != 0);
  EXPECT_EQ(simd::supported(Isa::avx2), __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2"));
  EXPECT_EQ(simd::supported(Isa::avx512), __builtin_cpu_supports("avx512bw") != 0);
  EXPECT_EQ(simd::supported(Isa::avx512_vbmi),
            __builtin_cpu_supports("avx512vbmi2") && __builtin_cpu_supports("gfni"));
}
#endif

}  // namespace
}  // namespace dowse::test
#endif
