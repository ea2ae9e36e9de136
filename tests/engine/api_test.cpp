// The public interface as a caller meets it: ownership, ranges, streams and limits.
#include <gtest/gtest.h>

#include <array>
#include <list>
#include <ranges>
#include <stdexcept>

#include <dowse/dowse.hpp>

#include "engine/contract.hpp"
#include "engine/inputs.hpp"

namespace dowse::test {
namespace {

static_assert(std::ranges::input_range<Matches>);

TEST(Api, AFinderOwnsItsPatternsAndARangeItsFinder) {
  Matches matches = Finder(std::string(100, 'x') + "owl").matches("");
  EXPECT_EQ(matches.begin(), matches.end());
  std::vector<Match> found;
  for (const Match match : Finder::any_of(Strings{"owl", std::string(40, 'x')}).matches("an owl"))
    found.push_back(match);
  EXPECT_EQ(found, (std::vector<Match>{{3, 6, 0}}));
}

TEST(Api, AListIsAnyRangeOfThingsThatConvertToStringView) {
  const char* pointers[] = {"1", "22"};
  EXPECT_EQ(Finder::any_of(pointers).count("1 22"), 2);
  EXPECT_EQ(Finder::any_of({"1", "22"}).count("1 22"), 2);
  EXPECT_EQ(Finder::any_of(std::list<std::string_view>{"1", "22", "1"}).pattern_count(), 3);
#ifndef __clang__  // Clang 14 cannot compile the views of libstdc++ 12
  const auto temporaries =
      std::views::iota(20, 30) | std::views::transform([](int i) { return std::to_string(i); });
  EXPECT_EQ(Finder::any_of(temporaries).find("1 22"), (Match{2, 4, 2}));
#endif
}

template <class Type>
concept TakesAPairAsOnePattern = requires {
  Type({"cat", "dog"});
};
template <class Type>
concept TakesAPairAsOneEntry = requires {
  Type::any_of({{"cat", "dog"}, {"ox", "elk"}});
};

TEST(Api, TwoStringsInBracesAreNeverTheEndsOfOne) {
  EXPECT_FALSE(TakesAPairAsOnePattern<Finder>);
  EXPECT_FALSE(TakesAPairAsOneEntry<Finder>);
  EXPECT_EQ(Finder::any_of({{"a\0b", 3}, std::string("c")}).count({"a\0b c a", 7}), 2);
}

TEST(Api, AFinderStillWorksAfterAMove) {
  Finder finder("a");
  const Finder other = std::move(finder);            // NOLINT(performance-move-const-arg)
  EXPECT_EQ(finder.count("aa"), other.count("aa"));  // NOLINT(bugprone-use-after-move)
}

TEST(Api, ARangeResumesWhereItWasLeft) {
  Matches matches = Finder("a").matches("aaaa");
  auto at = matches.begin();
  EXPECT_EQ((*at++).begin, 0);
  EXPECT_EQ(at->begin, 1);
  Matches moved = std::move(matches);
  EXPECT_EQ(std::distance(moved.begin(), moved.end()), 3);
}

TEST(Api, ARangeMayBeMovedMidway) {
  // All matches in the range itself; more than it holds; and a long text's cursor.
  for (const std::size_t size : {20, 1000, 5000}) {
    const std::string text(size, 'a');
    Matches first = Finder::any_of({"a", "b"}).matches(text);
    EXPECT_EQ(std::next(first.begin(), 3)->begin, 3);
    auto second = std::make_unique<Matches>(std::move(first));
    first = std::move(*second);
    second.reset();
    std::size_t next = 3;
    for (const Match match : first) EXPECT_EQ(match.begin, next++);
    EXPECT_EQ(next, size);
  }
}

TEST(Api, ContainsEachTakesBoolsOrBytesAndAsManyAsThereAreTexts) {
  const Finder finder = Finder::any_of({"owl", "wren"});
  const std::string_view texts[] = {"an owl", {}, "ow", "l wren"};
  std::array<bool, 4> found{false, true, true, false};
  finder.contains_each(texts, found);
  EXPECT_EQ(found, (std::array{true, false, false, true}));
  std::vector<std::uint8_t> too_few(3);
  EXPECT_THROW(finder.contains_each(texts, too_few), std::invalid_argument);
}

TEST(Api, ADefaultStringViewIsAnEmptyText) {
  EXPECT_EQ(find({}, {}), 0);
  EXPECT_EQ(rfind({}, "a"), npos);
  EXPECT_EQ(Finder::any_of({"a", std::string_view()}, {.ignore_case = Case::unicode}).count({}), 1);
}

TEST(Api, AStreamReportsAMatchAsSoonAsItIsComplete) {
  Stream stream(Finder("owl"));
  std::vector<Match> found;
  const auto keep = [&](Match match) { found.push_back(match); };
  stream.feed("an ow", keep);
  EXPECT_TRUE(found.empty());
  EXPECT_EQ(stream.settled(), 3);
  stream.feed("l", keep);
  EXPECT_EQ(found, (std::vector<Match>{{3, 6, 0}}));
  EXPECT_EQ(stream.settled(), 6);
}

TEST(Api, AStreamStartsAfreshAfterItsCallbackThrows) {
  Stream stream(Finder("owl"));
  EXPECT_THROW(stream.feed(repeated("owl ", 100), [](Match) { throw std::runtime_error("enough"); }),
               std::runtime_error);
  std::vector<Match> found;
  stream.feed("an owl", [&](Match match) { found.push_back(match); });
  EXPECT_EQ(found, (std::vector<Match>{{3, 6, 0}}));
}

TEST(Api, AListPastTheLimitIsRefusedBeforeItIsCopied) {
  const std::string megabyte(1 << 20, 'a');
  try {
    (void)Finder::any_of(std::vector<std::string_view>(2049, megabyte));
    FAIL() << "the list was accepted";
  } catch (const std::length_error& error) {
    EXPECT_STREQ(error.what(), "the patterns are too long: the limit is 2 GiB in all");
  }
}

TEST(Api, TheCapNamesTheBestInstructionSetAllowed) {
  EXPECT_EQ(simd::best_under("scalar"), simd::Isa::scalar);
  EXPECT_EQ(simd::best_under("no such thing"), supported_isas().back());
  for (const simd::Isa isa : supported_isas())
    EXPECT_EQ(simd::name(simd::best_under(simd::name(isa))), simd::name(isa));
#ifdef __aarch64__
  EXPECT_EQ(supported_isas().back(), simd::Isa::neon);
#endif
}

}  // namespace
}  // namespace dowse::test
