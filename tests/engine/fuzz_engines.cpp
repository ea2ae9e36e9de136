// A libFuzzer target: every engine on one instruction set against the oracle. Run it with scripts/fuzz.
//
// The input is six bytes of settings, then the patterns and last the text, each ended by a newline. If the
// settings ask for a table, a pattern's first byte is its rule. The text is repeated, so that a short input
// reaches the main loops and spends the budget.
#include <cstdint>
#include <cstdlib>
#include <iostream>

#include "engine/contract.hpp"
#include "engine/inputs.hpp"

namespace {

// Each field is unset for one value of its digit in `rule`.
dowse::Pattern with_rule(std::string_view text, std::uint8_t rule) {
  dowse::Pattern pattern{text};
  if (rule % 4 < 3) pattern.ignore_case = dowse::test::all_cases[rule % 4];
  if (rule / 4 % 3 < 2) pattern.whole_words = rule / 4 % 3 == 1;
  if (rule / 12 % 5 < 4) pattern.words = dowse::test::all_words[rule / 12 % 5];
  return pattern;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace dowse;
  constexpr std::size_t settings = 6;
  if (size < settings) return 0;
  static const std::vector<simd::Isa> isas = test::supported_isas();
  simd::use(isas[data[0] % isas.size()]);
  const Options options{test::all_modes[data[1] % 3],
                        test::all_cases[data[1] / 3 % 3],
                        data[1] / 9 % 2 == 1,
                        test::all_words[data[1] / 18 % 4],
                        Normalize::none,
                        test::all_duplicates[data[1] / 72 % 2],
                        data[1] >= 144};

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

  test::Table table = test::table_of(patterns);
  for (Pattern& row : table) {
    if (data[0] >= 128 && !row.text.empty()) row = with_rule(row.text.substr(1), row.text.front());
  }

  const std::vector<Match> all = oracle::table_occurrences(text, table, options);
  std::string fault;
  std::size_t dice = data[4] + 256U * data[5];
  for (const auto method : test::all_methods)
    fault += test::Contract(options, table, {method, data[3], data[2] >= 128}).fault(text, all, dice++);
  for (const std::string& pattern : patterns) {
    if (find(text, pattern) != text.find(pattern) || rfind(text, pattern) != text.rfind(pattern))
      fault += "find or rfind";
  }
  if (fault.empty()) return 0;
  std::cerr << fault << '\n';
  std::abort();
}
