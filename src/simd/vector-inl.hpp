// The byte vectors that kernels are written on, and the few operations that Highway lacks. This file is
// compiled once for each instruction set, and so has Highway's toggle in place of an include guard.
#if defined(DOWSE_VECTOR_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef DOWSE_VECTOR_INL
#undef DOWSE_VECTOR_INL
#else
#define DOWSE_VECTOR_INL
#endif

#include <hwy/highway.h>

#include "simd/bytes.hpp"

#undef DOWSE_AVX512
#undef DOWSE_VBMI
#define DOWSE_AVX512 (HWY_TARGET == HWY_AVX3 || HWY_TARGET == HWY_AVX3_DL)
#define DOWSE_VBMI (HWY_TARGET == HWY_AVX3_DL)

HWY_BEFORE_NAMESPACE();
namespace dowse::simd::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::ScalableTag<Byte>;
using Vector = hn::Vec<Tag>;
inline constexpr Tag tag;
inline constexpr std::size_t lanes = HWY_LANES(Byte);

HWY_INLINE Vector splat(Byte byte) {
  return hn::Set(tag, byte);
}

HWY_INLINE Vector load_vector(const Byte* at) {
  return hn::LoadU(tag, at);
}

/// Bit `i` is lane `i` of the mask.
template <class D>
HWY_INLINE std::uint64_t bits(D d, hn::Mask<D> mask) {
#if DOWSE_AVX512
  (void)d;
  return mask.raw;
#else
#if HWY_TARGET == HWY_AVX2
  // Highway's way, through memory, leaves the compiler merging parts of a register.
  if constexpr (sizeof mask.raw == 32 && sizeof(hn::TFromD<D>) == 1)
    return static_cast<std::uint32_t>(_mm256_movemask_epi8(mask.raw));
  if constexpr (sizeof mask.raw == 32 && sizeof(hn::TFromD<D>) == 4)
    return static_cast<std::uint32_t>(_mm256_movemask_ps(_mm256_castsi256_ps(mask.raw)));
#endif
  Byte packed[8] = {};
  hn::StoreMaskBits(d, mask, packed);
  return load<std::uint64_t>(packed);
#endif
}

HWY_INLINE std::uint64_t zero_bits(Vector vector) {
  return bits(tag, hn::Eq(vector, hn::Zero(tag)));
}

HWY_INLINE std::uint64_t nonzero_bits(Vector vector) {
  return zero_bits(vector) ^ low_bits(lanes);
}

template <class V>
HWY_INLINE bool any_zero(V vector) {
  return !hn::AllFalse(hn::DFromV<V>(), hn::Eq(vector, hn::Zero(hn::DFromV<V>())));
}

/// Computes `differences | (a ^ b)`.
HWY_INLINE Vector or_difference(Vector differences, Vector a, Vector b) {
#if DOWSE_AVX512
  return Vector{_mm512_ternarylogic_epi32(differences.raw, a.raw, b.raw, 0xF6)};
#else
  return hn::Or(differences, hn::Xor(a, b));
#endif
}

#if DOWSE_AVX512
/// Loads the lanes in `mask` and zeroes the others, whose memory is not touched.
HWY_INLINE Vector load_lanes(std::uint64_t mask, const Byte* at) {
  return Vector{_mm512_maskz_loadu_epi8(mask, at)};
}
#endif

/// Sets bit `i`, for each `i` below `count`, if `text[at + i]` is `wanted`. Higher bits may be set too.
/// `count` is 1 to 64, and no byte is read past the text's `size`: a last vector, of the kind `D`, overlaps
/// instead.
template <class D>
HWY_INLINE std::uint64_t mark_equal(D d, const Byte* text, [[maybe_unused]] std::size_t size, std::size_t at,
                                    std::size_t count, Byte wanted) {
#if DOWSE_AVX512
  return bits(d, hn::Eq(load_lanes(low_bits(count), text + at), hn::Set(d, wanted)));
#else
  std::uint64_t mask = 0;
  if (size < hn::Lanes(d)) {
    for (std::size_t i = 0; i < count; ++i) mask |= std::uint64_t{text[at + i] == wanted} << i;
    return mask;
  }
  for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
    const std::size_t start = HWY_MIN(at + i, size - hn::Lanes(d));
    mask |= bits(d, hn::Eq(hn::LoadU(d, text + start), hn::Set(d, wanted))) >> (at + i - start) << i;
  }
  return mask;
