// Testing hashes against a Bloom filter. A scalar loop fetches each hash's word, and vectors do the rest,
// which is twice as fast as the gather instruction.
#if defined(DOWSE_BLOOM_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef DOWSE_BLOOM_INL
#undef DOWSE_BLOOM_INL
#else
#define DOWSE_BLOOM_INL
#endif

#include "simd/bloom.hpp"
#include "simd/words-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace dowse::simd::HWY_NAMESPACE {

constexpr std::uint32_t word_multiplier(std::size_t index) {
  return static_cast<std::uint32_t>(multipliers[index] >> 32) | 1;
}

HWY_INLINE Words times(Words words, std::size_t multiplier) {
  return hn::Mul(words, hn::Set(word_tag, word_multiplier(multiplier)));
}

/// The two bits that each hash sets in its word: `unit` twice, shifted by amounts made of the bits of
/// `shifts`. A hash's own low bits are weak, so it is mixed once more.
HWY_INLINE Words bloom_bits(Words hashes, std::uint32_t unit = 1, std::uint32_t shifts = 31) {
  const Words mixed = times(hn::RotateRight<16>(hashes), 3);
  const Words first = hn::And(hn::ShiftRight<27>(mixed), hn::Set(word_tag, shifts));
  const Words second = hn::And(hn::ShiftRight<22>(mixed), hn::Set(word_tag, shifts));
  return hn::Or(hn::Set(word_tag, unit) << first, hn::Set(word_tag, unit) << second);
}

/// Whether `word` has the `bloom_bits` of one hash.
HWY_INLINE bool has_bloom_bits(std::uint32_t word, std::uint32_t hash) {
  const std::uint32_t mixed = (hash >> 16 | hash << 16) * word_multiplier(3);
  return (word >> (mixed >> 27) & word >> (mixed >> 22 & 31) & 1) != 0;
}

HWY_INLINE std::uint32_t word_for(Bloom bloom, std::uint32_t hash) {
  return in_register(bloom.words[hash >> (32 - bloom.index_bits)]);
}

/// The lanes whose word has their bits.
HWY_INLINE hn::Mask<WordTag> passing(Words words, Words wanted) {
  return hn::Eq(hn::AndNot(words, wanted), hn::Zero(word_tag));
}

/// Tests 1 to 64 q-grams, `stride` bytes apart. Bit `i` is set if q-gram `i` may be in the filter.
template <std::size_t Count>
HWY_INLINE std::uint64_t test_qgrams(const QGramHash hash, const Bloom bloom, const Byte* qgram,
                                     std::size_t stride, std::size_t count) {
  HWY_ALIGN std::uint32_t hashes[block];
  HWY_ALIGN std::uint32_t words[block];
  // Only the last vector is cleared, so that its spare lanes fail: clearing all takes a third of the time.
  const std::size_t last = (count - 1) / word_lanes * word_lanes;
  hn::Store(hn::Zero(word_tag), word_tag, hashes + last);
  hn::Store(hn::Zero(word_tag), word_tag, words + last);
  const std::size_t ahead = stride * (stride < block ? 4 * block : block);
  HWY_UNROLL(4)
  for (std::size_t i = 0; i < count; ++i, qgram += stride) {
    fetch_ahead(qgram, ahead);
    words[i] = word_for(bloom, hashes[i] = hash.of<Count>(qgram));
  }
  std::uint64_t mask = 0;
  for (std::size_t i = 0; i < count; i += word_lanes) {
    mask |= bits(word_tag, passing(hn::Load(word_tag, words + i), bloom_bits(hn::Load(word_tag, hashes + i))))
            << i;
  }
  return mask;
}

}  // namespace dowse::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
