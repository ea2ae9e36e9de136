#include <random>

#include "io/scratch.hpp"

namespace dowse::io {
namespace {

class EachCompression : public InScratch, public testing::WithParamInterface<std::string> {
 protected:
  static std::string packed(std::string_view text) { return filtered(GetParam() + " -1 -c", text); }
};
INSTANTIATE_TEST_SUITE_P(, EachCompression, testing::Values("gzip", "zstd", "xz", "bzip2", "lzma", "lz4"),
                         [](const auto& tool) { return tool.param; });

TEST_P(EachCompression, IsRecognisedByContent) {
  for (const std::string& text : {""s, "yew\n"s, numbered_lines(100'000)}) {
    Input input(save("t", packed(text)));
    EXPECT_TRUE(input.format().is_decompressed);
    EXPECT_FALSE(input.seekable());
    EXPECT_TRUE(text_of(input) == text);
  }
}

TEST_P(EachCompression, IsLeftAloneButNamedOnRequest) {
  const std::string compressed = packed("yew\n");
  Input input(save("t", compressed), {.decompress = false, .encoding = "latin1"});
  EXPECT_EQ(name_of(input.format().left_compressed), GetParam());
  EXPECT_EQ(text_of(input), compressed);
}

TEST_P(EachCompression, HasAllItsMembersReadHoweverTheyArrive) {
  const std::string compressed =
      packed("map") + packed("") + "\0\0\0\0"s + packed("le\n") + std::string(8, '\0');
  EXPECT_EQ(text_of(save("t", compressed)), "maple\n");
  for (const std::size_t step : {1, 7}) {
    const Trickle pipe(compressed, step);
    Input input(pipe.file());
    EXPECT_EQ(text_of(input), "maple\n");
  }
}

TEST_P(EachCompression, CanBeReadInTinyPieces) {
  const std::string text = numbered_lines(20'000);
  Input input(save("t", packed(text)));
  std::string got;
  std::array<char, 3> piece{};
  while (const std::size_t count = input.read(piece)) got.append(piece.data(), count);
  EXPECT_TRUE(got == text);
}

TEST_P(EachCompression, YieldsAMemberWhileThePipeStaysOpen) {
  const Pipe pipe;
  pipe.write(packed("first\n"));
  Input input(pipe.file());
  std::string got(100, ' ');
  got.resize(input.read(got));
  EXPECT_EQ(got, "first\n");
}

TEST_P(EachCompression, CutAnywhereIsAnError) {
  const std::string member = packed(numbered_lines(60));
  const std::string compressed = member + member;
  const std::size_t could_be_text = GetParam() == "bzip2" ? 14 : GetParam() == "lzma" ? 6 : 3;
  for (std::size_t size = could_be_text + 1; size < compressed.size(); ++size) {
    if (size == member.size()) continue;
    EXPECT_EQ(error_of([&] { text_of(save("t", compressed.substr(0, size))); }),
              "t: the " + GetParam() + " data is cut short")
        << size;
  }
}

// lzma has no checksum.
using EachChecksum = EachCompression;
INSTANTIATE_TEST_SUITE_P(, EachChecksum, testing::Values("gzip", "zstd", "xz", "bzip2", "lz4"),
                         [](const auto& tool) { return tool.param; });

TEST_P(EachChecksum, WithAnyByteDamagedIsAnErrorOrTheSameText) {
  const std::string text = numbered_lines(100);
  const std::string compressed = packed(text);
  std::mt19937 random(1);
  for (std::size_t at = 15; at < compressed.size(); ++at) {
    std::string damaged = compressed;
    damaged[at] = static_cast<char>(damaged[at] ^ (1 << random() % 8));
    std::string got;
    const std::string error = error_of([&] { got = text_of(save("t", damaged)); });
    EXPECT_TRUE(got == text || error.starts_with("t: the " + GetParam())) << at << ": " << error;
  }
}

TEST_P(EachCompression, FollowedByOtherBytesIsAnErrorAfterItsText) {
  for (const char* trailer : {"a line that was appended later\n", "\n"}) {
    Input input(save("t", packed("yew\n") + trailer));
    std::string got(100, ' ');
    got.resize(input.read(got));
    EXPECT_EQ(got, "yew\n");
    EXPECT_EQ(error_of([&] { text_of(input); }),
              "t: the " + GetParam() + " data is followed by other bytes, which were not read");
  }
}

TEST_P(EachCompression, MayFollowOrHoldAnotherFormat) {
  EXPECT_EQ(text_of(save("t", filtered("gzip", "map") + packed("le") + filtered("zstd", "s"))), "maples");
  EXPECT_EQ(text_of(save("t", packed(filtered("gzip", "yew\n")))), "yew\n");
}

TEST_P(EachCompression, MayHoldMarkedText) {
  EXPECT_EQ(text_of(save("t", packed("\xff\xfeh\0i\0"s))), "hi");
}

using CompressedFiles = InScratch;

TEST_F(CompressedFiles, GzipHeadersMayHaveEveryFieldAndComeInPieces) {
  const std::string header = "\x1f\x8b\x08\x1e\0\0\0\0\0\3"s + "\6\0XY\2\0\0\0"s + "name\0comment\0"s;
  const std::string packed_header = filtered("gzip", header);
  const std::string header_crc = packed_header.substr(packed_header.size() - 8, 2);
  const std::string member = header + header_crc + filtered("gzip", "yew\n").substr(10);
  ASSERT_EQ(filtered("gzip -d", member), "yew\n");
  EXPECT_EQ(text_of(save("t", member + member)), "yew\nyew\n");
  for (const std::size_t step : {1, 3, 11}) {
    const Trickle pipe(member + member, step);
    Input input(pipe.file());
    EXPECT_EQ(text_of(input), "yew\nyew\n") << step;
  }
}

TEST_F(CompressedFiles, ZstdMayBeginWithASkippableFrame) {
  EXPECT_EQ(text_of(save("t", "\x50\x2a\x4d\x18\2\0\0\0xx"s + filtered("zstd", "yew\n"))), "yew\n");
}

TEST_F(CompressedFiles, AHugeWindowIsRefusedButEveryPresetIsRead) {
  const std::string refusal = " data needs a window of more than 128 MiB; decompress it into a pipe instead";
  EXPECT_EQ(error_of([] { text_of(save("t", filtered("cat | zstd --long=28", "x"))); }),
            "t: the zstd" + refusal);
  EXPECT_EQ(error_of([] { text_of(save("t", filtered("xz --lzma2=dict=192MiB,mf=hc3", "x"))); }),
            "t: the xz" + refusal);
  EXPECT_EQ(text_of(save("t", filtered("cat | zstd --long=27", "x"))), "x");
  EXPECT_EQ(text_of(save("t", filtered("xz --lzma2=dict=64MiB,mf=hc3", "x"))), "x");
}

TEST_F(CompressedFiles, LzmaMayStateItsSizeButNumbersAreNotTakenForIt) {
  std::string stated = filtered("lzma", "yew\n");
  stated.replace(5, 8, "\4\0\0\0\0\0\0\0"s);
  Input input(save("t", stated));
  EXPECT_TRUE(input.format().is_decompressed);
  EXPECT_EQ(input.head(), "yew\n");
  for (const std::string& data : {"]" + std::string(30, '\0'), "]\0\0\0\1\0\0\0"s + std::string(30, '\0')})
    EXPECT_EQ(text_of(save("t", data)), data);
}

TEST_F(CompressedFiles, LzmaMayHaveAnySettings) {
  for (const std::string settings :
       {"pb=0", "lc=0,lp=0,pb=0", "lc=0,lp=4,pb=4", "dict=4KiB", "dict=3MiB,lc=4"}) {
    for (const std::string& text : {""s, numbered_lines(3000)}) {
      const std::string member = filtered("xz -F lzma --lzma1=preset=1," + settings, text);
      EXPECT_TRUE(text_of(save("t", member + member)) == text + text) << settings;
    }
  }
}

TEST_F(CompressedFiles, TextThatBeginsLikeOneIsText) {
  for (const std::string text : {"BZh", "BZh9 is a header\n", "BZh91AY&SY",
                                 "BZh91AY&SY begins a bzip2 file\n", "P*M", "(", "\x1f", "\3757", "]"}) {
    EXPECT_EQ(text_of(save("t", text)), text);
  }
}

}  // namespace
}  // namespace dowse::io
