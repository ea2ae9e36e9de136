#include "simd/select_lines.hpp"

#include "simd/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/select_lines.cpp"
#include <hwy/foreach_target.h>

#include "simd/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace dowse::simd::HWY_NAMESPACE {
namespace {

/// Adding a match's bit to a run of ones, one for each byte of its line, carries it to the line's end.
class LineAdder {
 public:
  HWY_INLINE LineAdder(LineMaps maps, bool invert) : maps_(maps), flip_(invert ? ~std::uint64_t{0} : 0) {}

  HWY_INLINE void add(std::size_t word, std::uint64_t ends) {
    const std::uint64_t begins = maps_.selected[word];
    const std::uint64_t inside = begins & ~ends;
    const std::uint64_t sum = ~ends + inside + carry_;
    // The carry out of the top bit depends on the carry in only where the word holds no line end.
    carry_ = static_cast<std::uint64_t>(inside > ends) | (carry_ & static_cast<std::uint64_t>(ends == 0));
    const std::uint64_t selected = ((sum | begins) ^ flip_) & ends;
    maps_.selected[word] = selected;
    maps_.ends[word] = ends;
    maps_.lines_before[word] = static_cast<std::uint32_t>(lines_);
    lines_ += hwy::PopCount(ends);
    selected_ += hwy::PopCount(selected);
  }

  [[nodiscard]] HWY_INLINE LineTotals totals(bool has_nul) const {
    return {lines_, selected_, carry_ != 0, has_nul};
  }

 private:
  LineMaps maps_;
  std::uint64_t flip_;
  std::uint64_t carry_ = 0;
  std::size_t lines_ = 0;
  std::size_t selected_ = 0;
};

/// Marks the bytes of a block that equal `one` or `other`, and lowers `least` to the block's bytes.
HWY_INLINE std::uint64_t mark_either(const Byte* at, Vector one, Vector other, Vector& least) {
  std::uint64_t mask = 0;
  for (std::size_t i = 0; i < block; i += lanes) {
    const Vector bytes = load_vector(at + i);
    least = hn::Min(least, bytes);
    mask |= bits(tag, hn::Or(hn::Eq(bytes, one), hn::Eq(bytes, other))) << i;
  }
  return mask;
}

LineTotals select_lines(std::string_view text, LineRule rule, LineMaps maps) {
  const char other_end = rule.nul_ends_line ? '\0' : rule.line_end;
  const Vector one = splat(static_cast<Byte>(rule.line_end));
  const Vector other = splat(static_cast<Byte>(other_end));
  Vector least = splat(0xFF);
  LineAdder adder(maps, rule.invert);
  const Byte* data = bytes_of(text);
  const std::size_t words = text.size() / block;
  for (std::size_t word = 0; word < words; ++word)
    adder.add(word, mark_either(data + word * block, one, other, least));

  Byte rest[block];
  std::memset(rest, ' ', block);
  const std::size_t size = text.copy(reinterpret_cast<char*>(rest), block, words * block);
  if (rule.text_ends_line && !text.empty() && text.back() != rule.line_end && text.back() != other_end) {
    rest[size] = static_cast<Byte>(rule.line_end);
  }
  adder.add(words, mark_either(rest, one, other, least));
  return adder.totals(rule.nul_ends_line && any_zero(least));
}

}  // namespace
}  // namespace dowse::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dowse::simd {
constinit decltype(select_lines) select_lines = DOWSE_VERSIONS(select_lines);
}  // namespace dowse::simd
#endif
