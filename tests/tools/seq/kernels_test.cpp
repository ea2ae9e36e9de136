// The program's own kernels against plain loops. They need nothing but the library, so they also run on NEON.
#include <algorithm>
#include <string>
#include <vector>

#include "tools/seq/random_letters.hpp"
#include "tools/seq/sequence_kernels.hpp"

namespace dowse::seq {
namespace {

DOWSE_ON_EVERY_ISA(SeqKernels);

TEST_P(SeqKernels, UnwrappingCopiesLettersUpToTheFirstOtherByte) {
  RandomLetters random;
  for (std::size_t size = 0; size < 400; ++size) {
    std::string text = random.of("AZazCGT\n\n\r", size);
    const std::size_t stop = random.below(size + 1);
    if (stop < size) text[stop] = random.of("@[`{ -\xc1", 1)[0];
    std::string expected = text.substr(0, stop);
    std::erase_if(expected, simd::is_line_end);
    std::string copy(size, 0);
    const auto [read, written] = simd::unwrap_letters(text, copy.data());
    EXPECT_EQ(read, stop);
    EXPECT_EQ(copy.substr(0, written), expected);
  }
}

TEST_P(SeqKernels, TheFirstLowByteIsFound) {
  RandomLetters random;
  for (std::size_t size = 0; size < 200; ++size) {
    std::string text = random.of("!A\xff", size);
    const std::size_t first = random.below(size + 1);
    if (first < size) text[first] = random.of(" \t", 1)[0];
    EXPECT_EQ(simd::find_at_most(text, ' '), first);
  }
}

TEST_P(SeqKernels, BasesArePackedFourToAByte) {
  RandomLetters random;
  for (std::size_t size = 0; size < 200; ++size) {
    const std::string letters = random.of("ACTGactg", size);
    std::vector<simd::Byte> expected((size + 3) / 4);
    for (std::size_t i = 0; i < size; ++i)
      expected[i / 4] |=
          static_cast<simd::Byte>(std::string_view("ACTGactg").find(letters[i]) % 4 << 2 * (i % 4));
    std::vector<simd::Byte> packed(expected.size(), 0xFF);
    simd::pack_letters(letters, packed.data());
    EXPECT_EQ(packed, expected);
  }
}

TEST_P(SeqKernels, LowSumsAreThoseOfAPlainCount) {
  RandomLetters random;
  for (const std::uint32_t max_sum : {0U, 1U, 2U, 3U, 5U, 8U, 20U}) {
    const std::size_t positions = 1 + random.below(3000);
    std::vector<std::uint32_t> terms(3 + 2 * max_sum);
    for (std::uint32_t& term : terms) term = static_cast<std::uint32_t>(random.below(500));
    std::vector<std::uint64_t> bitmap((positions + 500) / 64 + 1 + simd::bitmap_slack);
    for (std::uint64_t& word : bitmap) word = random.below(1ULL << 32) << 32 | random.below(1ULL << 32);
    std::vector<std::size_t> expected;
    for (std::size_t at = 0; at < positions; ++at) {
      const auto is_set = [&](std::uint32_t term) {
        return (bitmap[(at + term) / 64] >> (at + term) % 64 & 1) != 0;
      };
      if (std::count_if(terms.begin(), terms.end(), is_set) <= max_sum) expected.push_back(at);
    }
    std::vector<simd::Hit> blocks(positions / simd::block + 1);
    blocks.resize(simd::find_low_sums(bitmap.data(), terms, max_sum, positions, blocks.data()));
    std::vector<std::size_t> actual;
    for (const auto& [base, mask] : blocks) {
      for (std::size_t bit = 0; bit < simd::block; ++bit) {
        if ((mask >> bit & 1) != 0) actual.push_back(base + bit);
      }
    }
    EXPECT_EQ(actual, expected) << max_sum;
  }
}

}  // namespace
}  // namespace dowse::seq
