#include "simd/probes.hpp"

#include <algorithm>

#include "simd/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/probes.cpp"
#include <hwy/foreach_target.h>

#include "simd/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace dowse::simd::HWY_NAMESPACE {
namespace {

// The main loops take this many vectors between branches: enough to hide the cost of the test, and few
// enough to stay in registers.
constexpr std::size_t group_vectors = std::max<std::size_t>(4, block / lanes);
constexpr std::size_t group = group_vectors * lanes;

// The text as the first probe sees it: `data[p]` is its byte for position `p`.
struct Probed {
  const Byte* data;
  std::size_t readable;
};

// Tests 1 to 64 positions, at any alignment and as near the text's end as they lie.
HWY_INLINE std::uint64_t probe_edge(const Probes& probes, Probed text, std::size_t at, std::size_t count) {
  std::uint64_t mask = low_bits(count);
  for (std::size_t k = 0; k < probes.count; ++k) {
    const std::size_t begin = at + probes.distances[k];
    const Vector wanted = splat(probes.bytes[k]);
#if DOWSE_AVX512
    mask &= bits(tag, hn::Eq(load_lanes(low_bits(count), text.data + begin), wanted));
#else
    std::uint64_t equal = 0;
    if (text.readable >= lanes) {
      for (std::size_t i = 0; i < count; i += lanes) {
        const std::size_t start = std::min(begin + i, text.readable - lanes);
        equal |= bits(tag, hn::Eq(load_vector(text.data + start), wanted)) >> (begin + i - start) << i;
      }
    } else {
      for (std::size_t i = 0; i < count; ++i) {
        equal |= static_cast<std::uint64_t>(text.data[begin + i] == probes.bytes[k]) << i;
      }
    }
    mask &= equal;
#endif
  }
  return mask;
}

// `Count` probes. A chain rather than arrays, so that the compiler keeps them all in registers.
template <std::size_t Count>
class Prober {
 public:
  HWY_INLINE explicit Prober(const Probes& probes)
      : others_(probes), byte_(splat(probes.bytes[Count - 1])), shift_(probes.distances[Count - 1]) {}

  /// A lane is zero where all probes agree.
  [[nodiscard]] HWY_INLINE Vector differences(const Window& window) const {
    return or_difference(others_.differences(window), window.shifted(shift_), byte_);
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
  [[nodiscard]] HWY_INLINE Vector differences(const Window& window) const { return hn::Xor(window.first(), byte_); }

 private:
  Vector byte_;
};

template <std::size_t Count>
Progress list_groups(const Probes& probes, const Byte* data, std::size_t at, std::size_t end, Hit* hits,
                     std::size_t wanted) {
  const Prober<Count> prober(probes);
  Window window(data + at);
  std::size_t count = 0;
  for (; at < end; at += group) {
    Vector differences[group_vectors];
    Vector least = differences[0] = prober.differences(window.advance());
    HWY_UNROLL(4)
    for (std::size_t i = 1; i < group_vectors; ++i) least = hn::Min(least, differences[i] = prober.differences(window.advance()));
    if (HWY_LIKELY(!any_zero(least))) continue;

    HWY_UNROLL(4)
    for (std::size_t base = 0; base < group; base += block) {
      std::uint64_t mask = 0;
      for (std::size_t i = 0; i < block; i += lanes) mask |= zero_bits(differences[(base + i) / lanes]) << i;
      hits[count] = {at + base, mask};
      count += mask != 0;
    }
    if (count >= wanted) return {at + group, count};
  }
  return {at, count};
}

template <std::size_t Count>
std::size_t count_groups(const Probes& probes, const Byte* data, std::size_t at, std::size_t end) {
  const Prober<Count> prober(probes);
  Window window(data + at);
  std::size_t count = 0;
  for (; at < end; at += group) {
    HWY_UNROLL(4)
    for (std::size_t i = 0; i < group_vectors; ++i) count += hwy::PopCount(zero_bits(prober.differences(window.advance())));
  }
  return count;
}

// The part of [from, to) that the main loops take: whole groups from an aligned address, with a block of
// text to spare after them.
struct Middle {
  std::size_t begin;
  std::size_t end;
};

HWY_INLINE Middle middle_of(Probed text, std::size_t from, std::size_t to) {
  const std::size_t begin = from + -reinterpret_cast<std::uintptr_t>(text.data + from) % block;
  if (begin + group > to || begin + group + block > text.readable) return {from, from};
  return {begin, begin + (std::min(to, text.readable - block) - begin) / group * group};
}

Progress probe(const Probes& probes, std::string_view whole, std::size_t from, std::size_t to, Hit* hits,
               std::size_t wanted) {
  static constexpr std::array loops = {list_groups<1>, list_groups<2>, list_groups<3>, list_groups<4>,
                                       list_groups<5>, list_groups<6>, list_groups<7>, list_groups<8>};
  const Probed text{bytes_of(whole) + probes.first, whole.size() - probes.first};
  const Middle middle = middle_of(text, from, to);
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

std::size_t count_probed(const Probes& probes, std::string_view whole, std::size_t from, std::size_t to) {
  static constexpr std::array loops = {count_groups<1>, count_groups<2>, count_groups<3>, count_groups<4>,
                                       count_groups<5>, count_groups<6>, count_groups<7>, count_groups<8>};
  const Probed text{bytes_of(whole) + probes.first, whole.size() - probes.first};
  const Middle middle = middle_of(text, from, to);
  std::size_t count = 0;
  if (from < middle.begin) count += hwy::PopCount(probe_edge(probes, text, from, middle.begin - from));
  if (middle.begin < middle.end)
    count += loops[probes.count - 1](probes, text.data, middle.begin, middle.end);
  for (std::size_t at = middle.end; at < to; at += block) {
    count += hwy::PopCount(probe_edge(probes, text, at, std::min(block, to - at)));
  }
  return count;
}

}  // namespace
}  // namespace dowse::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dowse::simd {
constinit decltype(probe) probe = DOWSE_VERSIONS(probe);
constinit decltype(count_probed) count_probed = DOWSE_VERSIONS(count_probed);
}  // namespace dowse::simd
#endif
