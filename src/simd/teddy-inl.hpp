// The kernels of teddy.hpp, which look the text up in the tables of buckets. There is one loop for each
// number of offsets and each kind of symbol.
#include "simd/teddy.hpp"

#include <algorithm>

#include "simd/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace dowse::simd::HWY_NAMESPACE {
namespace {

#if DOWSE_VBMI

class BucketTable {
 public:
  HWY_INLINE explicit BucketTable(const Byte* entries)
      : low_(load_vector(entries)), high_(load_vector(entries + lanes)) {}
  HWY_INLINE Vector operator[](Vector symbols) const {
    return Vector{_mm512_permutex2var_epi8(low_.raw, symbols.raw, high_.raw)};
  }

 private:
  Vector low_;
  Vector high_;
};

// A `ShiftedText` on the text's `pair_symbol`s.
class ShiftedPairs {
 public:
  HWY_INLINE explicit ShiftedPairs(const Byte* at) : bytes_(at), one_(1), low_(next()), high_(low_) {}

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

  ShiftedText bytes_;
  Shift one_;
  Vector low_;
  Vector high_;
};

#else

class BucketTable {
 public:
  HWY_INLINE explicit BucketTable(const Byte* entries) : low_(entries), high_(entries + 16) {}
  HWY_INLINE Vector operator[](Vector symbols) const {
    return hn::And(low_[low_nibbles(symbols)], high_[high_nibbles(symbols)]);
  }

 private:
  NibbleTable low_;
  NibbleTable high_;
};

class LowNibbleTable {
 public:
  HWY_INLINE explicit LowNibbleTable(const Byte* entries) : low_(entries) {}
  HWY_INLINE Vector operator[](Vector symbols) const { return low_[low_nibbles(symbols)]; }

 private:
  NibbleTable low_;
};

#endif

// The tables of `Count` offsets. They form a chain of members and not an array, so that the compiler keeps
// them in registers.
template <class Table, std::size_t Count>
class Lookups {
 public:
  HWY_INLINE explicit Lookups(const TeddyTables& tables)
      : others_(tables), table_(tables.tables[Count - 1].entries.data()), shift_(tables.offsets[Count - 1]) {}

  template <class View>
  [[nodiscard]] HWY_INLINE Vector buckets(const View& symbols) const {
    if constexpr (Count == 1) {
      return table_[symbols.first()];
    } else {
      return hn::And(others_.buckets(symbols), table_[symbols.shifted(shift_)]);
    }
  }

 private:
  Lookups<Table, Count - 1> others_;
  Table table_;
  Shift shift_;
};

template <class Table>
struct Lookups<Table, 0> {
  explicit Lookups(const TeddyTables& /*tables*/) {}
};

template <class Table, class View, std::size_t Offsets>
std::uint64_t teddy_loop(const TeddyTables& tables, const Byte* text, std::size_t count,
                         std::uint64_t* masks) {
  const Lookups<Table, Offsets> lookups(tables);
  View symbols(text);
  std::uint64_t occupied = 0;
  for (std::size_t index = 0; index * block < count; ++index) {
    fetch_ahead(text + index * block);
    std::uint64_t mask = 0;
    for (std::size_t i = 0; i < block; i += lanes) {
      symbols.advance();
      mask |= nonzero_bits(lookups.buckets(symbols)) << i;
    }
    masks[index] = mask;
    occupied |= std::uint64_t{mask != 0} << index;
  }
  return occupied;
}

// Looks each byte up once, and finds the runs in the masks.
std::uint64_t teddy_runs(const TeddyTables& tables, const Byte* text, std::size_t count,
                         std::uint64_t* masks) {
  const BucketTable table(tables.tables[0].entries.data());
  const std::size_t blocks = (count + block - 1) / block;
  constexpr hn::ScalableTag<std::uint64_t> longs;
  constexpr std::size_t long_lanes = HWY_LANES(std::uint64_t);
  HWY_ALIGN std::uint64_t allowed[prefilter_block / block + 1 + long_lanes];
  for (std::size_t index = 0; index <= blocks; ++index) {
    fetch_ahead(text + index * block);
    std::uint64_t mask = 0;
    for (std::size_t i = 0; i < block; i += lanes)
      mask |= nonzero_bits(table[load_vector(text + index * block + i)]) << i;
    allowed[index] = mask;
  }
  hn::StoreU(hn::Zero(longs), longs, allowed + blocks + 1);
  std::uint64_t occupied = 0;
  for (std::size_t index = 0; index < blocks; index += long_lanes) {
    auto low = hn::Load(longs, allowed + index);
    auto high = hn::LoadU(longs, allowed + index + 1);
    for (std::size_t known = 1; known < tables.run; known *= 2) {
      const auto shift = static_cast<int>(std::min(known, tables.run - known));
      low = hn::And(low, hn::Or(hn::ShiftRightSame(low, shift), hn::ShiftLeftSame(high, 64 - shift)));
      high = hn::And(high, hn::ShiftRightSame(high, shift));
    }
    hn::StoreU(low, longs, masks + index);
    occupied |= (bits(longs, hn::Eq(low, hn::Zero(longs))) ^ low_bits(long_lanes)) << index;
  }
  return occupied & low_bits(blocks);
}

template <class Table, class View>
constexpr std::array teddy_loops = {teddy_loop<Table, View, 3>, teddy_loop<Table, View, 4>,
                                    teddy_loop<Table, View, 5>, teddy_loop<Table, View, 6>,
                                    teddy_loop<Table, View, 7>, teddy_loop<Table, View, 8>};

std::uint64_t teddy(const TeddyTables& tables, const Byte* text, std::size_t count, std::uint64_t* masks) {
  if (tables.run != 0) return teddy_runs(tables, text, count, masks);
  const std::size_t version = tables.count - TeddyTables::min_offsets;
#if DOWSE_VBMI
  if (tables.symbols == Symbols::pairs)
    return teddy_loops<BucketTable, ShiftedPairs>[version](tables, text, count, masks);
#else
  if (tables.symbols == Symbols::low_nibbles)
    return teddy_loops<LowNibbleTable, ShiftedText>[version](tables, text, count, masks);
#endif
  return teddy_loops<BucketTable, ShiftedText>[version](tables, text, count, masks);
}

}  // namespace
}  // namespace dowse::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
