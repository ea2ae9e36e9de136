#include "simd/shuffle.hpp"

#include "simd/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/shuffle.cpp"
#include <hwy/foreach_target.h>

#include "simd/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace dowse::simd::HWY_NAMESPACE {
namespace {

#if DOWSE_VBMI

class BucketTable {
 public:
  HWY_INLINE BucketTable() : low_(hn::Zero(tag)), high_(low_) {}
  HWY_INLINE explicit BucketTable(const Byte* entries)
      : low_(load_vector(entries)), high_(load_vector(entries + lanes)) {}
  HWY_INLINE Vector operator[](Vector symbols) const {
    return Vector{_mm512_permutex2var_epi8(low_.raw, symbols.raw, high_.raw)};
  }

 private:
  Vector low_;
  Vector high_;
};

// A `Window` on the text's `pair_symbol`s.
class PairWindow {
 public:
  HWY_INLINE explicit PairWindow(const Byte* at) : bytes_(at), one_(1), low_(next()), high_(low_) {}

  HWY_INLINE void advance() {
    low_ = high_;
    high_ = next();
  }
  [[nodiscard]] HWY_INLINE Vector first() const { return low_; }
  [[nodiscard]] HWY_INLINE Vector shifted(const Shift& shift) const { return shift.of(low_, high_); }

 private:
  HWY_INLINE Vector next() {
    bytes_.advance();
    const Vector second = bytes_.shifted(one_);
    const Vector twice = hn::Add(second, second);
    return hn::Add(hn::Add(bytes_.first(), second), hn::Add(twice, twice));
  }

  Window bytes_;
  Shift one_;
  Vector low_;
  Vector high_;
};

#else

class BucketTable {
 public:
  HWY_INLINE BucketTable() = default;
  HWY_INLINE explicit BucketTable(const Byte* entries) : low_(entries), high_(entries + 16) {}
  HWY_INLINE Vector operator[](Vector symbols) const {
    return hn::And(low_[low_nibbles(symbols)], high_[high_nibbles(symbols)]);
  }

 private:
  NibbleTable low_;
  NibbleTable high_;
};

#endif

template <class Symbols, std::size_t Offsets>
std::size_t filter(const ShuffleTables& shared, const Byte* text, std::size_t count, Hit* hits) {
  BucketTable tables[Offsets];
  Shift shifts[Offsets];
  for (std::size_t k = 0; k < Offsets; ++k) {
    tables[k] = BucketTable(shared.tables[k].entries.data());
    shifts[k] = Shift(shared.offsets[k]);
  }
  Symbols symbols(text);
  Hit* next = hits;
  for (std::size_t at = 0; at < count; at += block) {
    std::uint64_t mask = 0;
    for (std::size_t i = 0; i < block; i += lanes) {
      symbols.advance();
      Vector buckets = tables[0][symbols.first()];
      for (std::size_t k = 1; k < Offsets; ++k)
        buckets = hn::And(buckets, tables[k][symbols.shifted(shifts[k])]);
      mask |= nonzero_bits(buckets) << i;
    }
    *next = {at, mask};
    next += mask != 0;
  }
  return next - hits;
}

template <class Symbols>
constexpr std::array filters = {filter<Symbols, 3>, filter<Symbols, 4>, filter<Symbols, 5>,
                                filter<Symbols, 6>, filter<Symbols, 7>, filter<Symbols, 8>};

std::size_t shuffle_filter(const ShuffleTables& tables, const Byte* text, std::size_t count, Hit* hits) {
  const std::size_t version = tables.count - ShuffleTables::fewest_offsets;
#if DOWSE_VBMI
  if (tables.pairs) return filters<PairWindow>[version](tables, text, count, hits);
#endif
  return filters<Window>[version](tables, text, count, hits);
}

}  // namespace
}  // namespace dowse::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dowse::simd {
constinit decltype(shuffle_filter) shuffle_filter = DOWSE_VERSIONS(shuffle_filter);
}  // namespace dowse::simd
#endif
