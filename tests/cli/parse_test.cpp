#include "cli/program.hpp"

#include <gtest/gtest.h>

#include "cli/format.hpp"

namespace dowse::cli {
namespace {

/// A program that writes what each flag receives to `log`.
Program logging_program(std::string& log) {
  const auto note = [&log](const char* name) {
    return [&log, name](std::string_view value) { log.append(name).append("=").append(value) += ' '; };
  };
  return {"demo",
          "show flags",
          {"[FILE]..."},
          "Shows flags.",
          {{"Old",
            {{"-q --quiet --silent", "", "say nothing", note("q")},
             {"-f --file", "FILE", "read FILE", note("f")},
             {"--count", "", "count", note("count")},
             {"--color --colour", "[WHEN]", "colour", note("color"), "never always"},
             {"-j", "N", "", [](std::string_view value) { parse_number(value, 1, 9); }},
             {"-NUM", "", "context", note("num")}}},
           {"New", {{"--count-all", "", ".count 'all' \\", note("all")}}}},
          {{"demo -q", "Say nothing."}},
          "Always 0.",
          {},
          "quiet silent file count color colour"};
}

std::string outcome(std::string_view line) {
  std::vector<std::string> words{"demo"};
  for (const std::string_view word : split(line)) words.emplace_back(word);
  std::vector<char*> argv(words.size() + 1);
  for (std::size_t i = 0; i < words.size(); ++i) argv[i] = words[i].data();
  std::string log;
  try {
    for (const auto operand : parse(logging_program(log), static_cast<int>(words.size()), argv.data())) {
      log.append(operand) += ';';
    }
  } catch (const UsageError& error) {
    return error.what();
  }
  return log;
}

TEST(Parse, AppliesFlagsInOrderWhereverTheyStand) {
  EXPECT_EQ(outcome("a -qfx - --file y --sil -- -q"), "q= f=x f=y q= a;-;-q;");
  EXPECT_EQ(outcome("--color never --colour=always"), "color= color=always never;");
}

TEST(Parse, JoinsDigitsWithinOneArgument) {
  EXPECT_EQ(outcome("-12 -3q4"), "num=1 num=12 num=3 q= num=4 ");
  EXPECT_EQ(outcome("a -12 - -34"), "num=1 num=12 num=3 num=34 a;-;");
}

TEST(Parse, InheritedFlagsKeepTheirAbbreviations) {
  EXPECT_EQ(outcome("--cou --count --count-"), "count= count= all= ");
}

TEST(Parse, NamesEachMistake) {
  EXPECT_EQ(outcome("-qz"), "invalid option '-z'");
  EXPECT_EQ(outcome("--zebra=1"), "unrecognized option '--zebra'");
  EXPECT_EQ(outcome("--co"), "option '--co' is ambiguous: --count, --color, --colour, --count-all");
  EXPECT_EQ(outcome("-f"), "option '-f' needs a value");
  EXPECT_EQ(outcome("--fi"), "option '--file' needs a value");
  EXPECT_EQ(outcome("--quiet=1"), "option '--quiet' takes no value");
  EXPECT_EQ(outcome("-j2x"), "-j: '2x' is not a whole number");
  EXPECT_EQ(outcome("-j0"), "-j: 0 is less than 1");
  EXPECT_EQ(outcome("-j99999999999999999999"), "-j: 99999999999999999999 is more than 9");
}

TEST(Manual, HelpListsVisibleFlagsAndExamples) {
  std::string log;
  EXPECT_EQ(help_text(logging_program(log)), R"(Usage: demo [FILE]...

Shows flags.

Old:
  -q, --quiet, --silent       say nothing
  -f, --file=FILE             read FILE
      --count                 count
      --color, --colour[=WHEN]
                              colour
  -NUM                        context

New:
      --count-all             .count 'all' \

Examples:
  demo -q
      Say nothing.

Always 0.
)");
}

TEST(Manual, HelpPhrasesStayTextInEachLanguage) {
  std::string log;
  const Program program = logging_program(log);
  EXPECT_NE(man_page(program, "1").find("\n\\&.count \\(aqall\\(aq \\e\n"), std::string::npos);
  EXPECT_NE(zsh_completion(program).find(R"('*--count-all[.count '\''all'\'' \\]')"), std::string::npos);
  EXPECT_NE(fish_completion(program).find(R"(-l count-all -d '.count \'all\' \\')"), std::string::npos);
}

}  // namespace
}  // namespace dowse::cli
