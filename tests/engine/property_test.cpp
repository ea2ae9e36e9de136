// Seeded random searches, long enough to reach the kernels' main loops and every change of method.
#include "engine/every_isa.hpp"
#include "engine/search/column_search.hpp"
#include "engine/tables.hpp"

namespace dowse::test {
namespace {

DOWSE_ON_EVERY_ISA(Property);

const std::vector<Strings>& alphabets() {
  static const std::vector<Strings> all = {
      {"a", "b"},
      {"A", "C", "G", "T"},
      {{'\0'}, "\xFF", "\x80", "a"},
      every_byte(),
      {"e", "t", "E", "T", "o", "n", "z", "Z", " ", " ", "_", "-", "9", "\n", "@", "[", "`", "{"},
      {"ж", "Ж", "р", "Р", "ё", "Ё", "ѡ", "Ѡ", "σ", "ς", "Σ",
       "α", "Α", "ά", "Ά", "é", "É", "×", " ", "—", "中"},
      {"k", "K", "\u212A", "s", "ſ", "ß", "ẞ", "Ⱥ", "ⱥ", "İ", "i", "𐐀", "𐐨", "Ａ", "ａ", " ", "\xC3", "\xA9",
       "\xE2\x84"},
  };
  return all;
}

Options random_options(Dice& dice) {
  return {.mode = dice.pick(all_modes),
          .ignore_case = dice.below(2) == 0 ? Case::sensitive : dice.pick(all_cases),
          .whole_words = dice.below(4) == 0,
          .words = dice.below(4) == 0 ? Words::ascii : Words::unicode};
}

template <class Check>
void for_alphabets(std::size_t count, Check check) {
  for_seeds(count, [&](Dice& dice) { check(dice, dice.pick(alphabets())); });
}

TEST_P(Property, FindAndRfindAgreeWithStringView) {
  GuardedText space(1 << 17);
  for_alphabets(2500, [&](Dice& dice, const Strings& letters) {
    const std::string whole = dice.text(letters, dice.scale(16));
    const std::string_view text = space.place(whole, dice.below(2) == 0);
    const std::string pattern = dice.pattern(whole, letters, dice.scale(11));
    const std::size_t from = dice.below(text.size() + 2);
    EXPECT_EQ(find(text, pattern), text.find(pattern));
    EXPECT_EQ(find(text, pattern, from), text.find(pattern, from));
    EXPECT_EQ(rfind(text, pattern), text.rfind(pattern));
    EXPECT_EQ(rfind(text, pattern, from), text.rfind(pattern, from));
  });
}

TEST_P(Property, OnePattern) {
  for_alphabets(2000, [](Dice& dice, const Strings& letters) {
    const std::string text = dice.text(letters, dice.scale(15));
    Contract contract({dice.pattern(text, letters, dice.scale(10))}, random_options(dice),
                      random_overrides(dice));
    EXPECT_EQ(contract.fault(text, dice.any()), "");
  });
}

TEST_P(Property, OnePatternInALongText) {
  for_alphabets(10, [](Dice& dice, const Strings& letters) {
    const std::string text = dice.text(letters, 400'000);
    Contract contract({dice.pattern(text, letters, 3 + dice.scale(12))}, {.mode = dice.pick(all_modes)});
    EXPECT_EQ(contract.fault(text, dice.any()), "");
  });
}

TEST_P(Property, ManyPatterns) {
  for_alphabets(1000, [](Dice& dice, const Strings& letters) {
    const std::string text = dice.text(letters, dice.scale(14));
    const std::size_t shortest = dice.scale(6);
    const std::size_t spread = 1 + dice.scale(6);
    Patterns patterns(dice.scale(dice.below(20) == 0 ? 11 : 6));
    for (std::string& pattern : patterns)
      pattern = dice.pattern(text, letters, shortest + dice.below(spread));
    Contract contract(patterns, random_options(dice), random_overrides(dice));
    EXPECT_EQ(contract.fault(text, dice.any()), "");
  });
}

TEST_P(Property, LongListsInTextThatIsMostlyOfOtherBytes) {
  Dice dice(static_cast<std::size_t>(simd::isa()));
  const Strings letters = {"0", "7", "a", "f", "\xB5"};
  for (std::size_t size = 5; size <= 34; size += thinning) {
    Patterns patterns(700);
    for (std::string& pattern : patterns) pattern = dice.string(letters, size);
    const Finder finder = make_finder(patterns, {}, {Overrides::Method::teddy_or_probes});
    ASSERT_EQ(detail::Plan::of(finder).prefilters()->groups().front().teddy().run,
              std::min<std::size_t>(size, 32));
    std::string text;
    while (text.size() < 5000) {
      text += dice.pick(patterns).substr(dice.below(2)) + dice.string(letters, dice.below(2)) +
              dice.string({" ", "g", "5", "\xB0"}, dice.scale(7));
    }
    Contract contract(patterns, {.mode = Mode::overlapping}, {Overrides::Method::teddy_or_probes});
    EXPECT_EQ(contract.fault(text, dice.any()), "");
  }
}

TEST_P(Property, PatternsThatAreBuiltFromEachOther) {
  for_alphabets(800, [](Dice& dice, const Strings& letters) {
    Patterns patterns{dice.string(letters, 1 + dice.scale(6))};
    for (std::size_t count = dice.scale(7); count > 0; --count) {
      const std::string other = dice.pick(patterns);
      const std::size_t cut = dice.below(other.size() + 1);
      const std::string more = dice.string(letters, dice.scale(3));
      const Strings relatives = {other, other.substr(0, cut + 1), other.substr(cut / 2, cut + 1),
                                 other + more, more + other};
      patterns.push_back(dice.pick(relatives));
    }
    std::string text;
    for (std::size_t count = dice.scale(6); count > 0; --count)
      text += dice.pick(patterns) + dice.string(letters, dice.below(2));
    Contract contract(patterns, random_options(dice), random_overrides(dice));
    EXPECT_EQ(contract.fault(text, dice.any()), "");
  });
}

TEST_P(Property, ADictionaryInItsOwnWords) {
  for_alphabets(thinning + 2, [](Dice& dice, const Strings& /*letters*/) {
    const Strings letters = {"a", "e", "i", "n", "r", "s", "t", "T", "é", "中", " "};
    const std::string text = dice.string(letters, 10'000);
    Patterns patterns(2500);
    for (std::string& pattern : patterns) pattern = text.substr(dice.below(text.size()), 1 + dice.below(14));
    Contract contract(patterns, random_options(dice),
                      {dice.below(2) == 0 ? Overrides::Method::none : Overrides::Method::planned});
    EXPECT_EQ(contract.fault(text, dice.any()), "");
  });
}

// A leftmost mode takes such a text in two rounds, the first from the breaks between its words.
TEST_P(Property, AVocabularyInATextOfWords) {
  for_alphabets(24, [](Dice& dice, const Strings& /*letters*/) {
    const Strings letters = {"a", "e", "n", "t", "é", {'\0'}};
    const std::size_t longest_word = 2 + dice.scale(6);
    const auto word = [&] { return dice.string(letters, 1 + dice.below(longest_word)); };
    Patterns patterns = {"a", "t"};
    const std::string before = dice.below(2) == 0 ? " " : "";
    for (std::size_t count = dice.scale(8); count > 0; --count)
      patterns.push_back((dice.below(2) == 0 ? before : "") + word());
    if (dice.below(3) == 0) patterns.push_back(word() + " " + word());
    if (dice.below(8) == 0) patterns.push_back(dice.string(letters, 1500));
    std::string text;
    while (text.size() < 13'000) text += (dice.below(2) == 0 ? dice.pick(patterns) : word()) + " ";
    Contract contract(patterns, {dice.below(2) == 0 ? Mode::leftmost_longest : Mode::leftmost_first},
                      {Overrides::Method::trie});
    EXPECT_EQ(contract.fault(text, dice.any()), "");
  });
}

// Each run of a's exhausts the budget, and the strategy takes over again in the long random text after it.
TEST_P(Property, TheAutomatonTakesOverAndHandsBack) {
  for_alphabets(thinning + 2, [](Dice& dice, const Strings& /*letters*/) {
    const Strings letters = {"a", "b", "c", " "};
    const std::string run(300, 'a');
    Patterns patterns = {"b" + run, "aab", "c a", dice.string(letters, 40)};
    for (std::size_t more = 0; more < 8; ++more) patterns.push_back(run + std::string(40 * more, 'a') + "b");
    std::string text;
    for (const std::size_t calm : {3000, 150'000})
      text += dice.string(letters, calm) + std::string(9000, 'a') + dice.pick(patterns);
    const Options options{dice.pick(all_modes), dice.pick(all_cases)};
    const Overrides overrides{dice.below(2) == 0 ? Overrides::Method::trie : Overrides::Method::sample};
    EXPECT_EQ(Contract(patterns, options, overrides).fault(text, dice.any()), "");
    detail::Cursor cursor(make_finder(patterns, options, overrides));
    cursor.reset(text);
    (void)cursor.count();
    EXPECT_NE(cursor.engines().find("aho-corasick"), npos);
  });
}

// Only the text around the pattern's anchor is folded.
TEST_P(Property, OneWordInAnyCaseIsFoundAfterLongGaps) {
  for_alphabets(200, [](Dice& dice, const Strings& /*letters*/) {
    const std::vector<Strings> cases = {{"k", "K", "\u212A"}, {"s", "S", "ſ"}, {"é", "É"}, {"p", "P"},
                                        {"i", "I"},           {"_", "\x7F"},   {"[", "{"}, {"n", "N"}};
    std::vector<const Strings*> word(1 + dice.scale(5));
    for (const Strings*& letter : word) letter = &dice.pick(cases);
    const auto spell = [&] {
      std::string spelled;
      for (const Strings* letter : word) spelled += dice.pick(*letter);
      return spelled;
    };
    std::string text;
    for (std::size_t count = dice.scale(4); count > 0; --count)
      text += std::string(dice.scale(12), '.') + spell();
    Options options = random_options(dice);
    options.ignore_case = dice.below(3) == 0 ? Case::ascii : Case::unicode;
    const std::string pattern = spell();
    EXPECT_EQ(Contract({pattern}, options).fault(text + pattern, dice.any()), "");
  });
}

TEST_P(Property, AColumnGivesWhatEachOfItsTextsGives) {
  for_alphabets(150, [](Dice& dice, const Strings& letters) {
    const std::string whole = dice.text(letters, dice.below(30) == 0 ? 100'000 : dice.scale(13));
    Patterns patterns(dice.scale(6));
    const std::size_t longest = 1 + dice.scale(4);
    for (std::string& pattern : patterns) pattern = dice.pattern(whole, letters, 1 + dice.below(longest));
    if (dice.below(10) == 0) patterns.emplace_back();
    std::vector<std::string_view> texts;
    const std::size_t width = 2 + dice.scale(12);
    for (std::size_t at = 0; at < whole.size(); at += texts.back().size())
      texts.push_back(std::string_view(whole).substr(at, dice.below(width)));

    const Options options = random_options(dice);
    std::vector<Match> expected;
    std::vector<std::size_t> expected_counts;
    std::vector<std::uint8_t> expected_found;
    for (const std::string_view text : texts) {
      const auto matches = oracle::select(oracle::occurrences(text, patterns, options), options.mode);
      expected.insert(expected.end(), matches.begin(), matches.end());
      expected_counts.push_back(matches.size());
      expected_found.push_back(matches.empty() ? 0 : 1);
    }

    const Finder finder = make_finder(patterns, options, random_overrides(dice));
    detail::ColumnSearch search(finder);
    std::vector<Match> matches;
    std::vector<std::size_t> counts(texts.size(), 99);
    std::vector<std::uint8_t> found(texts.size(), 99);
    search.contains(texts, found.data());
    EXPECT_EQ(found, expected_found);
    std::ranges::fill(found, 99);
    finder.contains_each(texts, found);
    EXPECT_EQ(found, expected_found);
    search.count(texts, counts.data());
    EXPECT_EQ(counts, expected_counts);
    search.matches(texts, matches, counts.data());
    EXPECT_EQ(counts, expected_counts);
    EXPECT_EQ(matches, expected);
  });
}

TEST_P(Property, RecordsAreFoundHoweverARangeCutsThem) {
  for_alphabets(300, [](Dice& dice, const Strings& /*letters*/) {
    // The text has parts with many matches and parts with few, so that the cursor changes its method.
    std::string text;
    for (std::size_t parts = 1 + dice.below(5); parts > 0; --parts) {
      Strings letters(dice.scale(6), dice.below(2) == 0 ? "a" : ".");
      letters.insert(letters.end(), {"a", "B", " ", "\n"});
      text += dice.string(letters, dice.scale(13));
    }
    Patterns patterns(1 + dice.scale(4));
    for (std::string& pattern : patterns) pattern = dice.string({"a", "b", "B", " "}, 1 + dice.below(3));
    const Options options = random_options(dice);
    const std::size_t from = dice.below(2) * dice.below(text.size() + 1);
    const std::size_t limit = text.size() - dice.below(2) * dice.below(text.size() - from + 1);

    std::vector<std::size_t> record_of{0};
    for (const char byte : text) record_of.push_back(record_of.back() + (byte == '\n' ? 1 : 0));
    std::vector<std::size_t> expected;
    for (const Match& match : oracle::occurrences(text, patterns, options)) {
      if (match.begin >= from && match.begin < limit) expected.push_back(record_of[match.begin]);
    }
    expected.erase(std::unique(expected.begin(), expected.end()), expected.end());

    detail::RecordCursor cursor(make_finder(patterns, options, random_overrides(dice)), '\n');
    for (int search = 0; search < 2; ++search) {
      std::vector<std::size_t> found;
      cursor.reset(text, from, limit);
      for (auto positions = cursor.next(); !positions.empty(); positions = cursor.next()) {
        EXPECT_TRUE(positions.front() >= from && positions.back() < limit);
        for (const std::size_t position : positions) found.push_back(record_of[position]);
      }
      EXPECT_EQ(found, expected);
    }
  });
}

TEST_P(Property, EveryCutOfAStream) {
  for_alphabets(120, [](Dice& dice, const Strings& letters) {
    const std::string text = dice.text(letters, 150);
    Patterns patterns(1 + dice.scale(3));
    for (std::string& pattern : patterns) pattern = dice.pattern(text, letters, dice.scale(4));
    const Options options = random_options(dice);
    Contract contract(patterns, options, random_overrides(dice));
    const std::vector<Match> expected = contract.matches(contract.occurrences(text));
    for (std::size_t cut = 0; cut <= text.size(); ++cut) {
      ASSERT_EQ(contract.streamed(text, cut, text.size()), expected) << "cut at " << cut;
      ASSERT_EQ(contract.streamed(text, cut + 1, cut + 1), expected) << "chunks of " << cut + 1;
    }
  });
}

TEST_P(Property, AMatchIsFoundAtEveryDistanceFromEitherEnd) {
  Dice dice(1);
  for (const std::size_t size : {1, 2, 3, 5, 8, 15, 16, 33, 64, 65, 130}) {
    const std::string pattern = dice.string({"x", "y", "z"}, size);
    for (const Overrides::Method method : all_methods) {
      Contract one({pattern}, {}, {method});
      Contract two({pattern, std::string(size, '!')}, {}, {method});
      for (std::size_t gap = 0; gap < 700; gap += gap < 70 ? thinning : 13 * thinning) {
        for (const std::string& text : {std::string(gap, '.') + pattern, pattern + std::string(gap, '.')}) {
          const std::vector<Match> all = one.occurrences(text);
          ASSERT_EQ(one.fault(text, all, dice.any()), "");
          ASSERT_EQ(two.fault(text, all, dice.any()), "");
        }
      }
    }
  }
}

}  // namespace
}  // namespace dowse::test
