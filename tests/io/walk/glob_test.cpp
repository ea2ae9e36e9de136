#include "io/walk/glob.hpp"

#include <fnmatch.h>
#include <gtest/gtest.h>

#include "engine/inputs.hpp"

namespace dowse::io {
namespace {

TEST(Glob, AgreesWithFnmatchOnAscii) {
  test::Dice dice(1);
  const test::Strings items = {"a",     "b",    "*",    "?",   "[ab]", "[!a]",        "[^b]",
                               "[a-c]", "[]a]", "[a-]", "\\*", "\\a",  "[[:digit:]]", "[![:alpha:]-]",
                               "]",     "-",    "/",    "."};
  const test::Strings names = test::all_strings({"a", "b", "*", "]", "-", "1", "/"}, 3);
  for (int round = 0; round < 1500; ++round) {
    const std::string glob = dice.string(items, dice.below(5)) + (round % 50 == 0 ? "[a" : "");
    for (const std::string& name : names)
      ASSERT_EQ(glob_matches(glob, name), fnmatch(glob.c_str(), name.c_str(), 0) == 0) << glob << " " << name;
  }
}

TEST(GlobList, FindsTheLastRuleThatMatches) {
  test::Dice dice(1);
  const test::Strings items = {"a", "B", "/", "*", "**", "/**/", "?", "[a/]", "{a,b/}", "{", "}", "[", "\\a"};
  const test::Strings names = test::all_strings({"a", "A", "b", "/", "{", "["}, 3);
  for (int round = 0; round < 300; ++round) {
    const GlobOptions options{static_cast<GlobSyntax>(round % 3), GlobUnit::byte, round % 2 == 0};
    std::vector<GlobRule> rules(4);
    for (GlobRule& rule : rules) rule = {.glob = dice.string(items, 1 + dice.below(4)), .anchored = true};
    const GlobList list(rules, options);
    for (const std::string& name : names) {
      std::string expected;
      for (const GlobRule& rule : rules)
        expected = glob_matches(rule.glob, name, options) ? rule.glob : expected;
      const GlobRule* found = list.last_match(name, false);
      ASSERT_EQ(found != nullptr ? found->glob : "", expected) << name;
    }
  }
}

TEST(GlobList, TriesFewOfManyRules) {
  for (const auto& [before, after] :
       {std::pair{"**/name", ".log"}, {"**/*-", "-*.log"}, {"**/build/", "/*.log"}}) {
    std::vector<GlobRule> rules(10000);
    for (std::size_t i = 0; i < rules.size(); ++i)
      rules[i] = GlobRule::parse(before + std::to_string(i) + after);
    const GlobList list(rules, {GlobSyntax::gitignore});
    EXPECT_EQ(list.last_match("a/build/x/name-y-.log", false), nullptr);
    EXPECT_LT(list.candidates_for("a/build/x/name-y-.log").size(), 10U);
  }
}

TEST(Glob, CountsCharactersOrBytes) {
  EXPECT_TRUE(glob_matches("?[а-я][ÉA]", "中жÉ"));
  EXPECT_FALSE(glob_matches("[ÉA]*", "Ä"));
  EXPECT_FALSE(glob_matches("??", "É"));
  EXPECT_TRUE(glob_matches("??", "É", {.unit = GlobUnit::byte}));
  EXPECT_TRUE(glob_matches("?\xe9", "\xc9\xe9"));
}

TEST(Glob, ManyStarsDoNotTakeExponentialTime) {
  EXPECT_FALSE(glob_matches(test::repeated("*a", 100) + "b", std::string(250, 'a')));
}

}  // namespace
}  // namespace dowse::io
