#include "simd/hashing.hpp"

#include <algorithm>

#include "simd/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/hashing.cpp"
#include <hwy/foreach_target.h>

#include "simd/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace dowse::simd::HWY_NAMESPACE {
namespace {

using WordTag = hn::ScalableTag<std::uint32_t>;
using Words = hn::Vec<WordTag>;
constexpr WordTag word_tag;
constexpr std::size_t word_lanes = HWY_LANES(std::uint32_t);
constexpr std::size_t word_bytes = 4 * word_lanes;

// The word at `at` in every lane, so that a pattern's piece is hashed by the same code as the text.
HWY_INLINE Words splat_word(const Byte* at) {
  return hn::Set(word_tag, load<std::uint32_t>(at));
}

HWY_INLINE Words load_words(const Byte* at) {
#if HWY_TARGET == HWY_SCALAR
  return splat_word(at);
#else
  return hn::BitCast(word_tag, load_vector(at));
#endif
}

HWY_INLINE Words times(Words words, std::size_t multiplier) {
  return hn::Mul(words, hn::Set(word_tag, static_cast<std::uint32_t>(multipliers[multiplier] >> 32) | 1));
}

// Hashes the piece of `Count` words that begins at each lane's word.
template <std::size_t Count, Words (&Load)(const Byte*)>
HWY_INLINE Words hash_pieces(const Byte* at, std::size_t size) {
  if constexpr (Count == 1) {
    return times(hn::And(Load(at), hn::Set(word_tag, ~0U >> (32 - 8 * size))), 0);
  } else {
    Words hash = times(Load(at + size - 4), 0);
    for (std::size_t i = 1; i < Count; ++i) {
      hash = times(hn::Xor(hn::RotateRight<15>(hash), Load(at + 4 * (i - 1))), i);
    }
    return hash;
  }
}

// The two bits that a hash sets in its word of the filter. Its high bits choose the word, and its low bits
// are weak, so it is mixed once more.
HWY_INLINE Words bloom_bits(Words hash) {
  const Words mixed = times(hn::RotateRight<16>(hash), 3);
  const Words one = hn::Set(word_tag, 1);
  return hn::Or(one << hn::ShiftRight<27>(mixed),
                one << hn::And(hn::ShiftRight<22>(mixed), hn::Set(word_tag, 31)));
}

template <std::size_t Count>
void add_dense(const DensePieces& pieces, const Byte* pattern) {
  for (std::size_t offset = 0; offset < pieces.stride; ++offset) {
    const Words hash = hash_pieces<Count, splat_word>(pattern + offset, pieces.size);
    pieces.bloom.words[hn::GetLane(hash) >> (32 - pieces.bloom.index_bits)] |= hn::GetLane(bloom_bits(hash));
  }
}

void add_dense_pieces(const DensePieces& pieces, const Byte* pattern) {
  static constexpr std::array versions = {add_dense<1>, add_dense<2>, add_dense<3>, add_dense<4>};
  versions[(pieces.size - 1) / 4](pieces, pattern);
}

// Replaces each index by the word there. Plain loads between two vector passes run at twice the speed of
// the gather instruction.
HWY_INLINE void gather(const std::uint32_t* table, std::uint32_t* indices, std::size_t count) {
  for (std::size_t at = 0; at < count; at += 16) {
    HWY_UNROLL(16)
    for (std::size_t i = 0; i < 16; ++i) {
      std::uint32_t word = table[indices[at + i]];
      asm("" : "+r"(word));  // or the compiler turns the loop into gathers
      indices[at + i] = word;
    }
  }
}

// One bit for each byte of `words`, set where the byte is not zero.
HWY_INLINE std::uint64_t byte_bits(Words words) {
#if HWY_TARGET == HWY_SCALAR
  return ((hn::GetLane(words) & 0x01010101U) * 0x01020408U) >> 24;
#else
  return nonzero_bits(hn::BitCast(tag, words));
#endif
}

// A lane stands for four positions, and each of their `4 / Stride` samples has a vector of its own.
template <std::size_t Count, std::size_t Stride>
std::size_t sample(const DensePieces& pieces, const Byte* text, std::size_t count, Hit* hits) {
  constexpr std::size_t batch = 512;
  HWY_ALIGN std::uint32_t found[batch / Stride];
  HWY_ALIGN std::uint32_t wanted[batch / Stride];
  const int index_shift = static_cast<int>(32 - pieces.bloom.index_bits);
  const std::size_t piece = pieces.size;
  Hit* next = hits;
  for (std::size_t start = 0; start < count; start += batch) {
    const std::size_t end = start + std::min(batch, hwy::RoundUpTo(count - start, block));
    std::size_t slot = 0;
    for (std::size_t at = start; at < end; at += word_bytes) {
      for (std::size_t phase = 0; phase < 4; phase += Stride, slot += word_lanes) {
        const Words hash = hash_pieces<Count, load_words>(text + at + phase + Stride - 1, piece);
        hn::Store(hn::ShiftRightSame(hash, index_shift), word_tag, found + slot);
        hn::Store(bloom_bits(hash), word_tag, wanted + slot);
      }
    }
    gather(pieces.bloom.words, found, slot);
    slot = 0;
    for (std::size_t base = start; base < end; base += block) {
      std::uint64_t mask = 0;
      for (std::size_t i = 0; i < block; i += word_bytes) {
        Words passed = hn::Zero(word_tag);
        for (std::size_t phase = 0; phase < 4; phase += Stride, slot += word_lanes) {
          const Words missing =
              hn::AndNot(hn::Load(word_tag, found + slot), hn::Load(word_tag, wanted + slot));
          const Words positions = hn::Set(word_tag, ~0U >> (32 - 8 * Stride) << (8 * phase));
          passed = hn::Or(passed, hn::IfThenElseZero(hn::Eq(missing, hn::Zero(word_tag)), positions));
        }
        mask |= byte_bits(passed) << i;
      }
      *next = {base, mask};
      next += mask != 0;
    }
  }
  return next - hits;
}

template <std::size_t Count>
constexpr std::array by_stride = {sample<Count, 1>, sample<Count, 2>, sample<Count, 4>};

std::size_t sample_densely(const DensePieces& pieces, const Byte* text, std::size_t count, Hit* hits) {
  static constexpr std::array versions = {by_stride<1>, by_stride<2>, by_stride<3>, by_stride<4>};
  return versions[(pieces.size - 1) / 4][pieces.stride / 2](pieces, text, count, hits);
}

// Writes more than a hit holds and then steps back, since a loop over its bits would mispredict its end.
std::size_t list_positions(const Hit* hits, std::size_t count, std::uint16_t* positions) {
  std::uint16_t* next = positions;
  for (const Hit* hit = hits; hit != hits + count; ++hit) {
    std::uint64_t mask = hit->mask;
    const std::size_t marked = hwy::PopCount(mask);
#if DOWSE_VBMI
    constexpr hn::Repartition<std::uint16_t, Tag> wide;
    constexpr hn::Half<Tag> half;
    const Vector offsets{_mm512_maskz_compress_epi8(mask, lane_numbers().raw)};
    const auto base = hn::Set(wide, static_cast<std::uint16_t>(hit->base));
    hn::StoreU(hn::Add(hn::PromoteTo(wide, hn::LowerHalf(half, offsets)), base), wide, next);
    if (marked > 32)
      hn::StoreU(hn::Add(hn::PromoteTo(wide, hn::UpperHalf(half, offsets)), base), wide, next + 32);
#else
    constexpr std::size_t burst = 8;
    for (std::size_t done = 0; done < marked; done += burst) {
      HWY_UNROLL(8)
      for (std::size_t i = 0; i < burst; ++i, mask &= mask - 1) {
        next[done + i] =
            static_cast<std::uint16_t>(hit->base + hwy::Num0BitsBelowLS1Bit_Nonzero64(mask | 1ULL << 63));
      }
    }
#endif
    next += marked;
  }
  return next - positions;
}

template <std::size_t Count>
std::size_t sift_words(const PieceHash hash, const Bloom bloom, const Byte* text, std::uint16_t* positions,
                       std::size_t count, std::uint32_t* hashes) {
  std::size_t kept = 0;
  HWY_UNROLL(4)
  for (std::size_t i = 0; i < count; ++i) {
    const std::uint16_t position = positions[i];
    const std::uint64_t value = hash.of<Count>(text + position);
    positions[kept] = position;
    hashes[kept] = static_cast<std::uint32_t>(value >> 32);
    kept += bloom.test(value);
  }
  return kept;
}

std::size_t sift(PieceHash hash, Bloom bloom, const Byte* text, std::uint16_t* positions, std::size_t count,
                 std::uint32_t* hashes) {
  static constexpr std::array versions = {sift_words<1>, sift_words<2>, sift_words<4>};
  return versions[hash.words() / 2](hash, bloom, text, positions, count, hashes);
}

}  // namespace
}  // namespace dowse::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dowse::simd {
constinit decltype(add_dense_pieces) add_dense_pieces = DOWSE_VERSIONS(add_dense_pieces);
constinit decltype(sample_densely) sample_densely = DOWSE_VERSIONS(sample_densely);
constinit decltype(list_positions) list_positions = DOWSE_VERSIONS(list_positions);
constinit decltype(sift) sift = DOWSE_VERSIONS(sift);
}  // namespace dowse::simd
#endif
