// The kernels of fold.hpp, which fold case, and find the characters that normalisation may change.
#include "simd/fold.hpp"

#include <algorithm>

#include "simd/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace dowse::simd::HWY_NAMESPACE {
namespace {

using Mask = hn::Mask<Tag>;

// The next block of text is prefetched while this one is folded.
constexpr std::size_t fold_fetch_distance = 8192;

HWY_INLINE Mask equals(Vector bytes, Byte value) {
  return hn::Eq(bytes, splat(value));
}

template <class V>
HWY_INLINE auto within(V bytes, Byte low, Byte high) {
  // Moves the range to the bottom of the signed bytes, where every instruction set has a comparison.
  constexpr hn::DFromV<V> d;
  constexpr hn::RebindToSigned<hn::DFromV<V>> signed_tag;
  const auto moved = hn::BitCast(signed_tag, hn::Add(bytes, hn::Set(d, static_cast<Byte>(0x80 - low))));
  return hn::RebindMask(d, hn::Lt(moved, hn::Set(signed_tag, static_cast<std::int8_t>(high - low - 127))));
}

HWY_INLINE bool all_ascii(Vector bytes) {
  return hn::AllFalse(tag, hn::TestBit(bytes, splat(0x80)));
}

template <class V>
HWY_INLINE V lower_ascii(V bytes) {
  return hn::Or(bytes, hn::IfThenElseZero(within(bytes, 'A', 'Z'), hn::Set(hn::DFromV<V>(), 0x20)));
}

// Up to this size, a text is folded by `copy_short`.
constexpr std::size_t longest_line = 2 * block;

// Folds a line's ASCII letters, and returns whether it has no other bytes.
HWY_INLINE bool fold_line(std::string_view text, Byte* out) {
  std::uint64_t high = 0;
  copy_short(bytes_of(text), text.size(), out, [&](auto bytes) HWY_ATTR {
    constexpr hn::DFromV<decltype(bytes)> d;
    high |= bits(d, hn::TestBit(bytes, hn::Set(d, 0x80)));
    return lower_ascii(bytes);
  });
  return high == 0;
}

void fold_ascii(std::string_view text, char* out_chars) {
  auto* out = reinterpret_cast<Byte*>(out_chars);
  const Byte* in = bytes_of(text);
  const auto fold = [&](std::size_t at)
                        HWY_ATTR { hn::StoreU(lower_ascii(load_vector(in + at)), tag, out + at); };
  if (text.size() <= longest_line) {
    fold_line(text, out);
    return;
  }
  const auto fold_block = [&](std::size_t at) HWY_ATTR {
    fetch_ahead(in + at, fold_fetch_distance);
    for (std::size_t i = 0; i < block; i += lanes) fold(at + i);
  };
  // The first and last blocks overlap the aligned ones between them.
  fold_block(0);
  for (std::size_t at = -reinterpret_cast<std::uintptr_t>(in) % block; at + block < text.size(); at += block)
    fold_block(at);
  fold_block(text.size() - block);
}

// A run of two-byte capitals: their lead byte, the high nibble of their second byte, the set of its low
// nibbles, and what folding adds to it. A capital whose second byte would leave the range 80 to BF moves to
// the next lead byte.
struct CapitalRun {
  Byte lead;
  Byte high;
  std::uint16_t lows;
  int change;
};
constexpr CapitalRun capital_runs[8] = {{0xC3, 0x8, 0xFFFF, 0x20},  {0xC3, 0x9, 0x7F7F, 0x20},
                                        {0xCE, 0x9, 0xFFFE, 0x20},  {0xD0, 0x9, 0xFFFF, 0x20},
                                        {0xCE, 0xA, 0x0FFB, -0x20}, {0xD0, 0xA, 0xFFFF, -0x20},
                                        {0xD0, 0x8, 0xFFFF, 0x10},  {0xCF, 0x8, 0x0004, 1}};
constexpr Byte runs_with_next_lead = 0x70;

// The tables that find a character's run and its change. Each of the four nibbles of two bytes gives a set of
// runs, with one bit for each, and those sets have at most one run in common. The two nibbles of that set
// then give what to add.
struct alignas(16) RunTables {
  Byte lead_low[16], lead_high[16], second_low[16], second_high[16], change_low[16], change_high[16];
};
constexpr RunTables run_tables = [] {
  RunTables tables{};
  for (unsigned i = 0; i < 8; ++i) {
    const auto bit = static_cast<Byte>(1U << i);
    tables.lead_low[capital_runs[i].lead & 15] |= bit;
    tables.lead_high[capital_runs[i].lead >> 4] |= bit;
    tables.second_high[capital_runs[i].high] |= bit;
    for (unsigned low = 0; low < 16; ++low) {
      if ((capital_runs[i].lows >> low & 1) != 0) tables.second_low[low] |= bit;
    }
    (i < 4 ? tables.change_low[bit] : tables.change_high[bit >> 4]) =
        static_cast<Byte>(capital_runs[i].change);
  }
  return tables;
}();

HWY_INLINE Vector run_of(Vector lead, Vector second) {
  return hn::And(hn::And(NibbleTable(run_tables.lead_low)[low_nibbles(lead)],
                         NibbleTable(run_tables.lead_high)[high_nibbles(lead)]),
                 hn::And(NibbleTable(run_tables.second_low)[low_nibbles(second)],
                         NibbleTable(run_tables.second_high)[high_nibbles(second)]));
}

HWY_INLINE Vector fold_vector(Vector before, Vector bytes, Vector after) {
  const Vector ended = run_of(before, bytes);
  const Vector change = hn::Or(NibbleTable(run_tables.change_low)[low_nibbles(ended)],
                               NibbleTable(run_tables.change_high)[high_nibbles(ended)]);
  const Vector next_lead = hn::Min(hn::And(run_of(bytes, after), splat(runs_with_next_lead)), splat(1));
  return hn::Add(lower_ascii(bytes), hn::Or(change, next_lead));
}

// The lanes at which a character of `set` may begin.
HWY_INLINE std::uint64_t mark_leads(const LeadSet& set, Vector lead, Vector second) {
  alignas(16) static constexpr Byte bit_of[16] = {1, 2, 4, 8, 16, 32, 64, 128};
  Vector eighths = hn::Zero(tag);
  for (std::size_t row = 0; row < 4; ++row) {
    eighths = hn::IfThenElse(hn::Eq(high_nibbles(lead), splat(static_cast<Byte>(0xC + row))),
                             NibbleTable(set.by_lead.data() + 16 * row)[low_nibbles(lead)], eighths);
  }
  return nonzero_bits(hn::And(eighths, NibbleTable(bit_of)[hn::And(hn::ShiftRight<3>(second), splat(7))]));
}

HWY_INLINE std::uint64_t mark_others(const LeadSet& others, Vector lead, Vector second, const Byte* third) {
  const std::uint64_t marked = mark_leads(others, lead, second);
  if (marked == 0) return 0;
  // Dashes, quotes and full-width punctuation are common, and share their bits of the `LeadSet` with cased
  // letters, so they are excluded here.
  const Mask full_width = hn::And(hn::And(equals(lead, 0xEF), within(second, 0xB8, 0xBF)),
                                  within(load_vector(third), 0x80, 0xA0));
  return marked & ~bits(tag, hn::Or(hn::And(equals(lead, 0xE2), equals(second, 0x80)), full_width));
}

// Reads from one byte before the block to two bytes after it.
HWY_INLINE std::uint64_t fold_block(const Byte* text, Byte* out, const LeadSet& others) {
  std::uint64_t mask = 0;
  for (std::size_t i = 0; i < block; i += lanes) {
    const Vector bytes = load_vector(text + i);
    if (all_ascii(bytes)) {
      hn::StoreU(lower_ascii(bytes), tag, out + i);
    } else {
      const Vector after = load_vector(text + i + 1);
      hn::StoreU(fold_vector(load_vector(text + i - 1), bytes, after), tag, out + i);
      mask |= mark_others(others, bytes, after, text + i + 2) << i;
    }
  }
  return mask;
}

// Folds whole blocks from `at` on while they are ASCII, and returns how far it got. A loop of its own keeps
// its constants in registers.
HWY_NOINLINE std::size_t fold_while_ascii(std::string_view text, std::size_t at, Byte* out) {
  for (; at + block <= text.size(); at += block) {
    fetch_ahead(bytes_of(text) + at, fold_fetch_distance);
    Vector all = hn::Zero(tag);
    for (std::size_t i = 0; i < block; i += lanes) {
      const Vector bytes = load_vector(bytes_of(text) + at + i);
      all = hn::Or(all, bytes);
      hn::StoreU(lower_ascii(bytes), tag, out + at + i);
    }
    if (!all_ascii(all)) break;
  }
  return at;
}

HWY_NOINLINE std::size_t fold_blocks(std::string_view text, char* out, const LeadSet& shared_others,
                                     Hit* hits) {
  const LeadSet others = shared_others;  // A local copy cannot alias the output.
  std::size_t count = 0;
  Byte padded[1 + block + 2];
  for (std::size_t at = 0; at < text.size(); at += block) {
    // If three bytes of a block are ASCII, the text probably goes on in ASCII. Other scripts seldom pass this
    // test.
    if (at + block < text.size() &&
        (bytes_of(text)[at] | bytes_of(text)[at + block / 2] | bytes_of(text)[at + block - 1]) < 0x80) {
      at = fold_while_ascii(text, at, reinterpret_cast<Byte*>(out));
      if (at == text.size()) break;
    }
    const Byte* source = bytes_of(text) + at;
    fetch_ahead(source, fold_fetch_distance);
    if (HWY_UNLIKELY(at == 0 || at + block + 2 > text.size())) {
      std::memset(padded, 0, sizeof padded);
      if (at > 0) padded[0] = source[-1];
      std::memcpy(padded + 1, source, std::min(block + 2, text.size() - at));
      source = padded + 1;
    }
    if (const std::uint64_t mask = fold_block(source, reinterpret_cast<Byte*>(out) + at, others)) {
      hits[count++] = {at, mask};
    }
  }
  return count;
}

HWY_NOINLINE std::size_t fold_non_ascii_line(std::string_view text, Byte* out, const LeadSet& others,
                                             Hit* hits) {
  HWY_ALIGN Byte padded[lanes + longest_line + 2 * lanes];
  Byte* const source = padded + lanes;
  source[-1] = 0;
  for (const std::size_t past : {std::size_t{0}, lanes})
    hn::StoreU(hn::Zero(tag), tag, source + text.size() + past);
  copy_short(bytes_of(text), text.size(), source, [](auto bytes) HWY_ATTR { return bytes; });
  std::uint64_t masks[longest_line / block] = {};
  for (std::size_t at = 0; at < text.size(); at += lanes) {
    const Vector bytes = load_vector(source + at);
    const Vector after = load_vector(source + at + 1);
    hn::StoreU(fold_vector(load_vector(source + at - 1), bytes, after), tag, out + at);
    masks[at / block] |= mark_others(others, bytes, after, source + at + 2) << at % block;
  }
  std::size_t count = 0;
  for (std::size_t at = 0; at < longest_line; at += block) {
    if (masks[at / block] != 0) hits[count++] = {at, masks[at / block]};
  }
  return count;
}

std::size_t fold_utf8(std::string_view text, char* out, const LeadSet& others, Hit* hits) {
  if (text.size() > longest_line) return fold_blocks(text, out, others, hits);
  auto* const bytes = reinterpret_cast<Byte*>(out);
  // A line in another script usually has a byte that is not ASCII in its middle.
  const bool ascii = (text.empty() || bytes_of(text)[text.size() / 2] < 0x80) && fold_line(text, bytes);
  return ascii ? 0 : fold_non_ascii_line(text, bytes, others, hits);
}

constexpr std::size_t ascii_step = 4 * block;

// The quick check is followed by a search of the same block, during which the prefetched bytes arrive.
constexpr std::size_t check_fetch_distance = 8192;

// Skips whole steps of `Step` bytes from `at` on while they are ASCII, and returns where it stopped.
template <std::size_t Step>
HWY_INLINE std::size_t skip_ascii_steps(std::string_view text, std::size_t at) {
  for (const Byte* data = bytes_of(text); at + Step <= text.size(); at += Step) {
    Vector all = hn::Zero(tag);
    for (std::size_t i = 0; i < Step; i += block) fetch_ahead(data + at + i, check_fetch_distance);
    for (std::size_t i = 0; i < Step; i += lanes) all = hn::Or(all, load_vector(data + at + i));
    if (!all_ascii(all)) break;
  }
  return at;
}

// Reads one byte past the block.
HWY_INLINE std::uint64_t mark_block(const Byte* at, const LeadSet& set) {
  std::uint64_t mask = 0;
  for (std::size_t i = 0; i < block; i += lanes)
    mask |= mark_leads(set, load_vector(at + i), load_vector(at + i + 1)) << i;
  return mask;
}

std::size_t list_leads(std::string_view text, const LeadSet& shared_set, Hit* hits) {
  const LeadSet set = shared_set;  // A local copy cannot alias the hits.
  std::size_t count = 0;
  std::size_t at = 0;
  const auto add = [&](std::uint64_t mask) {
    hits[count] = {at, mask};
    count += mask != 0 ? 1 : 0;
  };
  while ((at = skip_ascii_steps<ascii_step>(text, at)) + block < text.size()) {
    for (const std::size_t end = HWY_MIN(at + ascii_step, text.size() - block); at < end; at += block)
      add(mark_block(bytes_of(text) + at, set));
  }
  if (at < text.size()) {
    Byte padded[block + 1] = {};
    std::memcpy(padded, text.data() + at, text.size() - at);
    add(mark_block(padded, set));
  }
  return count;
}

}  // namespace
}  // namespace dowse::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
