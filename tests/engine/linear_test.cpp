// Proves the linear bound by counting the engines' work on inputs that make simpler searches quadratic.
#include <functional>

#include "engine/every_isa.hpp"
#include "engine/inputs.hpp"
#include "engine/search/record_cursor.hpp"
#include "engine/search/search.hpp"

namespace dowse::test {
namespace {

DOWSE_ON_EVERY_ISA(Linear);

// The patterns are about `m` long, so going back over the text would cost about `m` for each of its bytes.
constexpr std::size_t m = 4000;
constexpr std::size_t n = 240'000;
// A step counts as 16 and a byte as 1, so this allows a few steps for each byte of input and each match.
constexpr std::size_t work_a_byte = 100;

struct Hard {
  std::string name;
  std::string text;
  Patterns patterns;
};

std::string run_of(std::size_t size, char letter = 'a') {
  std::string run(size, letter);
  return run;
}

Patterns series(std::size_t count, const std::function<std::string(std::size_t)>& make) {
  Patterns patterns;
  for (std::size_t i = 0; i < count; ++i) patterns.push_back(make(i));
  return patterns;
}

std::vector<Hard> hard_inputs() {
  const std::string run = run_of(n);
  const std::string fibonacci = fibonacci_word(n);
  const std::string spaced = repeated("a ", n / 2);
  return {
      {"an odd last byte", run, {run_of(m) + "b"}},
      {"an odd middle byte", run, {run_of(m / 2) + "b" + run_of(m / 2)}},
      {"a match everywhere", run, {run_of(m)}},
      {"runs one too short", repeated(run_of(m - 1) + "b", n / m), {run_of(m)}},
      {"a Fibonacci word", fibonacci, {fibonacci.substr(0, m) + "c"}},
      {"words that overlap", spaced, {spaced.substr(0, m)}},
      {"a short match inside a long failure", run, {"a", run_of(m) + "b"}},
      {"two matches everywhere", run, {run_of(m), run_of(m + 1)}},
      {"shared prefixes", run, series(20, [](std::size_t i) { return run_of(m + i * 7) + "b"; })},
      {"shared suffixes", run, series(20, [](std::size_t i) { return std::to_string(i) + run_of(m); })},
      {"odd bytes at both ends", run, {run_of(m) + "b", run_of(1, 'b') + run_of(m)}},
      {"nested patterns", run, series(150, [](std::size_t i) { return run_of(2 * i + 1); })},
      {"a branch at every depth", run, series(400, [](std::size_t i) { return run_of(i + 1) + "b"; })},
      {"nested patterns that end inside words", spaced,
       series(200, [&](std::size_t i) { return spaced.substr(0, 2 * i + 2); })},
  };
}

std::size_t size_of(const Patterns& patterns) {
  std::size_t bytes = 0;
  for (const std::string& pattern : patterns) bytes += pattern.size();
  return bytes;
}

TEST_P(Linear, WorkIsBoundedInEveryMode) {
  std::size_t turn = 0;
  for (const Hard& hard : hard_inputs()) {
    for (const Mode mode : all_modes) {
      for (const bool whole_words : {false, true}) {
        const Case ignore_case = all_cases[++turn / 2 % 3];
        // These have millions of overlapping matches, which only take time here.
        const bool crowded = hard.name.starts_with("nested") && mode == Mode::overlapping && !whole_words;
        if (crowded || turn % (thinning | 1) != 0) continue;
        const auto method = turn % 3 == 0 ? Overrides::Method::trie : Overrides::Method::planned;
        detail::Cursor cursor(make_finder(hard.patterns, {mode, ignore_case, whole_words}, {method}));
        cursor.reset(hard.text);
        const std::size_t matches = cursor.count();
        EXPECT_LT(cursor.work(), work_a_byte * (n + size_of(hard.patterns) + matches))
            << hard.name << ", mode " << static_cast<int>(mode) << ", words " << whole_words;
        EXPECT_GE(cursor.work(), n - 3 * m) << hard.name << ": the work is not being counted";
      }
    }
  }
}

TEST_P(Linear, WorkIsBoundedUnderEveryStrategy) {
  std::size_t turn = 0;
  for (const Hard& hard : hard_inputs()) {
    for (const auto method :
         {Overrides::Method::sample, Overrides::Method::levels, Overrides::Method::none}) {
      if (++turn % (thinning | 1) != 0) continue;
      const Mode mode = all_modes[turn / 3 % (hard.name.starts_with("nested") ? 2 : 3)];
      detail::Cursor cursor(make_finder(hard.patterns, {mode}, {method}));
      cursor.reset(hard.text);
      const std::size_t matches = cursor.count();
      EXPECT_LT(cursor.work(), work_a_byte * (n + size_of(hard.patterns) + matches)) << hard.name;
    }
  }
}

TEST_P(Linear, WorkIsBoundedInAShortText) {
  const std::string text = run_of(detail::longest_short_text);
  const std::string run = run_of(text.size() / 2);
  const std::vector<Patterns> lists = {
      {run + "b"}, {run}, {"aaa", run + "b"}, {run, run + "a"}, series(20, [&](std::size_t i) {
        return run + run_of(i * 7) + "b";
      })};
  for (const Patterns& patterns : lists) {
    for (const Mode mode : all_modes) {
      for (const Overrides::Method method : all_methods) {
        const Finder finder = make_finder(patterns, {mode}, {method});
        detail::MatchStorage<128> storage;
        std::size_t matches = 0;
        std::uint64_t work = 0;
        ASSERT_TRUE(detail::with_search(detail::Plan::of(finder), detail::Plan::of(finder).selection(), text,
                                        [&](detail::Search& search) {
                                          matches = search.count(storage.buffer());
                                          work = search.work();
                                        }));
        // Each buffer of matches starts afresh, which the short text's limit keeps to a constant for each
        // match.
        EXPECT_LT(work, work_a_byte * text.size() * (1 + matches / 128) + 4 * size_of(patterns))
            << patterns.size() << " patterns, mode " << static_cast<int>(mode);
        EXPECT_GE(work, run.size()) << "the work is not being counted";
      }
    }
  }
}

TEST_P(Linear, ASearchForOneMatchStopsAtAnEarlyOne) {
  Dice dice(5);
  const Strings letters = {"a", "b", "c", "d", " "};
  const std::string filler = dice.string({"x", "y", " "}, n);
  const Patterns words = series(3000, [&](std::size_t i) { return "a" + dice.string(letters, 2 + i % 20); });
  for (const Patterns& patterns : {Patterns{"needle"}, Patterns{"needle", "thread"}, words}) {
    for (const Options options :
         {Options{}, {Mode::overlapping}, {Mode::leftmost_first, Case::unicode, true}}) {
      const Finder finder = make_finder(patterns, options);
      for (const std::size_t at : {10, 5000}) {
        const std::string text = filler.substr(0, at) + ' ' + patterns[0] + ' ' + filler;
        // Blocks double, so a search goes about twice as far as it must, once for each group.
        const std::size_t bound = 2500 + 20 * at;
        detail::Search search(detail::Plan::of(finder), detail::Plan::of(finder).selection(),
                              detail::Memory::heap);
        detail::MatchStorage<32> storage;
        detail::MatchBuffer found = storage.buffer(1);
        search.reset(text);
        search.fill(found);
        ASSERT_FALSE(found.empty());
        EXPECT_EQ(found.begin()->begin, at + 1);
        EXPECT_LT(search.work(), bound) << patterns.size() << " patterns";
        EXPECT_GT(search.work(), 0) << "the work is not being counted";
      }
    }
  }
}

TEST_P(Linear, RecordsWithManyMatchesAreLeftAfterTheFirst) {
  Dice dice(6);
  const Strings letters = {"a", "b", "c", "d"};
  std::string text;
  while (text.size() < n) text += dice.string(letters, 1500) + '\n';
  const Finder finder = make_finder(series(40, [&](std::size_t) { return dice.string(letters, 3); }), {});
  detail::RecordCursor cursor(finder, '\n');
  cursor.reset(text);
  std::size_t records = 0;
  for (auto next = cursor.next(); !next.empty(); next = cursor.next()) records += next.size();
  EXPECT_EQ(records, text.size() / 1501);
  EXPECT_LT(cursor.work(), n / 8);
}

// The empty pattern makes the cursor ask for one block at a time, here much shorter than a pattern.
TEST_P(Linear, WorkIsBoundedBesideAnEmptyPattern) {
  detail::Cursor cursor(make_finder({"c", run_of(m), ""}, {}, {Overrides::Method::none, 8}));
  const std::string text = run_of(n, 'b');
  cursor.reset(text);
  EXPECT_EQ(cursor.count(), n + 1);
  EXPECT_LT(cursor.work(), 3 * n);

  detail::Cursor caseless(make_finder({run_of(m), ""}, {.ignore_case = Case::ascii}, {.block = 8}));
  caseless.reset(text);
  EXPECT_EQ(caseless.count(), n + 1);
  EXPECT_LT(caseless.work(), 5 * n);
}

TEST_P(Linear, AShortTextStaysLinearBesideAHugePatternOrAnEmptyOne) {
  const std::string text = repeated("a ", detail::longest_short_text / 2);
  const std::string start = text.substr(0, 1000);
  for (const std::string& other : {run_of(300'000, 'z'), std::string()}) {
    const Finder finder = make_finder({"x", start + "b", start + "c", other}, {.whole_words = other.empty()});
    detail::MatchStorage<32> storage;
    detail::MatchBuffer found = storage.buffer(1);
    EXPECT_TRUE(detail::with_search(detail::Plan::of(finder), detail::Plan::of(finder).selection(), text,
                                    [&](detail::Search& search) {
                                      search.fill(found);
                                      EXPECT_LT(search.work(), work_a_byte * text.size());
                                    }));
  }
}

TEST_P(Linear, WorkIsBoundedWhenAStreamComesByteByByte) {
  for (const Hard& hard : hard_inputs()) {
    const std::string_view text = std::string_view(hard.text).substr(0, n / 4);
    const Finder finder = make_finder(hard.patterns, {});
    const auto [matches, work] = cost_of_stream(finder, text, 1);
    EXPECT_EQ(matches, finder.count(text)) << hard.name;
    EXPECT_LT(work, work_a_byte * (text.size() + size_of(hard.patterns) + matches)) << hard.name;
  }
}

struct HardTable {
  std::string name;
  std::string text;
  Patterns patterns;
  Pattern rule;
};

// Each list gets one more pattern, which is caseless and no whole word. Under that loosest rule the patterns
// occur nearly everywhere, and under their own nearly nowhere.
std::vector<HardTable> hard_tables(std::size_t size) {
  const auto nested = [](std::string_view piece, std::string_view last) {
    return series(300, [&](std::size_t i) { return repeated(piece, i + 2).append(last); });
  };
  const Patterns variants = series(300, [](std::size_t i) {
    std::string word = run_of(300);
    for (std::size_t bit = 0; bit < 12; ++bit) word[bit] = ((i + 1) >> bit & 1) != 0 ? 'A' : 'a';
    return word;
  });
  const Pattern host{.text = "", .whole_words = true, .words = Words::host};
  return {{"nested capitals", run_of(size), nested("A", ""), {}},
          {"nested words", run_of(size), nested("a", ""), {.text = "", .whole_words = true}},
          {"case variants", run_of(size), variants, {}},
          {"a long exact pattern", run_of(size), {run_of(m) + "A"}, {}},
          {"nested names", repeated("a.", size / 2) + "z", nested("a.", "a"), host},
          {"nested IPv4 addresses", repeated("1.", size / 2) + "z", nested("1.", "1"), host},
          {"nested IPv6 addresses", repeated("1:", size / 2) + "z",
           series(10, [](std::size_t i) { return repeated("1:", i + 2) + "1"; }), host}};
}

TEST_P(Linear, WorkIsBoundedWhenPatternsFailTheirOwnRules) {
  constexpr std::size_t size = n / 8;
  std::size_t turn = 0;
  for (const HardTable& hard : hard_tables(size)) {
    Table table(hard.patterns.size(), hard.rule);
    for (std::size_t id = 0; id < table.size(); ++id) table[id].text = hard.patterns[id];
    table.push_back({"zz", Case::ascii});
    const std::size_t bound = work_a_byte * (size + size_of(hard.patterns));
    for (const Mode mode : all_modes) {
      if (!is_this_isas_turn(++turn) || turn % (thinning / 2 | 1) != 0) continue;
      SCOPED_TRACE(hard.name + ", mode " + std::to_string(static_cast<int>(mode)));
      const Finder finder = finder_of_table(table, {.mode = mode, .duplicates = all_duplicates[turn % 2]});
      detail::Cursor cursor(finder);
      cursor.reset(hard.text);
      EXPECT_EQ(cursor.count(), 0);
      EXPECT_LT(cursor.work(), bound);
      EXPECT_GE(cursor.work(), size - 3 * m) << "the work is not being counted";
      // Each time that a stream searches its tail, it may fill one buffer before the budget stops it.
      const bool eager = mode == Mode::overlapping;
      EXPECT_LT(cost_of_stream(finder, hard.text, mode == Mode::leftmost_first ? 999 : 1, eager).work,
                (eager ? 80 : 8) * bound);
    }
  }
}

// A new finder tries its long patterns as texts, until it sees that it needs the automaton.
TEST_P(Linear, AFinderSoonStopsTryingNestedPatternsOnEachOther) {
  const Finder finder = make_finder(series(200, [](std::size_t i) { return run_of(i + 1); }),
                                    {Mode::overlapping}, {Overrides::Method::trie});
  EXPECT_TRUE(detail::Plan::of(finder).has_automaton());
}

TEST_P(Linear, EqualPatternsCostNothingUnlessTheyAreReported) {
  Table table(20'000, {"ab"});
  table.push_back({"AB", Case::ascii});
  const std::string text = repeated("ab", n / 8);
  detail::Cursor cursor(finder_of_table(table, {}));
  cursor.reset(text);
  EXPECT_EQ(cursor.count(), text.size() / 2);
  EXPECT_LT(cursor.work(), work_a_byte * text.size());
}

// Searching the tail again for each byte would cost thousands for each.
TEST_P(Linear, WorkIsBoundedWhenAnEagerStreamComesByteByByte) {
  constexpr std::size_t size = 100'000 / thinning;
  const std::string pattern = repeated("é", size / 2) + "b";
  const std::string text = repeated("é", size / 4) + pattern;
  const Options choices[] = {{},
                             {.ignore_case = Case::unicode},
                             {.whole_words = true, .words = Words::host},
                             {.normalize = Normalize::canonical}};
  for (std::size_t turn = 0; Options options : choices) {
    if (!is_this_isas_turn(turn++)) continue;
    options.mode = Mode::overlapping;
    const Finder finder = finder_of_table({{pattern}, {"b", Case::ascii, false}}, options);
    const auto [matches, work] = cost_of_stream(finder, text, 1, true);
    EXPECT_EQ(matches, options.whole_words ? 1 : 2);
    EXPECT_LT(work, 4 * work_a_byte * (text.size() + size));
    EXPECT_GE(work, text.size()) << "the work is not being counted";
  }
}

TEST_P(Linear, WorkIsBoundedWhenManyKeysHaveOneHash) {
  const simd::QGramHash hash(16);
  const std::string piece = run_of(16);
  Patterns patterns;
  for (int bytes = 0; bytes < 1 << 16; ++bytes) {
    std::string pattern = piece;
    pattern[7] = static_cast<char>(bytes);
    pattern[15] = static_cast<char>(bytes >> 8);
    if (pattern != piece && hash(simd::bytes_of(pattern)) == hash(simd::bytes_of(piece)))
      patterns.push_back(pattern);
  }
  ASSERT_GT(patterns.size(), 100);
  detail::Cursor cursor(make_finder(patterns, {}, {Overrides::Method::sample}));
  const std::string text = run_of(n) + patterns[9];
  cursor.reset(text);
  EXPECT_EQ(cursor.count(), 1);
  EXPECT_LT(cursor.work(), work_a_byte * n);
}

std::string engines_for(std::string_view text, const Patterns& patterns, Mode mode = Mode::overlapping) {
  detail::Cursor cursor(make_finder(patterns, {mode}));
  cursor.reset(text);
  (void)cursor.count();
  return cursor.engines();
}

TEST_P(Linear, TheAutomatonAndTwoWayRunOnlyWherePrefiltersFail) {
  Dice dice(3);
  const std::string text = dice.string({"A", "C", "G", "T"}, n);
  const Patterns kmers = series(1000, [&](std::size_t i) { return text.substr(200 * i, 31); });
  const Finder finder = make_finder(kmers, {Mode::overlapping});
  EXPECT_EQ(finder.count(text), kmers.size());
  EXPECT_FALSE(detail::Plan::of(finder).has_automaton());
  EXPECT_EQ(engines_for(text, {text.substr(0, m)}).find("two-way"), npos);
  EXPECT_NE(engines_for(run_of(n), {run_of(m), "b"}).find("aho-corasick"), npos);
  EXPECT_NE(engines_for(repeated("ab", n / 2), {repeated("ab", m / 2)}).find("two-way"), npos);
}

TEST_P(Linear, ShortPatternsGetTheTrieAndNeverNeedTheAutomaton) {
  EXPECT_EQ(engines_for(run_of(n), series(32, [](std::size_t i) { return run_of(i) + "b"; })), "trie");
  EXPECT_EQ(engines_for("", {"中文", "日本語"}), "trie");
  EXPECT_EQ(engines_for("", {"longer", "patterns"}).find("trie"), npos);
}

TEST_P(Linear, TeddyGivesWayToQGramsWhereTheTextIsLikeThePatterns) {
  Dice dice(7);
  const Strings digits = {"0", "1", "2", "3", "4", "5", "6", "7", "8", "9"};
  const Finder finder = make_finder(series(3000, [&](std::size_t) { return dice.string(digits, 8); }), {});
  const auto prefilter_after = [&](const std::string& text) {
    detail::Prefilters::State state;
    detail::Budget budget = detail::Budget::unlimited();
    detail::MatchStorage<512> storage;
    detail::MatchBuffer found = storage.buffer();
    detail::Plan::of(finder).prefilters()->scan(text, 0, text.size(), state, budget, found);
    return state.prefilter(0);
  };
  EXPECT_EQ(prefilter_after(dice.string({"x", "y", " "}, 2 * n)), detail::Prefilter::teddy);
  EXPECT_EQ(prefilter_after(dice.string({"x", "y", " "}, 2 * n) + dice.string(digits, 20'000)),
            detail::Prefilter::qgrams);
}

TEST_P(Linear, OnlyTheTextNearARareWordIsFolded) {
  const std::string text = run_of(n, '.') + "SPIN_LOCK" + run_of(n, '.');
  detail::Cursor cursor(make_finder({"spin_lock"}, {.ignore_case = Case::unicode}));
  cursor.reset(text);
  EXPECT_EQ(cursor.count(), 1);
  // Folding and searching would each count a byte once more.
  EXPECT_LT(cursor.work(), text.size() + 1000);
}

TEST_P(Linear, ProbesAdaptToTheText) {
  const std::string dna = Dice(4).string({"A", "C", "G", "T"}, n / 2);
  EXPECT_EQ(engines_for(dna, {"ACGT-TGCA-AC"}), "2-byte probes");
  const std::string engine_names = engines_for(dna, {"ACGTTGCAACGA"});
  EXPECT_GE(std::stoi(engine_names), 5) << engine_names;
}

}  // namespace
}  // namespace dowse::test
