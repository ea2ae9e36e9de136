// The bounds that the headers state, by counting.
#include "classic/support.hpp"

namespace dowse::classic::test {
namespace {

std::string fibonacci_word(std::size_t length) {
  std::string shorter = "a";
  std::string word = "ab";
  while (word.size() < length) word += std::exchange(shorter, word);
  return word.substr(0, length);
}

std::string repeated(const std::string& unit, std::size_t length) {
  std::string text;
  while (text.size() < length) text += unit;
  return text;
}

Strings hard_patterns(std::size_t k) {
  const std::string run(k, 'a');
  return {
      run, run + "b", "b" + run, run + "b" + run, repeated("ab", k), repeated("aab", k), fibonacci_word(k)};
}

void expect_linear_bounds(const std::string& pattern, const Strings& texts) {
  const Kmp kmp(pattern);
  const KmpDfa dfa(pattern);
  const TwoWay two_way(pattern);
  const BoyerMoore boyer_moore(pattern);
  for (const std::string& text : texts) {
    const std::size_t n = text.size();
    if (pattern.empty() || n < pattern.size()) continue;
    ASSERT_LE(run_all(kmp, text).work, 2 * n) << pattern;
    ASSERT_EQ(run_all(dfa, text).work, n) << pattern;
    ASSERT_LE(run_all(two_way, text).work, 2 * n - pattern.size()) << pattern;
    ASSERT_LE(run_first(boyer_moore, text).work, 3 * n) << pattern;
    ASSERT_LE(run_all(boyer_moore, text).work, 4 * n) << pattern;
  }
}

TEST(Bounds, HoldOnAllShortInputs) {
  const Strings texts = all_strings("ab", 9);
  for (const std::string& pattern : all_strings("ab", 4)) expect_linear_bounds(pattern, texts);
}

TEST(Bounds, HoldOnRepetitiveInputs) {
  for (const std::size_t k : {3, 20, 200}) {
    Strings texts = hard_patterns(4000);
    for (const std::string& unit : hard_patterns(k)) {
      texts.push_back(repeated(unit, 4000));
      texts.push_back(repeated("a" + unit, 4000));
    }
    for (const std::string& pattern : hard_patterns(k)) expect_linear_bounds(pattern, texts);
    const AhoCorasick trie(hard_patterns(k));
    for (const std::string& text : texts) {
      Log log;
      trie.scan(
          text, [](Match) {}, log);
      EXPECT_LE(log.work, 2 * text.size());
    }
  }
}

TEST(Bounds, BoyerMooreComesCloseToThreeComparisonsALetter) {
  const std::string run(50, 'a');
  const std::string text = repeated(run + "ab", 50'000);
  EXPECT_GT(run_all(BoyerMoore(run + "b" + run), text).work, text.size() * 28 / 10);
}

TEST(Bounds, TheSimpleAlgorithmsHaveQuadraticCases) {
  const std::string text(1000, 'a');
  const std::string run(19, 'a');
  const std::size_t every_letter_at_every_shift = 20 * (1000 - 20 + 1);
  EXPECT_EQ(run_all(Naive(run + "b"), text).work, every_letter_at_every_shift);
  EXPECT_EQ(run_all(BadCharacter("b" + run), text).work, every_letter_at_every_shift);
  EXPECT_EQ(run_all(Horspool("b" + run), text).work, every_letter_at_every_shift);
  EXPECT_EQ(run_all(RabinKarp("a" + run), text).work, every_letter_at_every_shift);
}

TEST(Bounds, TheSkippingAlgorithmsReadOneLetterInMAtBest) {
  const std::string text(1000, 'z');
  EXPECT_EQ(run_all(BadCharacter("abcdefghij"), text).work, 100U);
  EXPECT_EQ(run_all(Horspool("abcdefghij"), text).work, 100U);
  EXPECT_EQ(run_all(BoyerMoore("abcdefghij"), text).work, 100U);
}

struct CountedLetter {
  bool operator==(const CountedLetter& other) const {
    ++*comparisons;
    return letter == other.letter;
  }
  char letter;
  std::size_t* comparisons;
};

TEST(Bounds, PreprocessingIsLinear) {
  for (const std::string& pattern : hard_patterns(2000)) {
    std::size_t comparisons = 0;
    std::vector<CountedLetter> letters;
    for (const char letter : pattern) letters.push_back({letter, &comparisons});
    const Kmp kmp(letters);
    EXPECT_LE(std::exchange(comparisons, 0), 2 * pattern.size());
    detail::suffix_agreements(letters);
    EXPECT_LE(comparisons, 2 * pattern.size());
  }
}

}  // namespace
}  // namespace dowse::classic::test
