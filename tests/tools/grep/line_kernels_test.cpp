#include "tools/grep/search/line_kernels.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <random>
#include <string>
#include <vector>

namespace dowse::simd {
namespace {

using Map = std::vector<std::uint64_t>;

void check_against_a_loop_over_bytes(std::mt19937& random) {
  const auto one_in = [&](std::uint64_t n) { return random() % n == 0; };
  const LineRule rule{one_in(5) ? '\0' : '\n', one_in(2), one_in(2)};
  const bool invert = one_in(2);
  const std::uint64_t line_length = 1 << random() % 11;
  const std::uint64_t match_gap = 1 << random() % 11;
  std::string text(one_in(3) ? random() % 24 * 64 : random() % 1500, '\xff');
  for (char& byte : text) byte = !one_in(line_length) ? byte : one_in(8) ? '\0' : '\n';

  const std::size_t words = text.size() / 64 + 1;
  Map map(words), want_ends(words), want_selected(words);
  std::vector<std::uint32_t> want_before(words);
  std::size_t lines = 0;
  SelectedLines want;
  bool line_begun = false;
  for (std::size_t at = 0; at <= text.size(); ++at) {
    const std::uint64_t bit = std::uint64_t{1} << at % 64;
    if (at % 64 == 0) want_before[at / 64] = static_cast<std::uint32_t>(lines);
    if (one_in(match_gap)) map[at / 64] |= bit;
    want.unfinished_line_matches |= (map[at / 64] & bit) != 0;
    line_begun = at == text.size() ? !(line_begun && rule.text_ends_line)
                                   : text[at] != rule.line_end && !(rule.nul_ends_line && text[at] == '\0');
    if (line_begun) continue;
    want_ends[at / 64] |= bit;
    ++lines;
    if (std::exchange(want.unfinished_line_matches, false) == invert) continue;
    want_selected[at / 64] |= bit;
    ++want.count;
  }

  Map ends(words);
  std::vector<std::uint32_t> before(words);
  const LineSurvey found = mark_line_ends(text, rule, ends.data(), before.data());
  ASSERT_EQ(ends, want_ends);
  ASSERT_EQ(before, want_before);
  ASSERT_EQ(found.lines, lines);
  const SelectedLines selected = select_lines(map.data(), ends.data(), words, invert);
  ASSERT_EQ(map, want_selected);
  ASSERT_EQ(selected.count, want.count);
  ASSERT_EQ(selected.unfinished_line_matches, want.unfinished_line_matches);
}

void check_survey(std::mt19937& random) {
  std::string bytes(random() % 6000, 'a');
  for (char& byte : bytes) byte = random() % 20 == 0 ? '\n' : byte;
  for (std::size_t left = bytes.empty() ? 0 : random() % 4; left > 0; --left)
    bytes[random() % bytes.size()] = "\0\x80\xff"[random() % 3];
  const std::string_view text =
      std::string_view(bytes).substr(std::min<std::size_t>(bytes.size(), random() % 64));
  const char line_end = random() % 5 == 0 ? '\0' : '\n';

  Map ends(text.size() / 64 + 1);
  std::vector<std::uint32_t> before(ends.size());
  for (const LineSurvey& found :
       {survey_lines(text, line_end),
        mark_line_ends(text, LineRule{line_end, false, false}, ends.data(), before.data())}) {
    ASSERT_EQ(found.lines, static_cast<std::size_t>(std::ranges::count(text, line_end)));
    ASSERT_EQ(found.has_nul, text.find('\0') != std::string_view::npos);
  }
}

void on_every_instruction_set(void (*check)(std::mt19937&)) {
  for (std::size_t index = 0; index < isa_count; ++index) {
    if (!supported(static_cast<Isa>(index))) continue;
    use(static_cast<Isa>(index));
    std::mt19937 random(1);
    for (int round = 0; round < 2000; ++round) {
      ASSERT_NO_FATAL_FAILURE(check(random)) << name(isa()) << ", round " << round;
    }
  }
}

TEST(SelectLines, AgreesWithALoopOverBytesOnEveryInstructionSet) {
  on_every_instruction_set(check_against_a_loop_over_bytes);
}

TEST(SurveyLines, CountsLinesAndNoticesANulAtEveryAlignment) {
  on_every_instruction_set(check_survey);
}

}  // namespace
}  // namespace dowse::simd
