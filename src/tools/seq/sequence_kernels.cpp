// The kernels of sequence_kernels.hpp. Highway compiles this file once for each instruction set.
#include "tools/seq/sequence_kernels.hpp"

#include <algorithm>

#include "simd/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "tools/seq/sequence_kernels.cpp"
#include <hwy/foreach_target.h>

#include "simd/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace dowse::simd::HWY_NAMESPACE {
namespace {

HWY_INLINE std::uint64_t at_most_bits(Vector vector, Byte bound) {
  return zero_bits(hn::SaturatedSub(vector, splat(bound)));
}

// Copies the block at `from` without the bytes in `dropped`. Two blocks may be read and written.
HWY_INLINE void copy_without(const Byte* from, std::uint64_t dropped, Byte* to) {
#if DOWSE_VBMI
  hn::StoreU(Vector{_mm512_maskz_compress_epi8(~dropped, load_vector(from).raw)}, tag, to);
#else
  for (std::size_t at = 0;; --to, dropped &= dropped - 1) {
    for (std::size_t i = at; i < at + block; i += lanes) hn::StoreU(load_vector(from + i), tag, to + i);
    if (dropped == 0) return;
    at = std::countr_zero(dropped) + 1;
  }
#endif
}

Progress unwrap_letters(std::string_view text, char* out) {
  const Byte* data = bytes_of(text);
  std::size_t at = 0;
  std::size_t count = 0;
  for (; lanes > 1 && at + 2 * block <= text.size(); at += block) {
    std::uint64_t letters = 0;
    std::uint64_t ends = 0;
    for (std::size_t i = 0; i < block; i += lanes) {
      const Vector bytes = load_vector(data + at + i);
      letters |= at_most_bits(hn::Sub(hn::Or(bytes, splat(0x20)), splat('a')), 25) << i;
      ends |= bits(tag, hn::Or(hn::Eq(bytes, splat('\n')), hn::Eq(bytes, splat('\r')))) << i;
    }
    copy_without(data + at, ends, reinterpret_cast<Byte*>(out + count));
    if (const std::uint64_t others = ~(letters | ends)) {
      return {at + std::countr_zero(others), count + hwy::PopCount(letters & (others ^ (others - 1)))};
    }
    count += hwy::PopCount(letters);
  }
  for (; at < text.size(); ++at) {
    if (is_letter(text[at])) {
      out[count++] = text[at];
    } else if (!is_line_end(text[at])) {
      break;
    }
  }
  return {at, count};
}

std::size_t find_at_most(std::string_view text, Byte bound) {
  const Byte* data = bytes_of(text);
  std::size_t at = 0;
  for (; lanes > 1 && at + lanes <= text.size(); at += lanes) {
    if (const std::uint64_t found = at_most_bits(load_vector(data + at), bound)) {
      return at + std::countr_zero(found);
    }
  }
  while (at < text.size() && data[at] > bound) ++at;
  return at;
}

void pack_letters(std::string_view letters, Byte* out) {
  const Byte* data = bytes_of(letters);
  std::size_t at = 0;
#if HWY_TARGET != HWY_SCALAR
  // One multiplication moves the four pairs of bits of each 32-bit lane into its top byte.
  const hn::ScalableTag<std::uint32_t> lanes32;
  const hn::Rebind<Byte, decltype(lanes32)> lanes8;
  for (; at + lanes <= letters.size(); at += lanes) {
    const auto pairs = hn::And(hn::ShiftRight<1>(hn::BitCast(lanes32, load_vector(data + at))),
                               hn::Set(lanes32, 0x03030303));
    const auto packed = hn::ShiftRight<24>(hn::Mul(pairs, hn::Set(lanes32, 0x01041040)));
    hn::StoreU(hn::U8FromU32(packed), lanes8, out + at / 4);
  }
#endif
  for (; at < letters.size(); ++at) {
    if (at % 4 == 0) out[at / 4] = 0;
    out[at / 4] |= static_cast<Byte>((data[at] >> 1 & 3) << 2 * (at % 4));
  }
}

using WordTag = hn::ScalableTag<std::uint64_t>;
using Words = hn::Vec<WordTag>;
constexpr WordTag word_tag;
constexpr std::size_t word_lanes = HWY_LANES(std::uint64_t);

HWY_INLINE Words load_words(const Byte* at) {
#if HWY_TARGET == HWY_SCALAR
  return hn::Set(word_tag, load<std::uint64_t>(at));
#else
  return hn::BitCast(word_tag, load_vector(at));
#endif
}

// A counter for each bit of a vector. The counters are bit-sliced: one vector holds binary digit 0 of every
// counter, the next holds digit 1, and so on. Adding a bitmap is then a ripple-carry addition, with one XOR
// and one AND for each digit. Each counter starts at the value from which it overflows just past `max_sum`.
template <unsigned max_digits>
class Counters {
 public:
  HWY_INLINE Counters(std::uint32_t max_sum, unsigned digits) : overflowed_(hn::Zero(word_tag)) {
    for (unsigned d = 0; d < digits; ++d) digits_[d] = hn::Set(word_tag, std::uint64_t{max_sum >> d & 1} - 1);
  }

