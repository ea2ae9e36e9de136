#include "simd/hashing.hpp"

#include <algorithm>

#include "simd/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/hashing.cpp"
#include <hwy/foreach_target.h>

#include "simd/bloom-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace dowse::simd::HWY_NAMESPACE {
namespace {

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

template <std::size_t Count>
void hash_dense(const DensePieces& pieces, const Byte* pattern, std::uint32_t* hashes) {
  for (std::size_t offset = 0; offset < pieces.stride; ++offset) {
    hashes[offset] = hn::GetLane(hash_pieces<Count, splat_word>(pattern + offset, pieces.size));
  }
}

void hash_dense_pieces(const DensePieces& pieces, const Byte* pattern, std::uint32_t* hashes) {
  static constexpr std::array versions = {hash_dense<1>, hash_dense<2>, hash_dense<3>, hash_dense<4>};
  versions[(pieces.size - 1) / 4](pieces, pattern, hashes);
}

void add_hashes(Bloom bloom, const std::uint32_t* hashes, std::size_t count) {
  HWY_ALIGN std::uint32_t wanted[block];
  for (std::size_t start = 0; start < count; start += block, hashes += block) {
    const std::size_t size = std::min(block, count - start);
    for (std::size_t i = 0; i < size; i += word_lanes)
      hn::Store(bloom_bits(hn::LoadU(word_tag, hashes + i)), word_tag, wanted + i);
    for (std::size_t i = 0; i < size; ++i) bloom.words[hashes[i] >> (32 - bloom.index_bits)] |= wanted[i];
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
std::uint64_t sample(const DensePieces& pieces, const Byte* text, std::size_t count, std::uint64_t* masks) {
  constexpr std::size_t batch = 512;
  HWY_ALIGN std::uint32_t found[batch / Stride];
  HWY_ALIGN std::uint32_t wanted[batch / Stride];
  const std::uint32_t* const words = pieces.bloom.words;
  const int index_shift = static_cast<int>(32 - pieces.bloom.index_bits);
  const std::size_t piece = pieces.size;
  std::uint64_t occupied = 0;
  for (std::size_t start = 0; start < count; start += batch) {
    const std::size_t end = start + std::min(batch, hwy::RoundUpTo(count - start, block));
    std::size_t slots = 0;
    for (std::size_t at = start; at < end; at += word_bytes) {
      for (std::size_t phase = 0; phase < 4; phase += Stride, slots += word_lanes) {
        const Words hash = hash_pieces<Count, load_words>(text + at + phase + Stride - 1, piece);
        hn::Store(hn::ShiftRightSame(hash, index_shift), word_tag, found + slots);
        hn::Store(bloom_bits(hash), word_tag, wanted + slots);
      }
    }
    for (std::size_t slot = 0; slot < slots; slot += hash_lanes) {
      HWY_UNROLL(16)
      for (std::size_t i = 0; i < hash_lanes; ++i) found[slot + i] = word_at(words, found[slot + i]);
    }
    for (std::size_t base = start, slot = 0; base < end; base += block) {
      fetch_ahead(text + base);
      std::uint64_t mask = 0;
      for (std::size_t i = 0; i < block; i += word_bytes) {
        Words passed = hn::Zero(word_tag);
        for (std::size_t phase = 0; phase < 4; phase += Stride, slot += word_lanes) {
          const auto passes = passing(hn::Load(word_tag, found + slot), hn::Load(word_tag, wanted + slot));
          const Words positions = hn::Set(word_tag, ~0U >> (32 - 8 * Stride) << (8 * phase));
          passed = hn::Or(passed, hn::IfThenElseZero(passes, positions));
        }
        mask |= byte_bits(passed) << i;
      }
      masks[base / block] = mask;
      occupied |= std::uint64_t{mask != 0} << (base / block);
    }
  }
  return occupied;
}

template <std::size_t Count>
constexpr std::array by_stride = {sample<Count, 1>, sample<Count, 2>, sample<Count, 4>};

std::uint64_t sample_densely(const DensePieces& pieces, const Byte* text, std::size_t count,
                             std::uint64_t* masks) {
  static constexpr std::array versions = {by_stride<1>, by_stride<2>, by_stride<3>, by_stride<4>};
  return versions[(pieces.size - 1) / 4][pieces.stride / 2](pieces, text, count, masks);
}

// Writes more than a mask holds and then steps back, since a loop over its bits would mispredict its end.
std::size_t list_positions(const std::uint64_t* masks, std::uint64_t occupied, std::uint32_t* positions) {
  std::uint32_t* next = positions;
  for (; occupied != 0; occupied &= occupied - 1) {
    const std::size_t index = hwy::Num0BitsBelowLS1Bit_Nonzero64(occupied);
    const auto base = static_cast<std::uint32_t>(index * block);
    std::uint64_t mask = masks[index];
    const std::size_t marked = hwy::PopCount(mask);
#if DOWSE_VBMI
    auto offsets = _mm512_maskz_compress_epi8(mask, lane_numbers().raw);
    for (std::size_t done = 0; done == 0 || done < marked; done += 2 * word_lanes) {
      for (std::size_t half = 0; half < 2; ++half, offsets = _mm512_alignr_epi32(offsets, offsets, 4)) {
        const Words wide{_mm512_cvtepu8_epi32(_mm512_castsi512_si128(offsets))};
        hn::StoreU(hn::Add(wide, hn::Set(word_tag, base)), word_tag, next + done + half * word_lanes);
      }
    }
#else
    constexpr std::size_t burst = 8;
    for (std::size_t done = 0; done < marked; done += burst) {
      HWY_UNROLL(8)
      for (std::size_t i = 0; i < burst; ++i, mask &= mask - 1) {
        next[done + i] =
            base + static_cast<std::uint32_t>(hwy::Num0BitsBelowLS1Bit_Nonzero64(mask | 1ULL << 63));
      }
    }
#endif
    next += marked;
  }
  return next - positions;
}

// Moves the lanes of `keep` to the front. Highway's own, below AVX-512, copies its table on every call.
HWY_INLINE Words compress(Words words, hn::Mask<WordTag> keep) {
#if DOWSE_AVX512 || HWY_TARGET == HWY_SCALAR
  return hn::Compress(words, keep);
#else
  static constexpr auto orders = [] {
    std::array<std::array<Byte, word_lanes>, 1U << word_lanes> table{};
    for (std::size_t mask = 0; mask < table.size(); ++mask) {
      for (std::size_t lane = 0, kept = 0; lane < word_lanes; ++lane) {
        if ((mask >> lane & 1) != 0) table[mask][kept++] = static_cast<Byte>(lane);
      }
    }
    return table;
  }();
  const auto order = hn::LoadU(hn::Rebind<Byte, WordTag>(), orders[bits(word_tag, keep)].data());
  return hn::TableLookupLanes(words, hn::IndicesFromVec(word_tag, hn::PromoteTo(word_tag, order)));
#endif
}

template <std::size_t Count>
std::size_t sift_words(const PieceHash hash, const Bloom bloom, const Byte* text, std::uint32_t* positions,
                       std::size_t count, std::uint32_t* hashes) {
  constexpr std::size_t batch = 1024;
  HWY_ALIGN std::uint32_t words[batch + hash_lanes];
  std::size_t kept = 0;
  for (std::size_t start = 0; start < count; start += batch) {
    const std::size_t size = std::min(batch, count - start);
    HWY_UNROLL(4)
    for (std::size_t i = 0; i < size; ++i) {
      words[i] = word_for(bloom, hashes[start + i] = hash.of<Count>(text + positions[start + i]));
    }
    hn::StoreU(hn::Zero(word_tag), word_tag, words + size);  // so the lanes past the end fail
    for (std::size_t i = 0; i < size; i += word_lanes) {
      const Words these = hn::LoadU(word_tag, hashes + start + i);
      const auto passes = passing(hn::Load(word_tag, words + i), bloom_bits(these));
      hn::StoreU(compress(hn::LoadU(word_tag, positions + start + i), passes), word_tag, positions + kept);
      hn::StoreU(compress(these, passes), word_tag, hashes + kept);
      kept += hn::CountTrue(word_tag, passes);
    }
  }
  return kept;
}

std::size_t sift(PieceHash hash, Bloom bloom, const Byte* text, std::uint32_t* positions, std::size_t count,
                 std::uint32_t* hashes) {
  static constexpr std::array versions = {sift_words<1>, sift_words<2>, sift_words<4>};
  return versions[hash.words() / 2](hash, bloom, text, positions, count, hashes);
}

}  // namespace
}  // namespace dowse::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dowse::simd {
constinit decltype(add_hashes) add_hashes = DOWSE_VERSIONS(add_hashes);
constinit decltype(hash_dense_pieces) hash_dense_pieces = DOWSE_VERSIONS(hash_dense_pieces);
constinit decltype(sample_densely) sample_densely = DOWSE_VERSIONS(sample_densely);
constinit decltype(list_positions) list_positions = DOWSE_VERSIONS(list_positions);
constinit decltype(sift) sift = DOWSE_VERSIONS(sift);
}  // namespace dowse::simd
#endif
