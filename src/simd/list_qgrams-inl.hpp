// The kernels of the q-gram prefilter and of the second stage (list_qgrams.hpp). To test hashes against a
// Bloom filter, a scalar loop fetches each hash's word, and vectors do the rest. That is twice as fast as the
// gather instruction.
#include "simd/list_qgrams.hpp"

#include <algorithm>

#include "simd/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace dowse::simd::HWY_NAMESPACE {
namespace {

HWY_INLINE Words times(Words words, std::size_t multiplier) {
  return hn::Mul(words, hn::Set(word_tag, word_multiplier(multiplier)));
}

/// What `Bloom::add` sets for each hash: `unit` twice, shifted by amounts made of the bits of `shifts`.
HWY_INLINE Words bloom_bits(Words hashes, std::uint32_t unit = 1, std::uint32_t shifts = 31) {
  const Words mixed = times(hn::RotateRight<16>(hashes), 3);
  const Words first = hn::And(hn::ShiftRight<27>(mixed), hn::Set(word_tag, shifts));
  const Words second = hn::And(hn::ShiftRight<22>(mixed), hn::Set(word_tag, shifts));
  return hn::Or(hn::Set(word_tag, unit) << first, hn::Set(word_tag, unit) << second);
}

/// The lanes in which `words` has all the `wanted` bits.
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
    words[i] = in_register(bloom.word(hashes[i] = hash.of<Count>(qgram)));
  }
  std::uint64_t mask = 0;
  for (std::size_t i = 0; i < count; i += word_lanes) {
    mask |= bits(word_tag, passing(hn::Load(word_tag, words + i), bloom_bits(hn::Load(word_tag, hashes + i))))
            << i;
  }
  return mask;
}

constexpr std::size_t word_bytes = 4 * word_lanes;

// The word at `at` in every lane, so that a pattern's q-gram is hashed by the same code as the text.
HWY_INLINE Words splat_text_word(const Byte* at) {
  return hn::Set(word_tag, load<std::uint32_t>(at));
}

HWY_INLINE Words load_text_words(const Byte* at) {
#if HWY_TARGET == HWY_SCALAR
  return splat_text_word(at);
#else
  return hn::BitCast(word_tag, load_vector(at));
#endif
}

