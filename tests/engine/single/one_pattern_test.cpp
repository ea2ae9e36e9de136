// The mechanisms of the engine for one pattern, each on inputs that are known to reach it.
#include <array>
#include <bit>
#include <string>
#include <string_view>
#include <vector>

#include "engine/every_isa.hpp"
#include "engine/inputs.hpp"
#include "engine/single/single_pattern_engine.hpp"
#include "simd/runs.hpp"
#include "simd/sampling.hpp"

namespace dowse::test {
namespace {

DOWSE_ON_EVERY_ISA(OnePattern);

using Method = Overrides::Method;

const Strings& bases() {
  static const Strings letters{"A", "C", "G", "T"};
  return letters;
}

std::string_view guarded(std::string_view text, bool at_end) {
  static GuardedText space(Contract::longest_text);
  return space.place(text, at_end);
}

std::size_t naive_count(std::string_view text, std::string_view pattern, bool overlapping) {
  std::size_t count = 0;
  for (std::size_t at = 0; (at = text.find(pattern, at)) != npos; at += overlapping ? 1 : pattern.size())
    ++count;
  return count;
}

struct Counted {
  std::uint64_t work;
  std::string engine_names;

  [[nodiscard]] bool used(std::string_view method) const { return engine_names.find(method) != npos; }
};

// Checks the count, with the text against each guard page.
Counted counted(std::string_view text, std::string_view pattern, bool overlapping,
                Method method = Method::planned) {
  Counted result;
  for (const bool at_end : {false, true}) {
    detail::SinglePatternEngine scan(pattern, overlapping, 0, {method});
    scan.start(guarded(text, at_end));
    std::size_t matches = 0;
    scan.count(0, text.size(), matches);
    EXPECT_EQ(matches, naive_count(text, pattern, overlapping))
        << pattern.size() << " bytes: " << pattern.substr(0, 80);
    result = {scan.work(), scan.engine_names()};
  }
  return result;
}

void expect_contract(const std::string& text, const std::string& pattern, Dice& dice,
                     Method method = Method::planned) {
  for (const Mode mode : {Mode::leftmost_longest, Mode::overlapping})
    EXPECT_EQ(Contract({pattern}, {mode}, {method}).fault(text, dice.any()), "");
  const std::string_view placed = guarded(text, dice.below(2) == 0);
  EXPECT_EQ(find(placed, pattern), text.find(pattern));
  EXPECT_EQ(rfind(placed, pattern), text.rfind(pattern));
}

// Runs of `a` of around `size`, parted by one or a few other bytes.
std::string runs_near(std::size_t size, std::size_t bytes, Dice& dice) {
  std::string text;
  while (text.size() < bytes) {
    text.append(
        dice.below(2) == 0 ? size - 2 + dice.below(4) : dice.below(dice.below(8) == 0 ? 3 * size : size),
        'a');
    text.append(dice.below(8) == 0 ? dice.below(2 * size) : 1, 'b');
  }
  return text.append(dice.below(2) * size, 'a');
}

TEST_P(OnePattern, RunsOfEveryLengthAreFound) {
  Dice dice(1);
  for (std::size_t size = 9; size < 700; size += size < 132 ? thinning : 63) {
    const std::string pattern(size, 'a');
    const std::string text = runs_near(size, 6000, dice);
    for (const bool overlapping : {false, true})
      EXPECT_TRUE(counted(text, pattern, overlapping).used("run lengths")) << size;
    expect_contract(text, pattern, dice);
  }
}

TEST_P(OnePattern, ShortRunsAreListedUpToTheTextsEnd) {
  for (std::size_t size = 1; size < simd::block; ++size) {
    for (const std::size_t extra : {0, 1, 63, 64, 65, 130}) {
      const std::string_view text = guarded(std::string(size + extra, 'a'), true);
      std::array<simd::Hit, 4> hits{};
      const simd::Progress done =
          simd::list_short_runs(simd::Run{'a', size}, text, 0, extra + 1, hits.data(), hits.size());
      std::size_t found = 0;
      for (const simd::Hit& hit : hits) found += std::popcount(hit.mask);
      EXPECT_EQ(done.reached, extra + 1);
      EXPECT_EQ(found, extra + 1) << size;
    }
  }
}

TEST_P(OnePattern, ARareShortRunIsLeftToTheProbes) {
  const std::string text = Dice(2).string(bases(), 50'000) + std::string(20, '=');
  EXPECT_FALSE(counted(text, std::string(20, '='), false).used("run lengths"));
}

TEST_P(OnePattern, RunsOneTooShortCostAboutOneStepAByte) {
  for (const std::size_t size : {12, 33, 63, 64, 65, 200, 3000}) {
    const std::string text = repeated(std::string(size - 1, 'a') + "b", 200'000 / size);
    for (const std::size_t skew : {std::size_t{0}, size / 2}) {
      const Counted result = counted(text.substr(skew), std::string(size, 'a'), false);
      EXPECT_LT(result.work, text.size() + text.size() / 8) << size;
    }
  }
}

TEST_P(OnePattern, OverlappingLongRunsAreNotReadAgain) {
  const std::string text(50'000, 'a');
  detail::SinglePatternEngine scan(std::string_view(text).substr(0, 20'000), true);
  scan.start(text);
  for (std::size_t at = 0; at <= 30'000; ++at) ASSERT_EQ(scan.first(at, text.size()), at);
  EXPECT_LT(scan.work(), 2 * simd::block * text.size());
}

TEST_P(OnePattern, ALongRunReadsOneByteOfEachWindowThatEndsInAnother) {
  const std::string text = repeated(std::string(499, 'a') + "b", 100);
  const simd::Progress done =
      simd::find_long_run(simd::Run{'a', 500}, simd::bytes_of(text), 0, text.size() - 499, 0);
  EXPECT_EQ(done.reached, text.size());
  EXPECT_EQ(done.count, 100);
}

// Each occurrence lies one position further into its stride than the one before.
TEST_P(OnePattern, SamplesFindAnOccurrenceAtEveryOffset) {
  Dice dice(3);
  for (std::size_t size = 8; size < 600; size += size < 100 ? thinning : 97) {
    const std::string pattern = dice.string(bases(), size);
    std::string text;
    for (std::size_t gap = 0; gap < std::min<std::size_t>(2 * size, 300); ++gap)
      text += dice.string(bases(), gap) + pattern;
    for (const Method method : {Method::sample, Method::qgrams})
      (void)counted(text, pattern, size % 2 == 0, method);
  }
}

TEST_P(OnePattern, QGramsKeepEveryOccurrenceWhateverTheirShape) {
  Dice dice(4);
  simd::QGramTable table;
  std::array<simd::Range, 1 + simd::spare_ranges> ranges{};
  for (const std::size_t q : {8, 16}) {
    for (std::size_t stride = 1; stride < 300; stride += stride < 70 ? 1 : 37) {
      const std::string pattern = dice.string(bases(), stride + q - 1);
      table.build(simd::bytes_of(pattern), q, stride);
      for (std::size_t at = 0; at < stride; at += thinning) {
        const std::string_view text =
            guarded(dice.string(bases(), at) + pattern + dice.string(bases(), stride - 1 - at), at % 2 == 0);
        ASSERT_EQ(simd::sample_qgrams(table, simd::bytes_of(text), 0, stride, ranges.data(), 1).ranges, 1);
        ASSERT_TRUE(ranges[0].begin <= at && at < ranges[0].end && ranges[0].end <= stride)
            << q << ' ' << stride << ' ' << at;
      }
    }
  }
}

TEST_P(OnePattern, QGramsLeaveAlmostNothingOfARandomText) {
  Dice dice(5);
  const std::string text = dice.string(bases(), 500'000);
  simd::QGramTable table;
  std::vector<simd::Range> ranges(text.size() / 32);
  for (const std::size_t size : {64, 256, 1024}) {
    table.build(simd::bytes_of(dice.string(bases(), size)), 8, size - 7);
    const simd::SampleProgress done = simd::sample_qgrams(table, simd::bytes_of(text), 0, text.size() - size,
                                                          ranges.data(), ranges.size() - simd::spare_ranges);
    std::size_t left = 0;
    for (std::size_t i = 0; i < done.ranges; ++i) left += ranges[i].end - ranges[i].begin;
    EXPECT_LT(left, text.size() / 1000) << size;
    EXPECT_LT(done.rechecked, text.size() / size / 5) << size;
  }
}

// Over two letters, every short q-gram is in a long pattern, so the search moves on to long ones.
TEST_P(OnePattern, LongPatternsOverTwoLettersAreSampled) {
  Dice dice(6);
  const std::string text = dice.string({"a", "b"}, 400'000);
  for (const std::size_t size : {200, 1000, 5000}) {
    const Counted result = counted(text, text.substr(dice.below(text.size() - size), size), false);
    EXPECT_TRUE(result.used("q-gram sampling")) << result.engine_names;
    EXPECT_LT(result.work, text.size() + text.size() / 4) << size;
  }
}

TEST_P(OnePattern, SamplingStaysLinearWhereItRulesNothingOut) {
  const std::string fibonacci = fibonacci_word(200'000);
  for (const std::size_t size : {15, 40, 100, 3000}) {
    for (const Method method : {Method::planned, Method::sample, Method::qgrams}) {
      for (const bool overlapping : {false, true})
        EXPECT_LT(counted(fibonacci, fibonacci.substr(0, size), overlapping, method).work,
                  20 * fibonacci.size());
    }
  }
}

TEST_P(OnePattern, AWordTableTakesOverFromManyProbes) {
  Dice dice(7);
  const std::string text = dice.string(bases(), 200'000);
  const bool has_table = simd::has_word_table();
  for (const std::size_t size : {15, 24, 47}) {
    const std::string pattern = text.substr(text.size() - size);
    EXPECT_EQ(counted(text, pattern, false).used("word sampling"), has_table) << size;
    expect_contract(text, pattern, dice);
  }
}

TEST(FingerprintTable, HoldsEveryWordOfItsPattern) {
  Dice dice(8);
  for (int round = 0; round < 3000; ++round) {
    const std::string pattern =
        dice.text(round % 2 == 0 ? bases() : every_byte(), simd::WordTable::pattern_size);
    simd::FingerprintTable table{};
    ASSERT_TRUE(table.build(simd::bytes_of(pattern)));
    for (std::size_t offset = 0; offset < 8; ++offset) {
      const std::uint32_t print = table.fingerprint(simd::bytes_of(pattern) + offset);
      const std::size_t slot = print >> (32 - simd::FingerprintTable::index_bits);
      EXPECT_TRUE(table.ways[0][slot] == print || table.ways[1][slot] == print);
    }
  }
}

// A lane counts to 255, so a text in which every position matches must be summed up in time.
TEST_P(OnePattern, CountsOfShortPatternsDoNotOverflow) {
  for (const std::size_t size : {255, 256, 1000, 8191, 8192, 70'001}) {
    for (const char* pattern : {"a", "aa", "aaaaaaaa"}) {
      for (const bool overlapping : {false, true})
        (void)counted(std::string(size, 'a'), pattern, overlapping);
    }
  }
}

TEST_P(OnePattern, ShortPatternsAreCountedWhetherOrNotTheyOverlapThemselves) {
  const std::string text = Dice(9).string({"a", "b"}, 20'000);
  for (const std::string& pattern : all_strings({"a", "b"}, thinning == 1 ? 6 : 4)) {
    if (!pattern.empty()) (void)counted(text, pattern, false);
  }
}

}  // namespace
}  // namespace dowse::test
