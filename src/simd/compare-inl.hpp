// The kernels of compare.hpp, which compare a pattern with the text, and search a short text without
// preparation.
#include "simd/compare.hpp"

#include <algorithm>
#include <type_traits>

#include <dowse/find.hpp>

#include "simd/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace dowse::simd::HWY_NAMESPACE {
namespace {

constexpr std::size_t few_positions = 4 * block;
constexpr bool permutes = !std::is_same_v<Shift, std::size_t>;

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

// Four probes at fixed offsets. The probes cover a pattern of up to four bytes, and fall on both odd and even
// offsets, since in two-byte scripts only every other byte tells letters apart.
class FixedProbes {
 public:
  [[maybe_unused]] static constexpr std::size_t count = 4;

  HWY_INLINE FixedProbes(const Byte* pattern, std::size_t size)
      : pattern_(pattern), early_(std::min(size / 4 | 1, size - 1)), middle_(size / 2), last_(size - 1) {}

  /// The positions at which all probes agree. `load(offset)` gives the text from that offset.
  template <class Load>
  [[nodiscard]] HWY_INLINE std::uint64_t candidates(const Load& load) const {
    return candidates(load(0), load);
  }
  template <class Load>
  [[nodiscard]] HWY_INLINE std::uint64_t candidates(Vector first, const Load& load) const {
    Vector differences = hn::Xor(first, splat(pattern_[0]));
    differences = or_difference(differences, load(early_), splat(pattern_[early_]));
    differences = or_difference(differences, load(middle_), splat(pattern_[middle_]));
    return zero_bits(or_difference(differences, load(last_), splat(pattern_[last_])));
  }

 private:
  const Byte* pattern_;
  std::size_t early_;
  std::size_t middle_;
  std::size_t last_;
};

// The candidates among the text's last `count` positions, which begin at `at` and fit one vector.
HWY_INLINE std::uint64_t last_candidates(const FixedProbes& probes, std::string_view whole,
                                         [[maybe_unused]] std::string_view pattern, std::size_t at,
                                         std::size_t count) {
  const Byte* text = bytes_of(whole);
#if DOWSE_AVX512
  const std::uint64_t inside = low_bits(count);
  return inside & probes.candidates([&](std::size_t offset)
                                        HWY_ATTR { return load_lanes(inside, text + at + offset); });
#else
  if (at + count >= lanes) {
    const Byte* overlapping = text + at + count - lanes;
    return probes.candidates([&](std::size_t offset) HWY_ATTR {
      return load_vector(overlapping + offset);
    }) >> (lanes - count);
  }
  // The text has fewer positions than a vector: test the pattern's two ends, with half vectors if they fit.
  const auto mark = [&](std::size_t offset) HWY_ATTR {
    return mark_equal(hn::CappedTag<Byte, 16>(), text, whole.size(), offset, count,
                      bytes_of(pattern)[offset]);
  };
  return mark(0) & mark(pattern.size() - 1) & low_bits(count);
#endif
}

// Verifies candidates until the search has its result.
class CandidateVerifier {
 public:
  CandidateVerifier(std::string_view text, std::string_view pattern, Search* fall_back)
      : text_(text), pattern_(pattern), fall_back_(fall_back) {}

  /// Whether the result is known after the `candidates` from `at` on.
  HWY_INLINE bool decides(std::size_t at, std::uint64_t candidates) {
    for (; candidates != 0; candidates &= candidates - 1) {
      result_ = at + hwy::Num0BitsBelowLS1Bit_Nonzero64(candidates);
      if (equal(bytes_of(text_) + result_, bytes_of(pattern_), pattern_.size())) return true;
      if (HWY_UNLIKELY(++misses_ == quick_find_misses)) {
        result_ = fall_back_(text_, pattern_, result_ + 1);
        return true;
      }
    }
    return false;
  }

  [[nodiscard]] std::size_t result() const { return result_; }

