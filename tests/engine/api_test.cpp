// The public interface as a caller meets it: ownership, ranges, streams and limits.
#include <gtest/gtest.h>

#include <array>
#include <functional>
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

TEST(Api, AListInBracesMayHoldPatternsWithRules) {
  EXPECT_EQ(Finder::any_of({}).pattern_count(), 0);
  EXPECT_EQ(Finder::any_of({{.text = "US", .whole_words = true}}).count("US USB"), 1);
  const Finder finder =
      Finder::any_of({{.text = "US", .ignore_case = Case::sensitive, .whole_words = true}, {.text = "x"}},
                     {.ignore_case = Case::ascii});
  EXPECT_EQ(all_matches(finder, "us US USX"), (std::vector<Match>{{3, 5, 0}, {8, 9, 1}}));
}

TEST(Api, APatternOwnsItsText) {
  std::string word = repeated("owl", 10);
  const std::list<Pattern> table{{.text = std::string_view(word)},
                                 {.text = word + "s"},
                                 {.text = word},
                                 {.text = {"a\0b", 3}},
                                 {.text = std::string_view()}};
  word.assign(word.size(), '.');
  EXPECT_EQ(Finder::any_of(table).which(repeated("owl", 10) + std::string("sa\0b", 4)),
            (std::vector<std::size_t>{0, 1, 2, 3, 4}));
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
  const Finder finder = Finder::any_of(Table{{.text = "a", .ignore_case = Case::ascii}, {.text = ""}});
  EXPECT_EQ(finder.match_at({}, 0), (Match{0, 0, 1}));
  EXPECT_EQ(finder.match_whole({}), (Match{0, 0, 1}));
  EXPECT_EQ(finder.rfind({}), (Match{0, 0, 1}));
  EXPECT_EQ(finder.which({}), std::vector<std::size_t>{1});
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

TEST(Api, AnEagerStreamReportsInTheFeedThatMakesAMatchCertain) {
  EagerStream stream(Finder::any_of(Table{{.text = "owl"},
                                          {.text = "owlet", .whole_words = true},
                                          {.text = "let", .words = Words::host},
                                          {.text = "an owlet, and more"}},
                                    {.mode = Mode::overlapping}));
  const auto reported = [&](std::string_view chunk) {
    std::vector<std::size_t> patterns;
    stream.feed(chunk, [&](Match match) { patterns.push_back(match.pattern); });
    return patterns;
  };
  using Indices = std::vector<std::size_t>;
  EXPECT_EQ(reported("an owl"), Indices{0});
  EXPECT_EQ(reported("et"), Indices{});
  EXPECT_EQ(reported("\xC2"), Indices{});
  EXPECT_EQ(reported("\xBB let."), Indices{1});
  EXPECT_EQ(reported(" "), Indices{2});
}

TEST(Api, HostsAreWholeWordsUnlessAPatternSaysOtherwise) {
  const Finder finder = Finder::any_of(Table{{.text = "a.example"},
                                             {.text = "cat", .words = Words::ascii},
                                             {.text = "dog", .whole_words = false}},
                                       {.words = Words::host});
  EXPECT_EQ(finder.which("not-a.example concatenate dogma"), std::vector<std::size_t>{2});
  EXPECT_EQ(finder.which("www.a.example cat-flap"), (std::vector<std::size_t>{0, 1}));
}

TEST(Api, AnEagerStreamNeedsTheOverlappingMode) {
  EXPECT_THROW(EagerStream(Finder("owl")), std::invalid_argument);
  EXPECT_THROW(EagerStream(Finder("owl", {.mode = Mode::leftmost_first})), std::invalid_argument);
}

template <class AnyStream>
class BothStreams : public testing::Test {
 protected:
  // The long pattern makes a run of dots a long tail.
  const Finder finder_ =
      Finder::any_of({"owl", std::string(600, '.') + "!"}, {.mode = Mode::overlapping, .whole_words = true});

  static void feed_bytes(AnyStream& stream, std::string_view text, std::vector<Match>& found) {
    for (const char& byte : text)
      EXPECT_TRUE(stream.feed({&byte, 1}, [&](Match match) { found.push_back(match); }));
  }

  static std::vector<Match> finished(AnyStream& stream, std::string_view text) {
    std::vector<Match> found;
    feed_bytes(stream, text, found);
    EXPECT_TRUE(stream.finish([&](Match match) { found.push_back(match); }));
    return found;
  }

  // Calls `interrupt(stream, rest)` midway through texts that take each of a stream's paths, and checks that
  // the stream then starts afresh.
  void expect_fresh_start(const std::function<void(AnyStream&, std::string_view)>& interrupt) {
    AnyStream stream(finder_);
    for (const std::size_t dots : {0, 500}) {
      for (const std::size_t owls : {2, 400, 2000}) {
        std::vector<Match> found;
        feed_bytes(stream, std::string(dots, '.'), found);
        interrupt(stream, repeated(" owl", owls));
        EXPECT_EQ(finished(stream, "owl"), (std::vector<Match>{{0, 3, 0}}));
      }
    }
  }
};

using StreamTypes = testing::Types<Stream, EagerStream>;
TYPED_TEST_SUITE(BothStreams, StreamTypes, );

TYPED_TEST(BothStreams, ACallbackThatReturnsFalseStopsTheText) {
  this->expect_fresh_start([](TypeParam& stream, std::string_view rest) {
    std::size_t calls = 0;
    const auto stop = [&](Match) { return ++calls == 0; };
    EXPECT_FALSE(stream.feed(rest, stop) && stream.finish(stop));
    EXPECT_EQ(calls, 1);
  });
}

TYPED_TEST(BothStreams, ACallbackThatThrowsStopsTheText) {
  this->expect_fresh_start([](TypeParam& stream, std::string_view rest) {
    const auto refuse = [](Match) { throw std::runtime_error("enough"); };
    EXPECT_THROW(stream.feed(rest, refuse) && stream.finish(refuse), std::runtime_error);
  });
}

TYPED_TEST(BothStreams, OnlyTheBoolFalseStops) {
  TypeParam stream(this->finder_);
  int calls = 0;
  EXPECT_TRUE(stream.feed("owl owl", [&](Match) { return 0 * ++calls; }));
  EXPECT_TRUE(stream.finish([&](Match) { return ++calls > 0; }));
  EXPECT_EQ(calls, 2);
}

TYPED_TEST(BothStreams, ACallbackMayFeedAnotherStream) {
  TypeParam outer(this->finder_);
  TypeParam inner(this->finder_);
  const std::string text = repeated("an owl ", 500);
  std::vector<Match> found;
  const auto search_inner = [&](Match match) {
    found.push_back(match);
    EXPECT_EQ(this->finished(inner, "owl"), (std::vector<Match>{{0, 3, 0}}));
  };
  outer.feed(text.substr(0, 1000), search_inner);
  outer.feed(text.substr(1000), search_inner);
  outer.finish(search_inner);
  EXPECT_EQ(found, all_matches(this->finder_, text));
}

TYPED_TEST(BothStreams, AStreamMayBeMovedMidwayAndOutliveItsFinder) {
  const std::string text = std::string(600, '.') + "! owl";
  for (const std::size_t cut : {3, 500, 604}) {
    std::vector<Match> found;
    auto first = std::make_unique<TypeParam>(Finder(text.substr(0, 601), {.mode = Mode::overlapping}));
    this->feed_bytes(*first, text.substr(0, cut), found);
    TypeParam second(std::move(*first));
    first.reset();
    TypeParam third(this->finder_);
    third = std::move(second);
    for (const Match match : this->finished(third, text.substr(cut))) found.push_back(match);
    EXPECT_EQ(found, (std::vector<Match>{{0, 601, 0}}));
  }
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
