// Searches under `Options::ignore_spacing`.
#include <fstream>

#include "engine/every_isa.hpp"
#include "engine/search/column_search.hpp"
#include "engine/tables.hpp"
#include "text/fold.hpp"

namespace dowse::test {
namespace {

DOWSE_ON_EVERY_ISA(Spacing);

constexpr Options any_spacing{.ignore_spacing = true};
const std::string zero_width = "\u200B";

std::vector<Match> spaced_matches(std::string_view pattern, std::string_view text, Options options = {}) {
  options.ignore_spacing = true;
  return all_matches(Finder(pattern, options), text);
}

const std::vector<Strings>& spacing_alphabets() {
  static const std::vector<Strings> all = {
      {"a", "b", " ", "\n"},
      {"a", "A", " ", "\r\n", "\t", "\u00A0", "\u200B", "\u00AD"},
      {"a", "1", ".", ":", "::", "-", " ", "\u200B", "\uFEFF"},
      {"k", "\u212A", "Ⱥ", "ⱥ", "—", "\u2003", "\u2060", "\U000E0041", "\u3000", "、"},
      {"e", "é", "\u0301", "\u0323", "ﬁ", "f", "i", "¨", " ", "\n", "\u200D", "\uFE0F", "™"},
      {"\u1100", "\u1161", "\u11A8", "가", "\u1160", "中", "\u0E01", "\u0E34", " ", "\u200B"},
      {"a", "\xC2", "\xA0", "\xAD", "\xE2\x80", "\x8B", "\xC3", "\xA9", "\u200B", " "},
  };
  return all;
}

template <class Check>
void for_spacing_seeds(std::size_t count, Check check) {
  for_seeds(count, [&](Dice& dice) {
    const Strings& letters = dice.pick(spacing_alphabets());
    Options options = any_options(dice);
    options.ignore_spacing = true;
    if (dice.below(2) == 0) options.normalize = static_cast<Normalize>(dice.below(4));
    check(dice, letters, options);
  });
}

Table spacing_table(Dice& dice, const Strings& letters) {
  Patterns patterns(dice.below(3) == 0 ? 1 : 1 + dice.scale(5));
  for (std::string& pattern : patterns) pattern = dice.string(letters, 1 + dice.scale(3));
  return dice.below(3) == 0 ? with_random_rules(patterns, dice) : table_of(patterns);
}

// Patterns and letters, with runs of about the longest size among them and inside them.
std::string text_with_long_runs(Dice& dice, const Strings& letters, const Table& table) {
  std::string text;
  for (std::size_t count = 1 + dice.below(5); count > 0; --count) {
    std::string piece = dice.string(letters, dice.scale(4)) + dice.pick(table).text;
    for (std::size_t runs = dice.below(4); runs > 0; --runs) {
      const std::string filler = dice.pick(Strings{" ", "\u00AD", "\u200B", "\u00A0", "\u200B\n"});
      const std::size_t size = dice.below(3) == 0 ? dice.scale(14) : oracle::longest_run - 6 + dice.below(12);
      const std::size_t at = dice.below(piece.size() + 1);
      piece.insert(detail::character_start(piece + '.', at), repeated(filler, size / filler.size()));
    }
    text += piece;
  }
  return text;
}

TEST(Spacing, AnyRunOfWhiteSpaceEqualsAnyOther) {
  EXPECT_EQ(spaced_matches("act now", "Please act\r\n   now, or act\u00A0now."),
            (std::vector<Match>{{7, 18, 0}, {23, 31, 0}}));
  EXPECT_EQ(spaced_matches("act\n\tnow", "act now actnow"), (std::vector<Match>{{0, 7, 0}}));
  EXPECT_EQ(spaced_matches(" a ", "x \n a \n x"), (std::vector<Match>{{1, 8, 0}}));
}

TEST(Spacing, InvisibleCharactersCountAsNothingAndLieOutsideAMatchsEdges) {
  EXPECT_EQ(spaced_matches("free gift", "\uFEFFfr\u200Bee gi\u00ADft\u200E"),
            (std::vector<Match>{{3, 17, 0}}));
  EXPECT_EQ(spaced_matches("gi\u00ADft", "gift"), (std::vector<Match>{{0, 4, 0}}));
  EXPECT_TRUE(spaced_matches("free gift", "free\u200Bgift").empty());
  EXPECT_TRUE(spaced_matches("fr", "fr\u200Bee", {.whole_words = true}).empty());
  EXPECT_EQ(spaced_matches("é", "e\u200D\u0301", {.normalize = Normalize::canonical}),
            (std::vector<Match>{{0, 6, 0}}));
  EXPECT_EQ(Finder("ok", any_spacing).match_whole("\uFEFFok\u200B"), (Match{3, 5, 0}));
  EXPECT_FALSE(Finder("ok", any_spacing).match_whole("ok "));
}

TEST(Spacing, AMatchCrossesARunOf4KBAndNoLongerOne) {
  const auto around = [](const std::string& run) { return 'a' + run + 'b'; };
  EXPECT_EQ(spaced_matches("a b", around(std::string(4096, ' '))), (std::vector<Match>{{0, 4098, 0}}));
  EXPECT_TRUE(spaced_matches("a b", around(std::string(4097, ' '))).empty());
  EXPECT_EQ(spaced_matches("ab", around(repeated("\u00AD", 2048))).size(), 1);
  EXPECT_TRUE(spaced_matches("ab", around(repeated("\u00AD", 2049))).empty());
  EXPECT_EQ(spaced_matches(around(std::string(9999, ' ')), "a b").size(), 1);
}

// Within lines, a line feed is like any other control character.
TEST_P(Spacing, ASearchWithinLinesCrossesNoLineFeed) {
  for_seeds(40, [](Dice& dice) {
    detail::PatternList list;
    list.add(dice.string({"a", " "}, 1 + dice.below(4)));
    const Options options{.whole_words = dice.below(2) == 0, .ignore_spacing = true};
    const Finder finder =
        detail::Plan::make_finder(list, options, random_overrides(dice), {}, detail::Spacing::within_lines);
    std::string text =
        dice.string({"a", "a", " ", "\n", "\r\t", zero_width, std::string(600, ' ')}, dice.scale(8));
    const std::vector<Match> found = all_matches(finder, text);
    std::ranges::replace(text, '\n', '\1');
    EXPECT_EQ(found, oracle::select(oracle::table_occurrences(text, {{list[0]}}, options), options.mode));
  });
}

// The code points that one of Unicode's files gives a property, in lines such as "0009..000D ; White_Space".
std::set<char32_t> with_property(const std::string& file, const std::string& property) {
  std::set<char32_t> codes;
  std::ifstream lines("/usr/share/unicode/" + file);
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with('#') || line.find("; " + property) == npos) continue;
    const std::size_t dots = line.substr(0, line.find(';')).find("..");
    const std::size_t last = std::stoul(line.substr(dots == npos ? 0 : dots + 2), nullptr, 16);
    for (std::size_t code = std::stoul(line, nullptr, 16); code <= last; ++code)
      codes.insert(static_cast<char32_t>(code));
  }
  return codes;
}