#endif
}

#if DOWSE_VBMI

HWY_INLINE Vector lane_numbers() {
  return Vector{_mm512_set_epi64(0x3F3E3D3C3B3A3938, 0x3736353433323130, 0x2F2E2D2C2B2A2928,
                                 0x2726252423222120, 0x1F1E1D1C1B1A1918, 0x1716151413121110,
                                 0x0F0E0D0C0B0A0908, 0x0706050403020100)};
}

/// A distance of 0 to 63 bytes, prepared for `ShiftedText::shifted`.
class Shift {
 public:
  HWY_INLINE explicit Shift(std::size_t distance)
      : indices_(hn::Add(lane_numbers(), splat(static_cast<Byte>(distance)))) {}

  /// The 64 bytes that begin this far into `low`, which `high` follows.
  [[nodiscard]] HWY_INLINE Vector of(Vector low, Vector high) const {
    return Vector{_mm512_permutex2var_epi8(low.raw, indices_.raw, high.raw)};
  }

 private:
  Vector indices_;
};

/// A sliding view of one vector of text, and of the vectors that begin up to 63 bytes later. The view may
/// read one block past its vector. Every unaligned 64-byte load splits a cache line, which halves the speed
/// beyond the L2 cache, so this version loads each line once and permutes.
class ShiftedText {
 public:
  HWY_INLINE explicit ShiftedText(const Byte* at) : at_(at), low_(hn::Zero(tag)), high_(load_vector(at)) {}

  /// Moves to the first vector, then to each next one.
  HWY_INLINE const ShiftedText& advance() {
    at_ += lanes;
    low_ = high_;
    auto loaded = load_vector(at_).raw;
    asm("" : "+v"(loaded));  // Otherwise the compiler loads the vector again for each use.
    high_ = Vector{loaded};
    return *this;
  }
  [[nodiscard]] HWY_INLINE Vector first() const { return low_; }
  [[nodiscard]] HWY_INLINE Vector shifted(const Shift& shift) const { return shift.of(low_, high_); }

 private:
  const Byte* at_;
  Vector low_;
  Vector high_;
};

#else

using Shift = std::size_t;

class ShiftedText {
 public:
  HWY_INLINE explicit ShiftedText(const Byte* at) : next_(at) {}

  HWY_INLINE const ShiftedText& advance() {
    next_ += lanes;
    return *this;
  }
  [[nodiscard]] HWY_INLINE Vector first() const { return load_vector(next_ - lanes); }
  [[nodiscard]] HWY_INLINE Vector shifted(Shift shift) const { return load_vector(next_ - lanes + shift); }

 private:
  const Byte* next_;
};

#endif

/// A table of 16 bytes, looked up in every lane at once. An index of 128 or more gives 0.
class NibbleTable {
 public:
#if HWY_TARGET == HWY_SCALAR
  explicit NibbleTable(const Byte* entries) : entries_(entries) {}
  Vector operator[](Vector nibbles) const {
    return splat(hn::GetLane(nibbles) < 16 ? entries_[hn::GetLane(nibbles)] : 0);
  }

 private:
  const Byte* entries_;
#else
  /// `entries` is aligned to 16 bytes.
  HWY_INLINE explicit NibbleTable(const Byte* entries) : entries_(hn::LoadDup128(tag, entries)) {}
  HWY_INLINE Vector operator[](Vector nibbles) const {
    return hn::TableLookupBytesOr0(entries_, nibbles);
  }

 private:
  Vector entries_;
#endif
};

