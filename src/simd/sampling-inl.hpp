// The kernels of sampling.hpp, which look samples of the text up among the q-grams of one pattern.
#include "simd/sampling.hpp"

#include <algorithm>
#include <bit>
#include <span>
#include <utility>

#include "simd/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace dowse::simd::HWY_NAMESPACE {
namespace {

SampleProgress sample_words([[maybe_unused]] const WordTable& table, const Byte* text, std::size_t at,
                            std::size_t to, Range* ranges, std::size_t wanted) {
  // `look_up(from)` takes the words of a block. Its result has a lane of 0 if one of them is in the table.
#if DOWSE_AVX512
  constexpr hn::ScalableTag<std::uint64_t> words;
  using Longs = hn::Vec<decltype(words)>;
  const Longs multiplier = hn::Set(words, table.multiplier);
  const Longs low = hn::LoadU(words, table.words.data());
  const Longs high = hn::LoadU(words, table.words.data() + 8);
  const auto look_up = [&](const Byte* from) HWY_ATTR {
    Longs sample = hn::BitCast(words, load_vector(from));
    asm("" : "+v"(sample.raw));  // Otherwise the compiler loads the sample twice.
    const Longs index = hn::ShiftRight<64 - WordTable::index_bits>(hn::Mul(sample, multiplier));
    return hn::Xor(sample, Longs{_mm512_permutex2var_epi64(low.raw, index.raw, high.raw)});
  };
#elif HWY_TARGET == HWY_AVX2
  const auto& [halves, ways] = table.fingerprints;
  const Words factors = hn::OddEven(hn::Set(word_tag, halves[1]), hn::Set(word_tag, halves[0]));
  const Words first_way = hn::LoadDup128(word_tag, ways[0].data());
  const Words second_way = hn::LoadDup128(word_tag, ways[1].data());
  const auto look_up = [&](const Byte* from) HWY_ATTR {
    fetch_ahead(from, 1024);
    const Words a = hn::Mul(hn::BitCast(word_tag, load_vector(from)), factors);
    const Words b = hn::Mul(hn::BitCast(word_tag, load_vector(from + lanes)), factors);
    // Adds the halves of each word: those of `a` in the even lanes, and those of `b` in the odd ones.
    const Words prints = hn::Add(hn::OddEven(b, a), hn::Shuffle2301(hn::OddEven(a, b)));
    const Words slots = hn::ShiftRight<32 - FingerprintTable::index_bits>(prints);
    const auto in_way = [&](Words way) HWY_ATTR {
      return hn::Xor(
          prints, Words{_mm256_castps_si256(_mm256_permutevar_ps(_mm256_castsi256_ps(way.raw), slots.raw))});
    };
    return hn::Min(in_way(first_way), in_way(second_way));
  };
#else
  // The other instruction sets have no table, which leaves every position to the caller.
  const auto look_up = [](const Byte* /*from*/) HWY_ATTR { return hn::Zero(tag); };
#endif

  constexpr std::size_t blocks = WordTable::step / block;
  std::size_t count = 0;
  for (; at + WordTable::step <= to; at += WordTable::step) {
    decltype(look_up(text)) found[blocks];
    for (std::size_t i = 0; i < blocks; ++i) found[i] = look_up(text + at + 7 + i * block);
    if (HWY_LIKELY(!any_zero(hn::Min(hn::Min(found[0], found[1]), hn::Min(found[2], found[3]))))) continue;
    for (std::size_t i = 0; i < blocks; ++i) {
      ranges[count] = {at + i * block, at + (i + 1) * block};
      count += any_zero(found[i]);
    }
    if (count >= wanted) return {at + WordTable::step, count, 0};
  }
  return {at, count, 0};
}

template <std::size_t Q>
class SlotOf {
 public:
  HWY_INLINE SlotOf() {
    asm("" : "+r"(multiplier_));  // Otherwise the compiler loads the constant again for each use.
  }

  HWY_INLINE std::size_t operator()(const Byte* qgram) const {
    auto bytes = load<std::uint64_t>(qgram);
    // The rotation keeps the halves of a repetitive q-gram from cancelling, and saves a multiplication.
    if constexpr (Q == 16) bytes += std::rotl(load<std::uint64_t>(qgram + 8), 29);
    std::size_t slot = bytes * multiplier_ >> (64 - QGramTable::index_bits);
    asm("" : "+r"(slot));  // Otherwise the compiler vectorises the callers' loops, which is slower.
    return slot;
  }

