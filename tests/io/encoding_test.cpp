#include "io/encoding.hpp"

#include <random>

#include "io/scratch.hpp"
#include "text/utf8.hpp"

namespace dowse::io {
namespace {

using Encodings = InScratch;

TEST_F(Encodings, AMarkIsHeededHoweverTheBytesArrive) {
  const std::string text = "café 😀 наш\r\n";
  for (const std::string encoding : {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"}) {
    const Trickle pipe(filtered("iconv -f UTF-8 -t " + encoding, "\ufeff" + text), 1);
    Input input(pipe.file(), {.encoding = "latin1"});
    EXPECT_EQ(text_of(input), text);
    EXPECT_EQ(input.format().encoding, encoding == "UTF-8" ? "" : encoding);
    EXPECT_EQ(input.format().bom, filtered("iconv -f UTF-8 -t " + encoding, "\ufeff"));
    EXPECT_EQ(input.text_begin(), encoding == "UTF-8" ? 3U : 0U);
  }
}

TEST_F(Encodings, AMarkAloneIsAnEmptyTextAndRawBytesAreBytes) {
  for (const std::string mark : {"\xff\xfe", "\xef\xbb\xbf"}) {
    EXPECT_EQ(text_of(save("t", mark)), "");
    EXPECT_EQ(text_of("t", InputOptions::raw()), mark);
  }
}

TEST_F(Encodings, ANamedOneIsDecodedAcrossReads) {
  std::string text;
  for (int i = 0; i < 20'000; ++i) text += "a 日本語\n";
  for (const std::string encoding : {"SHIFT_JIS", "ISO-2022-JP", "GB18030", "UTF-16BE"}) {
    EXPECT_TRUE(text_of(save("t", filtered("iconv -f UTF-8 -t " + encoding, text)), {.encoding = encoding}) ==
                text);
  }
}

TEST_F(Encodings, ALetterThatIconvHoldsBackIsNotLost) {
  EXPECT_EQ(text_of(save("t", "viet"), {.encoding = "CP1258"}), "viet");
}

TEST_F(Encodings, NothingIsGuessedFromTheBytes) {
  for (const std::string encoding : {"UTF-16LE", "UTF-16BE", "UTF-32LE", "CP1252"}) {
    const std::string bytes = filtered("iconv -f UTF-8 -t " + encoding, "a café\n");
    EXPECT_EQ(text_of(save("t", bytes)), bytes) << encoding;
  }
}

TEST_F(Encodings, InvalidBytesAreReplacedAndCountedOrRefused) {
  Input input(save("t", "\xff\xfex\0\0\xd8y\0z"s));
  EXPECT_EQ(text_of(input), "x\ufffdy\ufffd");
  EXPECT_EQ(decode("x\0\0\xd8y\0z"s, "UTF-16LE").invalid, 2U);
  EXPECT_EQ(error_of([] { text_of("t", {.strict = true}); }), "t: byte 4 is not valid UTF-16LE");
}

struct Decoding {
  std::string encoding;
  std::string bytes;
  std::string text;
};

void expect_decodings(const std::vector<Decoding>& cases) {
  for (const auto& [encoding, bytes, text] : cases) {
    for (const std::size_t step : {1, 99}) {
      const Trickle pipe(bytes, step);
      Input input(pipe.file(), {.encoding = encoding});
      EXPECT_EQ(text_of(input), text) << encoding << ", in steps of " << step;
    }
  }
}

TEST_F(Encodings, NamesMeanWhatTheyDoOnTheWeb) {
  expect_decodings({{"shift_jis", "\\~\x87\x40", "\\~①"},
                    {"x-sjis", "\x83\x65", "テ"},
                    {"Latin-1", "\x93\x80\x94\xe9", "“€”é"},
                    {"latin1//", "\x81\xe9", "\u0081é"},
                    {"utf-16", "a\0"s, "a"},
                    {"utf32", "a\0\0\0"s, "a"},
                    {"us-ascii", "\x92\xe9", "’é"},
                    {"iso-8859-9", "\x93\xfd", "“ı"},
                    {"tis-620", "\x85\xa1", "…ก"},
                    {"euc-kr", "\x8c\x63", "똠"},
                    {"ks_c_5601-1987", "\xb0\xa1", "가"},
                    {"gb2312", "\x81\x40\x94\x39\xfc\x36", "丂😀"},
                    {"big5", "\xa4\x40\x88\x57", "一Á"},
                    {"euc-jp", "\xa4\xa2\\", "あ\\"},
                    {"iso-2022-jp", "\x1b$B\x24\x22\x1b(Bx", "あx"}});
#ifndef _LIBICONV_VERSION  // GNU libiconv has only the narrower forms of these two.
  expect_decodings({{"euc-jp", "\xad\xa1", "①"}, {"iso-2022-jp", "\x1b(I\x31\x1b(Bx", "ｱx"}});
#endif
}

TEST_F(Encodings, EachBadByteOrUnitBecomesOneReplacementCharacter) {
  expect_decodings({{"CP1252", "gh\x81ij", "gh\ufffdij"},
                    {"shift_jis", "\x83\x65\x85x\x83\n", "テ\ufffdx\ufffd\n"},
                    {"gb18030", "x\x81\x35\n", "x\ufffd5\n"},
                    {"UTF-16LE", "\0\xdcx\0\0\xd8"s, "\ufffdx\ufffd"},
                    {"UTF-32BE", "\0\x11\0\0\0\0\0x\0"s, "\ufffdx\ufffd"}});
  EXPECT_NE(error_of([] { text_of(save("t", "x\xa2\xe8"), {.encoding = "CP949", .strict = true}); }),
            "no error");
}

TEST_F(Encodings, AFallbackDecodesEachLineThatIsNotUtf8) {
  const std::vector<std::pair<std::string, std::string>> lines = {
      {"plain\n", "plain\n"},         {"caf\xe9\n", "café\n"},
      {"café\r\n", "café\r\n"},       {"\n", "\n"},
      {"Ma\xdf\0"s, "Maß\0"s},        {"Maß\0"s, "Maß\0"s},
      {"é \xe9 x\n", "Ã© é x\n"},     {"größe \xe2\x82\r\n", "größe \xe2\x82\r\n"},
      {"größe \x82\n", "grÃ¶ÃŸe ‚\n"}};
  std::mt19937 random(1);
  for (int round = 0; round < 100; ++round) {
    std::string bytes;
    std::string text;
    for (std::size_t count = random() % 8; count > 0; --count) {
      const auto& [stored, decoded] = lines[random() % lines.size()];
      bytes += stored;
      text += decoded;
    }
    const Trickle pipe(bytes + "caf\xe9", 1 + random() % 9);
    Input input(pipe.file(), {.fallback_encoding = "latin1"});
    EXPECT_EQ(text_of(input), text + "café");
  }
}

TEST_F(Encodings, AFallbackTakesALineOfAnyLength) {
  std::string line = "x";
  while (line.size() < 5'000'000) line += "日本語";
  for (const std::string encoding : {"UTF-8", "SHIFT_JIS"}) {
    save("t", filtered("iconv -f UTF-8 -t " + encoding, line));
    EXPECT_TRUE(text_of("t", {.fallback_encoding = "shift_jis"}) == line) << encoding;
  }
}

TEST_F(Encodings, StrictReadingRefusesTextThatCouldNotBeWrittenBack) {
  // Both of these pairs of bytes are U+2252.
  EXPECT_EQ(text_of(save("t", "ab\x81\xe0"), {.encoding = "CP932", .strict = true}), "ab≒");
  EXPECT_EQ(text_of(save("t", "ab\x87\x90"), {.encoding = "CP932"}), "ab≒");
  EXPECT_EQ(error_of([] { text_of("t", {.encoding = "CP932", .strict = true}); }),
            "t: it has bytes that would not be written back the same in CP932");
  for (const std::string encoding : {"ISO-2022-JP", "UTF-7"}) {
    const Trickle pipe(filtered("iconv -f UTF-8 -t " + encoding, "a 日本 b 語"), 1);
    Input input(pipe.file(), {.encoding = encoding, .strict = true});
    EXPECT_EQ(text_of(input), "a 日本 b 語");
  }
}

TEST(EncodingNames, AnUnknownOneIsNamed) {
  EXPECT_EQ(error_of([] { check_encoding("klingon"); }),
            "unknown encoding 'klingon' (iconv -l lists the known ones)");
  EXPECT_EQ(error_of([] { check_encoding("windows-1252"); }), "no error");
}

TEST(Utf8, OnlyWellFormedTextPasses) {
  for (const char* good :
       {"", "plain text, long enough", "\u0080\u07ff\u0800\ud7ff\ue000\U00010000\U0010ffff"}) {
    EXPECT_TRUE(detail::is_utf8(good)) << good;
  }
  for (const char* bad : {"\x80", "\xc1\xbf", "\xe0\x9f\xbf", "\xed\xa0\x80", "\xf0\x8f\xbf\xbf",
                          "\xf4\x90\x80\x80", "eight by\xe2\x82"}) {
    EXPECT_FALSE(detail::is_utf8(bad)) << bad;
    EXPECT_FALSE(detail::is_ascii(bad)) << bad;
  }
}

}  // namespace
}  // namespace dowse::io
