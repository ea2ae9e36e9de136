#include "simd/caseless.hpp"

#include "simd/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/caseless.cpp"
#include <hwy/foreach_target.h>

#include "simd/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace dowse::simd::HWY_NAMESPACE {
namespace {

// Text is asked for this many bytes ahead, which covers the L3 cache's delay.
constexpr std::size_t caseless_fetch_distance = 1024;

HWY_INLINE Vector with_case_bit(Vector bytes) {
  return hn::Or(bytes, splat(Caseless::case_bit));
}

// The first occurrence that lies wholly in the block from `at` on, or `npos`.
HWY_INLINE std::size_t find_in_block(const Caseless& string, std::string_view text, std::size_t at) {
  const Byte* const from = bytes_of(text) + at;
  const std::size_t size = HWY_MIN(text.size() - at, block);
  std::array<std::uint64_t, 3> equal{};
  for_block(from, size, [&](Vector bytes, std::size_t offset) HWY_ATTR {
    for (std::size_t i = 0; i < equal.size(); ++i)
      equal[i] |= bits(tag, hn::Eq(with_case_bit(bytes), splat(string.bytes[string.probes[i]]))) << offset;
  });
  std::uint64_t passing = low_bits(size - string.size + 1);
  for (std::size_t i = 0; i < equal.size(); ++i) passing &= equal[i] >> string.probes[i];
  for (; passing != 0; passing &= passing - 1) {
    const std::size_t offset = hwy::Num0BitsBelowLS1Bit_Nonzero64(passing);
    unsigned differences = 0;
    for (std::size_t i = 0; i < string.size; ++i)
      differences |= static_cast<unsigned>((from[offset + i] | Caseless::case_bit) ^ string.bytes[i]);
    if (differences == 0) return at + offset;
  }
  return std::string_view::npos;
}

// Passes over positions at which the probes disagree. It stops near the first where they agree, or the end.
HWY_INLINE std::size_t skip(const Caseless& string, std::string_view text, std::size_t at) {
  const auto probe = [&](std::size_t index, std::size_t position) HWY_ATTR {
    return with_case_bit(load_vector(bytes_of(text) + position + string.probes[index]));
  };
  const Vector first = splat(string.bytes[string.probes[0]]);
  const Vector second = splat(string.bytes[string.probes[1]]);
  const Vector third = splat(string.bytes[string.probes[2]]);
  for (; at + block + string.size <= text.size(); at += block) {
    fetch_ahead(bytes_of(text) + at, caseless_fetch_distance);
    Vector least = splat(0xFF);
    for (std::size_t i = at; i < at + block; i += lanes) {
      const Vector differences = or_difference(hn::Xor(probe(0, i), first), probe(1, i), second);
      least = hn::Min(least, or_difference(differences, probe(2, i), third));
    }
    if (any_zero(least)) break;
  }
  return at;
}

std::size_t find_caseless(const Caseless& string, std::string_view text) {
  for (std::size_t at = 0; at + string.size <= text.size(); at += block - string.size + 1) {
    at = skip(string, text, at);
    if (const std::size_t found = find_in_block(string, text, at); found != std::string_view::npos)
      return found;
  }
  return std::string_view::npos;
}

}  // namespace
}  // namespace dowse::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dowse::simd {
constinit decltype(find_caseless) find_caseless = DOWSE_VERSIONS(find_caseless);
}  // namespace dowse::simd
#endif