 private:
  std::uint64_t multiplier_ = multipliers[0];
};

template <std::size_t Q>
void index_each(QGramTable& table, const Byte* pattern) {
  Byte* segments_of = table.segments_of.data();
  const std::size_t stride = table.stride;
  const std::size_t segment_size = table.segment_size;
  const SlotOf<Q> slot_of;
  Byte segment = 1;
  for (std::size_t begin = 0; begin < stride; begin += segment_size, segment *= 2) {
    const std::size_t end = std::min(stride, begin + segment_size);
    HWY_UNROLL(4)
    for (std::size_t offset = begin; offset < end; ++offset)
      segments_of[slot_of(pattern + offset)] |= segment;
  }
}

void index_qgrams(QGramTable& table, const Byte* pattern) {
  table.segments_of.fill(0);
  (table.q == 8 ? index_each<8> : index_each<16>)(table, pattern);
}

// Looks up at most a block of samples, and zeroes the rest of `found`. If this function were inlined, it
// would run out of registers.
template <std::size_t Q>
HWY_NOINLINE void look_up(const Byte* segments_of, const Byte* sample, std::size_t stride,
                          std::size_t samples, Byte* found) {
  const SlotOf<Q> slot_of;
  if (HWY_UNLIKELY(samples < block)) {
    std::fill_n(found, block, 0);
    for (std::size_t i = 0; i < samples; ++i) found[i] = segments_of[slot_of(sample + i * stride)];
    return;
  }
  // The loop is bound by its number of instructions, so four samples share each pointer.
  constexpr std::size_t together = 4;
  // Prefetching 32 samples ahead covers the delay of memory.
  const std::size_t ahead = 32 * stride;
  auto fetched = reinterpret_cast<std::uintptr_t>(sample) + ahead;
  HWY_UNROLL(4)
  for (std::size_t i = 0; i < block;
       i += together, sample += together * stride, fetched += together * stride) {
    // Otherwise the compiler keeps a register for each multiple of the stride.
    asm("" : "+r"(sample), "+r"(fetched));
    HWY_UNROLL(4)
    for (std::size_t k = 0; k < together; ++k) {
      // This address may lie past the text's end, but a prefetch never faults.
      __builtin_prefetch(
          reinterpret_cast<const void*>(fetched + k * stride));  // NOLINT(performance-no-int-to-ptr)
      found[i + k] = segments_of[slot_of(sample + k * stride)];
    }
  }
}

template <std::size_t Q>
SampleProgress sample_each(const QGramTable& table, const Byte* text, std::size_t at, std::size_t to,
                           Range* ranges, std::size_t wanted) {
  const Byte* segments_of = table.segments_of.data();
  const std::size_t stride = table.stride;
  const std::size_t link = table.link;
  const std::size_t distance = link * table.segment_size;
  // The segments for which a neighbour may lie outside the indexed offsets, and so rules nothing out.
  const unsigned none_before = (1U << link) - 1;
  const unsigned none_after = ~0U << (stride / table.segment_size - link);

  const SlotOf<Q> slot_of;
  SampleProgress done{};
  std::size_t left = (to - at) / stride;
  // Lookups run a block ahead. Their results have then reached the cache before a vector loads them, and the
  // CPU has work while it recovers from the branches that it mispredicts below.
  HWY_ALIGN Byte buffers[2][block];
  Byte* found = buffers[0];
  Byte* found_next = buffers[1];
  look_up<Q>(segments_of, text + at + stride - 1, stride, left, found);
  for (; left > 0 && done.ranges < wanted; std::swap(found, found_next)) {
    const std::size_t samples = std::min(left, block);
    const Byte* first = text + at + stride - 1;
    if (left > block) look_up<Q>(segments_of, first + block * stride, stride, left - block, found_next);
    std::uint64_t passed = 0;
    for (std::size_t i = 0; i < block; i += lanes) passed |= nonzero_bits(load_vector(found + i)) << i;

    done.rechecked += hwy::PopCount(passed);
    for (; passed != 0; passed &= passed - 1) {
      const std::size_t i = hwy::Num0BitsBelowLS1Bit_Nonzero64(passed);
      const Byte* sample = first + i * stride;
      const unsigned before = segments_of[slot_of(sample - distance)];
      const unsigned after = segments_of[slot_of(sample + distance)];
      const unsigned segments = found[i] & (before << link | none_before) & (after >> link | none_after);
      if (HWY_LIKELY(segments == 0)) continue;
      // The later the segment, the earlier the position.
      const std::size_t end = sample + 1 - text;
      ranges[done.ranges++] = {end - std::min(stride, std::bit_width(segments) * table.segment_size),
                               end - std::countr_zero(segments) * table.segment_size};
    }
    at += samples * stride;
    left -= samples;
  }
  done.reached = at;
  return done;
}

SampleProgress sample_qgrams(const QGramTable& table, const Byte* text, std::size_t from, std::size_t to,
                             Range* ranges, std::size_t wanted) {
  return (table.q == 8 ? sample_each<8> : sample_each<16>)(table, text, from, to, ranges, wanted);
}

}  // namespace
}  // namespace dowse::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

