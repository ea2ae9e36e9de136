// Vectors of 32-bit words: fetching them from a table, and moving some of their lanes together.
#include <array>

#include "simd/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace dowse::simd::HWY_NAMESPACE {

using WordTag = hn::ScalableTag<std::uint32_t>;
using Words = hn::Vec<WordTag>;
inline constexpr WordTag word_tag;
inline constexpr std::size_t word_lanes = HWY_LANES(std::uint32_t);

/// The vector of `word(first)`, `word(first + 1)` and so on. Loading each word into all lanes and blending
/// those is as quick as the gather instruction at its best, which on many CPUs is several times slower.
template <std::size_t Count = word_lanes, class Word>
HWY_INLINE Words gather(std::size_t first, Word word) {
  if constexpr (Count == 1) {
    return hn::Set(word_tag, word(first));
  } else {
    const Words low = gather<Count / 2>(first, word);
    const Words high = gather<Count / 2>(first + Count / 2, word);
#if HWY_TARGET == HWY_SCALAR
    return low;
#else
    constexpr hn::Repartition<std::uint64_t, WordTag> longs;
    if constexpr (Count == 2) return hn::OddEven(high, low);
    if constexpr (Count == 4)
      return hn::BitCast(word_tag, hn::OddEven(hn::BitCast(longs, high), hn::BitCast(longs, low)));
    if constexpr (Count == 8) return hn::OddEvenBlocks(high, low);
    return hn::ConcatUpperLower(word_tag, high, low);
#endif
  }
}

/// For each set of up to eight lanes, the numbers of its members.
[[maybe_unused]] inline constexpr auto members = [] {
  std::array<std::array<Byte, 8>, 256> table{};
  for (std::size_t mask = 0; mask < table.size(); ++mask) {
    for (std::size_t lane = 0, kept = 0; lane < table[mask].size(); ++lane) {
      if ((mask >> lane & 1) != 0) table[mask][kept++] = static_cast<Byte>(lane);
    }
  }
  return table;
}();

/// Moves a set of lanes to the front. Below AVX-512, Highway's own `Compress` copies its table on every call.
class Compression {
 public:
  /// `kept` has a bit for each lane.
  HWY_INLINE explicit Compression(std::uint64_t kept) : kept_(kept) {}

  /// Writes a whole vector, and returns the number of lanes that were kept.
  HWY_INLINE std::size_t store(Words words, std::uint32_t* to) const {
#if DOWSE_AVX512
    words = hn::Compress(words, hn::Mask<WordTag>{static_cast<__mmask16>(kept_)});
#elif HWY_TARGET != HWY_SCALAR
    const auto order = hn::LoadU(hn::Rebind<Byte, WordTag>(), members[kept_].data());
    words = hn::TableLookupLanes(words, hn::IndicesFromVec(word_tag, hn::PromoteTo(word_tag, order)));
#endif
    hn::StoreU(words, word_tag, to);
    return hwy::PopCount(kept_);
  }

 private:
  std::uint64_t kept_;
};

}  // namespace dowse::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
