// The element type of a braced list of patterns or replacements. This header is not part of the API.
#pragma once

#include <concepts>
#include <cstddef>
#include <string_view>

namespace dowse::detail {

/// A string in a braced list. A plain `std::string_view` would take `{"cat", "dog"}`, from a list with one
/// pair of braces too many, as the two ends of a single string.
class Listed : public std::string_view {
 public:
  template <std::convertible_to<std::string_view> Text>
  constexpr Listed(const Text& text) : std::string_view(view(text)) {}
  constexpr Listed(const char* bytes, std::size_t count) : std::string_view(bytes, count) {}

 private:
  static constexpr std::string_view view(std::string_view text) { return text; }
};

}  // namespace dowse::detail
