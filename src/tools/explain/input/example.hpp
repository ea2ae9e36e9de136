// An example is what the algorithms are shown on: patterns, a text and the choice of a hash. The command line
// and the page's form both give one.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <random>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "cli/format.hpp"
#include "tools/explain/input/letters.hpp"

namespace dowse::explain {

/// A run may have more steps than anybody will go through, but few enough for a browser to load in a moment.
inline constexpr std::size_t max_steps = 100'000;
/// Patterns are limited because their tables are shown whole.
inline constexpr std::size_t max_pattern_bytes = 1'000;
/// The page's text is limited because each keystroke searches it again.
inline constexpr std::size_t max_page_text_bytes = 20'000;

struct Example {
  /// There is at least one pattern.
  std::vector<std::string> patterns;
  /// The caller keeps the text alive.
  std::string_view text;
  /// Whether the search stops at the first match.
  bool first = false;
  /// The letters that the text and the patterns may have. An empty alphabet allows any bytes.
  std::string alphabet;
  std::optional<std::uint64_t> radix;
  std::optional<std::uint64_t> modulus;
  std::uint64_t seed = 1;

  [[nodiscard]] std::size_t pattern_bytes() const {
    std::size_t bytes = 0;
    for (const std::string& pattern : patterns) bytes += pattern.size();
    return bytes;
  }
};

inline std::vector<std::string_view> characters_of(std::string_view bytes) {
  std::vector<std::string_view> characters;
  for (std::size_t index = 0; index < bytes.size(); index += characters.back().size()) {
    characters.push_back(character_at(bytes, index));
  }
  return characters;
}

/// Throws if the text or a pattern has a letter outside the alphabet.
inline void check_alphabet(const Example& example) {
  if (example.alphabet.empty()) return;
  std::vector<std::string_view> allowed = characters_of(example.alphabet);
  std::sort(allowed.begin(), allowed.end());
  // A text may have gigabytes, so ASCII letters are looked up without being decoded.
  std::array<bool, 256> allowed_ascii{};
  for (const unsigned char byte : example.alphabet) allowed_ascii[byte] = byte < 0x80;
  const auto check = [&](std::string_view what, std::string_view bytes) {
    for (std::size_t index = 0; index < bytes.size(); ++index) {
      if (allowed_ascii[static_cast<unsigned char>(bytes[index])]) continue;
      const std::string_view character = character_at(bytes, index);
      if (!std::binary_search(allowed.begin(), allowed.end(), character)) {
        throw std::invalid_argument(cli::format("the {} has {} at index {}, which is not in the alphabet {}",
                                                what, in_quotes(character), index,
                                                in_quotes(example.alphabet)));
      }
      index += character.size() - 1;
    }
  };
  for (const std::string& pattern : example.patterns) check("pattern", pattern);
  check("text", example.text);
}

/// Draws `count` characters from `alphabet`. One seed gives the same text on every machine.
inline std::string random_text(std::size_t count, std::string_view alphabet, std::uint64_t seed) {
  const std::vector<std::string_view> characters = characters_of(alphabet);
  std::mt19937_64 random(seed);  // The standard fixes this engine's output, but not a distribution's.
  std::string text;
  text.reserve(count);
  while (count-- > 0) text += characters[random() % characters.size()];
  return text;
}

}  // namespace dowse::explain