// The code that builds the tables is the same for all instruction sets.
#if HWY_ONCE
namespace dowse::simd {

constexpr std::size_t table_words = 8;
constexpr std::size_t max_tries = 512;

// Steps a linear congruential generator.
constexpr std::uint64_t next_multiplier(std::uint64_t multiplier) {
  return (multiplier * multipliers[1] + multipliers[2]) | 1;
}

// About one multiplier in eight puts eight words into sixteen slots without a collision.
bool WordTable::build(const Byte* pattern) {
  if (!has_avx512()) return fingerprints.build(pattern);
  std::array<std::uint64_t, table_words> wanted{};
  for (std::size_t offset = 0; offset < table_words; ++offset)
    wanted[offset] = load<std::uint64_t>(pattern + offset);
  const auto slot = [&](std::uint64_t word) -> std::uint64_t& {
    return words[word * multiplier >> (64 - index_bits)];
  };
  multiplier = multipliers[0];
  for (std::size_t attempt = 0; attempt < max_tries; ++attempt) {
    multiplier = next_multiplier(multiplier);
    words.fill(wanted[0]);  // No other word can equal this one, so it marks a slot as empty.
    for (const std::uint64_t word : wanted) slot(word) = word;
    if (std::all_of(wanted.begin(), wanted.end(), [&](std::uint64_t word) { return slot(word) == word; }))
      return true;
  }
  return false;
}

// About one pair of factors in 26 puts eight words into four slots, two in each.
bool FingerprintTable::build(const Byte* pattern) {
  std::array<const Byte*, table_words> distinct{};
  std::size_t count = 0;
  for (const Byte* word = pattern; word < pattern + table_words; ++word) {
    const auto same = [&](const Byte* other) {
      return load<std::uint64_t>(other) == load<std::uint64_t>(word);
    };
    if (std::none_of(distinct.begin(), distinct.begin() + count, same)) distinct[count++] = word;
  }
  const std::span words(distinct.data(), count);
  const auto slot_of = [&](const Byte* word) { return fingerprint(word) >> (32 - index_bits); };
  std::uint64_t random = multipliers[0];
  for (std::size_t attempt = 0; attempt < max_tries; ++attempt) {
    for (std::uint32_t& factor : factors)
      factor = static_cast<std::uint32_t>((random = next_multiplier(random)) >> 32) | 1;
    // A byte counts each slot's words, from 0x7D, so that the third sets its top bit.
    std::uint32_t loads = 0x7D7D7D7D;
    for (const Byte* word : words) loads += 1U << 8 * slot_of(word);
    if ((loads & 0x80808080) != 0) continue;
    for (Entries& way : ways) way.fill(fingerprint(pattern));  // Spare entries must let nothing new through.
    for (const Byte* word : words)
      ways[1][slot_of(word)] = std::exchange(ways[0][slot_of(word)], fingerprint(word));
    return true;
  }
  return false;
}

void QGramTable::build(const Byte* pattern, std::size_t qgram_size, std::size_t offsets) {
  static constexpr Kernel<void(QGramTable&, const Byte*)> index = DOWSE_VERSIONS(index_qgrams);
  // Neighbours this far from the sample are mostly other words, and so are more selective than nearer ones.
  constexpr std::size_t selective_distance = 32;
  constexpr std::size_t longest_link = 3;  // This link still leaves a neighbour for every segment.
  q = qgram_size;
  stride = offsets;
  segment_size = (stride + segments - 1) / segments;
  link = std::min(
      {(selective_distance + segment_size - 1) / segment_size, longest_link, (stride - 1) / segment_size});
  index(*this, pattern);
}

}  // namespace dowse::simd
#endif
