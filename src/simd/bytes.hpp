// The plain types in which kernels take text and give results.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string_view>

namespace dowse::simd {

static_assert(std::endian::native == std::endian::little && sizeof(void*) == 8,
              "dowse needs a 64-bit, little-endian machine");

using Byte = std::uint8_t;

inline const Byte* bytes_of(std::string_view text) {
  return reinterpret_cast<const Byte*>(text.data());
}

/// An unaligned load.
template <class Word>
Word load(const void* at) {
  Word word;
  std::memcpy(&word, at, sizeof word);
  return word;
}

/// Hides where a word came from, so that the compiler turns neither a loop of loads into gather instructions,
/// nor a selection into a branch.
template <class Word>
[[gnu::always_inline]] inline Word in_register(Word word) {
  asm("" : "+r"(word));
  return word;
}

/// Prefetches the text that lies `distance` ahead. That may be past the text's end, since a prefetch never
/// faults. The CPU's own prefetcher falls behind whenever a kernel pauses for its candidates.
[[gnu::always_inline]] inline void fetch_ahead(const Byte* at, std::size_t distance = 4096) {
  const std::uintptr_t address = reinterpret_cast<std::uintptr_t>(at) + distance;
  __builtin_prefetch(reinterpret_cast<const void*>(address));  // NOLINT(performance-no-int-to-ptr)
}

/// Kernels report on blocks of 64 positions, with one bit for each, whatever the width of their vectors.
inline constexpr std::size_t block = 64;

/// Marks position `base + i` for each bit `i` of `mask`.
struct Hit {
  std::size_t base;
  std::uint64_t mask;
};

/// The positions [begin, end).
struct Range {
  std::size_t begin;
  std::size_t end;
};

/// A set of bytes that byte shuffles can look up.
struct alignas(16) ByteSet {
  /// Bit `h % 8` of entry `h / 8 * 16 + l` stands for the byte `16 * h + l`.
  std::array<Byte, 32> entries{};

  static ByteSet of(const std::array<bool, 256>& members) {
    ByteSet set;
    for (std::size_t byte = 0; byte < members.size(); ++byte) {
      if (members[byte]) set.add(static_cast<Byte>(byte));
    }
    return set;
  }

  constexpr void add(Byte byte) {
    entries[byte / 128 * 16 + byte % 16] |= static_cast<Byte>(1 << byte / 16 % 8);
  }
  [[nodiscard]] constexpr bool has(Byte byte) const {
    return (entries[byte / 128 * 16 + byte % 16] >> byte / 16 % 8 & 1) != 0;
  }
};

/// Some characters beyond ASCII, known by their first two bytes. Bit `i` of entry `lead - 0xC0` is set if one
/// of them begins with `lead` and a second byte whose bits 3 to 5 are `i`.
struct alignas(16) LeadSet {
  std::array<Byte, 64> by_lead;
};

/// The lowest `count` bits, for a `count` of 1 to 64.
constexpr std::uint64_t low_bits(std::size_t count) {
  return ~std::uint64_t{0} >> (block - count);
}

/// How far a kernel that may stop early got, and how many results it wrote on the way.
struct Progress {
  std::size_t reached;
  std::size_t count;
};

}  // namespace dowse::simd
