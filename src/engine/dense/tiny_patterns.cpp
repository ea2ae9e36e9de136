#include "engine/dense/tiny_patterns.hpp"

#include <cstring>

namespace dowse::detail {

TinyPatterns::TinyPatterns(const PatternList& patterns) {
  const auto for_each_tiny = [&](auto visit) {
    for (std::size_t id = 0; id < patterns.size(); ++id) {
      const std::string_view pattern = patterns[id];
      if (pattern.empty() || pattern.size() > longest) continue;
      Word word = 0;
      std::memcpy(&word, pattern.data(), pattern.size());
      if (pattern.size() < longest || is_wide(word)) visit(word, pattern.size());
    }
  };
  std::size_t count = 0;
  // Names and acronyms are too rare in a text to be worth a look.
  for_each_tiny([&](Word word, std::size_t /*size*/) { count += (word & 0xFF) - 'A' >= 26 ? 1 : 0; });
  if (count < min_count) return;
  bits_.resize(2 * 0x10000 / 64);
  for_each_tiny([&](Word word, std::size_t size) {
    if (size > 1) return add(size == 2 ? pair_index(word) : wide_index(word));
    for (Word next = 0; next < 256; ++next) add((word & 0xFF) | next << 8);
  });
}

}  // namespace dowse::detail
