// The Unicode tables, the UTF-8 rules, and the folding kernels on every code point.
#include <algorithm>
#include <random>

#include "engine/every_isa.hpp"
#include "simd/lines.hpp"
#include "text/fold.hpp"
#include "text/utf8.hpp"

namespace dowse::test {
namespace {

using detail::is_word_character;
using detail::simple_fold;

std::string utf8(char32_t code) {
  std::string bytes(detail::utf8_size(code), '\0');
  detail::encode_utf8(code, bytes.data());
  return bytes;
}

TEST(Unicode, FoldsAsTheStandardsSimpleMappingsDo) {
  const std::u32string capitals = U"AÀĀΣςЁѠԱẞᾈ\u212A\u2126ſµǅⒶＡ𐐀ꭰ";
  const std::u32string small = U"aàāσσёѡաßᾀkωsμǆⓐａ𐐨Ꭰ";
  for (std::size_t i = 0; i < capitals.size(); ++i) EXPECT_EQ(simple_fold(capitals[i]), small[i]) << i;
  for (const char32_t code : std::u32string(U"ßİıﬁŉ×中")) EXPECT_EQ(simple_fold(code), code);
}

TEST(Unicode, TablesAreOfVersion17WhateverTheSystemHas) {
  EXPECT_EQ(simple_fold(0x1FD3), 0x390U);     // 15.1
  EXPECT_EQ(simple_fold(0xFB05), 0xFB06U);    // 15.1
  EXPECT_EQ(simple_fold(0x10D50), 0x10D70U);  // Garay, 16.0
  EXPECT_EQ(simple_fold(0x16EA0), 0x16EBBU);  // Beria Erfe, 17.0
  EXPECT_TRUE(is_word_character(0x323B0));    // CJK extension J, 17.0
}

// The engines test words on folded text, and size their windows by `max_shrinkage`.
TEST(Unicode, FoldingIsFinalKeepsWordsAndShrinksAtMostThreefold) {
  for (char32_t code = 0; code < 0x110000; ++code) {
    const char32_t folded = simple_fold(code);
    if (folded == code) continue;
    ASSERT_EQ(simple_fold(folded), folded);
    ASSERT_EQ(is_word_character(folded), is_word_character(code));
    ASSERT_LE(detail::utf8_size(code),
              detail::FoldRule{Case::unicode}.max_shrinkage() * detail::utf8_size(folded));
  }
}

TEST(Unicode, WordsAreLettersMarksDigitsAndConnectors) {
  for (const char32_t code : std::u32string(U"aZ9_ïж中٣Ⅻ\u0301‿𠀀")) EXPECT_TRUE(is_word_character(code));
  for (const char32_t code : std::u32string(U" -'«—€²😀\u00A0\U0010FFFF"))
    EXPECT_FALSE(is_word_character(code));
}

TEST(Unicode, OnlyWellFormedSequencesDecode) {
  for (int first_two = 0; first_two < 1 << 16; ++first_two) {
    for (const char* rest : {"", "\x80", "\xBF\xBF", "\x80z", "\xC0\x80"}) {
      const std::string bytes =
          std::string{static_cast<char>(first_two >> 8), static_cast<char>(first_two)} + rest;
      const oracle::Unit unit = oracle::unit_at(bytes, 0);
      const detail::Character character = detail::decode_utf8(bytes, 0);
      ASSERT_EQ(character.size, unit.code >= oracle::stray_byte ? 0 : unit.size) << first_two;
      ASSERT_TRUE(character.size == 0 || character.code == unit.code) << first_two;
    }
  }
}

DOWSE_ON_EVERY_ISA(Kernels);

TEST_P(Kernels, FoldEveryCodePointAsTheTableDoes) {
  std::string text;
  std::string expected;
  std::vector<std::pair<std::size_t, std::size_t>> ends;
  for (char32_t code = 0; code < 0x20000; ++code) {
    if (code >= 0xD800 && code <= 0xDFFF) continue;
    // The stray byte moves the characters across the vectors' boundaries.
    const std::string stray = code % 7 == 0 ? "\xD0" : "";
    text += stray + utf8(code);
    expected += stray + utf8(simple_fold(code));
    ends.emplace_back(text.size(), expected.size());
  }
  detail::FoldedText folded;
  folded.assign(text, {Case::unicode});
  ASSERT_TRUE(folded.text() == expected);
  for (const auto& [original, changed] : ends) {
    ASSERT_EQ(folded.to_folded(original), changed);
    Match edges{changed, changed, 0};
    folded.to_original({&edges, 1});
    ASSERT_EQ(edges, (Match{original, original, 0}));
  }
}

TEST_P(Kernels, CountAndMarkAByteInTextsOfEverySize) {
  GuardedText space(1024);
  std::string whole;
  for (std::size_t size = 0; size < 600; ++size) {
    const std::string_view text = space.place(whole, size % 2 == 0);
    EXPECT_EQ(simd::count_byte(text, '\0'), std::count(text.begin(), text.end(), '\0'));
    std::vector<std::uint64_t> masks((size + 63) / 64);
    std::vector<std::uint64_t> expected = masks;
    for (std::size_t i = 0; i < size; ++i) expected[i / 64] |= std::uint64_t{text[i] == '\0'} << i % 64;
    simd::mark_byte(text, '\0', masks.data());
    EXPECT_EQ(masks, expected);
    whole += static_cast<char>(size * size % 5);
  }
}

TEST_P(Kernels, CountCharactersInTextsOfEverySize) {
  GuardedText space(1024);
  std::string whole;
  for (std::size_t size = 0, expected = 0; size < 600; ++size) {
    EXPECT_EQ(simd::count_characters(space.place(whole, size % 2 == 0)), expected);
    whole += static_cast<char>(size * 37);  // every value in turn
    expected += !detail::is_continuation(whole.back());
  }
}

DOWSE_ON_EVERY_ISA(Utf8Prefixes);

TEST_P(Utf8Prefixes, AgreeWithALoopOverCharacters) {
  const std::vector<std::string> valid = {
      "a",      std::string(200, ' '), "\u0080",    "\u07ff", "\u0800", "\ud7ff", "\ue000",
      "\uffff", "\U00010000",          "\U0010ffff"};
  const std::string edges =
      "\x7f\x80\x8f\x90\x9f\xa0\xbf\xc0\xc1\xc2\xdf\xe0\xe1\xed\xef\xf0\xf1\xf4\xf5\xff";
  std::mt19937 random(1);
  for (std::size_t round = 0; round < 20'000 / thinning; ++round) {
    std::string text(random() % 2 == 0 ? 0 : random() % 700, 'a');
    const std::size_t spaces = random() % 2 == 0 ? 1 : 2;
    for (const std::size_t size = 400 + random() % 800; text.size() < size;)
      text += valid[random() % 30 == 0 ? 0 : spaces + random() % (valid.size() - spaces)];
    for (std::size_t count = random() % 3, at = random() % (text.size() - 1); count > 0; --count)
      text[at++] = edges[random() % edges.size()];
    text.resize(text.size() - random() % 3);

    std::size_t end = 0;
    while (end < text.size() && detail::decode_utf8(text, end).size > 0)
      end += detail::decode_utf8(text, end).size;
    ASSERT_EQ(detail::utf8_prefix(text), end) << round;
    const auto non_ascii = std::ranges::find_if(text, [](char c) { return (c & 0x80) != 0; });
    ASSERT_EQ(detail::ascii_prefix(text), static_cast<std::size_t>(non_ascii - text.begin())) << round;
  }
}

}  // namespace
}  // namespace dowse::test
