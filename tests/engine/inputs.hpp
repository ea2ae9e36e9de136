// Makes texts and patterns: all short ones, seeded random ones, and repetitive ones.
#pragma once

#include <cstddef>
#include <cstdint>
#include <random>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace dowse::test {

using Strings = std::vector<std::string>;

/// Every string of up to `longest` of these letters, the empty one first.
inline Strings all_strings(const Strings& letters, std::size_t longest) {
  Strings strings{""};
  for (std::size_t length = 0, begin = 0; length < longest; ++length) {
    for (const std::size_t end = strings.size(); begin < end; ++begin) {
      for (const std::string& letter : letters) strings.push_back(strings[begin] + letter);
    }
  }
  return strings;
}

inline std::string repeated(std::string_view piece, std::size_t times) {
  std::string text;
  for (std::size_t i = 0; i < times; ++i) text += piece;
  return text;
}

inline std::string fibonacci_word(std::size_t size) {
  std::string word = "ab";
  for (std::size_t before = 1; word.size() < size;)
    word += word.substr(0, std::exchange(before, word.size()));
  return word.substr(0, size);
}

inline Strings every_byte() {
  Strings bytes;
  for (int byte = 0; byte < 256; ++byte) bytes.emplace_back(1, static_cast<char>(byte));
  return bytes;
}

class Dice {
 public:
  explicit Dice(std::uint64_t seed) : engine_(seed) {}

  std::size_t below(std::size_t limit) { return engine_() % limit; }
  std::size_t any() { return engine_() >> 8; }

  /// Up to 2^bits, with each order of magnitude equally likely.
  std::size_t scale(std::size_t bits) { return below((std::size_t{2} << below(bits)) + 1); }

  template <class Items>
  const auto& pick(const Items& items) {
    return items[below(std::size(items))];
  }

  std::string string(const Strings& letters, std::size_t count) {
    std::string text;
    for (std::size_t i = 0; i < count; ++i) text += pick(letters);
    return text;
  }

  /// Random letters mixed with runs and copies of earlier text, so that near misses are common.
  std::string text(const Strings& letters, std::size_t size) {
    std::string text;
    while (text.size() < size) {
      const std::size_t kind = below(4);
      if (kind == 0) text += repeated(string(letters, 1 + below(4)), scale(7));
      if (kind == 1) text += text.substr(below(text.size() + 1), scale(10));
      if (kind >= 2) text += string(letters, scale(11));
    }
    return text.substr(0, size);
  }

  /// A piece of `text`, often its very start or end, and sometimes with one byte changed.
  std::string pattern(const std::string& text, const Strings& letters, std::size_t size) {
    if (size > text.size() || size == 0) return string(letters, size);
    const std::size_t last = text.size() - size;
    const std::size_t place = below(8);
    std::string pattern = text.substr(place == 0 ? 0 : place == 1 ? last : below(last + 1), size);
    if (below(4) == 0) pattern[below(size)] = pick(letters).front();
    return pattern;
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace dowse::test
