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
#include <thread>

#include <dowse/dowse.hpp>

#include "engine/tables.hpp"

namespace {

std::size_t allocations = 0;
std::size_t allocated_bytes = 0;  // and not freed
std::size_t allocated_blocks = 0;
std::size_t failing_allocation = std::numeric_limits<std::size_t>::max();

}  // namespace

[[gnu::noinline]] void* operator new(std::size_t size, std::align_val_t alignment) {
  void* memory = nullptr;
  if (allocations++ == failing_allocation ||
      posix_memalign(&memory, static_cast<std::size_t>(alignment), size + 1) != 0)
    throw std::bad_alloc();
  allocated_bytes += malloc_usable_size(memory);
  ++allocated_blocks;
  return memory;
}
[[gnu::noinline]] void* operator new(std::size_t size) {
  return operator new (size, std::align_val_t{alignof(std::max_align_t)});
}
[[gnu::noinline]] void operator delete(void* memory) noexcept {
  allocated_bytes -= malloc_usable_size(memory);
  allocated_blocks -= memory != nullptr ? 1 : 0;
  std::free(memory);
}
[[gnu::noinline]] void operator delete(void* memory, std::size_t /*size*/) noexcept {
  operator delete(memory);
}
[[gnu::noinline]] void operator delete(void* memory, std::align_val_t /*alignment*/) noexcept {
  operator delete(memory);
}
[[gnu::noinline]] void operator delete(void* memory, std::size_t /*size*/,
                                       std::align_val_t /*alignment*/) noexcept {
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

TEST(Scale, MemoryUsageIsWhatTheAllocatorHasGiven) {
  Dice dice(3);
  const Strings letters = {"a", "b", "c", "d", "e", "f", "g", "H", "é", "."};
  const std::string text = dice.string(letters, 3000) + std::string(400, 'a');
  for (const std::size_t count : {1, 30, 20'000}) {
    Patterns patterns{std::string(500, 'a') + "b"};
    while (patterns.size() < count) patterns.push_back(dice.string(letters, 3 + dice.scale(5)));
    for (const Overrides::Method method : all_methods) {
      for (const bool mixed : {false, true}) {
        const Table table = mixed ? with_random_rules(patterns, dice) : table_of(patterns);
        Options options{.mode = dice.pick(all_modes), .duplicates = dice.pick(all_duplicates)};
        if (dice.below(4) == 0) options.normalize = Normalize::canonical;
        const std::size_t before = allocated_bytes;
        const std::size_t blocks_before = allocated_blocks;
        const Finder finder = finder_of_table(table, options, {method});
        const auto expect_right_usage = [&](const char* when) {
          const auto held = static_cast<double>(allocated_bytes - before);
          // The allocator rounds each block up.
          const auto rounding = static_cast<double>(32 * (allocated_blocks - blocks_before));
          EXPECT_NEAR(static_cast<double>(finder.memory_usage()), held, 0.02 * held + rounding)
              << when << ": " << count << " patterns, method " << static_cast<int>(method) << ", mixed "
              << mixed;
        };
        expect_right_usage("when new");
        (void)finder.which(text);
        (void)finder.match_whole("abc");
        // The thread frees its spare cursor as it ends.
        std::thread([&] {
          (void)cost_of_stream(finder, text, 20, options.mode == Mode::overlapping);
        }).join();
        (void)detail::Plan::of(finder).automaton();
        expect_right_usage("with its lazy tables");
      }
    }
  }
}

// The bytes that each of many idle streams holds, after a packet of `size` bytes from `text`.
template <class AnyStream>
std::size_t idle_bytes(const Finder& finder, std::string_view text, std::size_t size) {
  constexpr std::size_t count = 200;
  AnyStream(finder).feed(text, [](Match) {});  // This builds the finder's tables.
  const std::size_t before = allocated_bytes;
  std::vector<AnyStream> streams;
  streams.reserve(count);
  while (streams.size() < count) {
    const std::string_view packet = text.substr(streams.size() * 13, size);
    streams.emplace_back(finder).feed(packet, [](Match) {});
  }
  return (allocated_bytes - before) / count;
}

TEST(Scale, AnIdleStreamHoldsOnlyItsTail) {
  Dice dice(4);
  const Strings letters = {"a", "b", "c", "d", "e", "F", "G", "1", "2", "/", ".", " "};
  const std::string text = dice.string(letters, 12'000);
  Patterns patterns{dice.string(letters, 200)};
  while (patterns.size() < 3000) patterns.push_back(dice.string(letters, 4 + dice.below(30)));
  Table mixed = table_of(patterns);
  mixed[1] = {"bad.example", Case::ascii, true, Words::host};
  for (const Table& table : {table_of(patterns), mixed}) {
    const Finder finder = finder_of_table(table, {Mode::overlapping});
    for (const std::size_t size : {0, 64, 1460, 9000}) {
      EXPECT_LE(idle_bytes<EagerStream>(finder, text, size), 128) << size;
      EXPECT_LE(idle_bytes<Stream>(finder, text, size), 128 + 2 * patterns[0].size()) << size;
    }
  }
}

TEST(Scale, AnEagerStreamGivesBackALongTailOnceItCannotMatch) {
  EagerStream stream(Finder(std::string(5000, 'a') + "b", {Mode::overlapping}));
  const auto feed = [&](std::string_view chunk, std::size_t times) {
    for (; times > 0; --times) stream.feed(chunk, [](Match) {});
  };
  feed("a", 4000);
  stream.finish([](Match) {});
  const std::size_t before = allocated_bytes;
  feed("a", 4000);
  EXPECT_GT(allocated_bytes, before + 4000);
  feed("x", 4000);
  EXPECT_LE(allocated_bytes, before + 64);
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
  const Table plain = table_of({"q", "ab", "abc", "b a", "é"});
  Table mixed = plain;
  mixed.push_back({"ab", Case::sensitive});
  // These exhaust the budget for the patterns' own rules.
  Table nested = mixed;
  for (std::size_t times = 1; times < 99; ++times) nested.push_back({repeated("É ", times), Case::sensitive});
  const std::size_t without_a_search = stack_for([] {});
  for (const auto method : {Overrides::Method::trie, Overrides::Method::sample, Overrides::Method::none}) {
    for (const auto& [form, spacing] : {std::pair{Normalize::none, false}, {Normalize::canonical, true}}) {
      for (const Table& table : {plain, mixed, nested}) {
        for (const Mode mode : all_modes) {
          const Finder finder = finder_of_table(
              table, {mode, Case::unicode, false, Words::unicode, form, Duplicates::all, spacing}, {method});
          const auto search = [&] {
            for (const std::size_t size : {text.size(), std::size_t{2000}}) {
              const std::string_view part = std::string_view(text).substr(0, size);
              EXPECT_TRUE(finder.count(part) > 0 && finder.contains(part));
              EXPECT_TRUE(finder.rfind(part) && finder.match_at(part, 600) && finder.match_whole("ab"));
              EXPECT_FALSE(finder.which(part).empty());
              EXPECT_GT(cost_of_stream(finder, part, 1500, mode == Mode::overlapping).matches, 0);
            }
          };
          search();  // The dynamic linker takes stack of its own for each function's first call.
          EXPECT_LT(stack_for(search) - without_a_search, (form == Normalize::none ? 64 : 96) << 10)
              << table.size() << " patterns, mode " << static_cast<int>(mode) << ", method "
              << static_cast<int>(method) << ", form " << static_cast<int>(form);
        }
      }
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

template <class AnyStream>
void expect_offsets_past_four_gib() {
  AnyStream stream(Finder("needle", {Mode::overlapping}));
  std::vector<Match> found;
  const auto keep = [&](Match match) { found.push_back(match); };
  const std::string chunk(1 << 18, '.');
  for (std::size_t fed = 0; fed < four_gib; fed += chunk.size()) stream.feed(chunk, keep);
  stream.feed("..nee", keep);
  stream.feed("dle", keep);
  stream.finish(keep);
  EXPECT_EQ(found, (std::vector<Match>{{four_gib + 2, four_gib + 8, 0}}));
}

TEST(Scale, OffsetsInAStreamGoPast4GiB) {
  expect_offsets_past_four_gib<Stream>();
  expect_offsets_past_four_gib<EagerStream>();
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

TEST(Scale, RunningOutOfMemoryLeavesAnEagerStreamReadyForANewText) {
  const std::string text = std::string(500, 'a') + "b";
  std::size_t failures = 0;
  for (bool failed = true; failed; ++failures) {
    EagerStream stream(finder_of_table({{text}, {"AB", Case::ascii}}, {Mode::overlapping}));
    const auto count = [&] {
      std::size_t sum_of_ends = 0;
      for (std::size_t at = 0; at < text.size(); at += 20)
        stream.feed(std::string_view(text).substr(at, 20), [&](Match match) { sum_of_ends += match.end; });
      return sum_of_ends;
    };
    failing_allocation = allocations + failures;
    std::size_t ends = 0;
    try {
      ends = count();
      // `shrink_to_fit` and `inplace_merge` go on without the memory.
      failed = allocations > failing_allocation;
    } catch (const std::bad_alloc&) {
      ends = count();
    }
    failing_allocation = std::numeric_limits<std::size_t>::max();
    EXPECT_EQ(ends, 2 * text.size());
  }
  EXPECT_GT(failures, 10);
}

}  // namespace
}  // namespace dowse::test
