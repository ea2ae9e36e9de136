// A fixture that runs a test once on each instruction set that this machine has.
#pragma once

#include <gtest/gtest.h>

#include <string>

#include "engine/contract.hpp"
#include "engine/inputs.hpp"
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

/// Whether the case with this number falls to the instruction set in use. The sets share out the cases that
/// test little of the vector kernels.
inline bool is_this_isas_turn(std::size_t number) {
  static const std::vector<simd::Isa> isas = supported_isas();
  return isas[number % isas.size()] == simd::isa();
}

/// Calls `check(dice)` for each seed. Each instruction set gets its own seeds, so that together they cover
/// more.
template <class Check>
void for_seeds(std::size_t count, Check check) {
  const std::size_t first = 1'000'000 * static_cast<std::size_t>(simd::isa());
  for (std::size_t seed = first; seed < first + count / thinning && !testing::Test::HasFailure(); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Dice dice(seed);
    check(dice);
  }
}

}  // namespace dowse::test

// NOLINTBEGIN(bugprone-macro-parentheses): the argument names a type
#define DOWSE_ON_EVERY_ISA(Suite) \
  using Suite = EveryIsa;         \
  INSTANTIATE_TEST_SUITE_P(On, Suite, testing::ValuesIn(supported_isas()), isa_name)
// NOLINTEND(bugprone-macro-parentheses)
