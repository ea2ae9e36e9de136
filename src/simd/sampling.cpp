#include "simd/sampling.hpp"

#include "simd/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/sampling.cpp"
#include <hwy/foreach_target.h>

#include "simd/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace dowse::simd::HWY_NAMESPACE {
namespace {

void add_pieces(const Pieces& shared, const Byte* pattern) {
  const Pieces pieces = shared;  // a copy cannot alias the filter's words
  for (std::size_t offset = 0; offset < pieces.stride; ++offset)
    pieces.bloom.add(pieces.hash(pattern + offset));
}

// No branch and no store's address depends on a single sample, so that many loads are in flight at once.
template <std::size_t Words>
Progress sample(const Pieces pieces, const Byte* text, std::size_t at, std::size_t to, std::size_t* windows,
                std::size_t wanted) {
  const std::size_t stride = pieces.stride;
  const auto test = [&](const Byte* sample) HWY_ATTR { return pieces.bloom.test(pieces.hash.of<Words>(sample)); };
  const Byte* next = text + at + stride - 1;
  std::size_t count = 0;
  for (; at + spare_windows * stride <= to && count < wanted; at += spare_windows * stride) {
    std::uint32_t passed = 0;
    HWY_UNROLL(16)
    for (std::size_t i = 0; i < spare_windows; ++i, next += stride) passed = 2 * passed + test(next);
    while (HWY_UNLIKELY(passed != 0)) {
      const int earliest = 31 - std::countl_zero(passed);
      windows[count++] = at + (spare_windows - 1 - earliest) * stride;
      passed ^= 1U << earliest;
    }
  }
  for (; at + stride <= to && count < wanted; at += stride, next += stride) {
    if (test(next) != 0) windows[count++] = at;
  }
  return {at, count};
}

Progress sample_pieces(const Pieces& pieces, const Byte* text, std::size_t from, std::size_t to,
                       std::size_t* windows, std::size_t wanted) {
  return (pieces.hash.words() == 1 ? sample<1> : sample<2>)(pieces, text, from, to, windows, wanted);
}

#if DOWSE_AVX512

Progress sample_words(const WordTable& table, const Byte* text, std::size_t at, std::size_t to,
                      std::size_t* windows, std::size_t wanted) {
  constexpr hn::ScalableTag<std::uint64_t> words;
  using Words = hn::Vec<decltype(words)>;
  constexpr std::size_t vectors = WordTable::step / block;
  const Words multiplier = hn::Set(words, table.multiplier);
  const Words low = hn::LoadU(words, table.words.data());
  const Words high = hn::LoadU(words, table.words.data() + 8);
  const auto differ = [&](const Byte* from) HWY_ATTR {
    Words sample = hn::BitCast(words, load_vector(from));
    asm("" : "+v"(sample.raw));  // or the compiler loads it twice
    const Words index = hn::ShiftRight<64 - WordTable::index_bits>(hn::Mul(sample, multiplier));
    return hn::Xor(sample, Words{_mm512_permutex2var_epi64(low.raw, index.raw, high.raw)});
  };
  const auto any_equal = [&](Words differences)
                             HWY_ATTR { return !hn::AllFalse(words, hn::Eq(differences, hn::Zero(words))); };

  std::size_t count = 0;
  for (; at + WordTable::step <= to; at += WordTable::step) {
    Words differences[vectors];
    for (std::size_t i = 0; i < vectors; ++i) differences[i] = differ(text + at + 7 + i * block);
    const Words least =
        hn::Min(hn::Min(differences[0], differences[1]), hn::Min(differences[2], differences[3]));
    if (HWY_LIKELY(!any_equal(least))) continue;
    for (std::size_t i = 0; i < vectors; ++i) {
      windows[count] = at + i * block;
      count += any_equal(differences[i]);
    }
    if (count >= wanted) return {at + WordTable::step, count};
  }
  return {at, count};
}

#else

// Takes no step, which leaves every position to the caller.
Progress sample_words(const WordTable& /*table*/, const Byte* /*text*/, std::size_t from, std::size_t /*to*/,
                      std::size_t* /*windows*/, std::size_t /*wanted*/) {
  return {from, 0};
}

#endif

}  // namespace
}  // namespace dowse::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dowse::simd {
constinit decltype(add_pieces) add_pieces = DOWSE_VERSIONS(add_pieces);
constinit decltype(sample_pieces) sample_pieces = DOWSE_VERSIONS(sample_pieces);
constinit decltype(sample_words) sample_words = DOWSE_VERSIONS(sample_words);
}  // namespace dowse::simd
#endif
