// The kernels of spacing.hpp. They use `all_ascii` of fold-inl.hpp and `members` of words-inl.hpp.
#include "simd/spacing.hpp"

#include <algorithm>

#include "simd/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace dowse::simd::HWY_NAMESPACE {
namespace {

Unusual mark_white_space(std::string_view text, bool keeps_line_feeds, char* out, SpacingBlock* blocks) {
  // A byte is white space if it equals the entry for its low nibble.
  alignas(16) static constexpr Byte entries[2][16] = {
      {' ', 0, 0, 0, 0, 0, 0, 0, 0, '\t', '\n', '\v', '\f', '\r'},
      {' ', 0, 0, 0, 0, 0, 0, 0, 0, '\t', 0, '\v', '\f', '\r'}};
  const NibbleTable white_space(entries[keeps_line_feeds ? 1 : 0]);
  Vector all = hn::Zero(tag);
  bool white_block = false;
  std::uint64_t last_white = 0;
  // Marks the `size` bytes at `at`, which are at most a block.
  const auto mark = [&](std::size_t at, std::size_t size) HWY_ATTR __attribute__((always_inline)) {
    std::uint64_t white = 0;
    for_block<true>(bytes_of(text) + at, size, [&](Vector bytes, std::size_t offset) HWY_ATTR {
      const auto is_white = hn::Eq(bytes, white_space[low_nibbles(bytes)]);
      hn::StoreU(hn::IfThenElse(is_white, splat(' '), bytes), tag,
                 reinterpret_cast<Byte*>(out) + at + offset);
      white |= bits(tag, is_white) << offset;
      all = hn::Or(all, bytes);
    });
    white &= low_bits(size);
    *blocks++ = {white, 0, ~(white & (white << 1 | last_white >> 63)), 0};
    white_block |= ~white == 0;
    last_white = white;
  };
  const std::size_t whole = text.size() / block * block;
  for (std::size_t at = 0; at < whole; at += block) {
    fetch_ahead(bytes_of(text) + at, fold_fetch_distance);
    mark(at, block);
  }
  *blocks = {0, 0, 1, 0};
  if (whole < text.size()) mark(whole, text.size() - whole);
  return {!all_ascii(all), white_block};
}

// Writes the kept bytes of a block, and may overwrite the rest of a block. `to` is not after `from`.
HWY_INLINE void compress_block(const Byte* from, std::uint64_t kept, Byte* to) {
#if DOWSE_VBMI
  hn::StoreU(Vector{_mm512_maskz_compress_epi8(kept, load_vector(from).raw)}, tag, to);
#elif HWY_TARGET == HWY_SCALAR
  for (; kept != 0; kept &= kept - 1) *to++ = from[std::countr_zero(kept)];
#else
  if (kept == ~std::uint64_t{0}) {
    for (std::size_t at = 0; at < block; at += lanes) hn::StoreU(load_vector(from + at), tag, to + at);
    return;
  }
  constexpr hn::CappedTag<Byte, 8> eight;
  for (std::size_t at = 0; at < block; at += 8, kept >>= 8) {
    const auto order = hn::LoadU(eight, members[kept & 0xFF].data());
    hn::StoreU(hn::TableLookupBytes(hn::LoadU(eight, from + at), order), eight, to);
    to += hwy::PopCount(kept & 0xFF);
  }
#endif
}

std::size_t compress_kept(char* bytes, std::span<SpacingBlock> blocks) {
  auto* const out = reinterpret_cast<Byte*>(bytes);
  std::size_t count = 0;
  for (const Byte* from = out; SpacingBlock & each : blocks) {
    each.kept_before = count;
    compress_block(std::exchange(from, from + block), each.kept, out + count);
    count += hwy::PopCount(each.kept);
  }
  return count;
}

// The position of the set bit that has `rank` set bits below it.
HWY_INLINE std::size_t select_bit(std::uint64_t mask, std::size_t rank) {
#if DOWSE_AVX512 || HWY_TARGET == HWY_AVX2
  return std::countr_zero(_pdep_u64(std::uint64_t{1} << rank, mask));
#else
  std::size_t position = 0;
  for (std::size_t width = block / 2; width > 0; width /= 2)
    position += hwy::PopCount(mask & low_bits(position + width)) <= rank ? width : 0;
  return position;
#endif
}

void expand_matches(const char* collapsed, std::span<const SpacingBlock> blocks, std::span<Match> matches) {
  // Moves `block_at` on to the block of the kept byte `index`, and returns that byte's original offset. No
  // block keeps more than all its bytes, so the jumps never pass it, and in ordinary text they reach it.
  const auto locate = [blocks](const SpacingBlock*& block_at, std::size_t index) HWY_ATTR {
    const auto is_passed = [index](const SpacingBlock& each)
                               HWY_ATTR { return each.kept_before + hwy::PopCount(each.kept) <= index; };
    for (int jump = 0; jump < 2; ++jump) block_at += (index - block_at->kept_before) / block;
    block_at += is_passed(*block_at) ? 1 : 0;
    if (is_passed(*block_at)) block_at = std::partition_point(block_at, &blocks.back(), is_passed);
    return (block_at - blocks.data()) * block + select_bit(block_at->kept, index - block_at->kept_before);
  };
  const SpacingBlock* first = blocks.data();
  for (Match& match : matches) {
    const bool is_empty = match.begin == match.end;
    const std::size_t is_visible = match.end > 0 && collapsed[match.end - 1] != ' ' ? 1 : 0;
    match.begin = locate(first, match.begin);
    const SpacingBlock* last = is_empty ? blocks.data() : first;
    match.end = match.end > 0 ? locate(last, match.end - is_visible) + is_visible : 0;
  }
}

}  // namespace
}  // namespace dowse::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