/// Copies a few bytes, touching no others, through `change(vector)`, which works on each byte alone. Lines
/// differ in length at random, so it branches on that as little as it can: the last moves overlap.
template <class Change>
HWY_INLINE void copy_short(const Byte* from, std::size_t size, Byte* to, Change change) {
#if DOWSE_AVX512
  for (std::size_t at = 0; at < size; at += lanes) {
    const std::uint64_t inside = low_bits(HWY_MIN(lanes, size - at));
    _mm512_mask_storeu_epi8(to + at, inside, change(load_lanes(inside, from + at)).raw);
  }
#else
  const auto move_in_steps = [&](auto d) HWY_ATTR {
    const std::size_t step = hn::Lanes(d);
    for (std::size_t done = 0; done < size; done += 4 * step) {
      HWY_UNROLL(4)
      for (std::size_t i = 0; i < 4; ++i) {
        const std::size_t at = HWY_MIN(done + i * step, size - step);
        hn::StoreU(change(hn::LoadU(d, from + at)), d, to + at);
      }
    }
  };
  if (size >= 16) {  // NOLINT(bugprone-branch-clone): they are the same only with one lane
    move_in_steps(hn::CappedTag<Byte, 16>());
  } else if (size >= 4) {
    move_in_steps(hn::CappedTag<Byte, 4>());
  } else {
    move_in_steps(hn::CappedTag<Byte, 1>());
  }
#endif
}

/// Calls `visit(vector, offset)` for vectors that cover a block of bytes, or all `size` of them if those are
/// fewer, and reads no others. Lanes past `size` may hold anything. Lines differ in length at random, so this
/// branches on that as little as it can. `size` is not 0, and if `Long`, it is mostly a block or more.
template <bool Long = false, class Visit>
HWY_INLINE void for_block(const Byte* from, std::size_t size, Visit visit) {
#if DOWSE_AVX512
  visit(load_lanes(low_bits(HWY_MIN(size, block)), from), 0);
#elif HWY_TARGET == HWY_AVX2
  if (Long && HWY_LIKELY(size >= block)) {
    for (std::size_t at = 0; at < block; at += lanes) visit(load_vector(from + at), at);
    return;
  }
  // A masked load takes the whole words, and the next lane gets the bytes that are left.
  constexpr hn::ScalableTag<std::int32_t> ints;
  size = HWY_MIN(size, block);
  const std::uint32_t rest =
      HWY_LIKELY(size >= 4)
          ? load<std::uint32_t>(from + size - 4) >> 8 >> (24 - size % 4 * 8)
          : from[0] | std::uint32_t{from[size / 2]} << 8 | std::uint32_t{from[size - 1]} << 16;
  const auto whole = hn::Set(ints, static_cast<std::int32_t>(size / 4));
  for (std::size_t at = 0; at < block; at += lanes) {
    const auto inside = hn::Lt(hn::Iota(ints, static_cast<std::int32_t>(at / 4)), whole);
    const auto words =
        hn::MaskedLoad(inside, ints, reinterpret_cast<const std::int32_t*>(from + HWY_MIN(at, size)));
    visit(hn::BitCast(tag, hn::IfThenElse(inside, words, hn::Set(ints, static_cast<std::int32_t>(rest)))),
          at);
  }
#else
  HWY_ALIGN Byte padded[lanes] = {};
  if (size < lanes) {
    copy_short(from, size, padded, [](auto bytes) HWY_ATTR { return bytes; });
    from = padded;
    size = lanes;
  }
  for (std::size_t at = 0; at < (lanes > 1 ? block : HWY_MIN(size, block)); at += lanes)
    visit(load_vector(from + HWY_MIN(at, size - lanes)), HWY_MIN(at, size - lanes));
#endif
}

HWY_INLINE Vector low_nibbles(Vector vector) {
  return hn::And(vector, splat(0x0F));
}

HWY_INLINE Vector high_nibbles(Vector vector) {
  return hn::ShiftRight<4>(vector);
}

}  // namespace dowse::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
