// Patterns with rules of their own, duplicates, hosts and eager streams, against the oracle.
#include "engine/every_isa.hpp"
#include "engine/search/column_search.hpp"
#include "engine/tables.hpp"

namespace dowse::test {
namespace {

DOWSE_ON_EVERY_ISA(Rules);

// Each alphabet is small, so that patterns often differ only in their case or their edges.
const std::vector<Strings>& rule_alphabets() {
  static const std::vector<Strings> all = {
      {"a", "A", " "},
      {"a", "A", "b", "B", "_", " ", "-", "."},
      {"1", "1", ".", ".", "a", "-", " "},
      {"1", ":", ":", "::", ".", "F", "f", " "},
      {"k", "K", "\u212A", "ſ", "s", "Ⱥ", "ⱥ", " ", "."},
      {"é", "É", "e", "×", "中", "\u0E01", "\u0E34", "𐐀", "𐐨", ".", "1"},
      {"k", "\xE2", "\x84", "\xAA", "\u212A", "\xC3", "\xA9", "É", ".", "\xF0\x90", "\xE0"},
  };
  return all;
}

template <class Check>
void for_rule_seeds(std::size_t count, Check check) {
  for_seeds(count, [&](Dice& dice) { check(dice, dice.pick(rule_alphabets())); });
}

// Patterns of whole letters keep a list to one pass, and pieces of the text may cut a character.
Patterns short_patterns(Dice& dice, const std::string& text, const Strings& letters, std::size_t count) {
  Patterns patterns(count);
  const bool cuts = dice.below(3) == 0;
  const std::size_t shortest = dice.below(8) == 0 ? 0 : 1 + dice.scale(2);
  for (std::string& pattern : patterns) {
    const std::size_t size = shortest + dice.scale(dice.below(8) == 0 ? 6 : 2);
    pattern = cuts ? dice.pattern(text, letters, size) : dice.string(letters, size);
  }
  return patterns;
}

TEST_P(Rules, TablesInShortTexts) {
  for_rule_seeds(500, [](Dice& dice, const Strings& letters) {
    const Patterns patterns = short_patterns(dice, dice.string(letters, 9), letters, 1 + dice.scale(4));
    const Table table = with_random_rules(patterns, dice);
    const Options options = any_options(dice);
    Contract contract(options, table, random_overrides(dice));
    for (int round = 0; round < 8; ++round) {
      std::string text;
      for (std::size_t count = dice.scale(3); count > 0; --count)
        text += dice.pick(dice.below(2) == 0 ? patterns : letters);
      ASSERT_EQ(contract.any_fault(text, dice.any()), "");
    }
  });
}

TEST_P(Rules, TablesInLongTexts) {
  for_rule_seeds(200, [](Dice& dice, const Strings& letters) {
    const std::string text = dice.text(letters, dice.scale(13));
    const Table table = with_random_rules(short_patterns(dice, text, letters, dice.scale(6)), dice);
    const Options options = any_options(dice);
    Contract contract(options, table, random_overrides(dice));
    EXPECT_EQ(contract.any_fault(text, dice.any()), "");
  });
}

TEST_P(Rules, AColumnGivesWhatEachOfItsTextsGives) {
  for_rule_seeds(40, [](Dice& dice, const Strings& letters) {
    Strings rows(200);
    for (std::string& row : rows) row = dice.string(letters, dice.scale(4));
    const Table table = with_random_rules(short_patterns(dice, rows[0], letters, dice.scale(4)), dice);
    const Options options = any_options(dice);
    const Contract contract(options, table);
    std::vector<Match> expected;
    std::vector<std::uint8_t> expected_found;
    for (const std::string& row : rows) {
      const std::vector<Match> matches = contract.matches(contract.occurrences(row));
      expected.insert(expected.end(), matches.begin(), matches.end());
      expected_found.push_back(matches.empty() ? 0 : 1);
    }
    const Finder finder = finder_of_table(table, options, random_overrides(dice));
    const std::vector<std::string_view> texts(rows.begin(), rows.end());
    std::vector<std::uint8_t> found(texts.size(), 99);
    finder.contains_each(texts, found);
    EXPECT_EQ(found, expected_found);
    std::vector<Match> matches;
    std::vector<std::size_t> counts(texts.size());
    detail::ColumnSearch(finder).matches(texts, matches, counts.data());
    EXPECT_EQ(matches, expected);
  });
}

// Tiny chunks make the stream follow its tail with the forward automata, and a large one ends that.
TEST_P(Rules, AnEagerStreamWithALongTailIsOnTime) {
  for_rule_seeds(30, [](Dice& dice, const Strings& letters) {
    const LongTail input(dice, letters);
    Options options = any_options(dice);
    options.mode = Mode::overlapping;
    const Table table =
        dice.below(3) == 0 ? table_of(input.patterns) : with_random_rules(input.patterns, dice);
    Contract contract(options, table, {dice.pick(all_methods)});
    const auto next_size = [&] { return dice.below(200) == 0 ? dice.scale(12) : dice.scale(3); };
    EXPECT_EQ(contract.fault_in_eager_stream(input.text, contract.matches(contract.occurrences(input.text)),
                                             next_size),
              "");
  });
}

// A chunk of over 2 KB is searched where it lies, after a copy of its start.
TEST_P(Rules, AnEagerStreamOfLargeAndSmallChunksIsOnTime) {
  for_rule_seeds(16, [](Dice& dice, const Strings& letters) {
    const std::string text = dice.text(letters, 9000);
    const Table table = with_random_rules(short_patterns(dice, text, letters, 1 + dice.scale(3)), dice);
    Options options = any_options(dice);
    options.mode = Mode::overlapping;
    Contract contract(options, table, random_overrides(dice));
    const auto next_size = [&] { return dice.below(3) == 0 ? 2020 + dice.scale(7) : dice.below(4); };
    EXPECT_EQ(contract.fault_in_eager_stream(text, contract.matches(contract.occurrences(text)), next_size),
              "");
  });
}

// In the run, the exact patterns all occur under the loosest rule and fail their own. That exhausts the
// budget, and the parts take over in the middle of the text.
TEST_P(Rules, ThePartsTakeOverFromTheOnePass) {
  for_rule_seeds(thinning + 5, [](Dice& dice, const Strings& letters) {
    Table table = with_random_rules(short_patterns(dice, "", {"a", "A", " ", "b"}, 6), dice);
    for (std::size_t size = 1; size <= 40; ++size) table.push_back({std::string(size, 'A'), Case::sensitive});
    table.push_back({"aab", Case::ascii});
    std::string text = dice.string(letters, dice.scale(11)) + std::string(3000, 'a');
    text += dice.text({"a", "A", " ", "b"}, 300);
    const Options options = any_options(dice);
    EXPECT_EQ(Contract(options, table, random_overrides(dice)).any_fault(text, dice.any()), "");
  });
}

// A search for one match holds 32 matches, a short text's range 128, and a stream's call 256.
TEST_P(Rules, MoreOccurrencesAtOnePositionThanABufferHolds) {
  for_seeds(thinning + 11, [](Dice& dice) {
    const std::string word = "k" + dice.string({"x", "X", " "}, dice.pick(std::array{40, 140, 270}));
    Patterns patterns;
    for (std::size_t size = dice.below(3); size <= word.size(); ++size)
      patterns.push_back(word.substr(0, size));
    if (dice.below(2) == 0) std::ranges::reverse(patterns);
    const Table table = with_random_rules(patterns, dice);
    const Options options = any_options(dice);
    const std::string text = std::string(dice.below(2) * 2100, '.') + word + " K" + word.substr(1);
    EXPECT_EQ(Contract(options, table, {dice.pick(all_methods)}).any_fault(text, dice.any()), "");
  });
}

TEST_P(Rules, ThousandsOfEqualPatternsAreEachReported) {
  for_seeds(thinning + 5, [](Dice& dice) {
    Patterns patterns(5000);
    for (std::string& pattern : patterns)
      pattern = dice.below(8) == 0 ? "AB" : dice.below(99) == 0 ? "a" : "ab";
    const Table table = dice.below(2) == 0 ? table_of(patterns) : with_random_rules(patterns, dice);
    Options options = any_options(dice);
    options.duplicates = Duplicates::all;
    EXPECT_EQ(Contract(options, table, {dice.pick(all_methods)}).any_fault("ab AB abab ab", dice.any()), "");
  });
}

// The text claims to go on, but its next byte lies in a page that cannot be read.
TEST_P(Rules, MatchAtAndMatchWholeReadNoFurtherThanAPatternReaches) {
  GuardedText space(1 << 13);
  for_rule_seeds(200, [&](Dice& dice, const Strings& letters) {
    const Patterns patterns = short_patterns(dice, "", letters, 1 + dice.scale(5));
    const Table table = dice.below(2) == 0 ? table_of(patterns) : with_random_rules(patterns, dice);
    const Options options = dice.below(2) == 0 ? Options{dice.pick(all_modes)} : any_options(dice);
    const Finder finder = finder_of_table(table, options, {dice.pick(all_methods)});
    // A folded pattern is at most 3/2 as long as the pattern, and its match three times as long as that.
    std::size_t reach = 0;
    for (const std::string& pattern : patterns) reach = std::max(reach, 5 * pattern.size() + 16);
    const std::size_t at = dice.below(2) * dice.below(100);
    std::string text = dice.string(letters, at).substr(0, at) + dice.pick(patterns);
    text += dice.string(letters, reach).substr(0, at + reach - text.size());
    const std::string_view endless(space.place(text, true).data(), text.size() + 4000);
    EXPECT_EQ(finder.match_at(endless, at),
              oracle::best_at(oracle::table_occurrences(text, table, options), options.mode, at));
    EXPECT_EQ(finder.match_whole(endless), std::nullopt);
  });
}

}  // namespace
}  // namespace dowse::test
