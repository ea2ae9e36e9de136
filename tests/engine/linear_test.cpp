// Proves the linear bound by counting the engines' work on inputs that make simpler searches quadratic.
#include <functional>

#include "engine/cursor.hpp"
#include "engine/every_isa.hpp"
#include "engine/inputs.hpp"
#include "engine/stream_state.hpp"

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
        const bool crowded = hard.patterns.size() > 100 && mode == Mode::overlapping && !whole_words;
        if (crowded || turn % (thinning | 1) != 0) continue;
        detail::Cursor cursor(make_finder(hard.patterns, {mode, ignore_case, whole_words}));
        cursor.reset(hard.text);
        const std::size_t matches = cursor.count();
        EXPECT_LT(cursor.work(), work_a_byte * (n + size_of(hard.patterns) + matches))
            << hard.name << ", mode " << static_cast<int>(mode) << ", words " << whole_words;
        EXPECT_GE(cursor.work(), n - 3 * m) << hard.name << ": the work is not being counted";
      }
    }
  }
}

// The empty pattern makes the cursor ask for one block at a time, here much shorter than a pattern.
TEST_P(Linear, WorkIsBoundedBesideAnEmptyPattern) {
  detail::Cursor cursor(make_finder({"c", run_of(m), ""}, {}, {Overrides::Filter::none, 8}));
  const std::string text = run_of(n, 'b');
  cursor.reset(text);
  EXPECT_EQ(cursor.count(), n + 1);
  EXPECT_LT(cursor.work(), 3 * n);
}

TEST_P(Linear, WorkIsBoundedWhenAStreamComesByteByByte) {
  for (const Hard& hard : hard_inputs()) {
    const std::string_view text = std::string_view(hard.text).substr(0, n / 4);
    const Finder finder = make_finder(hard.patterns, {});
    detail::StreamState stream(finder);
    std::size_t matches = 0;
    for (std::size_t at = 0; at <= text.size(); ++at) {
      at < text.size() ? stream.accept(text.substr(at, 1)) : stream.accept_end();
      for (auto batch = stream.next(); !batch.empty(); batch = stream.next()) matches += batch.size();
    }
    EXPECT_EQ(matches, finder.count(text)) << hard.name;
    EXPECT_LT(stream.work(), work_a_byte * (text.size() + size_of(hard.patterns) + matches)) << hard.name;
  }
}

TEST_P(Linear, WorkIsBoundedWhenManyKeysHaveOneHash) {
  const simd::PieceHash hash(16);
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
  detail::Cursor cursor(make_finder(patterns, {}, {Overrides::Filter::sample}));
  const std::string text = run_of(n) + patterns[9];
  cursor.reset(text);
  EXPECT_EQ(cursor.count(), 1);
  EXPECT_LT(cursor.work(), work_a_byte * n);
}

std::string methods_for(std::string_view text, const Patterns& patterns, Mode mode = Mode::overlapping) {
  detail::Cursor cursor(make_finder(patterns, {mode}));
  cursor.reset(text);
  (void)cursor.count();
  return cursor.engines();
}

TEST_P(Linear, TheFallbacksRunOnlyWhenTheBudgetIsSpent) {
  Dice dice(3);
  const std::string text = dice.string({"A", "C", "G", "T"}, n);
  const Patterns kmers = series(1000, [&](std::size_t i) { return text.substr(200 * i, 31); });
  EXPECT_EQ(methods_for(text, kmers).find("aho-corasick"), npos);
  EXPECT_EQ(methods_for(text, {text.substr(0, m)}).find("two-way"), npos);
  EXPECT_EQ(methods_for(run_of(n), {run_of(m) + "b", run_of(1, 'b') + run_of(m)}).find("aho-corasick"), npos);
  EXPECT_NE(methods_for(run_of(n), {run_of(m), "b"}).find("aho-corasick"), npos);
  EXPECT_NE(methods_for(run_of(n), {run_of(m)}).find("two-way"), npos);
}

TEST_P(Linear, ProbesAdaptToTheText) {
  const std::string dna = Dice(4).string({"A", "C", "G", "T"}, n / 2);
  EXPECT_EQ(methods_for(dna, {"ACGT-TGCA-AC"}), "2-byte probes");
  const std::string methods = methods_for(dna, {"ACGTTGCAACGA"});
  EXPECT_GE(std::stoi(methods), 5) << methods;
}

}  // namespace
}  // namespace dowse::test
