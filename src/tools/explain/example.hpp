// What is searched, whether it came from the command line or from the page.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace dowse::explain {

struct Example {
  /// At least one.
  std::vector<std::string> patterns;
  /// The caller keeps it alive.
  std::string_view text;
  bool first = false;
  /// Empty allows any bytes.
  std::string alphabet;
  std::optional<std::uint64_t> radix;
  std::optional<std::uint64_t> modulus;
  std::uint64_t seed = 1;

  [[nodiscard]] std::size_t pattern_bytes() const;
};

/// Throws if the text or a pattern has a letter outside the alphabet.
void check_alphabet(const Example& example);

/// `count` characters drawn from `alphabet`; the same on every machine for the same seed.
std::string random_text(std::size_t count, std::string_view alphabet, std::uint64_t seed);

/// Up to `count` characters from the middle of `text`.
std::string excerpt(std::string_view text, std::size_t count);

}  // namespace dowse::explain
