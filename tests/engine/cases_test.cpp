// Searches whose results are written out, so that the oracle is not the only verifier. Each runs on every
// engine.
#include "engine/every_isa.hpp"
#include "engine/inputs.hpp"

namespace dowse::test {
namespace {

DOWSE_ON_EVERY_ISA(Cases);

void expect_matches(std::string_view text, const Patterns& patterns, Options options,
                    const std::vector<Match>& expected) {
  for (const Overrides::Method method : all_methods) {
    EXPECT_EQ(all_matches(make_finder(patterns, options, {method}), text), expected) << text;
    EXPECT_EQ(Contract(patterns, options, {method}).fault(text, 0), "");
  }
}

constexpr Options by_length{};
constexpr Options earliest{.mode = Mode::leftmost_first};
constexpr Options every{.mode = Mode::overlapping};
constexpr Options as_words{.whole_words = true};
constexpr Options any_case{.ignore_case = Case::unicode};

TEST_P(Cases, TheModeChoosesAmongPrefixesSuffixesAndInsides) {
  const Patterns patterns{"sun", "dial", "sundial", "nd"};
  expect_matches("sundial", patterns, by_length, {{0, 7, 2}});
  expect_matches("sundial", patterns, earliest, {{0, 3, 0}, {3, 7, 1}});
  expect_matches("sundial", patterns, every, {{0, 3, 0}, {0, 7, 2}, {2, 4, 3}, {3, 7, 1}});
}

TEST_P(Cases, OnePatternOverlapsItselfOnlyWhenAsked) {
  expect_matches("aaaaa", {"aa"}, by_length, {{0, 2, 0}, {2, 4, 0}});
  expect_matches("aaaa", {"aa"}, every, {{0, 2, 0}, {1, 3, 0}, {2, 4, 0}});
}

TEST_P(Cases, AShortMatchInsideAFailedLongOneIsFound) {
  expect_matches("pqr", {"q", "r", "pqs"}, by_length, {{1, 2, 0}, {2, 3, 1}});
}

TEST_P(Cases, EqualPatternsReportTheFirstOnce) {
  expect_matches("ox", {"elk", "ox", "ox", "ox", "ox", "ox"}, every, {{0, 2, 1}});
  expect_matches("ox", {"", "OX", "", "ox"}, {Mode::overlapping, Case::ascii},
                 {{0, 0, 0}, {0, 2, 1}, {1, 1, 0}, {2, 2, 0}});
}

TEST_P(Cases, TheEmptyPatternMatchesEverywhereAndTheEmptyListNowhere) {
  expect_matches("", {""}, by_length, {{0, 0, 0}});
  expect_matches("ab", {"", "a"}, by_length, {{0, 1, 1}, {1, 1, 0}, {2, 2, 0}});
  expect_matches("ab", {"", "a"}, earliest, {{0, 0, 0}, {1, 1, 0}, {2, 2, 0}});
  expect_matches("a  b", {""}, as_words, {{2, 2, 0}});
  expect_matches("ab", {}, every, {});
  expect_matches("", {"a", "b"}, every, {});
}

TEST_P(Cases, AFailedWordNeverHidesAShorterOrLaterOne) {
  expect_matches("red carpet", {"red car", "red"}, as_words, {{0, 3, 1}});
  expect_matches("redo red", {"red", "redo"}, {Mode::leftmost_first, Case::sensitive, true},
                 {{0, 4, 1}, {5, 8, 0}});
  expect_matches("xa a a", {"a a"}, as_words, {{3, 6, 0}});
}

TEST_P(Cases, WordsAreMadeOfUnicodeLettersUnlessToldOtherwise) {
  expect_matches("naïve na_ na9 nai\u0308", {"na", "nai"}, as_words, {});
  expect_matches("«na» \xE9na", {"na"}, as_words, {{2, 4, 0}, {8, 10, 0}});
  expect_matches("naïve", {"na"}, {.whole_words = true, .words = Words::ascii}, {{0, 2, 0}});
}

TEST_P(Cases, FoldingCoversCyrillicAndGreek) {
  expect_matches("ЁЖИК ΟΔΌΣ", {"ёжик", "οδός"}, any_case, {{0, 8, 0}, {9, 17, 1}});
  expect_matches("ЁЖ Ab[", {"ёж", "aB{", "aB"}, {.ignore_case = Case::ascii}, {{5, 7, 2}});
}

TEST_P(Cases, OffsetsCountTheCallersBytesWhereCasesDifferInLength) {
  expect_matches("\u212Aiſs Ⱥx", {"KISS", "ⱥX"}, any_case, {{0, 7, 0}, {8, 11, 1}});
  expect_matches("kⱥ", {"\u212AȺ"}, any_case, {{0, 4, 0}});
}

TEST_P(Cases, FoldingIsSimpleNotFull) {
  expect_matches("STRAẞE STRASSE", {"straße"}, any_case, {{0, 8, 0}});
  expect_matches("İ ı I", {"i"}, any_case, {{6, 7, 0}});
}

TEST_P(Cases, AnInvalidByteMatchesItselfButNoPartOfACharacter) {
  expect_matches("OL\xE9 OL\xC9", {"ol\xE9"}, any_case, {{0, 3, 0}});
  expect_matches("É \xA9", {"\xA9"}, any_case, {{3, 4, 0}});
}

void expect_table_matches(std::string_view text, const Table& table, Options options,
                          const std::vector<Match>& expected) {
  for (const Overrides::Method method : all_methods) {
    EXPECT_EQ(all_matches(finder_of_table(table, options, {method}), text), expected) << text;
    EXPECT_EQ(Contract(options, table, {method}).any_fault(text, 0), "");
  }
}

constexpr Options each_duplicate{.duplicates = Duplicates::all};
constexpr Options as_hosts{.words = Words::host};

TEST_P(Cases, APatternsOwnRulesAreDecidedBeforeTheMode) {
  const Table table{{"US", Case::sensitive, true}, {"france"}};
  expect_table_matches("us US USB FRANCE", table, any_case, {{3, 5, 0}, {10, 16, 1}});
  expect_table_matches("New york", {{"New York", Case::sensitive}, {"new"}}, any_case, {{0, 3, 1}});
  expect_table_matches("redo", {{.text = "red", .whole_words = true}, {"re"}}, earliest, {{0, 2, 1}});
}

TEST_P(Cases, PatternsThatMatchTheSameBytesAreDuplicatesWhateverTheirRules) {
  const Table table{{"US"}, {"us", Case::ascii}, {"u"}, {"US"}};
  expect_table_matches("us US", table, by_length, {{0, 2, 1}, {3, 5, 0}});
  expect_table_matches("us US", table, each_duplicate, {{0, 2, 1}, {3, 5, 0}, {3, 5, 1}, {3, 5, 3}});
  expect_table_matches("ab", {{"ab"}, {"a", Case::ascii}, {"AB", Case::ascii}},
                       {.mode = Mode::leftmost_first, .duplicates = Duplicates::all}, {{0, 2, 0}, {0, 2, 2}});
}

TEST_P(Cases, TheEmptyTextContainsTheEmptyPatternOfAnyTable) {
  expect_table_matches("", {{""}, {""}}, each_duplicate, {{0, 0, 0}, {0, 0, 1}});
  expect_table_matches("", {{"a", Case::ascii}, {""}}, {.normalize = Normalize::canonical}, {{0, 0, 1}});
}

TEST_P(Cases, DuplicatesAreCountedBeyondOneBuffer) {
  EXPECT_EQ(make_finder(Patterns(1000, "ox"), each_duplicate).count("ox ox"), 2000);
}

TEST_P(Cases, AHostIsAWholeNameOrAParentDomain) {
  const Table table{{"bad.example"}};
  expect_table_matches("www.bad.example:443 bad.example.", table, as_hosts, {{4, 15, 0}, {20, 31, 0}});
  expect_table_matches("not-bad.example bad.example.org bad.example-x ébad.example bad.example.рф", table,
                       as_hosts, {});
  expect_table_matches("www.example example", {{".example"}}, as_hosts, {{3, 11, 0}});
}

TEST_P(Cases, AnAddressHasNoParent) {
  expect_table_matches("9.192.0.2.1 192.0.2.15 192.0.2.1.5 .192.0.2.1:80", {{"192.0.2.1"}}, as_hosts,
                       {{36, 45, 0}});
  expect_table_matches("0.1", {{".1"}}, as_hosts, {});
  expect_table_matches("a::1:2 a::1:: x.a::1 [a::1]:80 a::1: ", {{"a::1"}}, as_hosts,
                       {{22, 26, 0}, {31, 35, 0}});
}

// The longer address occurs twice, and the shorter one only with the second of those.
TEST_P(Cases, WhichFindsAnAddressThatAColonHidAtFirst) {
  EXPECT_EQ(make_finder({"::1", "::1:"}, as_hosts).which("::1:: ::1: "), (std::vector<std::size_t>{0, 1}));
}

// The first word's last byte and the second's reach only the top of the sum, where they can cancel.
TEST_P(Cases, PatternsWhoseKeysHaveOneHashAreToldApart) {
  const simd::QGramHash hash(16);
  Patterns patterns;
  for (int bytes = 0; bytes < 1 << 16; ++bytes) {
    const std::string pattern =
        "1234567" + std::string{static_cast<char>(bytes)} + "abcdefg" + static_cast<char>(bytes >> 8);
    if (patterns.empty() || hash(simd::bytes_of(pattern)) == hash(simd::bytes_of(patterns[0])))
      patterns.push_back(pattern);
  }
  ASSERT_GT(patterns.size(), 100);
  const std::string text = patterns[70] + patterns.back() + patterns[3];
  patterns.pop_back();
  expect_matches(text, patterns, every, {{0, 16, 70}, {32, 48, 3}});
}

TEST_P(Cases, PatternsKeyedAtDifferentOffsetsComeInOrder) {
  const std::string run(100, 'a');
  expect_matches(run + "b" + run, {run + "b", "b" + run, run, run + "b" + run}, every,
                 {{0, 100, 2}, {0, 101, 0}, {0, 201, 3}, {100, 201, 1}, {101, 201, 2}});
  expect_matches(run + "b", {run + "b", run + "c", run}, every, {{0, 100, 2}, {0, 101, 0}});
}

TEST_P(Cases, TheAutomatonTakesAPatternOfOneHighByte) {
  expect_matches("Z\xB1Z", {"\xB1", "Z"}, every, {{0, 1, 1}, {1, 2, 0}, {2, 3, 1}});
}

TEST_P(Cases, MoreMatchesThanABufferHoldsComeInOrder) {
  Patterns patterns;
  for (std::size_t size = 1; size <= 20; ++size) patterns.emplace_back(size, 'a');
  for (const Overrides::Method method : {Overrides::Method::planned, Overrides::Method::none}) {
    EXPECT_EQ(Contract(patterns, every, {method, 4096}).fault(std::string(5000, 'a'), 0), "");
  }
}

// A short search holds 128 matches. In the run, many positions in a row have more than that. In the word, one
// position has enough for three buffers.
TEST_P(Cases, MoreMatchesAtOnePositionThanAShortSearchHoldsComeInOrder) {
  const std::string run(136, 'k');
  const std::string word = "k" + Dice(1).string({"x", "y"}, 289);
  for (const std::string& longest : {run, word}) {
    for (const std::size_t shortest : {0, 1, 4}) {
      Patterns patterns;
      for (std::size_t size = longest.size() + 1; size-- > shortest;)
        patterns.push_back(longest.substr(0, size));
      const std::string text = "\u212Akkk" + longest;
      for (const Options options : {every, {Mode::overlapping, Case::unicode}}) {
        for (const auto method : {Overrides::Method::planned, Overrides::Method::teddy_or_probes})
          EXPECT_EQ(Contract(patterns, options, {method}).fault(text, 0), "");
      }
    }
  }
}

}  // namespace
}  // namespace dowse::test
