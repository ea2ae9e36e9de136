#include "io/parallel/chunks.hpp"

#include <algorithm>
#include <mutex>
#include <random>

#include "io/scratch.hpp"

namespace dowse::io {
namespace {

class Chunking : public InScratch {
 protected:
  template <class Deliver>
  static bool each_chunk(Input& input, const ChunkOptions& options, unsigned threads, Deliver deliver) {
    return Chunks<std::string>(threads).run(
        input, options, [](const Chunk& chunk, std::string& copy, Turn&) { copy = chunk.text; },
        [&](const Chunk& chunk, const std::string& copy) {
          EXPECT_TRUE(chunk.text == copy);
          return deliver(chunk);
        });
  }

  // Checks every promise about the chunks of `input`, whose bytes, with any mark, are `bytes`.
  static std::vector<std::uint64_t> checked_cuts(Input& input, const std::string& bytes,
                                                 const ChunkOptions& options, unsigned threads) {
    const std::uint64_t first = input.text_begin();
    const bool by_lines = options.cut != Cut::anywhere;
    const auto mid_line = [&](std::uint64_t at) {
      return by_lines && at > first && at < bytes.size() && bytes[at - 1] != options.line_end;
    };
    const auto edge = [&](std::uint64_t at) {
      at = std::clamp<std::uint64_t>(at, first, bytes.size());
      while (mid_line(at)) ++at;
      return at;
    };
    std::vector<std::uint64_t> cuts{edge(options.begin)};
    EXPECT_TRUE(each_chunk(input, options, threads, [&](const Chunk& chunk) {
      const std::uint64_t end = chunk.offset + chunk.text.size();
      EXPECT_EQ(chunk.offset, cuts.back());
      EXPECT_GT(end, chunk.offset);
      EXPECT_EQ(chunk.continued, mid_line(chunk.offset));
      EXPECT_EQ(chunk.continues, mid_line(end));
      if (chunk.continues) {
        EXPECT_EQ(options.cut, Cut::short_lines);
        const std::size_t line_begin = bytes.rfind(options.line_end, end - 1) + 1;
        EXPECT_GT(edge(end) - line_begin, options.size);
      }
      if (options.cut != Cut::lines) {
        EXPECT_LE(chunk.text.size(), 4 * (options.size + options.margin_before + options.margin_after));
      }
      const std::size_t before = !by_lines || chunk.continued
                                     ? std::min<std::size_t>(options.margin_before, chunk.offset - first)
                                     : 0;
      const std::size_t after = !by_lines || chunk.continues ? options.margin_after : 0;
      EXPECT_EQ(chunk.lead(), before);
      EXPECT_EQ(chunk.with_margins, bytes.substr(chunk.offset - before, before + chunk.text.size() + after));
      cuts.push_back(end);
      return true;
    }));
    EXPECT_EQ(cuts.back(), std::max(cuts.front(), edge(options.end)));
    return cuts;
  }
};

TEST_F(Chunking, KeepsItsPromisesOnRandomTextsFromFilesAndPipes) {
  std::mt19937 random(1);
  for (int round = 0; round < 3000 && !HasFailure(); ++round) {
    SCOPED_TRACE(round);
    const std::size_t scale = round % 20 == 0 ? 150 : 1;  // lines that outrun what is read ahead
    ChunkOptions options{.cut = static_cast<Cut>(round % 3),
                         .line_end = random() % 4 == 0 ? '\0' : '\n',
                         .size = 1 + random() % (24 * scale),
                         .margin_before = random() % 2 * (random() % 9),
                         .margin_after = random() % 2 * (random() % 9)};
    std::string bytes = random() % 4 == 0 ? "\ufeff" : "";
    const std::size_t line = 1 + random() % (40 * scale);
    for (std::size_t left = random() % (120 * scale); left > 0; --left) {
      bytes += random() % line == 0 ? options.line_end : static_cast<char>('a' + random() % 26);
    }
    if (random() % 2 == 0) options.begin = random() % (bytes.size() + 3);
    if (random() % 2 == 0) options.end = random() % (bytes.size() + 3);

    ::unlink("t");
    Input file(save("t", bytes));
    const std::vector<std::uint64_t> cuts = checked_cuts(file, bytes, options, 1);
    const unsigned threads = round % 10 < 2 ? 3 : 1;
    if (threads > 1) {
      Input again("t");
      EXPECT_EQ(checked_cuts(again, bytes, options, threads), cuts);
    }
    Pipe pipe;
    pipe.write(bytes);
    pipe.close();
    Input piped(pipe.file());
    checked_cuts(piped, bytes, options, threads);
    if (round % 200 == 1) {
      const Trickle trickle(bytes, 3);
      Input trickled(trickle.file());
      checked_cuts(trickled, bytes, options, threads);
    }
  }
}

TEST_F(Chunking, TakesARangeFarPastTheEnd) {
  for (const Cut cut : {Cut::anywhere, Cut::lines}) {
    Input input(save("t", numbered_lines(100)));
    EXPECT_EQ(checked_cuts(input, numbered_lines(100), {.cut = cut, .size = 8, .begin = ~0ULL - 1}, 2).size(),
              1U);
  }
}

TEST_F(Chunking, DeliversWhatPrecedesDamageAndThenThrows) {
  const std::string text = numbered_lines(300'000);
  const std::string compressed = filtered("gzip -1", text);
  Input input(save("t", compressed.substr(0, compressed.size() - 1)));
  std::string got;
  EXPECT_EQ(error_of([&] {
              each_chunk(input, {}, 3, [&](const Chunk& c) { return !got.append(c.text).empty(); });
            }),
            "t: the gzip data is cut short");
  EXPECT_TRUE(got == text);
}

TEST_F(Chunking, ReportsAFileThatShrinksMeanwhile) {
  Input input(save("t", numbered_lines(50'000)));
  EXPECT_EQ(error_of([&] {
              each_chunk(input, {.size = 1000}, 3, [](const Chunk&) { return ::truncate("t", 99'000) == 0; });
            }),
            "t: the file was truncated while it was being read");
}

TEST_F(Chunking, CutsAFileInPlaceAsItCutsCopiesAndCopiesTheChunksThatNeedIt) {
  const std::string text = numbered_lines(700'000) + std::string(50'000, '-') + numbered_lines(700'000);
  save("t", text);
  for (const unsigned threads : {1, 2}) {
    ChunkOptions options{.cut = Cut::short_lines, .size = 10'000, .margin_before = 8, .margin_after = 8};
    Input copied("t");
    const std::vector<std::uint64_t> wanted_cuts = checked_cuts(copied, text, options, threads);
    options.allows_in_place = true;
    const auto needs_copy = [](const Chunk& chunk) { return chunk.offset / 10'000 % 50 == 0; };
    std::vector<std::uint64_t> cuts{0};
    std::size_t in_place = 0;
    Input input("t");
    Chunks<int>(threads).run(
        input, options, [&](const Chunk& chunk, int, Turn&) { return needs_copy(chunk); },
        [&](const Chunk& chunk, int) {
          EXPECT_FALSE(chunk.in_place && needs_copy(chunk));
          EXPECT_TRUE(chunk.with_margins ==
                      text.substr(chunk.offset - chunk.lead(), chunk.with_margins.size()));
          in_place += chunk.in_place ? 1 : 0;
          cuts.push_back(chunk.offset + chunk.text.size());
          return true;
        });
    EXPECT_EQ(cuts, wanted_cuts);
    EXPECT_GT(in_place, cuts.size() / 2);
  }
}

TEST_F(Chunking, ReportsAFileThatShrinksUnderAChunkInPlace) {
  for (const unsigned threads : {1, 2}) {
    // The new end lies before the chunk, in its first page, and in its last.
    for (const std::int64_t past_begin : {-500'000, 100, 9'990}) {
      ::unlink("t");
      Input input(save("t", numbered_lines(500'000)));
      std::once_flag once;
      const auto process = [&](const Chunk& chunk, int, Turn&) {
        if (chunk.in_place && chunk.offset > 1'000'000)
          std::call_once(
              once, [&] { EXPECT_EQ(::truncate("t", static_cast<off_t>(chunk.offset) + past_begin), 0); });
        return chunk.text.find('\0') != std::string_view::npos;
      };
      EXPECT_EQ(error_of([&] {
                  Chunks<int>(threads).run(input,
                                           {.cut = Cut::short_lines, .size = 10'000, .allows_in_place = true},
                                           process, [](const Chunk&, int) { return true; });
                }),
                "t: the file was truncated while it was being read");
    }
  }
}

TEST_F(Chunking, GivesAnUnbrokenBeginningOfAFileThatGrowsMeanwhile) {
  const std::string text = numbered_lines(20'000);
  for (int round = 0; round < 20; ++round) {
    Input input(save("t", text.substr(0, 5000)));
    const std::jthread writer([&] {
      for (std::size_t at = 5000; at < text.size(); at += 1111) save("t", text.substr(at, 1111), O_APPEND);
    });
    std::string got;
    each_chunk(input, {.size = 100}, 3, [&](const Chunk& chunk) { return !got.append(chunk.text).empty(); });
    EXPECT_GE(got.size(), 5000U);
    EXPECT_TRUE(text.starts_with(got));
  }
}

TEST_F(Chunking, DeliversEachLineOfALivePipeAtOnceAndStopsWhileItIsOpen) {
  const Pipe pipe;
  pipe.write("0\n");
  Input input(pipe.file());
  std::string got;
  int lines = 1;
  // The next line is written only when the last has been delivered.
  const auto answer = [&] {
    EXPECT_EQ(got, numbered_lines(lines));
    pipe.write(std::to_string(lines++) + '\n');
  };
  EXPECT_FALSE(each_chunk(input, {.on_idle = answer}, 4,
                          [&](const Chunk& chunk) { return !got.append(chunk.text).ends_with("20\n"); }));
  EXPECT_EQ(got, numbered_lines(21));
}

TEST_F(Chunking, ChunksThatAreReadInOrderGrowWithTheirMargins) {
  constexpr std::size_t size = 100'000;
  constexpr std::size_t context = 5000;
  save("t", std::string(size, 'x'));
  for (const Cut cut : {Cut::anywhere, Cut::short_lines}) {
    Input input("t");
    std::size_t searched = 0;
    const auto context_end = [](std::string_view, std::size_t at) { return at + context; };
    each_chunk(input,
               {.cut = cut, .size = 100, .margin_after = 10, .context_end = context_end, .in_order = true}, 2,
               [&](const Chunk& chunk) {
                 searched += chunk.with_margins.size();
                 EXPECT_TRUE(chunk.last || chunk.with_margins.size() >= chunk.text.size() + context);
                 return true;
               });
    EXPECT_GE(searched, size);
    EXPECT_LE(searched, 2 * size);
  }
}

TEST_F(Chunking, PassesOverALineOfGigabytesInSmallPieces) {
#ifdef __SANITIZE_THREAD__
  GTEST_SKIP() << "ThreadSanitizer takes minutes to follow gigabytes";
#endif
  // Returns where the run ended, which it does early at a piece that is too large.
  const auto pass = [](const std::string& path, const ChunkOptions& options, std::uint64_t enough) {
    Input input(path);
    std::uint64_t end = 0;
    Chunks<int>(2).run(
        input, options, [](const Chunk&, int, Turn&) {},
        [&](const Chunk& chunk, int) {
          end = chunk.offset + chunk.text.size();
          return chunk.text.size() <= 2 * options.size && end < enough;
        });
    return end;
  };
  constexpr std::uint64_t gigabyte = std::uint64_t{1} << 30;
  EXPECT_GE(pass("/dev/zero", {.cut = Cut::short_lines}, 2 * gigabyte), 2 * gigabyte);

  const std::uint64_t line_begin = 4 * gigabyte - 10'000'000;
  ASSERT_EQ(::truncate(save("t", "").c_str(), line_begin - 1), 0);
  ASSERT_EQ(::truncate(save("t", "\n", O_APPEND).c_str(), 4 * gigabyte + 5), 0);
  EXPECT_EQ(pass("t", {.cut = Cut::short_lines, .begin = line_begin}, 5 * gigabyte), 4 * gigabyte + 5);
}

}  // namespace
}  // namespace dowse::io
