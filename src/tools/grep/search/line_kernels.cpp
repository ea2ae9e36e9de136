#include "tools/grep/search/line_kernels.hpp"

#include "simd/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "tools/grep/search/line_kernels.cpp"
#include <hwy/foreach_target.h>

#include "simd/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace dowse::simd::HWY_NAMESPACE {
namespace {

/// Calls `on_block(ends, lines_before)` for the first `head` bytes, unless that is 0, and then for each
/// block, down to the last, which is partial or empty.
template <bool nul_ends_line, class OnBlock>
HWY_INLINE LineSurvey survey_blocks(std::string_view text, std::size_t head, char line_end,
                                    OnBlock on_block) {
  const Vector wanted = splat(static_cast<Byte>(line_end));
  Vector least = splat(1);
  std::size_t lines = 0;
  std::size_t at = 0;
  const auto survey = [&](const Byte* blocks, std::size_t size, std::size_t end) HWY_ATTR {
    HWY_UNROLL(4)
    for (const Byte* next = blocks; next < blocks + size; next += block) {
      std::uint64_t mask = 0;
      for (std::size_t i = 0; i < block; i += lanes) {
        const Vector bytes = load_vector(next + i);
        least = hn::Min(least, bytes);
        mask |= (bits(tag, hn::Eq(bytes, wanted)) | (nul_ends_line ? zero_bits(bytes) : 0)) << i;
      }
      on_block(mask, lines);
      lines += hwy::PopCount(mask);
    }
    at = end;
  };
  const auto survey_part = [&](std::size_t end) HWY_ATTR {
    char padded[block];
    std::memset(padded, ' ', block);
    text.copy(padded, end - at, at);
    survey(bytes_of({padded, block}), block, end);
  };
  if (head > 0) survey_part(head);
  const std::size_t rest = (text.size() - at) / block * block;
  survey(bytes_of(text) + at, rest, at + rest);
  survey_part(text.size());
  return {lines, any_zero(least)};
}

LineSurvey survey_lines(std::string_view text, char line_end) {
  const std::size_t to_aligned = -reinterpret_cast<std::uintptr_t>(text.data()) % block;
  return survey_blocks<false>(text, HWY_MIN(to_aligned, text.size()), line_end, [](auto...) {});
}

LineSurvey mark_line_ends(std::string_view text, LineRule rule, std::uint64_t* ends,
                          std::uint32_t* lines_before) {
  const auto store = [ends, lines_before](std::uint64_t mask, std::size_t lines) mutable {
    *ends++ = mask;
    *lines_before++ = static_cast<std::uint32_t>(lines);
  };
  // Most texts have no NUL byte, and the first pass only watches for one.
  LineSurvey found = survey_blocks<false>(text, 0, rule.line_end, store);
  const bool has_nul = rule.nul_ends_line && found.has_nul;
  if (has_nul) found = survey_blocks<true>(text, 0, rule.line_end, store);
  const bool ended = text.empty() || text.back() == rule.line_end || (has_nul && text.back() == '\0');
  if (rule.text_ends_line && !ended) {
    ends[text.size() / block] |= std::uint64_t{1} << text.size() % block;
    ++found.lines;
  }
  return found;
}

/// Adding a match's bit to a run of ones, one for each byte of its line, carries it to the line's end. The
/// maps are added as two long numbers, a vector of words at a time from `word` on.
template <class D>
HWY_INLINE SelectedLines add_words(D d, std::uint64_t* map, const std::uint64_t* ends, std::size_t& word,
                                   std::size_t words, bool invert, SelectedLines earlier) {
  const std::size_t width = hn::Lanes(d);
  const auto flip = hn::Set(d, invert ? ~std::uint64_t{0} : 0);
  auto counts = hn::Zero(d);
  std::uint64_t carry = earlier.unfinished_line_matches ? 1 : 0;
  for (; word + width <= words; word += width) {
    const auto begins = hn::LoadU(d, map + word);
    const auto stops = hn::LoadU(d, ends + word);
    const auto inside = hn::AndNot(stops, begins);
    // A word starts a carry if a match follows its last line end, and passes one on if it has neither. So
    // the carries between the words are again those of a sum, with one bit for each word.
    const std::uint64_t starts = bits(d, hn::Lt(stops, inside)) & low_bits(width);
    const std::uint64_t passes = bits(d, hn::Eq(hn::Or(stops, begins), hn::Zero(d))) & low_bits(width);
    const std::uint64_t carries = ((starts << 1 | carry) + passes) ^ passes;
    carry = carries >> width;
    const Byte packed[8] = {static_cast<Byte>(carries & low_bits(width))};
    const auto sum =
        hn::Sub(hn::Add(hn::Not(stops), inside), hn::VecFromMask(d, hn::LoadMaskBits(d, packed)));
    const auto selected = hn::And(hn::Xor(hn::Or(sum, begins), flip), stops);
    hn::StoreU(selected, d, map + word);
    counts = hn::Add(counts, hn::PopulationCount(selected));
  }
  return {earlier.count + hn::GetLane(hn::SumOfLanes(d, counts)), carry != 0};
}

SelectedLines select_lines(std::uint64_t* map, const std::uint64_t* ends, std::size_t words, bool invert) {
  std::size_t word = 0;
  const SelectedLines most = add_words(hn::ScalableTag<std::uint64_t>(), map, ends, word, words, invert, {});
  return add_words(hn::CappedTag<std::uint64_t, 1>(), map, ends, word, words, invert, most);
}

std::size_t count_bits(std::span<const std::uint64_t> map) {
  std::size_t count = 0;
  for (const std::uint64_t word : map) count += hwy::PopCount(word);
  return count;
}

}  // namespace
}  // namespace dowse::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dowse::simd {
constinit decltype(survey_lines) survey_lines = DOWSE_VERSIONS(survey_lines);
constinit decltype(mark_line_ends) mark_line_ends = DOWSE_VERSIONS(mark_line_ends);
constinit decltype(count_bits) count_bits = DOWSE_VERSIONS(count_bits);
constinit decltype(select_lines) select_lines = DOWSE_VERSIONS(select_lines);
}  // namespace dowse::simd
#endif
