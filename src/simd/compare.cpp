#include "simd/compare.hpp"

#include <algorithm>

#include "simd/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/compare.cpp"
#include <hwy/foreach_target.h>

#include "simd/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace dowse::simd::HWY_NAMESPACE {
namespace {

constexpr std::size_t npos = std::string_view::npos;

std::size_t long_common_prefix(const Byte* a, const Byte* b, std::size_t size) {
  for (std::size_t at = 0, last = size - lanes;; at = std::min(at + lanes, last)) {
    if (const std::uint64_t differ = nonzero_bits(hn::Xor(load_vector(a + at), load_vector(b + at)))) {
      return at + hwy::Num0BitsBelowLS1Bit_Nonzero64(differ);
    }
    if (at == last) return size;
  }
}

HWY_INLINE bool equal(const Byte* text, const Byte* pattern, std::size_t size) {
#if DOWSE_AVX512
  if (HWY_LIKELY(size <= lanes)) {
    return hn::AllTrue(tag, hn::Eq(load_lanes(low_bits(size), text), load_lanes(low_bits(size), pattern)));
  }
#endif
  return common_prefix(text, pattern, size) == size;
}

// Four probes at fixed offsets. They cover a pattern of up to four bytes, and fall on both odd and even
// offsets, since in two-byte scripts only every other byte tells letters apart.
class FixedProbes {
 public:
  HWY_INLINE FixedProbes(const Byte* pattern, std::size_t size)
      : pattern_(pattern), early_(std::min(size / 4 | 1, size - 1)), middle_(size / 2), last_(size - 1) {}

  /// A lane is zero where all probes agree. `load(offset)` gives the text from that offset.
  template <class Load>
  HWY_INLINE Vector differences(const Load& load) const {
    const Vector outer = hn::Or(differ(load, 0), differ(load, last_));
    return hn::Or(hn::Or(outer, differ(load, early_)), differ(load, middle_));
  }

 private:
  template <class Load>
  HWY_INLINE Vector differ(const Load& load, std::size_t offset) const {
    return hn::Xor(load(offset), splat(pattern_[offset]));
  }

  const Byte* pattern_;
  std::size_t early_;
  std::size_t middle_;
  std::size_t last_;
};

// The candidates among the `count` positions from `at`, which are the text's last and no more than a vector.
HWY_INLINE std::uint64_t last_candidates(const FixedProbes& probes, std::string_view whole,
                                         [[maybe_unused]] std::string_view pattern, std::size_t at,
                                         std::size_t count) {
  const Byte* text = bytes_of(whole);
#if DOWSE_AVX512
  const std::uint64_t inside = low_bits(count);
  return inside & zero_bits(probes.differences(
                      [&](std::size_t offset) HWY_ATTR { return load_lanes(inside, text + at + offset); }));
#else
  if (at + count >= lanes) {
    const Byte* overlapping = text + at + count - lanes;
    return zero_bits(probes.differences([&](std::size_t offset)
                                            HWY_ATTR { return load_vector(overlapping + offset); })) >>
           (lanes - count);
  }
  // The text has fewer positions than a vector: test the pattern's two ends, with half vectors if they fit.
  constexpr hn::CappedTag<Byte, 16> half;
  constexpr std::size_t half_lanes = std::min<std::size_t>(lanes, 16);
  const auto mark = [&](std::size_t offset) HWY_ATTR {
    const auto wanted = static_cast<Byte>(pattern[offset]);
    std::uint64_t mask = 0;
    if (whole.size() < half_lanes) {
      for (std::size_t i = 0; i < count; ++i) mask |= std::uint64_t{text[offset + i] == wanted} << i;
      return mask;
    }
    for (std::size_t i = 0; i < count; i += half_lanes) {
      const std::size_t start = std::min(offset + i, whole.size() - half_lanes);
      mask |= bits(half, hn::Eq(hn::LoadU(half, text + start), hn::Set(half, wanted))) >> (offset + i - start)
                                                                                              << i;
    }
    return mask;
  };
  return mark(0) & mark(pattern.size() - 1) & low_bits(count);
#endif
}

std::size_t quick_find(std::string_view whole, std::string_view pattern, Search* thorough) {
  const Byte* text = bytes_of(whole);
  const std::size_t positions = whole.size() - pattern.size() + 1;
  const FixedProbes probes(bytes_of(pattern), pattern.size());
  std::size_t misses = 0;
  for (std::size_t at = 0; at < positions; at += lanes) {
    std::uint64_t candidates = 0;
    for (; at + lanes < positions; at += lanes) {
      candidates = zero_bits(
          probes.differences([&](std::size_t offset) HWY_ATTR { return load_vector(text + at + offset); }));
      if (candidates != 0) break;
      if (HWY_UNLIKELY(at >= quick_reach)) return thorough(whole, pattern, at + lanes);
    }
    if (candidates == 0) candidates = last_candidates(probes, whole, pattern, at, positions - at);
    for (; candidates != 0; candidates &= candidates - 1) {
      const std::size_t candidate = at + hwy::Num0BitsBelowLS1Bit_Nonzero64(candidates);
      if (equal(text + candidate, bytes_of(pattern), pattern.size())) return candidate;
      if (HWY_UNLIKELY(++misses == quick_misses)) return thorough(whole, pattern, candidate + 1);
    }
  }
  return npos;
}

}  // namespace
}  // namespace dowse::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dowse::simd {
constinit decltype(long_common_prefix) long_common_prefix = DOWSE_VERSIONS(long_common_prefix);
constinit decltype(quick_find) quick_find = DOWSE_VERSIONS(quick_find);
}  // namespace dowse::simd
#endif
