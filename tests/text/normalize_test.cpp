// Searches under `Options::normalize` and `Words::spaced`.
#include <cstdio>
#include <memory>

#include "engine/every_isa.hpp"
#include "engine/search/column_search.hpp"
#include "engine/tables.hpp"
#include "text/fold.hpp"

namespace dowse::test {
namespace {

constexpr Normalize all_forms[] = {Normalize::canonical, Normalize::compatible, Normalize::ignore_accents};

std::string normalized(std::string_view text, Normalize form, Case ignore_case = Case::sensitive) {
  detail::FoldedText result;
  result.assign(text, {ignore_case, form});
  return std::string(result.text());
}

std::string encoded(std::u32string_view codes) {
  std::string bytes;
  for (const char32_t code : codes) {
    bytes.append(detail::utf8_size(code), '\0');
    detail::encode_utf8(code, &bytes[bytes.size() - detail::utf8_size(code)]);
  }
  return bytes;
}

// The bytes of each match, with a bar after each.
std::string found_in(std::string_view text, const Patterns& patterns, const Options& options) {
  std::string found;
  for (const Match match : Finder::any_of(patterns, options).matches(text))
    found.append(text.substr(match.begin, match.end - match.begin)).push_back('|');
  return found;
}

// Each row has a text, and then its NFC, NFD, NFKC and NFKD.
std::vector<Strings> conformance_rows() {
  const std::unique_ptr<FILE, int (*)(FILE*)> pipe(
      popen("bzip2 -dc /usr/share/unicode/NormalizationTest.txt.bz2", "r"), pclose);  // NOLINT(cert-env33-c)
  std::vector<Strings> rows;
  for (std::array<char, 2048> line; fgets(line.data(), line.size(), pipe.get()) != nullptr;) {
    if (line[0] == '#' || line[0] == '@') continue;
    std::istringstream fields(line.data());
    Strings& row = rows.emplace_back();
    for (std::string field; row.size() < 5 && std::getline(fields, field, ';');) {
      std::istringstream numbers(field);
      std::u32string codes;
      for (std::uint32_t code = 0; numbers >> std::hex >> code;) codes += static_cast<char32_t>(code);
      row.push_back(encoded(codes));
    }
  }
  return rows;
}

TEST(Normalize, PassesUnicodesConformanceTest) {
  const std::vector<Strings> rows = conformance_rows();
  ASSERT_GT(rows.size(), 19'000) << "Debian's unicode-data has the file";
  for (std::size_t index = 0; index < rows.size(); index += thinning) {
    const Strings& row = rows[index];
    for (std::size_t column = 0; column < row.size(); ++column) {
      ASSERT_EQ(normalized(row[column], Normalize::canonical), row[column < 3 ? 1 : 3]) << index;
      ASSERT_EQ(normalized(row[column], Normalize::compatible), row[3]) << index;
    }
    const std::string text = "\n" + row[0] + "\n";
    const Match whole{1, text.size() - 1, 0};
    ASSERT_EQ(Finder(row[2], {.normalize = Normalize::canonical}).find(text), whole) << index;
    ASSERT_EQ(Finder(row[4], {.normalize = Normalize::compatible}).find(text), whole) << index;
  }
}

// The quick check and the vector kernel must agree with rewriting, and the bounds must hold.
TEST(Normalize, EveryCharacterEqualsItsDecompositionWithinTheStatedBounds) {
  for (char32_t code = 0x80; code < 0x30000; code += thinning) {
    if (oracle::within(code, 0xD800, 0xDFFF) || oracle::within(code, 0x3400, 0x9FFF) ||
        oracle::within(code, 0x20000, 0x2F7FF))
      continue;
    const std::string text = encoded({&code, 1});
    for (const Normalize form : all_forms) {
      const std::string parts = encoded(oracle::decomposed(code, form));
      for (const Case ignore_case : all_cases) {
        const std::string result = normalized(text, form, ignore_case);
        ASSERT_EQ(result, normalized(parts, form, ignore_case)) << +code;
        const Options options{.ignore_case = ignore_case, .normalize = form};
        ASSERT_EQ(result, normalized(encoded(oracle::letters_of(text, options)[0].key), form)) << +code;
        ASSERT_LE(result.size(), 11 * text.size());
        ASSERT_LE(std::max(text.size(), parts.size()),
                  detail::FoldRule{.normalize = form}.max_shrinkage() * result.size());
      }
    }
  }
}

TEST(Normalize, CanonicalEquatesComposedAndDecomposed) {
  const Options options{.normalize = Normalize::canonical};
  EXPECT_EQ(found_in("cre\u0300me, cr\u00E8me, creme", {"cr\u00E8me"}, options), "cre\u0300me|cr\u00E8me|");
  EXPECT_EQ(found_in("\u1112\u1161\u11AB \uD55C \uD558", {"\uD55C"}, options), "\u1112\u1161\u11AB|\uD55C|");
  EXPECT_EQ(found_in("e\u0302\u0323 \u1EB9\u0302", {"\u1EC7"}, options), "e\u0302\u0323|\u1EB9\u0302|");
  EXPECT_EQ(found_in("\uFB01n", {"fin"}, options), "");
}

TEST(Normalize, NeverPartsALetterFromItsMarksOrALigatureInTwo) {
  for (const Normalize form : {Normalize::canonical, Normalize::compatible}) {
    EXPECT_EQ(found_in("ole\u0301 ol\u00E9 q\u0301 \u0915\u093F", {"ole", "q", "\u0301", "\u0915"},
                       {.normalize = form}),
              "");
    EXPECT_EQ(found_in("\u1112\u1161\u11AB", {"\uD558"}, {.normalize = form}), "");
    EXPECT_EQ(found_in("xq\u0301", {"x", "xq"}, {.normalize = form}), "x|");
  }
  const Options options{.normalize = Normalize::compatible};
  EXPECT_EQ(found_in("\uFB01n", {"f", "in"}, options), "");
  EXPECT_EQ(found_in("a\uFB01n\u00A0\uFF21", {"af", "a", "fin A"}, options), "a|\uFB01n\u00A0\uFF21|");
  EXPECT_EQ(found_in("\uC88B\uC544\u3160\u3160", {"\uC88B\uC544"}, options), "\uC88B\uC544|");
}

TEST(Normalize, IgnoringAccentsKeepsVowelSignsAndSymbols) {
  const Options options{.ignore_case = Case::unicode, .normalize = Normalize::ignore_accents};
  EXPECT_EQ(found_in("NAÏVE nai\u0308ve\u0301 Łódź İzmir", {"naive", "lodz", "izmir"}, options),
            "NAÏVE|nai\u0308ve\u0301|Łódź|İzmir|");
  EXPECT_EQ(found_in("naive", {"naïve"}, options), "naive|");
  EXPECT_EQ(found_in("\u0643\u064E\u062A\u064E\u0628\u064E", {"\u0643\u062A\u0628"}, options),
            "\u0643\u064E\u062A\u064E\u0628\u064E|");
  EXPECT_EQ(found_in("\u0915\u0941\u0932 \u0E01\u0E34\u0E19 \u304C \u2260",
                     {"\u0915\u0932", "\u0E01\u0E19", "\u304B", "="}, options),
            "");
}

TEST(Normalize, ALetterShedsThirtyAccentsAndTheRestStandApart) {
  const std::string thirty = "o" + repeated("\u0301", 30);
  const Options options{.normalize = Normalize::ignore_accents};
  EXPECT_EQ(found_in(thirty + "x", {"ox"}, options), thirty + "x|");
  EXPECT_EQ(found_in(thirty + "\u0301x", {"o", "ox"}, options), thirty + "|");
}

TEST(Normalize, WordsAreJudgedOnTheCallersCharacters) {
  const Options options{.whole_words = true, .normalize = Normalize::ignore_accents};
  EXPECT_EQ(found_in("Acme™ ™Acme Acme² it´s Acmeé", {"Acme"}, options), "Acme|Acme|Acme|");
  EXPECT_EQ(found_in("№5 it´s 25℃", {"5", "s", "25"}, options), "5|s|25|");
  EXPECT_EQ(found_in("coŀlegi", {"legi"}, options), "");
  EXPECT_EQ(found_in("Acme™", {"Acme", "AcmeTM"},
                     {.mode = Mode::overlapping, .whole_words = true, .normalize = Normalize::compatible}),
            "Acme|Acme™|");
}

TEST(Normalize, AVariationSelectorHidesNoMatch) {
  for (const Normalize form : {Normalize::none, Normalize::canonical, Normalize::ignore_accents}) {
    EXPECT_EQ(
        found_in("⚠\uFE0Fdisk 葛\U000E0100", {"⚠", "disk", "葛"}, {.whole_words = true, .normalize = form}),
        "⚠|disk|葛|");
  }
}

TEST(Normalize, ReplacingTakesTheWholeLetter) {
  const Finder finder("cafe", {.normalize = Normalize::ignore_accents});
  EXPECT_EQ(replace_all("cafe\u0301, caf\u00E9\u0323.", finder, "bar"), "bar, bar.");
}

TEST(SpacedWords, LettersOfScriptsWithoutSpacesPartWords) {
  const Options options{.whole_words = true, .words = Words::spaced};
  EXPECT_EQ(found_in("用Rust写 Rusty éRust", {"Rust"}, options), "Rust|");
  EXPECT_EQ(found_in("去上海 2010上海A", {"上海"}, options), "上海|上海|");
  EXPECT_EQ(found_in("\u0E01\u0E34\u0E19\u0E01", {"\u0E01", "\u0E19"}, options), "\u0E19|\u0E01|");
  EXPECT_EQ(found_in("서울에", {"서울"}, options), "");
}

DOWSE_ON_EVERY_ISA(Normalized);

TEST_P(Normalized, TheQuickCheckMeetsACharacterAtEveryPlace) {
  GuardedText space(1024);
  for (std::size_t size = 0; size < 700; ++size) {
    for (const std::size_t at : {size * 7 % (size + 1), size}) {
      const std::string text = std::string(size, 'a').insert(at, "\u212B");
      EXPECT_EQ(normalized(space.place(text, size % 2 == 0), Normalize::canonical),
                std::string(size, 'a').insert(at, "\u00C5"));
    }
  }
}

const std::vector<Strings> hard_alphabets = {
    {"e", "E", "\u00E9", "\u00C9", "\u0301", "\u0323", "\u1EB9", " ", "\n"},
    {"f", "i", "\uFB00", "\uFB01", "\uFB03", "\u0307", "\u0130", "\u00A0", " "},
    {"\u1112", "\u1161", "\u11AB", "\uD558", "\uD55C", "\u314E", "\u314F", "\u0301", " "},
    {"\u1112\u1161", "\u1112\u1161\u11AB", "\u11AB", "\u3133", "\u302E", "\uD55C", "a"},
    {"\u0915", "\u093C", "\u0958", "\u094D", "\u093F", "\u0928", "\u0929", " "},
    {"\u03B1", "\u1FB3", "\u1FBC", "\u0345", "\u0399", "\u0390", "\u0308", "\u0301", "\u0344"},
    {"a", "\xCC", "\x81", "\xC3", "\u00E1", "\u0301", "\U0001D400", "\u212A", "k", "\u023A"},
    {"\u304B", "\u3099", "\u304C", "\uFF76", "\uFF9E", "\u30AC", "a", "\uFDFA", "\u0645", "."},
    {"t", "m", "T", "\u2122", "\u00B2", "2", "\u00B4", "\u0140", "\uFE0F", " "},
    {"=", "\u0338", "\u2260", "\u2F47", "\u65E5", "\u2103", "c", "\u00B0"}};

Options random_options(Dice& dice) {
  return {dice.pick(all_modes), dice.pick(all_cases), dice.below(2) == 0,
          dice.pick(std::array{Words::ascii, Words::unicode, Words::spaced}), dice.pick(all_forms)};
}

TEST_P(Normalized, MatchesAreTheOraclesOnEveryShortText) {
  Dice dice(3);
  for (const Strings& letters : hard_alphabets) {
    const Strings texts = all_strings(letters, 3);
    for (std::size_t round = 0; round < 16 / thinning; ++round) {
      Patterns patterns(round % 2 == 0 ? 1 : 12);
      for (std::string& pattern : patterns) pattern = dice.string(letters, 1 + dice.below(2));
      Contract contract(patterns, random_options(dice));
      for (const std::string& text : texts) ASSERT_EQ(contract.fault(text, dice.any()), "");
    }
  }
}

TEST_P(Normalized, MatchesAreTheOraclesOnRandomTexts) {
  Dice dice(static_cast<std::uint64_t>(GetParam()));
  for (std::size_t round = 0; round < 600 / thinning; ++round) {
    const Strings& letters = dice.pick(hard_alphabets);
    std::string text = dice.string(letters, dice.scale(11));
    // Runs of ASCII take the engines' quick paths.
    if (dice.below(3) == 0) text += dice.string({"e", "f", "i", "a", " "}, dice.scale(11)) + text;
    Patterns patterns(dice.below(3) == 0 ? 1 : 1 + dice.scale(5));
    for (std::string& pattern : patterns) pattern = dice.string(letters, 1 + dice.below(4));
    const Overrides overrides{dice.pick(all_methods), dice.below(2) == 0 ? 0 : 1 + dice.below(40)};
    ASSERT_EQ(Contract(patterns, random_options(dice), overrides).fault(text, dice.any()), "");
  }
}

// Some of these characters become a dot, a colon, a digit or a hyphen, or stop being a word character.
const std::vector<Strings> host_alphabets = {
    {"a", "A", ".", "\uFF0E", "\u2024", "\u2488", "\u2026", "1", "\uFF0D", " "},
    {"1", ":", "::", "\uFF1A", "\u2A74", ".", "\uFF11", " "},
    {"1", ".", "=", "\u0338", "\u0301", "e", "\u00E9", "\u2122", "\u00B4", "\xCC"}};

TEST_P(Normalized, TablesAndHostsAreTheOracles) {
  for_seeds(300, [](Dice& dice) {
    const Strings& letters = dice.pick(dice.below(2) == 0 ? host_alphabets : hard_alphabets);
    Patterns patterns(1 + dice.scale(4));
    for (std::string& pattern : patterns)
      pattern = dice.string(letters, dice.below(30) == 0 ? 0 : 1 + dice.below(3));
    Options options = any_options(dice);
    options.normalize = dice.pick(all_forms);
    if (dice.below(2) == 0) options.words = Words::host;
    const Table table = dice.below(3) == 0 ? table_of(patterns) : with_random_rules(patterns, dice);
    Contract contract(options, table, random_overrides(dice));
    for (const std::size_t bits : {2, 3, 5, 10})
      ASSERT_EQ(contract.any_fault(dice.string(letters, dice.scale(bits)), dice.any()), "");
  });
}

TEST_P(Normalized, AnEagerStreamWithALongTailIsOnTime) {
  for_seeds(30, [](Dice& dice) {
    const LongTail input(dice, dice.pick(dice.below(2) == 0 ? host_alphabets : hard_alphabets));
    Options options = any_options(dice);
    options.mode = Mode::overlapping;
    options.normalize = dice.pick(all_forms);
    // The oracle drops any number of accents from a letter.
    if (std::ranges::any_of(oracle::letters_of(input.text, options), [](const oracle::Letter& letter) {
          return letter.end - letter.begin > detail::max_dropped_accents;
        }))
      options.normalize = Normalize::compatible;
    const Table table =
        dice.below(2) == 0 ? table_of(input.patterns) : with_random_rules(input.patterns, dice);
    Contract contract(options, table);
    const auto next_size = [&] { return dice.below(200) == 0 ? dice.scale(12) : dice.scale(3); };
    EXPECT_EQ(contract.fault_in_eager_stream(input.text, contract.matches(contract.occurrences(input.text)),
                                             next_size),
              "");
  });
}

TEST_P(Normalized, AnEagerStreamReportsTheEmptyPatternWithinALongLetter) {
  const std::string text = "o" + repeated("\u0301", 400);
  Contract contract({.mode = Mode::overlapping, .normalize = Normalize::canonical},
                    table_of({text + "x", ""}));
  const auto two_bytes = [] { return std::size_t{2}; };
  EXPECT_EQ(contract.fault_in_eager_stream(text, contract.matches(contract.occurrences(text)), two_bytes),
            "");
}

TEST_P(Normalized, SpacedWordsAreTheOracles) {
  Dice dice(5);
  const Strings letters = {"a", "b", " ", "\u4E2D", "\u0E01", "\u0E34", "\u00E9", "\u3002", "\xE4", "\n"};
  for (std::size_t round = 0; round < 400 / thinning; ++round) {
    Patterns patterns(1 + dice.scale(4));
    for (std::string& pattern : patterns)
      pattern = dice.string(letters, dice.below(30) == 0 ? 0 : 1 + dice.below(3));
    const Options options{dice.pick(all_modes), dice.pick(all_cases), true, Words::spaced};
    Contract contract(patterns, options, {dice.pick(all_methods)});
    ASSERT_EQ(contract.fault(dice.string(letters, dice.scale(11)), dice.any()), "");
  }
}

TEST(Normalize, AColumnGivesWhatEachTextGivesAlone) {
  Dice dice(7);
  for (const Strings& letters : hard_alphabets) {
    const Strings rows = all_strings(letters, 2);
    const Finder finder = Finder::any_of(std::span(rows).subspan(1), random_options(dice));
    const std::vector<std::string_view> texts(rows.begin(), rows.end());
    std::vector<std::size_t> counts(rows.size());
    detail::ColumnSearch(finder).count(texts, counts.data());
    for (std::size_t i = 0; i < rows.size(); ++i) ASSERT_EQ(counts[i], finder.count(rows[i])) << rows[i];
  }
}

TEST(Normalize, AMillionMarksTakeLinearWork) {
  const std::string text = "o" + repeated("\u0301\u0323", 500'000 / thinning) + " owl";
  const std::string long_letter = "o" + repeated("\u0301\u0323", 1000);
  Patterns nested = {"owl"};
  for (std::size_t marks = 40; marks < 400; ++marks) nested.push_back(repeated("\u0323", marks));
  for (const Normalize form : all_forms) {
    for (const Patterns& patterns : {Patterns{"owl"}, Patterns{"owl", long_letter + "x"}, nested}) {
      const Finder finder = make_finder(patterns, {.mode = Mode::overlapping, .normalize = form});
      detail::Cursor cursor(finder);
      cursor.reset(text);
      EXPECT_EQ(cursor.count(), 1);
      EXPECT_LT(cursor.work(), 100 * text.size());

      const auto [matches, work] = cost_of_stream(finder, text, 999);
      EXPECT_EQ(matches, 1);
      EXPECT_LT(work, 100 * text.size());

      const std::string_view end = std::string_view(text).substr(text.size() - 20'000);
      const StreamCost eager = cost_of_stream(finder, "o" + std::string(end), 3, true);
      EXPECT_EQ(eager.matches, 1);
      EXPECT_LT(eager.work, 300 * end.size());
    }
  }
  // The marks of a pattern are all sorted at once.
  const std::size_t pairs = 500'000 / thinning;
  EXPECT_TRUE(normalized(text, Normalize::canonical) ==
              "\u1ECD" + repeated("\u0323", pairs - 1) + repeated("\u0301", pairs) + " owl");
}

}  // namespace
}  // namespace dowse::test
