#include "simd/fold.hpp"

#include <algorithm>

#include "simd/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/fold.cpp"
#include <hwy/foreach_target.h>

#include "simd/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace dowse::simd::HWY_NAMESPACE {
namespace {

using Mask = hn::Mask<Tag>;

HWY_INLINE Mask is(Vector bytes, Byte value) {
  return hn::Eq(bytes, splat(value));
}

HWY_INLINE Mask within(Vector bytes, Byte low, Byte high) {
  // Moves the range to the bottom of the signed bytes, where every instruction set has a comparison.
  constexpr hn::RebindToSigned<Tag> signed_tag;
  const auto moved = hn::BitCast(signed_tag, hn::Add(bytes, splat(static_cast<Byte>(0x80 - low))));
  return hn::RebindMask(tag, hn::Lt(moved, hn::Set(signed_tag, static_cast<std::int8_t>(high - low - 127))));
}

HWY_INLINE Vector add_if(Mask mask, Vector bytes, int amount) {
  return hn::Add(bytes, hn::IfThenElseZero(mask, splat(static_cast<Byte>(amount))));
}

HWY_INLINE Vector lower_ascii(Vector bytes) {
  return add_if(within(bytes, 'A', 'Z'), bytes, 0x20);
}

void fold_ascii(std::string_view text, char* out_chars) {
  auto* out = reinterpret_cast<Byte*>(out_chars);
  std::size_t at = 0;
  HWY_UNROLL(4)
  for (; at + lanes <= text.size(); at += lanes) {
    hn::StoreU(lower_ascii(load_vector(bytes_of(text) + at)), tag, out + at);
  }
  if (at == text.size()) return;
  Byte padded[lanes] = {};
  std::memcpy(padded, text.data() + at, text.size() - at);
  hn::StoreU(lower_ascii(load_vector(padded)), tag, out + at);
}

// Capitals whose small letter has the next lead byte: Greek from U+03A0, Cyrillic from U+0420 and U+0400.
HWY_INLINE Mask wraps_down(Vector lead, Vector second) {
  const Mask greek = hn::AndNot(is(second, 0xA2), hn::And(is(lead, 0xCE), within(second, 0xA0, 0xAB)));
  return hn::Or(greek, hn::And(is(lead, 0xD0), within(second, 0xA0, 0xAF)));
}

HWY_INLINE Mask wraps_up(Vector lead, Vector second) {
  return hn::And(is(lead, 0xD0), within(second, 0x80, 0x8F));
}

// Capitals whose small letter is 0x20 further on under the same lead byte.
HWY_INLINE Mask stays(Vector lead, Vector second) {
  const Mask latin = hn::AndNot(is(second, 0x97), hn::And(is(lead, 0xC3), within(second, 0x80, 0x9E)));
  const Mask greek = hn::And(is(lead, 0xCE), within(second, 0x91, 0x9F));
  return hn::Or(hn::Or(latin, greek), hn::And(is(lead, 0xD0), within(second, 0x90, 0x9F)));
}

HWY_INLINE Vector fold_vector(Vector before, Vector bytes, Vector after) {
  Vector folded = add_if(hn::Or(within(bytes, 'A', 'Z'), stays(before, bytes)), bytes, 0x20);
  folded = add_if(wraps_down(before, bytes), folded, -0x20);
  folded = add_if(wraps_up(before, bytes), folded, 0x10);
  const Mask final_sigma = hn::And(is(before, 0xCF), is(bytes, 0x82));
  return add_if(hn::Or(final_sigma, hn::Or(wraps_down(bytes, after), wraps_up(bytes, after))), folded, 1);
}

HWY_INLINE std::uint64_t mark_others(const OtherCased& others, Vector lead, Vector second, Vector third) {
  alignas(16) static constexpr Byte bit_of[16] = {1, 2, 4, 8, 16, 32, 64, 128};
  Vector eighths = hn::Zero(tag);
  for (std::size_t row = 0; row < 4; ++row) {
    eighths = hn::IfThenElse(is(high_nibbles(lead), static_cast<Byte>(0xC + row)),
                             NibbleTable(others.by_lead.data() + 16 * row)[low_nibbles(lead)], eighths);
  }
  const Vector eighth = NibbleTable(bit_of)[hn::And(hn::ShiftRight<3>(second), splat(7))];
  // Dashes, quotes and full-width punctuation are common, and share their eighth with cased letters.
  const Mask punctuation =
      hn::Or(hn::And(is(lead, 0xE2), is(second, 0x80)), hn::And(is(lead, 0xEF), within(third, 0x80, 0xA0)));
  return nonzero_bits(hn::IfThenZeroElse(punctuation, hn::And(eighths, eighth)));
}

// Reads from one byte before the block to two bytes after it.
HWY_INLINE std::uint64_t fold_block(const Byte* text, Byte* out, const OtherCased& others) {
  std::uint64_t mask = 0;
  for (std::size_t i = 0; i < block; i += lanes) {
    const Vector bytes = load_vector(text + i);
    if (hn::AllFalse(tag, hn::TestBit(bytes, splat(0x80)))) {
      hn::StoreU(lower_ascii(bytes), tag, out + i);
    } else {
      const Vector after = load_vector(text + i + 1);
      hn::StoreU(fold_vector(load_vector(text + i - 1), bytes, after), tag, out + i);
      mask |= mark_others(others, bytes, after, load_vector(text + i + 2)) << i;
    }
  }
  return mask;
}

std::size_t fold_utf8(std::string_view text, char* out, const OtherCased& shared_others, Hit* hits) {
  const OtherCased others = shared_others;  // a copy cannot alias the output
  std::size_t count = 0;
  Byte padded[1 + block + 2];
  for (std::size_t at = 0; at < text.size(); at += block) {
    const Byte* source = bytes_of(text) + at;
    if (HWY_UNLIKELY(at == 0 || at + block + 2 > text.size())) {
      std::memset(padded, 0, sizeof padded);
      if (at > 0) padded[0] = source[-1];
      std::memcpy(padded + 1, source, std::min(block + 2, text.size() - at));
      source = padded + 1;
    }
    if (const std::uint64_t mask = fold_block(source, reinterpret_cast<Byte*>(out) + at, others)) {
      hits[count++] = {at, mask};
    }
  }
  return count;
}

}  // namespace
}  // namespace dowse::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dowse::simd {
constinit decltype(fold_ascii) fold_ascii = DOWSE_VERSIONS(fold_ascii);
constinit decltype(fold_utf8) fold_utf8 = DOWSE_VERSIONS(fold_utf8);
}  // namespace dowse::simd
#endif
