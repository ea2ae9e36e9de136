// Worked examples from courses on string matching.
#include "classic/support.hpp"

namespace dowse::classic::test {
namespace {

constexpr std::string_view dna_pattern = "cgacggcgacga";
constexpr std::string_view dna_text = "cgacggcgacggcgggcgaccgacggcgacgac";
const HashOptions decimal_mod_11{.radix = 10, .modulus = 11, .alphabet = "0123456789"};

using Numbers = std::vector<long>;

Numbers by_index(std::size_t size, auto entry) {
  Numbers table(size);
  for (std::size_t index = 0; index < size; ++index) table[index] = static_cast<long>(entry(index));
  return table;
}

Numbers by_letter(std::string_view letters, auto entry) {
  return by_index(letters.size(), [&](std::size_t index) { return entry(letters[index]); });
}

TEST(Textbook, ComparisonsToTheFirstMatchInDna) {
  const auto expect = [](const Outcome& run, std::size_t comparisons) {
    EXPECT_EQ(run.matches, Offsets{20});
    EXPECT_EQ(run.work, comparisons);
  };
  expect(run_first(Naive(dna_pattern), dna_text), 62);
  expect(run_first(Kmp(dna_pattern), dna_text), 37);
  expect(run_first(BoyerMoore(dna_pattern), dna_text), 32);
}

TEST(Textbook, NaiveFindsAllMatches) {
  EXPECT_EQ(Naive("GCT").find_all("AGCATGCTGCAGTCATGCTTAGGGCTA"), (Offsets{5, 16, 23}));
}

TEST(Textbook, NaiveWorstCaseTriesTheLastShift) {
  const Outcome run = run_all(Naive("AAAAB"), "AAAAAAAAAB");
  EXPECT_EQ(run.matches, Offsets{5});
  EXPECT_EQ(run.work, 30U);
}

TEST(Textbook, KmpBorders) {
  const Kmp kmp(dna_pattern);
  EXPECT_EQ(by_index(13, [&](auto j) { return kmp.border(j); }),
            (Numbers{-1, 0, 0, 0, 1, 2, 0, 1, 2, 3, 4, 5, 3}));
}

TEST(Textbook, KmpFailureFunction) {
  const Kmp kmp("abacab");
  EXPECT_EQ(by_index(6, [&](auto j) { return kmp.failure(j); }), (Numbers{0, 0, 1, 0, 1, 2}));
  const Outcome run = run_first(kmp, "abacaabaccabacabaabb");
  EXPECT_EQ(run.matches, Offsets{10});
  EXPECT_EQ(run.work, 19U);
}

TEST(Textbook, KmpPrefixFunction) {
  const Kmp kmp("ababaca");
  EXPECT_EQ(by_index(7, [&](auto j) { return kmp.failure(j); }), (Numbers{0, 0, 1, 2, 3, 0, 1}));
  EXPECT_EQ(kmp.find_all("bacbabababacaca"), Offsets{6});
}

TEST(Textbook, KmpDfaReadsEachLetterOnce) {
  const KmpDfa dfa("aab");
  EXPECT_EQ(by_index(4, [&](auto state) { return dfa.next(state, 'a'); }), (Numbers{1, 2, 2, 1}));
  EXPECT_EQ(by_index(4, [&](auto state) { return dfa.next(state, 'b'); }), (Numbers{0, 0, 3, 0}));
  EXPECT_EQ(by_index(4, [&](auto state) { return dfa.next(state, 'z'); }), (Numbers{0, 0, 0, 0}));
  const Outcome run = run_all(dfa, "aaabaab");
  EXPECT_EQ(run.matches, (Offsets{1, 4}));
  EXPECT_EQ(run.work, 7U);
}

TEST(Textbook, BadCharacterTables) {
  EXPECT_EQ(by_letter("abcz", [](char c) { return BadCharacter("abacab").last_occurrence(c); }),
            (Numbers{4, 5, 3, -1}));
  EXPECT_EQ(by_letter("acgt", [](char c) { return BadCharacter("gccgaga").delta1(c); }),
            (Numbers{0, 4, 1, 7}));
}

TEST(Textbook, BadCharacterAlignments) {
  const Outcome run = run_first(BadCharacter("NEEDLE"), "FINDINAHAYSTACKNEEDLEINA");
  EXPECT_EQ(run.alignments, (Offsets{0, 5, 11, 15}));
  EXPECT_EQ(run.work, 10U);
}

TEST(Textbook, BadCharacterWorstCase) {
  const Outcome run = run_all(BadCharacter("ABBBB"), "BBBBBBBBBB");
  EXPECT_EQ(run.matches, Offsets{});
  EXPECT_EQ(run.work, 30U);
}

TEST(Textbook, HorspoolBarber) {
  const Horspool horspool("BARBER");
  EXPECT_EQ(by_letter("ABER_", [&](char c) { return horspool.shift(c); }), (Numbers{4, 2, 1, 3, 6}));
  EXPECT_EQ(run_first(horspool, "JIM_SAW_ME_IN_A_BARBERSHOP").alignments, (Offsets{0, 4, 5, 11, 13, 16}));
}

TEST(Textbook, GoodSuffixTables) {
  EXPECT_EQ(by_index(6, [](auto j) { return BoyerMoore("ABCBAB").good_suffix(j); }),
            (Numbers{4, 4, 4, 4, 2, 1}));
  EXPECT_EQ(by_index(12, [](auto j) { return BoyerMoore("gatcacacatca").delta2(j); }),
            (Numbers{23, 22, 21, 20, 19, 18, 17, 11, 15, 5, 11, 1}));
}

TEST(Textbook, GalilsRuleKeepsManyHitsLinear) {
  const Outcome run = run_all(BoyerMoore("aaaaaa"), std::string(1000, 'a'));
  EXPECT_EQ(run.matches.size(), 995U);
  EXPECT_EQ(run.work, 1000U);
}

TEST(Textbook, RabinKarpModulo997) {
  const RabinKarp searcher("26535", {.radix = 10, .modulus = 997, .alphabet = "0123456789"});
  const Outcome run = run_first(searcher, "3141592653589793");
  EXPECT_EQ(searcher.pattern_hash(), 613U);
  EXPECT_EQ(run.hashes, (std::vector<std::uint64_t>{508, 201, 715, 971, 442, 929, 613}));
  EXPECT_EQ(run.matches, Offsets{6});
}

TEST(Textbook, LasVegasRejectsSpuriousHits) {
  const Outcome run = run_all(RabinKarp("26", decimal_mod_11), "31415926535");
  EXPECT_EQ(run.spurious, (Offsets{3, 4, 5}));
  EXPECT_EQ(run.matches, Offsets{6});
  Log log;
  EXPECT_EQ(RabinKarpSet({"26"}, decimal_mod_11).find_all("31415926535", log),
            (std::vector<Match>{{6, 8, 0}}));
  EXPECT_EQ(log.spurious, (Offsets{3, 4, 5}));
}

TEST(Textbook, MonteCarloTrustsTheHash) {
  const Outcome run = run_all(RabinKarpMonteCarlo("26", decimal_mod_11), "31415926535");
  EXPECT_EQ(run.matches, (Offsets{3, 4, 5, 6}));
  EXPECT_EQ(run.work, 0U);
}

TEST(Textbook, AhoCorasickUshers) {
  const AhoCorasick trie({"he", "she", "his", "hers"});
  EXPECT_EQ(by_index(trie.nodes().size(), [&](auto state) { return trie.nodes()[state].failure; }),
            (Numbers{0, 0, 0, 0, 1, 2, 0, 3, 0, 3}));
  EXPECT_EQ(trie.find_all("ushers"), (std::vector<Match>{{1, 4, 1}, {2, 4, 0}, {2, 6, 3}}));
}

}  // namespace
}  // namespace dowse::classic::test
