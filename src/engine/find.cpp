#include <dowse/find.hpp>

#include <algorithm>

#include "engine/single/single_pattern_engine.hpp"
#include "simd/compare.hpp"

namespace dowse {
namespace {

std::size_t find_thoroughly(std::string_view text, std::string_view pattern, std::size_t from) noexcept {
  detail::SinglePatternEngine scan(pattern, true);
  scan.start(text);
  return scan.first(from, text.size());
}

[[gnu::noinline]] std::size_t find_from(std::string_view text, std::string_view pattern, std::size_t from) {
  if (from > text.size() || pattern.size() > text.size() - from) return npos;
  if (pattern.empty()) return from;
  const std::size_t found = simd::quick_find(text.substr(from), pattern, find_thoroughly);
  return found == npos ? npos : from + found;
}

}  // namespace

std::size_t find(std::string_view text, std::string_view pattern, std::size_t from) noexcept {
  // The usual call goes straight to the kernel: on a short text, every instruction here counts.
  if (from == 0 && pattern.size() - 1 < text.size()) return simd::quick_find(text, pattern, find_thoroughly);
  return find_from(text, pattern, from);
}

// Searches forwards in blocks that go backwards. No block is shorter than the pattern, so the bytes that
// two blocks share are at most half of what is read.
std::size_t rfind(std::string_view text, std::string_view pattern, std::size_t from) noexcept {
  if (pattern.size() > text.size()) return npos;
  std::size_t end = std::min(from, text.size() - pattern.size()) + 1;
  if (pattern.empty()) return end - 1;
  detail::SinglePatternEngine scan(pattern, true);
  auto blocks = detail::BlockSizes({});
  while (end > 0) {
    const std::size_t begin = end - std::min(end, std::max(blocks.next(), pattern.size()));
    scan.start(text);
    if (const std::size_t found = scan.last(begin, end); found != npos) return found;
    end = begin;
  }
  return npos;
}

}  // namespace dowse
