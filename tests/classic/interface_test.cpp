// What callers may pass, and who owns it.
#include <deque>
#include <forward_list>
#include <sstream>

#include "classic/support.hpp"

namespace dowse::classic::test {
namespace {

template <class Algorithm>
class Interface : public testing::Test {};
using Searchers =
    testing::Types<Naive<>, Kmp<>, KmpDfa, BadCharacter, Horspool, BoyerMoore, RabinKarp, TwoWay>;
TYPED_TEST_SUITE(Interface, Searchers);

TYPED_TEST(Interface, IsASearcherForStdSearchOverAnyKindOfByte) {
  const std::vector<std::byte> pattern{std::byte{0xe9}, std::byte{0}};
  const std::deque<unsigned char> text{0xe9, 0xe9, 0, 7};
  const TypeParam searcher(pattern.begin(), pattern.end());
  EXPECT_EQ(std::search(text.begin(), text.end(), searcher) - text.begin(), 1);
  EXPECT_EQ(searcher(text.begin(), text.end()).second - text.begin(), 3);
  EXPECT_TRUE(searcher(text.begin() + 2, text.end()) == std::pair(text.end(), text.end()));
  EXPECT_TRUE(TypeParam("")(text.begin(), text.end()) == std::pair(text.begin(), text.begin()));
}

TYPED_TEST(Interface, OwnsItsPatternThroughCopiesAndMoves) {
  std::string pattern = "a pattern too long for a small string";
  const std::string text = "in " + pattern;
  std::optional<TypeParam> original(std::in_place, pattern);
  pattern.assign(100, '?');
  TypeParam copy(*original);
  original.reset();
  TypeParam assigned("other");
  assigned = std::move(copy);
  EXPECT_EQ(assigned.find(text), 3U);
}

TEST(Interface, CStringsEndBeforeTheirNul) {
  const char* const pointer = "ab";
  EXPECT_EQ(Horspool(pointer).find_all("abab"), (Offsets{0, 2}));
  EXPECT_EQ(Kmp(U"né").find_all(U"nénés"), (Offsets{0, 2}));
  EXPECT_EQ(TwoWay(u8"é").find("café"), 3U);
  EXPECT_EQ(Naive("").find_all(pointer), (Offsets{0, 1, 2}));
}

TEST(Interface, AnArrayWithoutANulIsNotReadPastItsEnd) {
  const struct {
    char text[2] = {'a', 'b'};
    char after[3] = "ab";
  } memory;
  EXPECT_EQ(Kmp("b").find_all(memory.text), Offsets{1});
}

TEST(Interface, NaiveAndKmpTakeAnyLettersThatCompareEqual) {
  const std::forward_list<std::string> text{"to", "be", "or", "not", "to", "be"};
  const Strings phrase{"to", "be"};
  EXPECT_EQ(Naive(phrase).find_all(text), (Offsets{0, 4}));
  EXPECT_EQ(Kmp(phrase.begin(), phrase.end()).find_all(text), (Offsets{0, 4}));
  EXPECT_EQ(*std::search(text.begin(), text.end(), Kmp(Strings{"not", "to"})), "not");
  EXPECT_EQ(Kmp(std::vector{true, false}).find(std::vector{true, true, false}), 1U);
  EXPECT_EQ(Naive(std::vector{256}).find(std::vector{0, 256}), 1U);
}

TEST(Interface, AutomataReadAStreamOnceAndNoFurtherThanTheyMust) {
  const auto rest_after_first_match = [](const auto& searcher) {
    std::istringstream stream("aaabaab");
    searcher.scan(std::istream_iterator<char>(stream), std::istream_iterator<char>(),
                  [](auto) { return false; });
    return std::string(std::istreambuf_iterator<char>(stream), {});
  };
  EXPECT_EQ(rest_after_first_match(Kmp("aab")), "aab");
  EXPECT_EQ(rest_after_first_match(KmpDfa("aab")), "aab");
  EXPECT_EQ(rest_after_first_match(AhoCorasick({"aab", "x"})), "aab");
}

TEST(Interface, ScanStopsWhenTheCallbackSaysSo) {
  Offsets seen;
  BoyerMoore("a").scan("aaaa", [&](std::size_t at) {
    seen.push_back(at);
    return seen.size() < 2;
  });
  EXPECT_EQ(seen, (Offsets{0, 1}));
}

TEST(Interface, SetsAreSearchersForStdSearch) {
  const std::string text = "ushers";
  const std::array<const char*, 2> patterns{"hers", "she"};
  EXPECT_EQ(std::search(text.begin(), text.end(), AhoCorasick(patterns)) - text.begin(), 1);
  EXPECT_EQ(RabinKarpSet(patterns)(text.begin(), text.end()).second - text.begin(), 4);
  EXPECT_EQ(std::search(text.begin(), text.end(), AhoCorasick({"x", "y"})), text.end());
}

TEST(Interface, AnObserverGetsOnlyTheEventsThatItAccepts) {
  std::vector<Rule> rules;
  const auto watch = [&](const Shift& shift) { rules.push_back(shift.rule); };
  EXPECT_EQ(BoyerMoore("abab").find_all("zzzzbbabab", watch), Offsets{6});
  EXPECT_EQ(rules, (std::vector{Rule::bad_character, Rule::good_suffix, Rule::period}));
  static_assert(!detail::Observer<int>, "a start offset must not be taken for an observer");
}

TEST(Interface, TablesRefuseAnIndexPastTheirEnd) {
  EXPECT_THROW((void)Kmp("ab").border(3), std::out_of_range);
  EXPECT_THROW((void)KmpDfa("ab").next(3, 'a'), std::out_of_range);
  EXPECT_THROW((void)BoyerMoore("ab").good_suffix(2), std::out_of_range);
}

}  // namespace
}  // namespace dowse::classic::test