  // Adds the bits that begin `shift` bits into the byte `at`.
  HWY_INLINE void add(const Byte* at, int shift, unsigned digits) {
    Words carry =
        hn::Or(hn::ShiftRightSame(load_words(at), shift), hn::ShiftLeftSame(load_words(at + 1), 8 - shift));
    for (unsigned d = 0; d < digits; ++d) {
      const Words digit = digits_[d];
      digits_[d] = hn::Xor(digit, carry);
      carry = hn::And(digit, carry);
    }
    overflowed_ = hn::Or(overflowed_, carry);
  }

  [[nodiscard]] HWY_INLINE Words low() const { return hn::Not(overflowed_); }

 private:
  Words digits_[max_digits + 1];
  Words overflowed_;
};

// Counters of few digits stay in registers. With `any_digits`, the number of digits follows from `max_sum`.
constexpr unsigned any_digits = 32;

template <unsigned max_digits>
std::size_t find_with(const Byte* bitmap, std::span<const std::uint32_t> terms, std::uint32_t max_sum,
                      std::size_t positions, Hit* hits) {
  // Checking more often whether to give up costs more in mispredicted branches than it saves.
  constexpr std::size_t terms_between_checks = 8;
  const unsigned digits = max_digits == any_digits ? std::bit_width(max_sum) : max_digits;
  std::size_t count = 0;
  for (std::size_t base = 0; base < positions; base += 2 * word_lanes * block) {
    Counters<max_digits> first(max_sum, digits);
    Counters<max_digits> second(max_sum, digits);
    bool any_low = true;
    for (std::size_t i = 0; any_low && i < terms.size();) {
      for (const std::size_t end = std::min(terms.size(), i + terms_between_checks); i < end; ++i) {
        const Byte* at = bitmap + base / 8 + terms[i] / 8;
        const int shift = static_cast<int>(terms[i] % 8);
        first.add(at, shift, digits);
        second.add(at + 8 * word_lanes, shift, digits);
      }
      any_low = !hn::AllTrue(word_tag, hn::Eq(hn::Or(first.low(), second.low()), hn::Zero(word_tag)));
    }
    if (!any_low) continue;
    std::uint64_t masks[2 * word_lanes];
    hn::StoreU(first.low(), word_tag, masks);
    hn::StoreU(second.low(), word_tag, masks + word_lanes);
    for (std::size_t i = 0, at = base; i < 2 * word_lanes && at < positions; ++i, at += block) {
      hits[count] = {at, masks[i] & low_bits(std::min(block, positions - at))};
      count += hits[count].mask != 0 ? 1 : 0;
    }
  }
  return count;
}

std::size_t find_low_sums(const std::uint64_t* bitmap, std::span<const std::uint32_t> terms,
                          std::uint32_t max_sum, std::size_t positions, Hit* hits) {
  const auto find = max_sum == 0  ? find_with<0>
                    : max_sum < 2 ? find_with<1>
                    : max_sum < 4 ? find_with<2>
                    : max_sum < 8 ? find_with<3>
                                  : find_with<any_digits>;
  return find(reinterpret_cast<const Byte*>(bitmap), terms, max_sum, positions, hits);
}

}  // namespace
}  // namespace dowse::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dowse::simd {
constinit decltype(unwrap_letters) unwrap_letters = DOWSE_VERSIONS(unwrap_letters);
constinit decltype(pack_letters) pack_letters = DOWSE_VERSIONS(pack_letters);
constinit decltype(find_at_most) find_at_most = DOWSE_VERSIONS(find_at_most);
constinit decltype(find_low_sums) find_low_sums = DOWSE_VERSIONS(find_low_sums);
}  // namespace dowse::simd
#endif
