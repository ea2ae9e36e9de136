// Sizes and resources: offsets past 4 GiB, ten million patterns, no heap, and no memory left.
// This program replaces `operator new`, so it runs without sanitizers.
#include <gtest/gtest.h>
#include <malloc.h>
#include <pthread.h>
#include <sys/mman.h>

#include <cstdlib>
#include <functional>
#include <limits>
#include <new>

#include <dowse/dowse.hpp>

#include "engine/contract.hpp"
#include "engine/inputs.hpp"

namespace {

std::size_t allocations = 0;
std::size_t allocated_bytes = 0;  // and not freed
std::size_t failing_allocation = std::numeric_limits<std::size_t>::max();

}  // namespace

[[gnu::noinline]] void* operator new(std::size_t size) {
  void* memory = allocations++ == failing_allocation ? nullptr : std::malloc(size + 1);
  if (memory == nullptr) throw std::bad_alloc();
  allocated_bytes += malloc_usable_size(memory);
  return memory;
}
[[gnu::noinline]] void operator delete(void* memory) noexcept {
  allocated_bytes -= malloc_usable_size(memory);
  std::free(memory);
}
[[gnu::noinline]] void operator delete(void* memory, std::size_t /*size*/) noexcept {
  operator delete(memory);
}

namespace dowse::test {
namespace {

constexpr std::size_t four_gib = std::size_t{1} << 32;

TEST(Scale, FindAndRfindUseNoHeap) {
  const std::string text = repeated(std::string(999, 'a') + "b", 300) + "needle";
  const Strings patterns = {"needle", std::string(20, 'a') + "c", std::string(1000, 'a'),
                            text.substr(250'000)};
  const std::size_t before = allocations;
  for (const std::string& pattern : patterns) {
    EXPECT_EQ(find(text, pattern), text.find(pattern));
    EXPECT_EQ(rfind(text, pattern), text.rfind(pattern));
  }
  EXPECT_EQ(allocations, before);
}

TEST(Scale, SearchesOfAShortTextUseNoHeap) {
  Dice dice(1);
  const Strings letters = {"a", "b", "k", "\u212A", "Ⱥ", "Ж", " "};
  Patterns dictionary(2000);
  for (std::string& word : dictionary) word = dice.string(letters, 1 + dice.below(9));
  Patterns nested;
  for (std::size_t size = 1; size <= 300; ++size) nested.emplace_back(size, 'a');
  const std::vector<Patterns> lists = {{"ab"}, {"a"},  {"", "ab"}, {"ab k", "Жba", "bbb"},
                                       {},     nested, dictionary, {std::string(500, 'a') + "b", "aaa"}};
  const Strings texts = {"",
                         "ab",
                         dice.string(letters, 50),
                         dice.string(letters, 2048).substr(0, 2048),
                         repeated("Ⱥ", 1024),
                         "a" + repeated("\u0301\u0323", 511),
                         repeated("\uFDFA", 93),
                         std::string(2048, 'a')};
  for (const Patterns& patterns : lists) {
    for (std::size_t choice = 0; choice < 72; ++choice) {
      const Finder finder =
          make_finder(patterns, {all_modes[choice % 3], all_cases[choice / 3 % 3], choice / 9 % 2 == 1,
                                 Words::unicode, static_cast<Normalize>(choice / 18)});
      const std::size_t before = allocations;
      for (const std::string& text : texts) {
        Matches matches = finder.matches(text);
        const auto count = static_cast<std::size_t>(std::distance(matches.begin(), matches.end()));
        EXPECT_EQ(finder.count(text), count);
        EXPECT_EQ(finder.contains(text), count > 0);
        EXPECT_EQ(finder.find(text).has_value(), count > 0);
      }
      EXPECT_EQ(allocations, before) << patterns.size() << " patterns, options " << choice;
    }
  }
}

TEST(Scale, AFinderStaysWithinTenTimesItsPatterns) {
  Dice dice(2);
  const Strings letters = every_byte();
  const std::string text = dice.string(letters, 100'000);
  for (const std::size_t size : {3, 8, 11, 40}) {
    Patterns patterns;
    std::size_t bytes = 0;
    for (; bytes < 2'000'000; bytes += size) patterns.push_back(dice.string(letters, size));
    for (const auto method : {Overrides::Method::sample, Overrides::Method::trie}) {
      const std::size_t before = allocated_bytes;
      const Finder finder = make_finder(patterns, {}, {method});
      (void)finder.count(text);
      // Only long patterns can make a text so slow that it needs the automaton.
      if (size > simd::Walks::max_depth) (void)detail::Plan::of(finder).automaton();
      EXPECT_LT(allocated_bytes - before, 10 * bytes + 4'000'000) << "patterns of " << size << " bytes";
    }
  }
}

// The most stack that a thread takes to run `work`.
std::size_t stack_for(std::function<void()> work) {
  constexpr char paint = 0x55;
  std::string stack(1 << 20, paint);
  pthread_attr_t attributes;
  pthread_t thread{};
  pthread_attr_init(&attributes);
  pthread_attr_setstack(&attributes, stack.data(), stack.size());
  const auto run = [](void* argument) -> void* {
    (*static_cast<std::function<void()>*>(argument))();
    return nullptr;
  };
  EXPECT_EQ(pthread_create(&thread, &attributes, run, &work), 0);
  pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
  return stack.size() - stack.find_first_not_of(paint);
}

TEST(Scale, ASearchFitsTheStackThatTheManualStates) {
  const std::string text = repeated("é ", 200) + repeated("abc ", 3000);
  const std::size_t without_a_search = stack_for([] {});
  for (const auto method : {Overrides::Method::trie, Overrides::Method::sample, Overrides::Method::none}) {
    for (const Normalize form : {Normalize::none, Normalize::canonical}) {
      const Finder finder =
          make_finder({"q", "ab", "abc", "b a"}, {.ignore_case = Case::unicode, .normalize = form}, {method});
      const auto search = [&] {
        for (const std::string_view part : {std::string_view(text), std::string_view(text).substr(0, 2000)})
          EXPECT_TRUE(finder.count(part) > 0 && finder.contains(part));
      };
      search();  // The dynamic linker takes stack of its own for each function's first call.
      EXPECT_LT(stack_for(search) - without_a_search, (form == Normalize::none ? 64 : 96) << 10);
    }
  }
}

TEST(Scale, OffsetsInATextGoPast4GiB) {
  // Untouched pages are all the same page of zeros, so this takes next to no memory.
  const std::size_t size = four_gib + (1 << 20);
  auto* memory = static_cast<char*>(
      mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0));
  ASSERT_NE(memory, MAP_FAILED);  // NOLINT(performance-no-int-to-ptr)
  madvise(memory, size, MADV_HUGEPAGE);
  const std::string_view text(memory, size);
  const std::string pattern = "a needle that straddles the mark";
  pattern.copy(memory + four_gib - 5, pattern.size());
  pattern.copy(memory + size - pattern.size(), pattern.size());
  const Match last{size - pattern.size(), size, 0};

  EXPECT_EQ(find(text, pattern), four_gib - 5);
  EXPECT_EQ(rfind(text, pattern), last.begin);
  EXPECT_EQ(Finder(pattern).count(text), 2);
  for (const Overrides::Method method : all_methods) {
    const Finder list = make_finder({pattern, "other"}, {.ignore_case = Case::unicode}, {method});
    EXPECT_EQ(list.find(text, four_gib - 4), last);
  }
  EXPECT_EQ(all_matches(Finder::any_of({pattern, "other"}), text),
            (std::vector<Match>{{four_gib - 5, four_gib - 5 + pattern.size(), 0}, last}));
  munmap(memory, size);
}

TEST(Scale, OffsetsInAStreamGoPast4GiB) {
  Stream stream(Finder("needle"));
  std::vector<Match> found;
  const auto keep = [&](Match match) { found.push_back(match); };
  const std::string chunk(1 << 18, '.');
  for (std::size_t fed = 0; fed < four_gib; fed += chunk.size()) stream.feed(chunk, keep);
  stream.feed("..nee", keep);
  stream.feed("dle", keep);
  stream.finish(keep);
  EXPECT_EQ(found, (std::vector<Match>{{four_gib + 2, four_gib + 8, 0}}));
}

TEST(Scale, TenMillionPatternsWork) {
  constexpr std::size_t count = 10'000'000;
  const auto pattern = [](std::size_t id) { return "<" + std::to_string(id * 7919) += '>'; };
  detail::PatternList patterns;
  for (std::size_t id = 0; id < count; ++id) patterns.add(pattern(id));
  const Finder finder = detail::Plan::make_finder(std::move(patterns), {});
  std::string text;
  std::vector<Match> expected;
  for (std::size_t id = count - 1; id < count; id -= 9973) {
    expected.push_back({text.size(), text.size() + pattern(id).size(), id});
    text += pattern(id) + "<" + std::to_string(id * 7919 + 1) + ">";
  }
  EXPECT_EQ(all_matches(finder, text), expected);
}

TEST(Scale, RunningOutOfMemoryThrowsAndLeavesTheFinderUsable) {
  const std::string text(50'000, 'a');
  std::size_t failures = 0;
  for (bool failed = true; failed; ++failures) {
    const Finder finder = Finder::any_of({"a", std::string(100, 'a') + "b", std::string(100, 'a') + "c"});
    failing_allocation = allocations + failures;
    try {
      (void)finder.count(text);
      failed = false;
    } catch (const std::bad_alloc&) {
      EXPECT_EQ(finder.count(text), text.size());
    }
    failing_allocation = std::numeric_limits<std::size_t>::max();
  }
  EXPECT_GT(failures, 3);
}

}  // namespace
}  // namespace dowse::test