 private:
  std::string_view text_;
  std::string_view pattern_;
  Search* fall_back_;
  std::size_t misses_ = 0;
  std::size_t result_ = npos;
};

HWY_NOINLINE std::size_t find_by_vectors(std::string_view whole, std::string_view pattern,
                                         Search* fall_back) {
  const Byte* text = bytes_of(whole);
  const std::size_t positions = whole.size() - pattern.size() + 1;
  const FixedProbes probes(bytes_of(pattern), pattern.size());
  CandidateVerifier verifier(whole, pattern, fall_back);
  std::size_t at = 0;
  if (permutes && positions > few_positions && pattern.size() <= block) {
    ShiftedText view(text);
    for (const std::size_t end = std::min(whole.size() - 2 * block, quick_find_bytes); at < end;
         at += lanes) {
      view.advance();
      const auto shifted = [&](std::size_t offset) HWY_ATTR { return view.shifted(Shift(offset)); };
      if (verifier.decides(at, probes.candidates(view.first(), shifted))) return verifier.result();
    }
  }
  const auto candidates = [&](std::size_t from) HWY_ATTR {
    return probes.candidates([&](std::size_t offset) HWY_ATTR { return load_vector(text + from + offset); });
  };
  for (; at + block < positions; at += block) {
    if (HWY_UNLIKELY(at >= quick_find_bytes)) return fall_back(whole, pattern, at);
    std::uint64_t marked = 0;
    for (std::size_t i = 0; i < block; i += lanes) marked |= candidates(at + i) << i;
    if (verifier.decides(at, marked)) return verifier.result();
  }
  std::uint64_t marked = 0;
  std::size_t last = at;
  for (; last + lanes < positions; last += lanes) marked |= candidates(last) << (last - at);
  marked |= last_candidates(probes, whole, pattern, last, positions - last) << (last - at);
  return verifier.decides(at, marked) ? verifier.result() : npos;
}

// The first of the `candidates` from `at` on, or else `later`.
[[maybe_unused]] HWY_INLINE std::size_t earliest(std::size_t later, std::size_t at,
                                                 std::uint64_t candidates) {
  std::size_t none = -static_cast<std::size_t>(candidates == 0);
  asm("" : "+r"(none));  // Otherwise the compiler makes a branch of this.
  return std::min(later, (at + std::countr_zero(candidates)) | none);
}

std::size_t quick_find(std::string_view text, std::string_view pattern, Search* fall_back) {
#if DOWSE_AVX512
  // In a short text, a mispredicted branch costs more than probing all of it. So find the first candidate and
  // compare it without one.
  if (const std::size_t positions = text.size() - pattern.size() + 1;
      positions <= few_positions && pattern.size() <= lanes) {
    const FixedProbes probes(bytes_of(pattern), pattern.size());
    std::size_t at = (positions - 1) / lanes * lanes;
    std::size_t first = earliest(npos, at, last_candidates(probes, text, pattern, at, positions - at));
    while (at > 0) {
      at -= lanes;
      const auto loaded = [&](std::size_t offset)
                              HWY_ATTR { return load_vector(bytes_of(text) + at + offset); };
      first = earliest(first, at, probes.candidates(loaded));
    }
    const std::size_t none = -static_cast<std::size_t>(first == npos);
    if (pattern.size() <= FixedProbes::count) return first;
    const std::uint64_t compared = low_bits(pattern.size()) & ~none;
    const Vector found = load_lanes(compared, bytes_of(text) + (first & ~none));
    if (HWY_LIKELY(hn::AllTrue(tag, hn::Eq(found, load_lanes(compared, bytes_of(pattern)))))) return first;
  }
#elif HWY_TARGET != HWY_SCALAR
  // Two loads cover a text of 16 to 32 bytes, and the probes cover a short pattern: no branch is needed.
  constexpr hn::CappedTag<Byte, 16> half;
  if (text.size() - 16 <= 16 && pattern.size() <= FixedProbes::count) {
    const auto front = hn::LoadU(half, bytes_of(text));
    const auto back = hn::LoadU(half, bytes_of(text) + text.size() - 16);
    std::uint64_t marked = ~std::uint64_t{0};
    for (std::size_t probe = 0; probe < FixedProbes::count; ++probe) {
      const std::size_t offset = std::min(probe, pattern.size() - 1);
      const auto wanted = hn::Set(half, bytes_of(pattern)[offset]);
      marked &=
          (bits(half, hn::Eq(front, wanted)) | bits(half, hn::Eq(back, wanted)) << (text.size() - 16)) >>
          offset;
    }
    return earliest(npos, 0, marked);
  }
#endif
  return find_by_vectors(text, pattern, fall_back);
}

}  // namespace
}  // namespace dowse::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