// Hashes the q-gram of `Count` words that begins at each lane's word.
template <std::size_t Count, Words (&Load)(const Byte*)>
HWY_INLINE Words hash_qgrams(const Byte* at, std::size_t size) {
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

// A hash's two bits, repeated in every slice of a word. Byte `i` of the word belongs to the slice of position
// `i % stride`.
HWY_INLINE Words sliced_bits(Words hashes, std::size_t stride) {
  const std::uint32_t first_bytes = ~0U >> (32 - 8 * stride);
  return bloom_bits(hashes, 0x01010101U & first_bytes, 31 - 8 * static_cast<std::uint32_t>(stride - 1));
}

template <std::size_t Count>
void add_dense(const QGramFilter& qgrams, const Byte* key) {
  const std::size_t stride = qgrams.stride;
  const std::uint32_t first_slice = stride == 1 ? ~0U : stride == 2 ? 0x00FF00FFU : 0xFFU;
  for (std::size_t position = 0; position < stride; ++position) {
    // A stride's sample lies at its last position.
    const Words hash = hash_qgrams<Count, splat_text_word>(key + stride - 1 - position, qgrams.qgram);
    qgrams.bloom.word(hn::GetLane(hash)) |= hn::GetLane(sliced_bits(hash, stride)) & first_slice
                                                                                         << 8 * position;
  }
}

void add_qgrams(const QGramFilter& qgrams, const Byte* key) {
  static constexpr std::array versions = {add_dense<1>, add_dense<2>, add_dense<3>, add_dense<4>};
  if (qgrams.dense()) return versions[(qgrams.qgram - 1) / 4](qgrams, key);
  const Bloom bloom = qgrams.bloom;  // A local copy cannot alias the filter's words.
  const QGramHash hash(qgrams.qgram);
  for (const Byte* const end = key + qgrams.stride; key < end; ++key) bloom.add(hash(key));
}

// One bit for each byte of `words`, set where the byte is zero.
HWY_INLINE std::uint64_t zero_bytes(Words words) {
#if HWY_TARGET == HWY_SCALAR
  const std::uint32_t word = hn::GetLane(words);
  const std::uint32_t zeros = ~(((word & 0x7F7F7F7FU) + 0x7F7F7F7FU) | word) & 0x80808080U;
  return ((zeros >> 7) * 0x01020408U) >> 24;
#else
  return zero_bits(hn::BitCast(tag, words));
#endif
}

// A byte of the result is not zero if its slice of the word lacks a wanted bit.
template <std::size_t Stride>
HWY_INLINE Words failing_slices(Words words, Words wanted) {
  const Words lacking = hn::AndNot(words, wanted);
  if constexpr (Stride == 1) return hn::Not(hn::VecFromMask(word_tag, passing(words, wanted)));
  return Stride == 2 ? hn::Or(lacking, hn::RotateRight<16>(lacking)) : lacking;
}

// A lane stands for four positions, and each of their `4 / Stride` samples has a vector of its own.
template <std::size_t Count, std::size_t Stride>
std::uint64_t sample_dense(const QGramFilter& qgrams, const Byte* text, std::size_t count,
                           std::uint64_t* masks) {
  constexpr std::size_t at_once = 512;
  HWY_ALIGN std::uint32_t found[at_once / Stride];
  HWY_ALIGN std::uint32_t wanted[at_once / Stride];
  const std::uint32_t* const words = qgrams.bloom.words;
  const int index_shift = static_cast<int>(32 - qgrams.bloom.index_bits);
  const std::size_t qgram = qgrams.qgram;
  std::uint64_t occupied = 0;
  for (std::size_t start = 0; start < count; start += at_once) {
    const std::size_t end = start + std::min(at_once, hwy::RoundUpTo(count - start, block));
    std::size_t slots = 0;
    for (std::size_t at = start; at < end; at += word_bytes) {
      for (std::size_t phase = 0; phase < 4; phase += Stride, slots += word_lanes) {
        const Words hash = hash_qgrams<Count, load_text_words>(text + at + phase + Stride - 1, qgram);
        hn::Store(hn::ShiftRightSame(hash, index_shift), word_tag, found + slots);
        hn::Store(sliced_bits(hash, Stride), word_tag, wanted + slots);
      }
    }
    for (std::size_t slot = 0; slot < slots; slot += hash_lanes) {
      HWY_UNROLL(16)
      for (std::size_t i = 0; i < hash_lanes; ++i) found[slot + i] = in_register(words[found[slot + i]]);
    }
    for (std::size_t base = start, slot = 0; base < end; base += block) {
      fetch_ahead(text + base);
      std::uint64_t mask = 0;
      for (std::size_t i = 0; i < block; i += word_bytes) {
        Words failed = hn::Zero(word_tag);
        for (std::size_t phase = 0; phase < 4; phase += Stride, slot += word_lanes) {
          const Words slices =
              failing_slices<Stride>(hn::Load(word_tag, found + slot), hn::Load(word_tag, wanted + slot));
          const Words positions = hn::Set(word_tag, ~0U >> (32 - 8 * Stride) << (8 * phase));
          failed = hn::Or(failed, hn::And(slices, positions));
        }
        mask |= zero_bytes(failed) << i;
      }
      masks[base / block] = mask;
      occupied |= std::uint64_t{mask != 0} << (base / block);
    }
  }
  return occupied;
}

template <std::size_t Count>
constexpr std::array by_stride = {sample_dense<Count, 1>, sample_dense<Count, 2>, sample_dense<Count, 4>};

std::uint64_t sample_densely(const QGramFilter& qgrams, const Byte* text, std::size_t count,
                             std::uint64_t* masks) {
  static constexpr std::array versions = {by_stride<1>, by_stride<2>, by_stride<3>, by_stride<4>};
  return versions[(qgrams.qgram - 1) / 4][qgrams.stride / 2](qgrams, text, count, masks);
}

template <std::size_t Count>
std::size_t sample_sparse(const QGramFilter qgrams, const Byte* text, std::size_t count,
                          std::size_t* firsts) {
  const std::size_t stride = qgrams.stride;
  std::size_t listed = 0;
  for (std::size_t at = 0, left = (count + stride - 1) / stride; left > 0;) {
    const std::size_t samples = std::min(left, block);
    std::uint64_t passed =
        test_qgrams<Count>(QGramHash(qgrams.qgram), qgrams.bloom, text + at + stride - 1, stride, samples);
    for (; passed != 0; passed &= passed - 1)
      firsts[listed++] = at + hwy::Num0BitsBelowLS1Bit_Nonzero64(passed) * stride;
    at += samples * stride;
    left -= samples;
  }
  return listed;
}

std::size_t sample_sparsely(const QGramFilter& qgrams, const Byte* text, std::size_t count,
                            std::size_t* firsts) {
  return (qgrams.qgram <= 8 ? sample_sparse<1> : sample_sparse<2>)(qgrams, text, count, firsts);
}

// Lists the marked positions of all `occupied` blocks. `write(mask, base, next)` lists those of one block,
// and may write past them.
template <class Write>
HWY_INLINE std::size_t list_blocks(const std::uint64_t* masks, std::uint64_t occupied,
                                   std::uint32_t* positions, Write write) {
  std::uint32_t* next = positions;
  for (; occupied != 0; occupied &= occupied - 1) {
    const std::size_t index = hwy::Num0BitsBelowLS1Bit_Nonzero64(occupied);
    const std::uint64_t mask = masks[index];
    write(mask, static_cast<std::uint32_t>(index * block), next);
    next += hwy::PopCount(mask);
  }
  return next - positions;
}

#if DOWSE_VBMI

std::size_t list_positions(const std::uint64_t* masks, std::uint64_t occupied, std::uint32_t* positions) {
  return list_blocks(
      masks, occupied, positions, [](std::uint64_t mask, std::uint32_t base, std::uint32_t* next) HWY_ATTR {
        auto offsets = _mm512_maskz_compress_epi8(mask, lane_numbers().raw);
        for (std::size_t done = 0; done == 0 || done < hwy::PopCount(mask); done += 2 * word_lanes) {
          for (std::size_t half = 0; half < 2; ++half, offsets = _mm512_alignr_epi32(offsets, offsets, 4)) {
            const Words widened{_mm512_cvtepu8_epi32(_mm512_castsi512_si128(offsets))};
            hn::StoreU(hn::Add(widened, hn::Set(word_tag, base)), word_tag, next + done + half * word_lanes);
          }
        }
      });
}

#else

// Writes `Burst` positions at a time, whether or not there are so many, so that the loop's end is
// predictable.
template <std::size_t Burst>
HWY_INLINE void write_bursts(std::uint64_t mask, std::uint32_t base, std::uint32_t* next) {
  for (; mask != 0; next += Burst) {
    HWY_UNROLL(8)
    for (std::size_t i = 0; i < Burst; ++i, mask &= mask - 1)
      next[i] = base + static_cast<std::uint32_t>(hwy::Num0BitsBelowLS1Bit_Nonzero64(mask | 1ULL << 63));
  }
}

// Lists a block's positions without a branch, in the same time for any mask.
HWY_INLINE void write_by_table(std::uint64_t mask, std::uint32_t base, std::uint32_t* next) {
  constexpr hn::Rebind<Byte, WordTag> bytes;
  Words first = hn::Set(word_tag, base);
  HWY_UNROLL(8)
  for (std::size_t i = 0; i < block; i += word_lanes, first = hn::Add(first, hn::Set(word_tag, word_lanes))) {
    const std::uint64_t part = mask >> i & low_bits(word_lanes);
    hn::StoreU(hn::Add(first, hn::PromoteTo(word_tag, hn::LoadU(bytes, members[part].data()))), word_tag,
               next);
    next += hwy::PopCount(part);
  }
}

std::size_t list_positions(const std::uint64_t* masks, std::uint64_t occupied, std::uint32_t* positions) {
  // The first few blocks are a sample of how many marks the rest have.
  constexpr std::size_t sampled = 8;
  std::size_t marked = 0;
  std::uint64_t left = occupied;
  for (std::size_t i = 0; i < sampled && left != 0; ++i, left &= left - 1)
    marked += hwy::PopCount(masks[hwy::Num0BitsBelowLS1Bit_Nonzero64(left)]);
  if (marked <= sampled * 3 / 2) return list_blocks(masks, occupied, positions, write_bursts<2>);
  if (marked <= sampled * 2) return list_blocks(masks, occupied, positions, write_bursts<4>);
  if (marked <= sampled * 4 || word_lanes != 8)
    return list_blocks(masks, occupied, positions, write_bursts<8>);
  return list_blocks(masks, occupied, positions, write_by_table);
}

#endif

template <std::size_t Count>
std::size_t filter_keys_by_words(const QGramHash hash, const Bloom bloom, const Byte* text,
                                 std::uint32_t* positions, std::size_t count) {
  constexpr std::size_t at_once = 512;
  HWY_ALIGN std::uint32_t hashes[at_once + hash_lanes];
  HWY_ALIGN std::uint32_t words[at_once + hash_lanes];
  std::size_t kept = 0;
  for (std::size_t start = 0; start < count; start += at_once) {
    const std::size_t size = std::min(at_once, count - start);
    HWY_UNROLL(4)
    for (std::size_t i = 0; i < size; ++i) {
      words[i] = in_register(bloom.word(hashes[i] = hash.of<Count>(text + positions[start + i])));
    }
    hn::StoreU(hn::Zero(word_tag), word_tag, words + size);  // The lanes past the end must fail.
    hn::StoreU(hn::Zero(word_tag), word_tag, hashes + size);
    for (std::size_t i = 0; i < size; i += word_lanes) {
      const Words these = hn::Load(word_tag, hashes + i);
      const auto passes = passing(hn::Load(word_tag, words + i), bloom_bits(these));
      kept += Compression(bits(word_tag, passes))
                  .store(hn::LoadU(word_tag, positions + start + i), positions + kept);
    }
  }
  return kept;
}

std::size_t filter_keys(QGramHash hash, Bloom bloom, const Byte* text, std::uint32_t* positions,
                        std::size_t count) {
  static constexpr std::array versions = {filter_keys_by_words<1>, filter_keys_by_words<2>,
                                          filter_keys_by_words<4>};
  return versions[hash.words() / 2](hash, bloom, text, positions, count);
}

template <std::size_t Count>
HWY_INLINE std::uint64_t filter_marked_by_words(const QGramHash hash, const Bloom bloom,
                                                std::string_view text, std::size_t at, std::uint64_t marks) {
  std::uint64_t kept = 0;
  for (; marks != 0; marks &= marks - 1) {
    const std::size_t bit = hwy::Num0BitsBelowLS1Bit_Nonzero64(marks);
    const std::uint32_t hashed =
        Count == 1 ? hash.of_short(text, at + bit) : hash.of<Count>(bytes_of(text) + at + bit);
    kept |= std::uint64_t{bloom.may_hold(hashed)} << bit;
  }
  return kept;
}

std::uint64_t filter_marked_keys(const QGramHash& hash, const Bloom& bloom, std::string_view text,
                                 std::size_t at, std::uint64_t marks) {
  if (text.size() < sizeof(std::uint64_t)) return marks;
  if (hash.words() == 1) return filter_marked_by_words<1>(hash, bloom, text, at, marks);
  return hash.words() == 2 ? filter_marked_by_words<2>(hash, bloom, text, at, marks)
                           : filter_marked_by_words<4>(hash, bloom, text, at, marks);
}

}  // namespace
}  // namespace dowse::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
