// The kernels that find starts and breaks (starts.hpp). The kernels for a line also use `starts_of_block`,
// and go on to walk from its starts.
#include "simd/starts.hpp"

#include "simd/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace dowse::simd::HWY_NAMESPACE {
namespace {

constexpr ByteSet ascii_word_bytes = [] {
  ByteSet set;
  for (const char byte : std::string_view("_0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"))
    set.add(static_cast<Byte>(byte));
  return set;
}();

/// For each length of a run, the shifts that spread a bit over one position fewer.
constexpr Byte spreading_shifts[StartRule::longest_run + 1][3] = {
    {}, {}, {}, {1}, {1, 1}, {1, 2}, {1, 2, 1}, {1, 2, 2}, {1, 2, 3}, {1, 2, 4}};

/// Looks a vector of bytes up in any number of sets.
class SetLookup {
 public:
  HWY_INLINE explicit SetLookup(Vector bytes)
      : ascii_(hn::And(bytes, splat(0x8F))),
        others_(hn::Xor(ascii_, splat(0x80))),
        bit_(NibbleTable(bit_of)[high_nibbles(bytes)]) {}

  [[nodiscard]] HWY_INLINE std::uint64_t in(const ByteSet& set) const {
    const Vector rows =
        hn::Or(NibbleTable(set.entries.data())[ascii_], NibbleTable(set.entries.data() + 16)[others_]);
    return bits(tag, hn::TestBit(rows, bit_));
  }

 private:
  alignas(16) static constexpr Byte bit_of[16] = {1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};

  // The low nibbles, with the high bit set where the byte belongs to the other half.
  Vector ascii_;
  Vector others_;
  Vector bit_;
};

/// The starts that the sets of bytes allow.
template <bool Long = false>
HWY_INLINE std::uint64_t mark_by_bytes(const StartRule& rule, std::string_view text, std::size_t at) {
  const std::size_t size = text.size() - at;
  std::uint64_t first = 0;
  std::uint64_t inner = 0;
  std::uint64_t words = 0;
  for_block<Long>(bytes_of(text) + at, size, [&](Vector bytes, std::size_t offset) HWY_ATTR {
    const SetLookup lookup(bytes);
    first |= lookup.in(rule.first) << offset;
    inner |= lookup.in(rule.inner) << offset;
    if (rule.word_starts) words |= lookup.in(ascii_word_bytes) << offset;
  });
  const std::uint64_t inside = low_bits(HWY_MIN(size, block));
  // A bit spreads from each byte that no run may hold to the positions whose run it would lie in.
  std::uint64_t broken = ~(inner & inside) >> 1 & -std::uint64_t{rule.run > 1};
  for (const Byte shift : spreading_shifts[rule.run]) broken |= broken >> shift;
  if (rule.word_starts)
    broken |= words << 1 | (at > 0 && ascii_word_bytes.has(bytes_of(text)[at - 1]) ? 1 : 0);
  return first & inside & ~broken;
}

/// As `mark_starts`.
HWY_INLINE std::uint64_t starts_of_block(const StartRule& rule, std::string_view text, std::size_t at) {
  const std::uint64_t marked = mark_by_bytes(rule, text, at);
  if (rule.prefixes.words == nullptr || text.size() < 4) return marked;
  const PrefixFilter filter = rule.prefixes;
  std::uint64_t kept = 0;
  for (std::uint64_t left = marked; left != 0; left &= left - 1) {
    const std::size_t bit = hwy::Num0BitsBelowLS1Bit_Nonzero64(left);
    const std::size_t from = HWY_MIN(at + bit, text.size() - 4);
    const std::uint32_t prefix = load<std::uint32_t>(text.data() + from) >> 8 * (at + bit - from);
    kept |= std::uint64_t{filter.words[filter.index(prefix)] >> PrefixFilter::bit(prefix) & 1} << bit;
  }
  return kept;
}

std::uint64_t mark_starts(const StartRule& rule, std::string_view text, std::size_t at) {
  return starts_of_block(rule, text, at);
}

std::size_t mark_many_starts(const StartRule& shared_rule, std::string_view text, std::size_t from,
                             std::size_t to, std::size_t wanted, std::uint64_t* masks) {
  const StartRule rule = shared_rule;  // A local copy cannot alias the masks.
  std::size_t size = HWY_MIN(to - from, prefilter_block);
  if (rule.teddy != nullptr && from + size + prefilter_overread <= text.size()) {
    simd::teddy(*rule.teddy, bytes_of(text) + from, size, masks);
  } else {
    std::size_t at = 0;
    for (std::size_t count = 0; at < size && count <= wanted; at += block) {
      fetch_ahead(bytes_of(text) + from + at);
      count += hwy::PopCount(masks[at / block] = mark_by_bytes<true>(rule, text, from + at));
    }
    size = HWY_MIN(size, at);
  }
  masks[(size - 1) / block] &= low_bits((size - 1) % block + 1);
  return size;
}

std::size_t mark_breaks(const BreakRule& shared_rule, std::string_view text, std::size_t from, std::size_t to,
                        std::uint64_t* masks) {
  const BreakRule rule = shared_rule;  // A local copy cannot alias the masks.
  std::size_t count = 0;
  for (; from < to; from += block) {
    std::uint64_t spaces = 0;
    std::uint64_t before = 0;
    std::uint64_t after = 0;
    for_block<true>(bytes_of(text) + from, text.size() - from,
                    [&](Vector bytes, std::size_t offset) HWY_ATTR {
                      const SetLookup lookup(bytes);
                      spaces |= bits(tag, hn::Eq(bytes, splat(' '))) << offset;
                      before |= lookup.in(rule.before_space) << offset;
                      after |= lookup.in(rule.after_space) << offset;
                    });
    count += hwy::PopCount(*masks++ = (spaces & ~before << 1) | (spaces << 1 & ~after));
  }
  return count;
}

Hit take_marks(const std::uint64_t* masks, std::size_t size, std::size_t wanted) {
  Hit taken{0, 0};
  for (std::size_t index = 0, count = 0; taken.base < size; ++index, taken.base += block) {
    count += hwy::PopCount(masks[index]);
    if (count > wanted) break;
    taken.mask |= std::uint64_t{masks[index] != 0} << index;
  }
  return {HWY_MIN(taken.base, size), taken.mask};
}

}  // namespace
}  // namespace dowse::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