TEST_P(Spacing, EveryCharacterIsCollapsedAsUnicodeClassesIt) {
  static const auto white = with_property("PropList.txt", "White_Space");
  static const auto invisible = with_property("DerivedCoreProperties.txt", "Default_Ignorable_Code_Point");
  ASSERT_FALSE(white.empty()) << "Debian's unicode-data has the files";
  std::string text;
  for (std::uint32_t code = 0; code < 0xE2000; code = code == 0x1FFFF ? 0xDFF00 : code + 1) {
    if (code >= 0xD800 && code < 0xE000) continue;
    ASSERT_EQ(oracle::is_white(code), white.contains(code)) << code;
    ASSERT_EQ(oracle::is_default_ignorable(code), invisible.contains(code)) << code;
    char bytes[detail::longest_character];
    detail::encode_utf8(code, bytes);
    text.append(bytes, detail::utf8_size(code)) += 'x';
  }
  detail::FoldedText folded;
  folded.assign(text, {.spacing = detail::Spacing::ignored});
  EXPECT_TRUE(folded.text() == oracle::Collapsed(text, false).text);
}

TEST_P(Spacing, EveryShortPatternInEveryShortText) {
  const Strings letters{"a", " ", "\n", zero_width};
  Strings strings{""};
  for (std::size_t index = 0; strings.size() < 341; ++index) {
    for (const std::string& letter : letters) strings.push_back(strings[index] + letter);
  }
  std::size_t dice = 0;
  for (const std::string& pattern : std::span(strings).first(85)) {
    Contract contract({pattern}, {dice % 2 == 0 ? Mode::overlapping : Mode::leftmost_longest, Case::sensitive,
                                  dice % 3 == 0, Words::unicode, Normalize::none, Duplicates::first, true});
    for (std::size_t index = dice % thinning; index < strings.size(); index += thinning)
      ASSERT_EQ(contract.fault(strings[index], ++dice), "");
  }
}

TEST_P(Spacing, ShortTextsUnderEveryOption) {
  for_spacing_seeds(600, [](Dice& dice, const Strings& letters, const Options& options) {
    const Table table = spacing_table(dice, letters);
    Contract contract(options, table, random_overrides(dice));
    for (int round = 0; round < 6; ++round) {
      std::string text;
      for (std::size_t count = dice.scale(4); count > 0; --count)
        text += dice.below(3) == 0 ? dice.pick(table).text : dice.pick(letters);
      ASSERT_EQ(contract.any_fault(text, dice.any()), "");
    }
  });
}

TEST_P(Spacing, LongTextsUnderEveryOption) {
  for_spacing_seeds(100, [](Dice& dice, const Strings& letters, const Options& options) {
    Contract contract(options, spacing_table(dice, letters), random_overrides(dice));
    EXPECT_EQ(contract.any_fault(dice.string(letters, dice.scale(12)), dice.any()), "");
  });
}

