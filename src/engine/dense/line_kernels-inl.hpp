// The kernels that walk a trie on a line of text. trie_scan.hpp declares them.
#include "engine/dense/trie_scan.hpp"

#include "simd/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace dowse::simd::HWY_NAMESPACE {
namespace {

LineProgress list_longest(const detail::Trie& trie, std::string_view text, std::size_t from, std::size_t to,
                          Match* out, const Match* enough) {
  std::size_t read = 0;
  while (from < to) {
    std::uint64_t starts = starts_of_block(trie.starts(), text, from) & low_bits(HWY_MIN(to - from, block));
    const std::size_t block_end = HWY_MIN(from + block, to);
    while (starts != 0) {
      const std::size_t gap = hwy::Num0BitsBelowLS1Bit_Nonzero64(starts);
      from += gap;
      const detail::Trie::Longest longest = trie.longest({text.data() + from, text.size() - from});
      read += longest.read;
      *out = {from, from + longest.size, trie.pattern(longest.slot)};
      const std::size_t missed = in_register(std::size_t{longest.size == 0});
      const std::size_t size = longest.size + missed;
      out += 1 - missed;
      from += size;
      if (out == enough) return {out, from, read};
      if (size >= block) break;
      starts = starts >> gap >> size;
    }
    from = HWY_MAX(from, block_end);
  }
  return {out, from, read};
}

bool occurs_in_first_block(const detail::Trie& trie, std::string_view text) {
  std::uint64_t starts = starts_of_block(trie.starts(), text, 0);
  bool found = false;
  for (; starts != 0 && !found; starts &= starts - 1) {
    const std::size_t position = hwy::Num0BitsBelowLS1Bit_Nonzero64(starts);
    trie.walk({text.data() + position, HWY_MIN(text.size() - position, block)},
              [&](std::uint32_t node, std::uint32_t /*slot*/, std::size_t /*size*/) {
                found = (node & DoubleArray::ends_pattern) != 0;
                return !found;
              });
  }
  return found;
}

}  // namespace
}  // namespace dowse::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
