// A libFuzzer target: every engine on one instruction set against the oracle. Run it with scripts/fuzz.
//
// The input is six bytes of settings, then the patterns and last the text, each ended by a newline. The
// text is repeated, so that a short input reaches the main loops and spends the budget.
#include <cstdint>
#include <cstdlib>
#include <iostream>

#include "engine/contract.hpp"
#include "engine/inputs.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace dowse;
  constexpr std::size_t settings = 6;
  if (size < settings) return 0;
  static const std::vector<simd::Isa> isas = test::supported_isas();
  simd::use(isas[data[0] % isas.size()]);
  const Options options{test::all_modes[data[1] % 3], test::all_cases[data[1] / 3 % 3], data[1] / 9 % 2 == 1,
                        data[1] / 18 % 2 == 0 ? Words::unicode : Words::ascii};

  test::Patterns patterns(1);
  for (std::size_t at = settings; at < size; ++at) {
    if (data[at] == '\n') {
      patterns.emplace_back();
    } else {
      patterns.back() += static_cast<char>(data[at]);
    }
  }
  const std::string text = test::repeated(patterns.back(), 1 + data[2] % 16);
  patterns.pop_back();

  const std::vector<Match> all = oracle::occurrences(text, patterns, options);
  std::string fault;
  for (const auto method : test::all_methods) {
    fault += test::Contract(patterns, options, {method, data[3], data[2] >= 128})
                 .fault(text, all, data[4] + 256U * data[5]);
  }
  for (const std::string& pattern : patterns) {
    if (find(text, pattern) != text.find(pattern) || rfind(text, pattern) != text.rfind(pattern))
      fault += "find or rfind";
  }
  if (fault.empty()) return 0;
  std::cerr << fault << '\n';
  std::abort();
}
