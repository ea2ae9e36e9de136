#include "simd/lines.hpp"

#include "simd/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/lines.cpp"
#include <hwy/foreach_target.h>

#include "simd/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace dowse::simd::HWY_NAMESPACE {
namespace {

HWY_INLINE std::uint64_t mark_block(const Byte* at, Vector wanted) {
  std::uint64_t mask = 0;
  for (std::size_t i = 0; i < block; i += lanes) mask |= bits(tag, hn::Eq(load_vector(at + i), wanted)) << i;
  return mask;
}

HWY_INLINE std::uint64_t mark_part(const Byte* at, std::size_t size, Vector wanted) {
  if (size == 0) return 0;
#if DOWSE_AVX512
  return bits(tag, hn::Eq(load_lanes(low_bits(size), at), wanted)) & low_bits(size);
#else
  Byte padded[block] = {};
  std::memcpy(padded, at, size);
  return mark_block(padded, wanted) & low_bits(size);
#endif
}

std::size_t count_byte(std::string_view text, char byte) {
  const Byte* data = bytes_of(text);
  const Vector wanted = splat(static_cast<Byte>(byte));
  std::size_t at = text.size() < 4 * block ? 0 : -reinterpret_cast<std::uintptr_t>(data) % block;
  std::size_t count = hwy::PopCount(mark_part(data, at, wanted));
  HWY_UNROLL(4)
  for (; at + block <= text.size(); at += block) count += hwy::PopCount(mark_block(data + at, wanted));
  return count + hwy::PopCount(mark_part(data + at, text.size() - at, wanted));
}

void mark_byte(std::string_view text, char byte, std::uint64_t* masks) {
  const Byte* data = bytes_of(text);
  const Vector wanted = splat(static_cast<Byte>(byte));
  std::size_t at = 0;
  for (; at + block <= text.size(); at += block) *masks++ = mark_block(data + at, wanted);
  if (at < text.size()) *masks = mark_part(data + at, text.size() - at, wanted);
}

}  // namespace
}  // namespace dowse::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dowse::simd {
constinit decltype(count_byte) count_byte = DOWSE_VERSIONS(count_byte);
constinit decltype(mark_byte) mark_byte = DOWSE_VERSIONS(mark_byte);
}  // namespace dowse::simd
#endif