TEST_P(Spacing, RunsOfAboutTheLongestSize) {
  for_spacing_seeds(24, [](Dice& dice, const Strings& letters, Options options) {
    options.duplicates = Duplicates::first;  // An empty pattern would have duplicates all through the runs.
    const Table table = spacing_table(dice, letters);
    Contract contract(options, table, random_overrides(dice));
    const std::string text = text_with_long_runs(dice, letters, table);
    ASSERT_EQ(contract.any_fault(text, dice.any()), "");
    EXPECT_TRUE(contract.streamed(text, dice.scale(13), 1 + dice.scale(5)) ==
                contract.matches(contract.occurrences(text)));
  });
}

TEST_P(Spacing, AnEagerStreamWithALongTail) {
  for_spacing_seeds(10, [](Dice& dice, const Strings& letters, Options options) {
    options.mode = Mode::overlapping;
    const LongTail input(dice, letters);
    const Table table = dice.below(2) == 0 ? table_of(input.patterns) : spacing_table(dice, letters);
    const std::string text =
        input.text + (dice.below(2) == 0 ? text_with_long_runs(dice, letters, table) : "");
    Contract contract(options, table, {dice.pick(all_methods)});
    const auto next_size = [&] { return dice.below(200) == 0 ? dice.scale(13) : dice.scale(4); };
    EXPECT_EQ(contract.fault_in_eager_stream(text, contract.matches(contract.occurrences(text)), next_size),
              "");
  });
}

// The tail then begins with an invisible character that has lost the stray byte before it.
TEST(Spacing, AnEagerStreamKeepsAMatchThatBeginsInsideACharacter) {
  Contract contract({"\xA9z"}, {.mode = Mode::overlapping, .ignore_spacing = true});
  for (std::size_t letters = 0; letters < 12; ++letters) {
    const std::string text = "a\x80" + zero_width + std::string(letters, 'a') + "éz";
    EXPECT_EQ(contract.fault_in_eager_stream(text, contract.occurrences(text), [] { return 1; }), "");
  }
}

TEST(Spacing, AnEagerStreamReportsAWordAtTheFirstWhiteSpaceOfALongRun) {
  for (const std::string white : {"\n", "\u00A0"}) {
    EagerStream stream(
        Finder("owl", {.mode = Mode::overlapping, .whole_words = true, .ignore_spacing = true}));
    std::size_t matches = 0;
    const auto count = [&](Match) { ++matches; };
    stream.feed("owl" + repeated(zero_width, 200), count);
    for (const char byte : white) {
      EXPECT_EQ(matches, 0);
      stream.feed({&byte, 1}, count);
    }
    EXPECT_EQ(matches, 1);
  }
}

// Seen alone, the second chunk begins with a run that is too long. But its first character follows a stray
// byte.
TEST(Spacing, AStreamJudgesAChunksFirstRunWithItsTail) {
  const std::string first = std::string(50, 'x') + '\x80';
  const std::string text = first + zero_width + repeated("\u00AD", 2047) + ' ' + std::string(20'000, 'a');
  EXPECT_EQ(Contract({" a"}, any_spacing).streamed(text, first.size(), text.size()),
            (std::vector<Match>{{4148, 4150, 0}}));
}

TEST(Spacing, NoMatchSpansTwoTextsOfAColumn) {
  std::string controls;  // With these in a pattern, the first free control characters are white space.
  for (char byte = 0; byte < '\t'; ++byte) controls += byte;
  const Finder finder = Finder::any_of(Patterns{"a b", controls}, any_spacing);
  std::vector<std::string_view> texts;
  for (int round = 0; round < 50; ++round) texts.insert(texts.end(), {"a", "b", "a ", " b", "a\n\nb"});
  std::vector<std::uint8_t> found(texts.size());
  finder.contains_each(texts, found);
  for (std::size_t index = 0; index < texts.size(); ++index) EXPECT_EQ(found[index], index % 5 == 4) << index;
}

// A pattern's context may be thousands of times its length, and is read only as far as the text needs.
TEST(Spacing, WorkAndTailsAreLinearOnTextsOfRuns) {
  const std::string pattern = repeated("a ", 100) + 'b';
  const Finder finder(pattern, {.mode = Mode::overlapping, .ignore_spacing = true});
  for (const std::string& piece :
       {std::string(" "), zero_width, std::string("a "), 'a' + std::string(4096, ' ')}) {
    const std::string text = repeated(piece, (1 << 20) / piece.size());
    detail::Cursor cursor(finder);
    cursor.reset(text);
    EXPECT_EQ(cursor.count(), 0);
    EXPECT_LT(cursor.work(), 8 * text.size()) << piece.size();
    for (const bool eager : {false, true})
      EXPECT_LT(cost_of_stream(finder, text, 256, eager).work, 100 * text.size())
          << piece.size() << ' ' << eager;
  }
  Stream stream(finder);
  const std::string spaces(1 << 16, ' ');
  for (std::size_t fed = 1; fed <= 20; ++fed) {
    stream.feed(spaces, [](Match) {});
    EXPECT_GT(stream.settled() + 2 * oracle::longest_run, fed * spaces.size());
  }
}

}  // namespace
}  // namespace dowse::test
