// Each q-gram of the pattern hashes to a word of a table. The word has one bit set for each q-gram that
// directly precedes such a q-gram in the pattern. A window is read backwards, q-gram by q-gram, for as long
// as each is linked to the one before; at a missing link, the window moves just past that q-gram's start.
#include "hash_chain.hpp"

#include <array>
#include <cstdint>
#include <cstring>

namespace dowse::bench {
namespace {

constexpr unsigned index_bits = 12;
using Links = std::uint32_t;

// The hash of the q-gram that ends before `end`.
template <std::size_t Q>
std::uint32_t hash(const char* end) {
  // The paper shifts and adds byte by byte. One or two loads and a multiplication are faster, and mix better.
  constexpr std::size_t half = Q == 3 ? 2 : 4;
  std::uint64_t bytes = 0;
  if constexpr (Q == 4 || Q == 8) {
    std::memcpy(&bytes, end - Q, Q);
  } else {
    std::uint32_t low = 0;
    std::uint32_t high = 0;
    std::memcpy(&low, end - Q, half);
    std::memcpy(&high, end - half, half);
    bytes = low | std::uint64_t{high} << 8 * (Q - half);
  }
  return static_cast<std::uint32_t>(bytes * 0x9E3779B97F4A7C15 >> (64 - index_bits));
}

Links link_to(std::uint32_t hashed) {
  return Links{1} << hashed % 32;
}

}  // namespace

template <std::size_t Q>
std::size_t hash_chain_count(std::string_view text, std::string_view pattern) {
  const std::size_t m = pattern.size();
  std::array<Links, 1 << index_bits> table{};
  for (std::size_t end = 2 * Q; end <= m; ++end)
    table[hash<Q>(pattern.data() + end)] |= link_to(hash<Q>(pattern.data() + end - Q));
  // Nothing precedes the first q-grams, but their words must not be empty.
  for (std::size_t end = Q; end < 2 * Q; ++end) {
    const std::uint32_t first = hash<Q>(pattern.data() + end);
    if (table[first] == 0) table[first] = link_to(~first);
  }
  const std::uint32_t chain_end = hash<Q>(pattern.data() + Q + m % Q);

  std::size_t count = 0;
  const std::size_t shift = m - Q + 1;
  for (std::size_t end = m; end <= text.size(); end += shift) {
    std::uint32_t hashed = hash<Q>(text.data() + end);
    Links links = table[hashed];
    if (links == 0) [[likely]]
      continue;
    const std::size_t begin = end - m;
    bool linked = true;
    while (linked && end >= begin + 2 * Q) {
      end -= Q;
      hashed = hash<Q>(text.data() + end);
      linked = (links & link_to(hashed)) != 0;
      links = table[hashed];
    }
    if (!linked) continue;
    const bool found = hashed == chain_end && std::memcmp(text.data() + begin, pattern.data(), m) == 0;
    count += found ? 1 : 0;
    end = begin + (found ? m : 1) + m - shift;
  }
  return count;
}

template std::size_t hash_chain_count<3>(std::string_view, std::string_view);
template std::size_t hash_chain_count<4>(std::string_view, std::string_view);
template std::size_t hash_chain_count<6>(std::string_view, std::string_view);
template std::size_t hash_chain_count<8>(std::string_view, std::string_view);

}  // namespace dowse::bench
