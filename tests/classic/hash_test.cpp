#include <set>

#include "classic/support.hpp"

namespace dowse::classic::test {
namespace {

constexpr std::uint64_t largest = ~std::uint64_t{0};
constexpr std::array<std::uint64_t, 8> moduli{
    2, 3, 997, 1ULL << 32, detail::mersenne_61, (1ULL << 63) + 1, largest - 58, largest};

TEST(Hash, ProductsAreExactAtTheEdges) {
  for (const std::uint64_t q : moduli) {
    const std::array<std::uint64_t, 5> operands{0, 1, q / 2, q - 2, q - 1};
    for (const std::uint64_t a : operands) {
      for (const std::uint64_t b : operands) {
        const auto expected = static_cast<std::uint64_t>(static_cast<__uint128_t>(a) * b % q);
        EXPECT_EQ(detail::multiply_mod(a, b, q), expected);
        EXPECT_EQ(detail::multiply_mod_by_doubling(a, b, q), expected);
      }
    }
  }
}

TEST(Hash, RollsWithoutOverflowForAnyModulusAndRadix) {
  std::mt19937 random(3);
  const std::string text = random_string(random, "\x01\xfe\xff", 200);
  const std::string pattern = text.substr(90, 11);
  for (const std::uint64_t q : moduli) {
    for (const std::uint64_t radix : {std::uint64_t{0}, std::uint64_t{256}, q - 1, q / 3, largest}) {
      std::vector<std::uint64_t> expected;
      for (std::size_t at = 0; at + pattern.size() <= text.size(); ++at) {
        __uint128_t hash = 0;
        for (const char letter : text.substr(at, pattern.size()))
          hash = (hash * radix + detail::to_byte(letter)) % q;
        expected.push_back(static_cast<std::uint64_t>(hash));
      }
      const Outcome run = run_all(RabinKarp(pattern, {.radix = radix, .modulus = q}), text);
      EXPECT_EQ(run.hashes, expected) << radix << " modulo " << q;
      EXPECT_EQ(run.matches, occurrences(text, pattern));
    }
  }
}

TEST(Hash, DefaultsToA61BitPrimeAndARandomRadix) {
  std::set<std::uint64_t> radixes;
  for (int i = 0; i < 8; ++i) radixes.insert(RabinKarp("a").hash().radix());
  EXPECT_EQ(radixes.size(), 8U);
  EXPECT_EQ(RollingHash().modulus(), 2305843009213693951U);
  EXPECT_EQ(RollingHash({.modulus = 2}).radix(), 1U);
}

TEST(Hash, RefusesAModulusUnderTwo) {
  EXPECT_THROW(RabinKarp("a", {.modulus = 1}), std::invalid_argument);
  EXPECT_THROW(RabinKarpSet({"a"}, {.modulus = 0}), std::invalid_argument);
}

TEST(Hash, LettersOutsideTheAlphabetShareADigitAndAreStillToldApart) {
  const RabinKarp searcher("ax", {.alphabet = "ab"});
  EXPECT_EQ(searcher.hash().digit('b'), 1U);
  EXPECT_EQ(searcher.hash().digit('x'), 2U);
  EXPECT_EQ(searcher.find_all("ayaxab"), Offsets{2});
}

}  // namespace
}  // namespace dowse::classic::test
