#include <gtest/gtest.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <string>
#include <thread>
#include <vector>

#include <dowse/dowse.hpp>

#include "engine/contract.hpp"
#include "engine/inputs.hpp"

namespace dowse::test {
namespace {

TEST(Sharing, ThreadsSearchLinesAndWholeTextsWithOneFinder) {
  Dice dice(1);
  const Strings letters = {"a", "b", "c", "d", "e", "f", " "};
  const std::string text = dice.string(letters, 20'000);
  Patterns patterns(1500);
  for (std::string& pattern : patterns) pattern = dice.string(letters, 1 + dice.below(8));
  const auto search = [&](const Finder& finder, std::size_t width) {
    std::vector<Match> found;
    for (std::size_t at = 0; at < text.size(); at += width) {
      const std::string_view line = std::string_view(text).substr(at, width);
      for (const Match match : finder.matches(line)) found.push_back(match);
      found.push_back({at, at, finder.contains(line) ? 1U : 0U});
    }
    return found;
  };
  const std::vector<std::size_t> widths = {10, 60, 700, text.size()};
  for (const Mode mode : all_modes) {
    const Finder finder = make_finder(patterns, {mode});
    std::vector<std::vector<Match>> found(widths.size());
    {
      std::vector<std::jthread> threads;
      threads.reserve(widths.size());
      for (std::size_t i = 0; i < widths.size(); ++i)
        threads.emplace_back([&, i] { found[i] = search(finder, widths[i]); });
    }
    const Finder alone = make_finder(patterns, {mode}, {Overrides::Method::sample});
    for (std::size_t i = 0; i < widths.size(); ++i) EXPECT_EQ(found[i], search(alone, widths[i]));
  }
}

// These patterns are too short for the finder to build its automaton at once, and long enough to need it in a
// run of a's. The others make that take a while.
Patterns slow_in_a_run(std::size_t others) {
  Dice dice(2);
  Patterns patterns = {"a", std::string(100, 'a') + "b", std::string(100, 'a') + "c"};
  while (others-- > 0) patterns.push_back(dice.string({"x", "y", "z"}, 20));
  return patterns;
}

TEST(Sharing, ThreadsShareAFinderWhileTheyTurnToItsAutomaton) {
  const std::string text(100'000, 'a');
  for (int round = 0; round < 10; ++round) {
    const Finder finder = make_finder(slow_in_a_run(100), {}, {Overrides::Method::trie});
    ASSERT_FALSE(detail::Plan::of(finder).has_automaton());
    std::vector<std::size_t> counts(4);
    {
      std::vector<std::jthread> threads;
      threads.reserve(counts.size());
      for (std::size_t& count : counts) threads.emplace_back([&] { count = finder.count(text); });
    }
    EXPECT_EQ(counts, std::vector(4, text.size()));
    EXPECT_TRUE(detail::Plan::of(finder).has_automaton());
  }
}

// Each of these calls needs a table that the first one builds: the parts, the links between equal patterns,
// the trie with the patterns that leftmost-first hides, or the two tables of an eager stream.
TEST(Sharing, ThreadsShareAFinderWhileItsLazyTablesAreBuilt) {
  Dice dice(3);
  Table table = table_of({"a", "ab", "ab", std::string(400, 'b') + "c"});
  while (table.size() < 500) table.push_back({dice.string({"a", "b", "c", "A"}, 2 + dice.below(6))});
  const std::string text = dice.string({"a", "b", "c", "A", " "}, 3000) + std::string(500, 'b') + "c";
  const auto ask = [&](const Finder& finder, Mode mode) {
    std::vector<std::size_t> answers = finder.which(text);
    answers.push_back(finder.match_whole("ab").value_or(Match{}).pattern);
    answers.push_back(finder.rfind(text).value_or(Match{}).begin);
    answers.push_back(cost_of_stream(finder, text, 7, mode == Mode::overlapping).matches);
    EXPECT_GT(finder.memory_usage(), 0);
    return answers;
  };
  for (const Case first_case : {Case::sensitive, Case::ascii}) {
    table.front().ignore_case = first_case;
    for (const Mode mode : all_modes) {
      const Finder finder = finder_of_table(table, {mode});
      std::vector<std::vector<std::size_t>> answers(4);
      {
        std::vector<std::jthread> threads;
        threads.reserve(answers.size());
        for (auto& answer : answers) threads.emplace_back([&] { answer = ask(finder, mode); });
      }
      EXPECT_EQ(answers, std::vector(4, ask(finder_of_table(table, {mode}), mode)));
    }
  }
}

#ifndef DOWSE_SLOW_BUILD  // a sanitizer's own locks do not survive a fork
TEST(Sharing, AChildThatIsForkedDuringAnotherThreadsSearchCanSearch) {
  const std::string text(200'000, 'a');
  for (int round = 0; round < 3; ++round) {
    const Finder finder = make_finder(slow_in_a_run(20'000), {}, {Overrides::Method::trie});
    std::atomic<bool> done = false;
    const std::jthread searcher([&] {
      EXPECT_EQ(finder.count(text), text.size());
      done = true;
    });
    // Some of these children begin while the other thread builds the automaton.
    std::vector<pid_t> children;
    do {
      children.push_back(fork());
      if (children.back() == 0) {
        alarm(60);
        _exit(finder.count(text) == text.size() && finder.contains("ba") ? 0 : 1);
      }
    } while (!done && children.size() < 8);
    for (const pid_t child : children) {
      int status = -1;
      ASSERT_EQ(waitpid(child, &status, 0), child);
      EXPECT_EQ(status, 0);
    }
  }
}
#endif

}  // namespace
}  // namespace dowse::test
