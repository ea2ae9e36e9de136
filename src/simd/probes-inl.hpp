// The kernels of probes.hpp, which compare a few bytes of one pattern at every position.
#include "simd/probes.hpp"

#include <algorithm>
#include <utility>

#include "simd/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace dowse::simd::HWY_NAMESPACE {
namespace {

// The main loops take a *group* of this many vectors between branches: enough to hide the cost of the test,
// and few enough to stay in registers.
constexpr std::size_t group_vectors = std::max<std::size_t>(4, block / lanes);
constexpr std::size_t group_size = group_vectors * lanes;
// Text is prefetched this many bytes ahead, which covers the L3 cache's delay. A longer distance is slower.
constexpr std::size_t probe_fetch_distance = 1024;

// The text as the first probe sees it: `data[p]` is its byte for position `p`.
struct Probed {
  const Byte* data;
  std::size_t readable;
};

// Tests 1 to 64 positions, at any alignment and as near the text's end as they lie.
HWY_INLINE std::uint64_t probe_edge(const Probes& probes, Probed text, std::size_t at, std::size_t count) {
  std::uint64_t mask = low_bits(count);
  for (std::size_t k = 0; k < probes.count; ++k)
    mask &= mark_equal(tag, text.data, text.readable, at + probes.distances[k], count, probes.bytes[k]);
  return mask;
}

// Compares `Count` probes. They form a chain of members and not an array, so that the compiler keeps them all
// in registers.
template <std::size_t Count>
class Prober {
 public:
  HWY_INLINE explicit Prober(const Probes& probes)
      : others_(probes), byte_(splat(probes.bytes[Count - 1])), shift_(probes.distances[Count - 1]) {}

  /// A lane is zero where all probes agree.
  [[nodiscard]] HWY_INLINE Vector differences(const ShiftedText& view) const {
    return or_difference(others_.differences(view), view.shifted(shift_), byte_);
  }

  [[nodiscard]] HWY_INLINE hn::Mask<Tag> passing(const ShiftedText& view) const {
    return hn::And(others_.passing(view), hn::Eq(view.shifted(shift_), byte_));
  }

 private:
  Prober<Count - 1> others_;
  Vector byte_;
  Shift shift_;
};

template <>
class Prober<1> {
 public:
  HWY_INLINE explicit Prober(const Probes& probes) : byte_(splat(probes.bytes[0])) {}
  [[nodiscard]] HWY_INLINE Vector differences(const ShiftedText& view) const {
    return hn::Xor(view.first(), byte_);
  }
  [[nodiscard]] HWY_INLINE hn::Mask<Tag> passing(const ShiftedText& view) const {
    return hn::Eq(view.first(), byte_);
  }

 private:
  Vector byte_;
};

template <std::size_t Count>
Progress list_groups(const Probes& probes, const Byte* data, std::size_t at, std::size_t end, Hit* hits,
                     std::size_t wanted) {
  const Prober<Count> prober(probes);
  ShiftedText view(data + at);
  std::size_t count = 0;
  for (; at < end; at += group_size) {
    for (std::size_t line = 0; line < group_size; line += block)
      fetch_ahead(data + at + line, probe_fetch_distance);
    Vector differences[group_vectors];
    Vector least = differences[0] = prober.differences(view.advance());
    HWY_UNROLL(4)
    for (std::size_t i = 1; i < group_vectors; ++i)
      least = hn::Min(least, differences[i] = prober.differences(view.advance()));
    if (HWY_LIKELY(!any_zero(least))) continue;

    HWY_UNROLL(4)
    for (std::size_t base = 0; base < group_size; base += block) {
      std::uint64_t mask = 0;
      for (std::size_t i = 0; i < block; i += lanes) mask |= zero_bits(differences[(base + i) / lanes]) << i;
      hits[count] = {at + base, mask};
      count += mask != 0;
    }
    if (count >= wanted) return {at + group_size, count};
  }
  return {at, count};
}

// Counts marked positions, block after block, and leaves out those that would overlap a counted occurrence.
class SpacedCounter {
 public:
  explicit SpacedCounter(std::size_t step) : overlap_((std::uint64_t{1} << step) - 2) {}

