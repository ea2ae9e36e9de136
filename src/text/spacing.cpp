#include "text/spacing.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "text/unicode.hpp"

namespace dowse::detail {
namespace {

struct LookRange {
  char32_t first;
  char32_t last;
  Look look = Look::invisible;
};

// The white space and the default-ignorable characters beyond ASCII, in order. Unicode has reserved the
// unassigned code points here for more such characters.
constexpr LookRange look_ranges[] = {{0x85, 0x85, Look::white},
                                     {0xA0, 0xA0, Look::white},
                                     {0xAD, 0xAD},
                                     {0x34F, 0x34F},
                                     {0x61C, 0x61C},
                                     {0x115F, 0x1160},
                                     {0x1680, 0x1680, Look::white},
                                     {0x17B4, 0x17B5},
                                     {0x180B, 0x180F},
                                     {0x2000, 0x200A, Look::white},
                                     {0x200B, 0x200F},
                                     {0x2028, 0x2029, Look::white},
                                     {0x202A, 0x202E},
                                     {0x202F, 0x202F, Look::white},
                                     {0x205F, 0x205F, Look::white},
                                     {0x2060, 0x206F},
                                     {0x3000, 0x3000, Look::white},
                                     {0x3164, 0x3164},
                                     {0xFE00, 0xFE0F},
                                     {0xFEFF, 0xFEFF},
                                     {0xFFA0, 0xFFA0},
                                     {0xFFF0, 0xFFF8},
                                     {0x1BCA0, 0x1BCA3},
                                     {0x1D173, 0x1D17A},
                                     {0xE0000, 0xE0FFF}};

// The characters of each range share one bit of this set, or have the bits of the range's two ends.
constexpr simd::LeadSet spacing_leads = [] {
  simd::LeadSet set{};
  for (const LookRange& range : look_ranges) {
    add_lead(set.by_lead, range.first);
    add_lead(set.by_lead, range.last);
  }
  return set;
}();

// For each byte, 1 if it always begins a visible character.
constexpr auto begins_visible = [] {
  std::array<std::uint8_t, 256> table{};
  for (std::size_t byte = '!'; byte < table.size(); ++byte)
    table[byte] = byte < 0x80 || (byte >= 0xC0 && spacing_leads.by_lead[byte - 0xC0] == 0) ? 1 : 0;
  return table;
}();

// Marks the white space and the invisible characters beyond ASCII, and makes spaces of the former's bytes.
// Returns whether there are any.
bool mark_non_ascii(std::span<char> bytes, std::span<simd::SpacingBlock> blocks, simd::Hit* hits) {
  const std::string_view text(bytes.data(), bytes.size());
  bool any = false;
  for (auto [base, mask] : std::span(hits, simd::list_leads(text, spacing_leads, hits))) {
    for (; mask != 0; mask &= mask - 1) {
      const std::size_t begin = base + std::countr_zero(mask);
      const Look look = look_at(text, begin);
      if (look == Look::visible) continue;
      any = true;
      for (std::size_t at = begin, end = begin + decode_utf8(text, begin).size; at < end; ++at) {
        simd::SpacingBlock& block = blocks[at / simd::block];
        (look == Look::white ? block.white : block.invisible) |= std::uint64_t{1} << at % simd::block;
        if (look == Look::white) bytes[at] = ' ';
      }
    }
  }
  return any;
}

// Keeps the visible bytes and each run's first white one. To find that byte, a bit is added at the run's
// start: the carry passes through the invisible bytes, and lands on it.
void choose_kept(char* bytes, std::span<simd::SpacingBlock> blocks, std::size_t longest) {
  std::size_t base = 0;
  std::size_t run_begin = 0;  // of the run that reaches `base`
  std::uint64_t carry = 0;
  for (simd::SpacingBlock& block : blocks) {
    const std::uint64_t runs = block.white | block.invisible;
    const std::uint64_t starts = runs & ~(runs << 1 | (run_begin < base ? 1 : 0));
    const std::uint64_t sum = block.invisible + (starts | carry);
    carry = sum < block.invisible ? 1 : 0;
    block.kept = ~runs | (sum & block.white);
    base += simd::block;
    if (~runs == 0) continue;
    if (const std::size_t run_end = base - simd::block + std::countr_one(runs);
        run_end - run_begin > longest) {
      std::fill(bytes + run_begin, bytes + run_end, '\t');
      blocks[run_begin / simd::block].kept |= std::uint64_t{1} << run_begin % simd::block;
    }
    run_begin = base - std::countl_one(runs);
  }
}

}  // namespace

Look non_ascii_look_at(std::string_view text, std::size_t at) {
  const char32_t code = decode_utf8(text, at).code;
  const LookRange* range = std::ranges::lower_bound(look_ranges, code, {}, &LookRange::last);
  if (range == std::end(look_ranges) || code < range->first) return Look::visible;
  const bool follows_invalid = at > 0 && decode_utf8(text, character_start(text, at - 1)).size == 0;
  return range->look == Look::invisible && follows_invalid ? Look::visible : range->look;
}

Run run_before(std::string_view text, std::size_t at, Spacing spacing) {
  Run run{at, false, false};
  while (run.begin > 0 && !run.is_long) {
    const std::size_t before = character_start(text, run.begin - 1);
    const Look look = look_at(text, before, spacing);
    if (look == Look::visible) break;
    run = {before, run.has_white || look == Look::white, at - before > longest_run};
  }
  return run;
}

std::size_t after_invisible(std::string_view text, std::size_t at) {
  std::size_t end = at;
  while (end < text.size() && end - at <= longest_run && look_at(text, end) == Look::invisible)
    end += decode_utf8(text, end).size;
  return end - at <= longest_run ? end : at;
}

std::size_t skip_forward(std::string_view text, std::size_t at, std::size_t count, Spacing spacing) {
  constexpr std::size_t stride = 32;
  for (std::size_t run_begin = at; count > 0 && at < text.size() && at - run_begin <= longest_run;) {
    // Far from the goal, a stride's characters are counted by their first bytes, leaving out those in doubt.
    const bool strides = count > stride && at == run_begin && at + stride < text.size();
    std::size_t size = strides ? character_start(text, at + stride) - at : 0;
    std::size_t seen = 0;
    for (const simd::Byte byte : std::span(simd::bytes_of(text) + at, size)) seen += begins_visible[byte];
    if (seen == 0) {
      size = std::max<std::size_t>(decode_utf8(text, at).size, 1);
      seen = look_at(text, at, spacing) == Look::visible ? 1 : 0;
    }
    at += size;
    count -= seen;
    run_begin = seen > 0 ? at : run_begin;
  }
  return at;
}

std::size_t skip_back(std::string_view text, std::size_t at, std::size_t count, Spacing spacing) {
  for (; count > 0 && at > 0; --count) {
    const Run run = run_before(text, at, spacing);
    if (run.is_long || run.begin == 0) return run.begin;
    at = character_start(text, run.begin - 1);
  }
  return at;
}

std::size_t collapse(std::string_view text, Spacing spacing, char* out, std::span<simd::SpacingBlock> blocks,
                     simd::Hit* hits) {
  const auto [non_ascii, white_block] =
      simd::mark_white_space(text, spacing == Spacing::within_lines, out, blocks.data());
  if ((non_ascii && mark_non_ascii({out, text.size()}, blocks, hits)) || white_block)
    choose_kept(out, blocks, spacing == Spacing::any_length ? text.size() : longest_run);
  // The position at the text's end is kept as if it had a byte, so that it has an offset in both texts.
  blocks.back().kept &= simd::low_bits(text.size() % simd::block + 1);
  return simd::compress_kept(out, blocks) - 1;
}

}  // namespace dowse::detail
