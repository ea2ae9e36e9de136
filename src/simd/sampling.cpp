#include "simd/sampling.hpp"

#include <algorithm>

#include "simd/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/sampling.cpp"
#include <hwy/foreach_target.h>

#include "simd/bloom-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace dowse::simd::HWY_NAMESPACE {
namespace {

template <std::size_t Count>
Progress sample(const Pieces pieces, const Byte* text, std::size_t at, std::size_t to, std::size_t* windows,
                std::size_t wanted) {
  const std::size_t stride = pieces.stride;
  std::size_t count = 0;
  for (std::size_t left = (to - at) / stride; left > 0 && count < wanted;) {
    const std::size_t samples = std::min(left, spare_windows);
    std::uint64_t passed =
        test_pieces<Count>(pieces.hash, pieces.bloom, text + at + stride - 1, stride, samples);
    for (; passed != 0; passed &= passed - 1)
      windows[count++] = at + hwy::Num0BitsBelowLS1Bit_Nonzero64(passed) * stride;
    at += samples * stride;
    left -= samples;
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
  using Longs = hn::Vec<decltype(words)>;
  constexpr std::size_t vectors = WordTable::step / block;
  const Longs multiplier = hn::Set(words, table.multiplier);
  const Longs low = hn::LoadU(words, table.words.data());
  const Longs high = hn::LoadU(words, table.words.data() + 8);
  const auto differ = [&](const Byte* from) HWY_ATTR {
    Longs sample = hn::BitCast(words, load_vector(from));
    asm("" : "+v"(sample.raw));  // or the compiler loads it twice
    const Longs index = hn::ShiftRight<64 - WordTable::index_bits>(hn::Mul(sample, multiplier));
    return hn::Xor(sample, Longs{_mm512_permutex2var_epi64(low.raw, index.raw, high.raw)});
  };
  const auto any_equal = [&](Longs differences)
                             HWY_ATTR { return !hn::AllFalse(words, hn::Eq(differences, hn::Zero(words))); };

  std::size_t count = 0;
  for (; at + WordTable::step <= to; at += WordTable::step) {
    Longs differences[vectors];
    for (std::size_t i = 0; i < vectors; ++i) differences[i] = differ(text + at + 7 + i * block);
    const Longs least =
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
constinit decltype(sample_pieces) sample_pieces = DOWSE_VERSIONS(sample_pieces);
constinit decltype(sample_words) sample_words = DOWSE_VERSIONS(sample_words);
}  // namespace dowse::simd
#endif