  /// Takes the next `size` positions, 1 to 64.
  HWY_INLINE void add(std::uint64_t mask, std::size_t size = block) {
    // Each marked position rules out the next `step - 1`. Unless two marks are that close, multiplying gives
    // all the ruled-out positions at once, with no carry.
    __uint128_t overlaps = __uint128_t{mask} * overlap_ | covered_;
    if (HWY_UNLIKELY((static_cast<std::uint64_t>(overlaps) & mask) != 0)) {
      std::uint64_t left = std::exchange(mask, 0) & ~covered_;
      for (std::uint64_t first = 0; left != 0; left &= ~(first * (overlap_ + 1)))
        mask |= first = left & -left;
      overlaps = __uint128_t{mask} * overlap_ | covered_;
    }
    count_ += hwy::PopCount(mask);
    covered_ = static_cast<std::uint64_t>(overlaps >> size);
  }

  /// Whether every marked position counts.
  [[nodiscard]] bool takes_all() const { return overlap_ == 0; }
  void add_count(std::size_t count) { count_ += count; }

  [[nodiscard]] Progress at(std::size_t position) const {
    return {position + hwy::PopCount(covered_), count_};
  }

 private:
  std::uint64_t overlap_;      // the positions that an occurrence at bit 0 rules out
  std::uint64_t covered_ = 0;  // the positions that earlier blocks rule out
  std::size_t count_ = 0;
};

// A count may take the text in any order, and the caches deliver several distant parts of it faster than one.
constexpr std::size_t streams = 4;

// Counts the positions that pass in `streams` parts of the text, each of `size` bytes, which is a multiple of
// a block. Counting in the lanes of a vector is cheaper than making masks.
template <std::size_t Count>
std::size_t count_in_lanes(const Probes& probes, const Byte* data, std::size_t size) {
  constexpr std::size_t before_overflow = std::max<std::size_t>(255 * lanes / block / streams, 1) * block;
  const Prober<Count> prober(probes);
  auto sums = hn::SumsOf8(hn::Zero(tag));
  for (std::size_t at = 0; at < size;) {
    Vector counts = hn::Zero(tag);
    for (const std::size_t stop = std::min(size, at + before_overflow); at < stop; at += block) {
      HWY_UNROLL(4)
      for (std::size_t stream = 0; stream < streams; ++stream) {
        ShiftedText view(data + stream * size + at);
        for (std::size_t i = 0; i < block; i += lanes)
          counts = hn::Sub(counts, hn::VecFromMask(tag, prober.passing(view.advance())));
      }
    }
    sums = hn::Add(sums, hn::SumsOf8(counts));
  }
  return hn::GetLane(hn::SumOfLanes(hn::DFromV<decltype(sums)>(), sums));
}

template <std::size_t Count>
SpacedCounter count_groups(const Probes& probes, const Byte* data, std::size_t at, std::size_t end,
                           SpacedCounter counter) {
  if (lanes > 1 && counter.takes_all()) {
    const std::size_t size = (end - at) / streams / block * block;
    counter.add_count(count_in_lanes<Count>(probes, data + at, size));
    at += streams * size;
  }
  const Prober<Count> prober(probes);
  ShiftedText view(data + at);
  HWY_UNROLL(2)
  for (; at < end; at += block) {
    std::uint64_t mask = 0;
    for (std::size_t i = 0; i < block; i += lanes) mask |= zero_bits(prober.differences(view.advance())) << i;
    counter.add(mask);
  }
  return counter;
}

// The part of [from, to) that the main loops take: whole groups from an aligned address, with a block of text
// to spare after them.
HWY_INLINE Range middle_of(Probed text, std::size_t from, std::size_t to) {
  const std::size_t begin = from + -reinterpret_cast<std::uintptr_t>(text.data + from) % block;
  if (begin + group_size > to || begin + group_size + block > text.readable) return {from, from};
  return {begin, begin + (std::min(to, text.readable - block) - begin) / group_size * group_size};
}

Progress probe(const Probes& probes, std::string_view whole, std::size_t from, std::size_t to, Hit* hits,
               std::size_t wanted) {
  static constexpr std::array loops = {list_groups<1>, list_groups<2>, list_groups<3>, list_groups<4>,
                                       list_groups<5>, list_groups<6>, list_groups<7>, list_groups<8>};
  const Probed text{bytes_of(whole) + probes.first, whole.size() - probes.first};
  const Range middle = middle_of(text, from, to);
  std::size_t count = 0;
  std::size_t at = from;
  while (at < to && count < wanted) {
    if (at == middle.begin && at < middle.end) {
      const Progress done =
          loops[probes.count - 1](probes, text.data, at, middle.end, hits + count, wanted - count);
      at = done.reached;
      count += done.count;
    } else {
      const std::size_t size = std::min(block, (at < middle.begin ? middle.begin : to) - at);
      hits[count] = {at, probe_edge(probes, text, at, size)};
      count += hits[count].mask != 0;
      at += size;
    }
  }
  return {at, count};
}

Progress count_probed(const Probes& probes, std::string_view whole, std::size_t from, std::size_t to,
                      std::size_t step) {
  static constexpr std::array loops = {count_groups<1>, count_groups<2>, count_groups<3>, count_groups<4>,
                                       count_groups<5>, count_groups<6>, count_groups<7>, count_groups<8>};
  const Probed text{bytes_of(whole) + probes.first, whole.size() - probes.first};
  const Range middle = middle_of(text, from, to);
  SpacedCounter counter(step);
  const auto count_edge = [&](std::size_t at, std::size_t end) HWY_ATTR {
    for (std::size_t size = 0; at < end; at += size) {
      size = std::min(block, end - at);
      counter.add(probe_edge(probes, text, at, size), size);
    }
  };
  count_edge(from, middle.begin);
  if (middle.begin < middle.end)
    counter = loops[probes.count - 1](probes, text.data, middle.begin, middle.end, counter);
  count_edge(middle.end, to);
  return counter.at(to);
}

std::uint64_t narrow(std::uint64_t mask, const Byte* text, std::string_view prefix) {
  constexpr std::size_t between_tests = 16;
  for (std::size_t start = 0; start < prefix.size() && mask != 0; start += between_tests) {
    const std::size_t end = std::min(prefix.size(), start + between_tests);
    for (std::size_t i = 0; i < block; i += lanes) {
      Vector differences = hn::Zero(tag);
      for (std::size_t offset = start; offset < end; ++offset) {
        differences =
            or_difference(differences, load_vector(text + i + offset), splat(bytes_of(prefix)[offset]));
      }
      mask &= ~(nonzero_bits(differences) << i);
    }
  }
  return mask;
}

HWY_INLINE Vector with_case_bit(Vector bytes) {
  return hn::Or(bytes, splat(Caseless::case_bit));
}

// The first occurrence that lies wholly in the block from `at` on, or `npos`.
HWY_INLINE std::size_t find_in_block(const Caseless& string, std::string_view text, std::size_t at) {
  const Byte* const from = bytes_of(text) + at;
  const std::size_t size = HWY_MIN(text.size() - at, block);
  std::array<std::uint64_t, 3> equal{};
  for_block(from, size, [&](Vector bytes, std::size_t offset) HWY_ATTR {
    for (std::size_t i = 0; i < equal.size(); ++i)
      equal[i] |= bits(tag, hn::Eq(with_case_bit(bytes), splat(string.bytes[string.probes[i]]))) << offset;
  });
  std::uint64_t passing = low_bits(size - string.size + 1);
  for (std::size_t i = 0; i < equal.size(); ++i) passing &= equal[i] >> string.probes[i];
  for (; passing != 0; passing &= passing - 1) {
    const std::size_t offset = hwy::Num0BitsBelowLS1Bit_Nonzero64(passing);
    unsigned differences = 0;
    for (std::size_t i = 0; i < string.size; ++i)
      differences |= static_cast<unsigned>((from[offset + i] | Caseless::case_bit) ^ string.bytes[i]);
    if (differences == 0) return at + offset;
  }
  return std::string_view::npos;
}

// Skips the positions at which the probes disagree, and stops near the first where they agree, or near the
// text's end.
HWY_INLINE std::size_t skip_caseless(const Caseless& string, std::string_view text, std::size_t at) {
  const auto probed = [&](std::size_t index, std::size_t position) HWY_ATTR {
    return with_case_bit(load_vector(bytes_of(text) + position + string.probes[index]));
  };
  const Vector first = splat(string.bytes[string.probes[0]]);
  const Vector second = splat(string.bytes[string.probes[1]]);
  const Vector third = splat(string.bytes[string.probes[2]]);
  for (; at + block + string.size <= text.size(); at += block) {
    fetch_ahead(bytes_of(text) + at, probe_fetch_distance);
    Vector least = splat(0xFF);
    for (std::size_t i = at; i < at + block; i += lanes) {
      const Vector differences = or_difference(hn::Xor(probed(0, i), first), probed(1, i), second);
      least = hn::Min(least, or_difference(differences, probed(2, i), third));
    }
    if (any_zero(least)) break;
  }
  return at;
}

std::size_t find_caseless(const Caseless& string, std::string_view text) {
  for (std::size_t at = 0; at + string.size <= text.size(); at += block - string.size + 1) {
    at = skip_caseless(string, text, at);
    if (const std::size_t found = find_in_block(string, text, at); found != std::string_view::npos)
      return found;
  }
  return std::string_view::npos;
}

}  // namespace
}  // namespace dowse::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
