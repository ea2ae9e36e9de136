// A fixture that runs a test once on each instruction set that this machine has.
#pragma once

#include <gtest/gtest.h>

#include <string>

#include "engine/contract.hpp"
#include "simd/isa.hpp"

namespace dowse::test {

class EveryIsa : public testing::TestWithParam<simd::Isa> {
 protected:
  void SetUp() override { simd::use(GetParam()); }
  void TearDown() override { simd::decide(); }
};

inline std::string isa_name(const testing::TestParamInfo<simd::Isa>& info) {
  return std::string(simd::name(info.param)) + (info.param == simd::Isa::avx512_vbmi ? "_vbmi" : "");
}

/// Sanitizers and emulation run code many times slower, so they get this share of the cases.
#ifdef DOWSE_SLOW_BUILD
inline constexpr std::size_t thinning = 8;
#else
inline constexpr std::size_t thinning = 1;
#endif

}  // namespace dowse::test

// NOLINTBEGIN(bugprone-macro-parentheses): the argument names a type
#define DOWSE_ON_EVERY_ISA(Suite) \
  using Suite = EveryIsa;         \
  INSTANTIATE_TEST_SUITE_P(On, Suite, testing::ValuesIn(supported_isas()), isa_name)
// NOLINTEND(bugprone-macro-parentheses)
