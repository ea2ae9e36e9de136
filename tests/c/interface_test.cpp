#include <dowse/dowse.h>
#include <gtest/gtest.h>
#include <pthread.h>

#include <cstring>
#include <memory>
#include <random>
#include <set>
#include <stdexcept>

#include <dowse/dowse.hpp>

#include "engine/oracle.hpp"

namespace dowse {
namespace {

using OwnedFinder = std::unique_ptr<dowse_finder, decltype(&dowse_finder_free)>;
using OwnedStream = std::unique_ptr<dowse_stream, decltype(&dowse_stream_free)>;
using Found = std::vector<Match>;

OwnedFinder finder_for(const oracle::Patterns& patterns, unsigned flags = 0,
                       const std::vector<unsigned>& rules = {}) {
  std::vector<const char*> starts;
  std::vector<std::size_t> sizes;
  for (const std::string& pattern : patterns) {
    starts.push_back(pattern.data());
    sizes.push_back(pattern.size());
  }
  dowse_finder* finder = nullptr;
  const dowse_status status =
      rules.empty()
          ? dowse_finder_any_of(starts.data(), sizes.data(), starts.size(), flags, &finder)
          : dowse_finder_with_rules(starts.data(), sizes.data(), rules.data(), starts.size(), flags, &finder);
  EXPECT_EQ(status, DOWSE_OK);
  return {finder, dowse_finder_free};
}

OwnedStream stream_for(const OwnedFinder& finder, decltype(&dowse_stream_new) make = dowse_stream_new) {
  dowse_stream* stream = nullptr;
  EXPECT_EQ(make(finder.get(), &stream), DOWSE_OK);
  return {stream, dowse_stream_free};
}

int collect(const dowse_match* match, void* found) {
  static_cast<Found*>(found)->push_back({match->begin, match->end, match->pattern});
  return 0;
}

int collect_one(const dowse_match* match, void* found) {
  return collect(match, found) + 1;
}

TEST(C, MemmemAgreesWithTheSystemsOnEveryShortInput) {
  std::vector<std::string> strings{""};
  for (std::size_t i = 0; strings[i].size() < 7; ++i) {
    for (const char byte : {'\0', '\xff'}) strings.push_back(strings[i] + byte);
  }
  for (const std::string& text : strings) {
    for (const std::string& pattern : strings) {
      ASSERT_EQ(dowse_memmem(text.data(), text.size(), pattern.data(), pattern.size()),
                memmem(text.data(), text.size(), pattern.data(), pattern.size()));
    }
  }
  EXPECT_EQ(dowse_memmem(nullptr, 0, nullptr, 0), nullptr);
  EXPECT_EQ(dowse_memmem(nullptr, 0, "a", 1), nullptr);
}

void check_flags(unsigned flags, const Options& options, std::mt19937& dice) {
  const auto make = [&](std::size_t most) {
    const std::string_view letters[] = {"a", "A", "é", "É", " ", {"\0", 1}};
    std::string text;
    for (std::size_t left = dice() % most; left > 0; --left) text += letters[dice() % std::size(letters)];
    return text;
  };
  const oracle::Patterns patterns{make(4), make(4), make(3)};
  const std::string text = make(60);
  const Found all = oracle::occurrences(text, patterns, options);
  const Found wanted = oracle::select(all, options.mode);
  const OwnedFinder finder = finder_for(patterns, flags);

  Found found;
  ASSERT_EQ(dowse_finder_matches(finder.get(), text.data(), text.size(), collect, &found), DOWSE_OK);
  EXPECT_EQ(found, wanted);
  std::size_t count = 0;
  ASSERT_EQ(dowse_finder_count(finder.get(), text.data(), text.size(), &count), DOWSE_OK);
  EXPECT_EQ(count, wanted.size());
  int any = -1;
  ASSERT_EQ(dowse_contains(finder.get(), text.data(), text.size(), &any), DOWSE_OK);
  EXPECT_EQ(any, wanted.empty() ? 0 : 1);
  // Enough texts to be joined, and now and then more than are taken at once.
  const std::vector<const char*> texts(dice() % 100 == 0 ? 9000 : 200, text.data());
  const std::vector<std::size_t> sizes(texts.size(), text.size());
  std::vector<unsigned char> each(texts.size(), 9);
  ASSERT_EQ(dowse_contains_each(finder.get(), texts.data(), sizes.data(), texts.size(), each.data()),
            DOWSE_OK);
  EXPECT_EQ(each, std::vector(texts.size(), static_cast<unsigned char>(any)));

  const std::size_t cut = dice() % (text.size() + 1);
  const Found later = oracle::select(all, options.mode, cut);
  dowse_match first{};
  ASSERT_EQ(dowse_finder_find(finder.get(), text.data(), text.size(), cut, &first),
            later.empty() ? DOWSE_NO_MATCH : DOWSE_OK);
  EXPECT_EQ((Match{first.begin, first.end, first.pattern}), later.empty() ? Match{} : later.front());

  found.clear();
  const OwnedStream stream = stream_for(finder);
  ASSERT_EQ(dowse_stream_feed(stream.get(), text.data(), cut, collect, &found), DOWSE_OK);
  ASSERT_EQ(dowse_stream_feed(stream.get(), text.data() + cut, text.size() - cut, collect, &found), DOWSE_OK);
  ASSERT_EQ(dowse_stream_finish(stream.get(), collect, &found), DOWSE_OK);
  EXPECT_EQ(found, wanted);
}

TEST(C, FlagsChooseTheNormalFormAndSpacedWords) {
  const auto count = [](unsigned flags) {
    const std::string_view text = "fin\u00E9 fine\u0301 \uFB01n\u00E9 fine \u4E2Dfin\u00E9";
    std::size_t matches = 0;
    EXPECT_EQ(dowse_finder_count(finder_for({"fin\u00E9"}, flags).get(), text.data(), text.size(), &matches),
              DOWSE_OK);
    return matches;
  };
  EXPECT_EQ(count(0), 2);
  EXPECT_EQ(count(DOWSE_NORMALIZE_CANONICAL), 3);
  EXPECT_EQ(count(DOWSE_NORMALIZE_COMPATIBLE), 4);
  EXPECT_EQ(count(DOWSE_IGNORE_ACCENTS | DOWSE_NORMALIZE_CANONICAL), 5);
  EXPECT_EQ(count(DOWSE_WHOLE_WORDS), 1);
  EXPECT_EQ(count(DOWSE_WHOLE_WORDS | DOWSE_SPACED_WORDS), 2);
}

TEST(C, AFlagIgnoresSpacing) {
  const std::string_view text = "Please act\r\n  n\u00ADow";
  dowse_match match{};
  EXPECT_EQ(dowse_finder_find(finder_for({"act now"}, 0).get(), text.data(), text.size(), 0, &match),
            DOWSE_NO_MATCH);
  ASSERT_EQ(dowse_finder_find(finder_for({"act now"}, DOWSE_IGNORE_SPACING).get(), text.data(), text.size(),
                              0, &match),
            DOWSE_OK);
  EXPECT_EQ(match.begin, 7);
  EXPECT_EQ(match.end, text.size());
}

TEST(C, EveryCombinationOfFlagsAgreesWithTheOracle) {
  std::mt19937 dice(1);
  const std::pair<unsigned, Mode> modes[] = {{0, Mode::leftmost_longest},
                                             {DOWSE_LEFTMOST_FIRST, Mode::leftmost_first},
                                             {DOWSE_OVERLAPPING, Mode::overlapping}};
  const std::pair<unsigned, Case> cases[] = {
      {0, Case::sensitive}, {DOWSE_IGNORE_ASCII_CASE, Case::ascii}, {DOWSE_IGNORE_CASE, Case::unicode}};
  for (const auto& [mode_flag, mode] : modes) {
    for (const auto& [case_flag, ignore_case] : cases) {
      for (int round = 0; round < 50; ++round) {
        const unsigned flags = mode_flag | case_flag;
        check_flags(flags, {mode, ignore_case}, dice);
        check_flags(flags | DOWSE_WHOLE_WORDS, {mode, ignore_case, true}, dice);
        check_flags(flags | DOWSE_WHOLE_WORDS | DOWSE_ASCII_WORDS, {mode, ignore_case, true, Words::ascii},
                    dice);
      }
    }
  }
}

// Draws a flag of each group that a pattern may have, or none, and sets the fields that they stand for.
unsigned draw_rules(Pattern& pattern, std::mt19937& dice) {
  const std::pair<unsigned, std::optional<Case>> cases[] = {{0, std::nullopt},
                                                            {DOWSE_EXACT_CASE, Case::sensitive},
                                                            {DOWSE_IGNORE_ASCII_CASE, Case::ascii},
                                                            {DOWSE_IGNORE_CASE, Case::unicode}};
  const std::pair<unsigned, std::optional<bool>> places[] = {
      {0, std::nullopt}, {DOWSE_ANYWHERE, false}, {DOWSE_WHOLE_WORDS, true}};
  const std::pair<unsigned, std::optional<Words>> words[] = {{0, std::nullopt},
                                                             {DOWSE_UNICODE_WORDS, Words::unicode},
                                                             {DOWSE_ASCII_WORDS, Words::ascii},
                                                             {DOWSE_SPACED_WORDS, Words::spaced},
                                                             {DOWSE_HOST_WORDS, Words::host}};
  unsigned flags = 0;
  const auto draw = [&](const auto& choices) {
    const auto& choice = choices[dice() % std::size(choices)];
    flags |= choice.first;
    return choice.second;
  };
  pattern.ignore_case = draw(cases);
  pattern.whole_words = draw(places);
  pattern.words = draw(words);
  return flags;
}

// What a C function that looks for one match gives, in the form of the C++ API.
std::optional<Match> one_match(auto search, auto... arguments) {
  dowse_match match{};
  const dowse_status status = search(arguments..., &match);
  if (status == DOWSE_OK) return Match{match.begin, match.end, match.pattern};
  EXPECT_EQ(status, DOWSE_NO_MATCH);
  return std::nullopt;
}

void check_queries(const dowse_finder* finder, const Finder& model, const std::string& text) {
  Found found;
  ASSERT_EQ(dowse_finder_matches(finder, text.data(), text.size(), collect, &found), DOWSE_OK);
  Matches wanted = model.matches(text);
  EXPECT_EQ(found, Found(wanted.begin(), wanted.end()));
  for (std::size_t at = 0; at <= text.size() + 1; ++at) {
    EXPECT_EQ(one_match(dowse_finder_match_at, finder, text.data(), text.size(), at),
              model.match_at(text, at));
    EXPECT_EQ(one_match(dowse_finder_rfind, finder, text.data(), text.size(), at), model.rfind(text, at));
    const std::string start = text.substr(0, at);
    EXPECT_EQ(one_match(dowse_finder_match_whole, finder, start.data(), start.size()),
              model.match_whole(start));
  }
  std::vector<std::size_t> indices(model.pattern_count());
  std::size_t count = 0;
  ASSERT_EQ(dowse_finder_which(finder, text.data(), text.size(), indices.data(), indices.size(), &count),
            DOWSE_OK);
  indices.resize(count);
  EXPECT_EQ(indices, model.which(text));
}

void check_eager_stream(const OwnedFinder& finder, const Finder& model, const std::string& text) {
  const OwnedStream stream = stream_for(finder, dowse_stream_new_eager);
  EagerStream model_stream(model);
  Found found;
  Found wanted;
  const auto want = [&](Match match) { wanted.push_back(match); };
  for (const char& byte : text) {
    ASSERT_EQ(dowse_stream_feed(stream.get(), &byte, 1, collect, &found), DOWSE_OK);
    model_stream.feed({&byte, 1}, want);
    ASSERT_EQ(found, wanted);
  }
  ASSERT_EQ(dowse_stream_finish(stream.get(), collect, &found), DOWSE_OK);
  model_stream.finish(want);
  EXPECT_EQ(found, wanted);
  EXPECT_EQ(found.size(), model.count(text));
}

TEST(C, RulesQueriesAndEagerStreamsAgreeWithTheCppApi) {
  std::mt19937 dice(2);
  const auto make = [&](std::size_t length) {
    const std::string_view letters[] = {"a", "A", "é", "É", " ", "-", "中"};
    std::string text;
    while (length-- > 0) text += letters[dice() % std::size(letters)];
    return text;
  };
  const std::pair<unsigned, Mode> modes[] = {{0, Mode::leftmost_longest},
                                             {DOWSE_LEFTMOST_FIRST, Mode::leftmost_first},
                                             {DOWSE_OVERLAPPING, Mode::overlapping}};
  for (int round = 0; round < 300; ++round) {
    oracle::Patterns texts;
    std::vector<Pattern> patterns;
    std::vector<unsigned> rules;
    for (int i = 0; i < 5; ++i) {
      texts.push_back(make(1 + dice() % 2));
      patterns.push_back({.text = texts.back()});
      rules.push_back(draw_rules(patterns.back(), dice));
    }
    Pattern shared;
    const bool all = round % 2 == 0;
    unsigned flags = draw_rules(shared, dice) | modes[round % 3].first | (all ? DOWSE_ALL_DUPLICATES : 0);
    if (shared.words == Words::host) flags &= ~DOWSE_ANYWHERE;  // A finder cannot have both.
    const Options options{.mode = modes[round % 3].second,
                          .ignore_case = shared.ignore_case.value_or(Case::sensitive),
                          .whole_words = shared.whole_words.value_or(false),
                          .words = shared.words.value_or(Words::unicode),
                          .duplicates = all ? Duplicates::all : Duplicates::first};
    const OwnedFinder finder = finder_for(texts, flags, rules);
    const Finder model = Finder::any_of(patterns, options);
    const std::string text = make(30);
    check_queries(finder.get(), model, text);
    if (options.mode == Mode::overlapping) check_eager_stream(finder, model, text);
  }
}

TEST(C, APatternsFlagsOverrideTheFindersOneGroupAtATime) {
  const OwnedFinder finder =
      finder_for({"US", "cat", "bad.example", "owl"}, DOWSE_IGNORE_CASE | DOWSE_WHOLE_WORDS,
                 {DOWSE_EXACT_CASE, DOWSE_ANYWHERE, DOWSE_HOST_WORDS, 0});
  const std::string_view text = "us USB US CATS owls OWL bad.example.org www.BAD.example";
  Found found;
  EXPECT_EQ(dowse_finder_matches(finder.get(), text.data(), text.size(), collect, &found), DOWSE_OK);
  EXPECT_EQ(found, (Found{{7, 9, 0}, {10, 13, 1}, {20, 23, 3}, {44, 55, 2}}));
}

TEST(C, APatternTakesAtMostOneFlagOfAGroupAndNoneOfTheFindersOwn) {
  const OwnedFinder other = finder_for({"a"});
  const char* const patterns[] = {"a", "b"};
  for (const int flags : std::initializer_list<int>{
           DOWSE_EXACT_CASE | DOWSE_IGNORE_CASE, DOWSE_ANYWHERE | DOWSE_WHOLE_WORDS,
           DOWSE_UNICODE_WORDS | DOWSE_HOST_WORDS, DOWSE_OVERLAPPING, DOWSE_IGNORE_ACCENTS,
           DOWSE_ALL_DUPLICATES, DOWSE_IGNORE_SPACING, 1 << 30}) {
    const unsigned rules[] = {0, static_cast<unsigned>(flags)};
    dowse_finder* finder = other.get();
    EXPECT_EQ(dowse_finder_with_rules(patterns, nullptr, rules, 2, 0, &finder), DOWSE_ERROR_FLAGS) << flags;
    EXPECT_EQ(finder, nullptr);
  }
}

TEST(C, WhichCountsEveryPatternAndWritesOnlyWhatFits) {
  const OwnedFinder finder = finder_for({"x", "ab", "b", "ab"});
  std::vector<std::size_t> indices(3, 9);
  std::size_t count = 0;
  EXPECT_EQ(dowse_finder_which(finder.get(), "ab", 2, nullptr, 0, &count), DOWSE_OK);
  EXPECT_EQ(count, 3);
  EXPECT_EQ(dowse_finder_which(finder.get(), "ab", 2, indices.data(), 2, &count), DOWSE_OK);
  EXPECT_EQ(count, 3);
  EXPECT_EQ(indices, (std::vector<std::size_t>{1, 2, 9}));
}

TEST(C, MemoryUsageCountsThePatterns) {
  const std::string pattern(100'000, 'a');
  EXPECT_GT(dowse_finder_memory_usage(finder_for({pattern}).get()), pattern.size());
  EXPECT_EQ(dowse_finder_memory_usage(nullptr), 0);
}

TEST(C, AnEagerStreamNeedsTheOverlappingMode) {
  const OwnedStream other = stream_for(finder_for({"a"}));
  for (const unsigned flags : {0U, unsigned{DOWSE_LEFTMOST_FIRST}}) {
    dowse_stream* stream = other.get();
    EXPECT_EQ(dowse_stream_new_eager(finder_for({"a"}, flags).get(), &stream), DOWSE_ERROR_MODE);
    EXPECT_EQ(stream, nullptr);
  }
}

TEST(C, AnEagerStreamReportsAtOnceAndStartsAfreshWhenStopped) {
  const OwnedStream stream =
      stream_for(finder_for({"ab", "a much longer one", "z"}, DOWSE_OVERLAPPING, {0, 0, DOWSE_WHOLE_WORDS}),
                 dowse_stream_new_eager);
  Found found;
  EXPECT_EQ(dowse_stream_feed(stream.get(), "xa", 2, collect, &found), DOWSE_OK);
  EXPECT_EQ(dowse_stream_feed(stream.get(), "baba", 4, collect_one, &found), DOWSE_STOPPED);
  EXPECT_EQ(dowse_stream_feed(stream.get(), "bab z", 5, collect, &found), DOWSE_OK);
  EXPECT_EQ(found, (Found{{1, 3, 0}, {1, 3, 0}}));
  EXPECT_EQ(dowse_stream_finish(stream.get(), collect_one, &found), DOWSE_STOPPED);
  EXPECT_EQ(found.back(), (Match{4, 5, 2}));
}

TEST(C, PatternsWithoutSizesEndAtANul) {
  const char* const patterns[] = {"owl", "wren"};
  dowse_finder* finder = nullptr;
  ASSERT_EQ(dowse_finder_any_of(patterns, nullptr, 2, 0, &finder), DOWSE_OK);
  Found found;
  EXPECT_EQ(dowse_finder_matches(finder, "wren, owl", 9, collect, &found), DOWSE_OK);
  EXPECT_EQ(found, (Found{{0, 4, 1}, {6, 9, 0}}));
  dowse_finder_free(finder);
}

TEST(C, NullStandsForNoBytes) {
  dowse_finder* finder = nullptr;
  ASSERT_EQ(dowse_finder_new(nullptr, 0, 0, &finder), DOWSE_OK);
  std::size_t count = 0;
  EXPECT_EQ(dowse_finder_count(finder, nullptr, 0, &count), DOWSE_OK);
  EXPECT_EQ(count, 1);
  dowse_finder_free(finder);
  dowse_finder_free(nullptr);
  dowse_stream_free(nullptr);
}

TEST(C, ACallbackStopsTheSearchAndAStreamThenStartsAfresh) {
  Found found;
  EXPECT_EQ(dowse_finder_matches(finder_for({"a"}).get(), "baa", 3, collect_one, &found), DOWSE_STOPPED);
  const OwnedStream stream = stream_for(finder_for({"ab"}));  // It outlives its finder.
  EXPECT_EQ(dowse_stream_feed(stream.get(), "xxababa", 7, collect_one, &found), DOWSE_STOPPED);
  EXPECT_EQ(dowse_stream_feed(stream.get(), "bab", 3, collect, &found), DOWSE_OK);
  EXPECT_EQ(found, (Found{{1, 2, 0}, {2, 4, 0}, {1, 3, 0}}));
}

TEST(C, ExceptionsBecomeStatuses) {
  const OwnedFinder finder = finder_for({"a"});
  const auto status = [&](dowse_on_match on_match) {
    return dowse_finder_matches(finder.get(), "a", 1, on_match, nullptr);
  };
  EXPECT_EQ(status([](const dowse_match*, void*) -> int { throw std::bad_alloc(); }), DOWSE_ERROR_MEMORY);
  EXPECT_EQ(status([](const dowse_match*, void*) -> int { throw 1; }), DOWSE_ERROR_EXCEPTION);
}

TEST(C, AThreadMayEndInsideACallback) {
#if defined(_LIBCPP_VERSION) && defined(__GLIBC__)
  GTEST_SKIP() << "libc++abi cannot rethrow the unwinding by which glibc ends a thread";
#endif
  const OwnedFinder finder = finder_for({"a"});
  const auto search = [](void* shared) -> void* {
    const dowse_on_match leave = [](const dowse_match*, void* result) -> int { pthread_exit(result); };
    dowse_finder_matches(static_cast<dowse_finder*>(shared), "a", 1, leave, shared);
    return nullptr;
  };
  pthread_t thread{};
  void* result = nullptr;
  ASSERT_EQ(pthread_create(&thread, nullptr, search, finder.get()), 0);
  ASSERT_EQ(pthread_join(thread, &result), 0);
  EXPECT_EQ(result, finder.get());
}

TEST(C, AFinderThatCannotBeMadeIsNull) {
  const OwnedFinder other = finder_for({"a"});
  const auto refusal = [&](const char* pattern, std::size_t size, std::size_t count, unsigned flags) {
    dowse_finder* finder = other.get();
    const dowse_status status = dowse_finder_any_of(&pattern, &size, count, flags, &finder);
    EXPECT_EQ(finder, nullptr);
    return status;
  };
  EXPECT_EQ(refusal(nullptr, 1, 1, 0), DOWSE_ERROR_NULL);
  EXPECT_EQ(refusal("a", 1, 1, 1U << 30), DOWSE_ERROR_FLAGS);
  EXPECT_EQ(refusal("a", 1, 1, DOWSE_ASCII_WORDS | DOWSE_SPACED_WORDS), DOWSE_ERROR_FLAGS);
  EXPECT_EQ(refusal("a", 1, 1, DOWSE_ANYWHERE | DOWSE_HOST_WORDS), DOWSE_ERROR_FLAGS);
  EXPECT_EQ(refusal("a", 1, 1, DOWSE_LEFTMOST_FIRST | DOWSE_OVERLAPPING), DOWSE_ERROR_FLAGS);
  EXPECT_EQ(refusal("a", 1, 1, DOWSE_IGNORE_CASE | DOWSE_IGNORE_ASCII_CASE), DOWSE_ERROR_FLAGS);
  EXPECT_EQ(refusal("a", SIZE_MAX, 1, 0), DOWSE_ERROR_LIMIT);
  EXPECT_EQ(refusal("a", 1, SIZE_MAX, 0), DOWSE_ERROR_LIMIT);
}

TEST(C, SizesWhoseSumWrapsAroundArePastTheLimit) {
  const char* const patterns[] = {"ab", "c"};
  const std::size_t sizes[] = {2, SIZE_MAX};
  dowse_finder* finder = nullptr;
  EXPECT_EQ(dowse_finder_any_of(patterns, sizes, 2, 0, &finder), DOWSE_ERROR_LIMIT);
}

TEST(C, EveryNeededPointerIsChecked) {
  const OwnedFinder finder = finder_for({"a"});
  const OwnedStream stream = stream_for(finder);
  dowse_match match{};
  std::size_t count = 0;
  dowse_finder* new_finder = nullptr;
  dowse_stream* new_stream = nullptr;
  int any = 0;
  unsigned char each = 0;
  const char* const text = "a";
  const char* const no_text = nullptr;
  for (const dowse_status status : {dowse_finder_new("a", 1, 0, nullptr),
                                    dowse_finder_any_of(nullptr, nullptr, 1, 0, &new_finder),
                                    dowse_finder_find(nullptr, "a", 1, 0, &match),
                                    dowse_finder_find(finder.get(), nullptr, 1, 0, &match),
                                    dowse_finder_find(finder.get(), "a", 1, 0, nullptr),
                                    dowse_finder_with_rules(&text, nullptr, nullptr, 1, 0, nullptr),
                                    dowse_finder_with_rules(&no_text, nullptr, nullptr, 1, 0, &new_finder),
                                    dowse_finder_match_at(nullptr, "a", 1, 0, &match),
                                    dowse_finder_match_whole(finder.get(), nullptr, 1, &match),
                                    dowse_finder_rfind(finder.get(), "a", 1, 0, nullptr),
                                    dowse_finder_which(nullptr, "a", 1, nullptr, 0, &count),
                                    dowse_finder_which(finder.get(), nullptr, 1, nullptr, 0, &count),
                                    dowse_finder_which(finder.get(), "a", 1, nullptr, 1, &count),
                                    dowse_finder_which(finder.get(), "a", 1, nullptr, 0, nullptr),
                                    dowse_stream_new_eager(nullptr, &new_stream),
                                    dowse_stream_new_eager(finder.get(), nullptr),
                                    dowse_finder_count(nullptr, "a", 1, &count),
                                    dowse_finder_count(finder.get(), nullptr, 1, &count),
                                    dowse_finder_count(finder.get(), "a", 1, nullptr),
                                    dowse_contains(nullptr, "a", 1, &any),
                                    dowse_contains(finder.get(), nullptr, 1, &any),
                                    dowse_contains(finder.get(), "a", 1, nullptr),
                                    dowse_contains_each(nullptr, &text, nullptr, 1, &each),
                                    dowse_contains_each(finder.get(), nullptr, nullptr, 1, &each),
                                    dowse_contains_each(finder.get(), &no_text, nullptr, 1, &each),
                                    dowse_contains_each(finder.get(), &text, nullptr, 1, nullptr),
                                    dowse_finder_matches(nullptr, "a", 1, collect, nullptr),
                                    dowse_finder_matches(finder.get(), nullptr, 1, collect, nullptr),
                                    dowse_finder_matches(finder.get(), "a", 1, nullptr, nullptr),
                                    dowse_stream_new(nullptr, &new_stream),
                                    dowse_stream_new(finder.get(), nullptr),
                                    dowse_stream_feed(nullptr, "a", 1, collect, nullptr),
                                    dowse_stream_feed(stream.get(), nullptr, 1, collect, nullptr),
                                    dowse_stream_feed(stream.get(), "a", 1, nullptr, nullptr),
                                    dowse_stream_finish(nullptr, collect, nullptr),
                                    dowse_stream_finish(stream.get(), nullptr, nullptr)}) {
    EXPECT_EQ(status, DOWSE_ERROR_NULL);
  }
}

TEST(C, EachStatusHasAMessageOfItsOwn) {
  std::set<std::string> messages;
  for (int status = DOWSE_ERROR_MODE; status <= DOWSE_STOPPED + 1; ++status)
    EXPECT_TRUE(messages.insert(dowse_status_message(static_cast<dowse_status>(status))).second);
  EXPECT_EQ(dowse_version(), version());
}

}  // namespace
}  // namespace dowse
