#include <dowse/dowse.hpp>

#include <gtest/gtest.h>

#include <algorithm>
#include <random>
#include <stdexcept>
#include <string>
#include <vector>

namespace dowse {
namespace {

using Strings = std::vector<std::string>;

// For texts of a, b, A, B and space.
std::string naive_replace(const std::string& text, const Strings& patterns, const Strings& replacements,
                          const Options& options) {
  const auto same = [&](char a, char b) {
    return options.ignore_case == Case::sensitive ? a == b : (a | ' ') == (b | ' ');
  };
  const auto in_word = [&](std::size_t at) {
    return options.whole_words && at < text.size() && text[at] != ' ';
  };
  std::string result;
  for (std::size_t at = 0; at <= text.size();) {
    std::size_t best = npos;
    for (std::size_t i = 0; i < patterns.size(); ++i) {
      const std::string& pattern = patterns[i];
      if (pattern.size() > text.size() - at || in_word(at - 1) || in_word(at + pattern.size())) continue;
      if (!std::equal(pattern.begin(), pattern.end(), text.data() + at, same)) continue;
      if (best == npos || (options.mode == Mode::leftmost_longest && pattern.size() > patterns[best].size()))
        best = i;
    }
    const std::size_t length = best == npos ? 0 : patterns[best].size();
    if (best != npos) result += replacements[best];
    if (length == 0) result += text.substr(at, 1);
    at += std::max<std::size_t>(length, 1);
  }
  return result;
}

// Each chunk is a copy that is gone by the next call.
template <class NextSize>
std::string streamed(ReplaceStream& stream, const std::string& text, NextSize next_size) {
  std::string result;
  const auto write = [&](std::string_view piece) {
    EXPECT_FALSE(piece.empty());
    result += piece;
  };
  for (std::size_t at = 0; at < text.size();) {
    const std::string chunk = text.substr(at, next_size());
    stream.feed(chunk, write);
    at += chunk.size();
  }
  stream.finish(write);
  return result;
}

TEST(ReplaceAll, SwapsInOnePassAndTakesReplacementsAsPlainText) {
  EXPECT_EQ(replace_all("cat dog", Finder::any_of({"cat", "dog"}), {"dog", "cat"}), "dog cat");
  EXPECT_EQ(replace_all("aa", Finder("a"), "aa$1\\0&"), "aa$1\\0&aa$1\\0&");
}

TEST(ReplaceAll, TakesOneReplacementForAllOrAListOfAnyKind) {
  const auto finder = Finder::any_of({"a", "b"});
  EXPECT_EQ(replace_all("abc", finder, ""), "c");
  EXPECT_EQ(replace_all("abc", finder, std::string("*")), "**c");
  EXPECT_EQ(replace_all("abc", finder, Strings{"1", "2"}), "12c");
  Replacements kept = std::vector<const char*>{"x", "y"};
  EXPECT_EQ(replace_all("abc", finder, Replacements(kept)), "xyc");
  EXPECT_EQ(replace_all("abc", Finder::any_of(Strings{}), Strings{}), "abc");
}

TEST(ReplaceAll, PutsTheEmptyPatternsReplacementEverywhere) {
  EXPECT_EQ(replace_all("ab", Finder(""), "-"), "-a-b-");
  EXPECT_EQ(replace_all({}, Finder(""), "-"), "-");
}

TEST(ReplaceAll, ReplacesAllOfAMatchWhoseCaseHasAnotherLength) {
  const Finder finder("ok", {.ignore_case = Case::unicode});
  const std::string text = "O\u212a, ok";
  EXPECT_EQ(replace_all(text, finder, "fine"), "fine, fine");
  ReplaceStream stream(finder, "fine");
  EXPECT_EQ(streamed(stream, text, [] { return 1; }), "fine, fine");
}

TEST(ReplaceAll, UsesTheFirstOfThePatternsThatMatchTheSameBytes) {
  const auto finder = Finder::any_of(std::vector<Pattern>{{.text = "US"},
                                                          {.text = "us", .ignore_case = Case::ascii},
                                                          {.text = "US"},
                                                          {.text = ""},
                                                          {.text = ""}},
                                     {.duplicates = Duplicates::all});
  const Replacements digits{"0", "1", "2", "3", "4"};
  EXPECT_EQ(replace_all("USus.", finder, digits), "013.3");
  ReplaceStream stream(finder, digits);
  EXPECT_EQ(streamed(stream, "USus.", [] { return 1; }), "013.3");
  const auto ignore = [](std::string_view) {};
  const std::uint64_t count = stream.feed("USus.", ignore);
  EXPECT_EQ(count + stream.finish(ignore), 4U);
}

TEST(ReplaceAll, RefusesOverlappingMatchesAndAListOfTheWrongLength) {
  EXPECT_THROW((void)replace_all("a", Finder("a", {.mode = Mode::overlapping}), "b"), std::invalid_argument);
  EXPECT_THROW((void)replace_all("a", Finder::any_of({"a", "b"}), {"c"}), std::invalid_argument);
  EXPECT_THROW(ReplaceStream(Finder("a"), {"b", "c"}), std::invalid_argument);
}

TEST(ReplaceAll, AgreesWithTheOracleOnAllShortTextsAndPairs) {
  Strings all{""};
  for (std::size_t i = 0; all[i].size() < 6; ++i) all.insert(all.end(), {all[i] + 'a', all[i] + 'b'});
  for (std::size_t pair = 0; pair < 15 * 15; ++pair) {
    const Strings patterns{all[pair / 15], all[pair % 15]};
    const auto finder = Finder::any_of(patterns);
    ReplaceStream stream(finder, {"ba", ""});
    for (const std::string& text : all) {
      const std::string expected = naive_replace(text, patterns, {"ba", ""}, {});
      ASSERT_EQ(replace_all(text, finder, {"ba", ""}), expected);
      ASSERT_EQ(streamed(stream, text, [] { return 1; }), expected);
    }
  }
}

TEST(ReplaceStream, AgreesWithTheOracleUnderEveryOptionHoweverTheTextIsCut) {
  std::mt19937 random(1);
  const auto word = [&](std::size_t longest) {
    std::string result(random() % (longest + 1), ' ');
    for (char& c : result) c = "aaabbAB  "[random() % 9];
    return result;
  };
  for (int round = 0; round < 1500; ++round) {
    const std::string text = word(round % 100 == 0 ? 80'000 : 300);
    Strings patterns;
    Strings replacements;
    for (std::size_t left = 1 + random() % 5; left > 0; --left) {
      patterns.push_back(random() % 4 == 0 ? text.substr(random() % (text.size() + 1), 60) : word(4));
      replacements.push_back(word(round % 100 == 1 ? 40'000 : 5));
    }
    const Options options{.mode = random() % 2 == 0 ? Mode::leftmost_longest : Mode::leftmost_first,
                          .ignore_case = static_cast<Case>(random() % 3),
                          .whole_words = random() % 3 == 0};
    const auto finder = Finder::any_of(patterns, options);
    const std::string expected = naive_replace(text, patterns, replacements, options);
    ASSERT_TRUE(replace_all(text, finder, replacements) == expected) << round;
    ReplaceStream stream(finder, replacements);
    for (const std::size_t longest : {std::size_t{3}, text.size() + 2}) {
      ASSERT_TRUE(streamed(stream, text, [&] { return random() % longest; }) == expected) << round;
    }
  }
}

TEST(ReplaceStream, CountsAndHoldsBackOnlyAFewBytes) {
  ReplaceStream stream(Finder("needle"), "NEEDLE");
  std::uint64_t written = 0;
  std::uint64_t count = 0;
  const auto write = [&](std::string_view piece) { written += piece.size(); };
  for (std::uint64_t round = 1; round <= 1000; ++round) {
    count += stream.feed("dle, hay and a nee", write);
    ASSERT_GE(written + 32, round * 18);
  }
  EXPECT_EQ(count + stream.finish(write), 999U);
  EXPECT_EQ(written, 18'000U);
}

TEST(ReplaceStream, StartsAfreshIfWritingThrows) {
  ReplaceStream stream(Finder("ab"), "X");
  const auto refuse = [](std::string_view) { throw std::runtime_error("full"); };
  for (const std::string& text :
       {std::string("ab and more of it, a"), std::string(99'999, 'a'), std::string(99'999, 'a') + "b a"}) {
    EXPECT_THROW(stream.feed(text, refuse), std::runtime_error);
    EXPECT_EQ(streamed(stream, "b ab", [] { return 2; }), "b X");
  }
}

}  // namespace
}  // namespace dowse
