// Every algorithm against a naive oracle, and every table against its definition.
#include "classic/support.hpp"

namespace dowse::classic::test {
namespace {

constexpr std::string_view awkward_bytes("\0\x80\xff", 3);

/// Checks that the events tell one true story: comparisons are made where the shifts have put the pattern,
/// they say what the letters say, and what a shift calls known does match.
struct Auditor {
  void operator()(const Comparison& event) {
    sound &= event.text_index - event.pattern_index == at;
    sound &= event.equal == (text.at(event.text_index) == pattern.at(event.pattern_index));
  }
  void operator()(const Shift& event) {
    sound &= event.from == at && event.to > at;
    sound &= event.known == 0 || text.substr(event.to, event.known) == pattern.substr(0, event.known);
    at = event.to;
  }

  std::string_view text;
  std::string_view pattern;
  std::size_t at = 0;
  bool sound = true;
};

template <class Algorithm>
void expect_oracles_result(const Algorithm& searcher, const std::string& text) {
  const Offsets expected = occurrences(text, searcher.pattern());
  const std::vector<char> exact(text.begin(), text.end());  // No NUL after it, so a sanitizer sees overreads.
  Auditor auditor{text, searcher.pattern()};
  const bool right = searcher.find_all(exact, auditor) == expected && auditor.sound &&
                     searcher.find(exact) == (expected.empty() ? npos : expected.front());
  ASSERT_TRUE(right) << testing::PrintToString(searcher.pattern()) << " in " << testing::PrintToString(text);
}

template <class Algorithm>
class OnePattern : public testing::Test {};
using Algorithms = testing::Types<Naive<>, Kmp<>, KmpDfa, BadCharacter, Horspool, BoyerMoore, RabinKarp,
                                  RabinKarpMonteCarlo, TwoWay>;
TYPED_TEST_SUITE(OnePattern, Algorithms);

TYPED_TEST(OnePattern, AgreesWithTheOracleOnAllShortInputs) {
  const auto check = [](const Strings& patterns, const Strings& texts) {
    for (const std::string& pattern : patterns) {
      const TypeParam searcher(pattern);
      for (const std::string& text : texts) ASSERT_NO_FATAL_FAILURE(expect_oracles_result(searcher, text));
    }
  };
  check(all_strings("ab", 5), all_strings("ab", 9));
  check(all_strings(awkward_bytes, 3), all_strings(awkward_bytes, 6));
}

TYPED_TEST(OnePattern, AgreesWithTheOracleOnNearMisses) {
  std::mt19937 random(1);
  for (int round = 0; round < 2000; ++round) {
    const std::string_view alphabet = std::string_view("a\xe9z\x7f").substr(0, 2 + round % 3);
    std::string pattern = random_string(random, alphabet, 1 + random() % 9);
    for (std::size_t copies = random() % 3; copies > 0; --copies) pattern += pattern;
    pattern += random_string(random, alphabet, random() % 3);
    ASSERT_NO_FATAL_FAILURE(expect_oracles_result(TypeParam(pattern), text_like(random, pattern, alphabet)));
  }
}

TYPED_TEST(OnePattern, TakesAPatternOfEveryByteValue) {
  std::string pattern(256, ' ');
  for (std::size_t byte = 0; byte < pattern.size(); ++byte) pattern[byte] = static_cast<char>(byte);
  expect_oracles_result(TypeParam(pattern), pattern.substr(1) + pattern + pattern.substr(0, 255) + pattern);
}

void expect_oracles_matches(const Strings& patterns, const Strings& texts) {
  const AhoCorasick trie(patterns);
  const RabinKarpSet set(patterns);
  const RabinKarpSet colliding(patterns, {.modulus = 3});
  for (const std::string& text : texts) {
    const std::vector<Match> expected = occurrences(text, patterns);
    const auto agrees = [&](const auto& searcher) {
      const std::optional<Match> first = searcher.find(text);
      return searcher.find_all(text) == expected && (expected.empty() ? !first : first == expected.front());
    };
    const bool right = agrees(trie) && agrees(set) && agrees(colliding);
    ASSERT_TRUE(right) << testing::PrintToString(patterns) << " in " << testing::PrintToString(text);
  }
}

TEST(ManyPatterns, AgreeWithTheOracleOnAllShortPairs) {
  const Strings patterns = all_strings("a\xff", 3);
  const Strings texts = all_strings("a\xff", 6);
  expect_oracles_matches({}, texts);
  for (const std::string& a : patterns) {
    for (const std::string& b : patterns) ASSERT_NO_FATAL_FAILURE(expect_oracles_matches({a, b}, texts));
  }
}

TEST(ManyPatterns, AgreeWithTheOracleOnRandomLists) {
  std::mt19937 random(2);
  for (int round = 0; round < 500; ++round) {
    Strings patterns(1 + random() % 12);
    for (std::string& pattern : patterns) pattern = random_string(random, awkward_bytes, 1 + random() % 7);
    ASSERT_NO_FATAL_FAILURE(
        expect_oracles_matches(patterns, {text_like(random, patterns[0], awkward_bytes)}));
  }
}

/// Whether the pattern, moved right by `shift`, agrees with itself from the index `from` on.
bool agrees(std::string_view pattern, std::size_t shift, std::size_t from) {
  for (std::size_t k = std::max(from, shift); k < pattern.size(); ++k) {
    if (pattern[k] != pattern[k - shift]) return false;
  }
  return true;
}

std::size_t least_period(std::string_view pattern) {
  std::size_t period = 1;
  while (!agrees(pattern, period, 0)) ++period;
  return period;
}

TEST(Tables, BordersAndGoodSuffixesMeetTheirDefinitions) {
  for (const std::string& pattern : all_strings("abc", 7)) {
    const Kmp kmp(pattern);
    const BoyerMoore boyer_moore(pattern);
    ASSERT_EQ(boyer_moore.period(), least_period(pattern)) << pattern;
    for (std::size_t j = 0; j < pattern.size(); ++j) {
      ASSERT_EQ(kmp.failure(j), j + 1 - least_period(pattern.substr(0, j + 1))) << pattern;
      std::size_t shift = 1;
      while (!agrees(pattern, shift, j + 1) || (shift <= j && pattern[j - shift] == pattern[j])) ++shift;
      ASSERT_EQ(boyer_moore.good_suffix(j), shift) << pattern << " at " << j;
    }
  }
}

TEST(Tables, TheFactorisationIsCritical) {
  static_assert(detail::critical_factorization("GCAGAGAG").position == 2);
  for (const std::string& pattern : all_strings(awkward_bytes, 8)) {
    const auto [cut, period, periodic] = detail::critical_factorization(pattern);
    std::size_t local = 1;
    while (!agrees(std::string_view(pattern).substr(0, cut + local), local, cut)) ++local;
    ASSERT_EQ(local, least_period(pattern));
    ASSERT_EQ(period, periodic ? local : std::max(cut, pattern.size() - cut) + 1);
    ASSERT_LE(period, local);
  }
}

}  // namespace
}  // namespace dowse::classic::test
