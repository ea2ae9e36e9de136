// The storage for a list of patterns or replacements. This header is not part of the API.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace dowse::detail {

/// Patterns packed end to end.
class PatternList {
 public:
  /// Indices and offsets are 32 bits wide, with a bit to spare for the engines' tables.
  static constexpr std::size_t max_patterns = std::size_t{1} << 30;
  static constexpr std::size_t max_bytes = std::size_t{1} << 31;

  /// `reserve` and `add` throw `std::length_error` past a limit.
  void reserve(std::size_t patterns, std::size_t bytes);
  void add(std::string_view pattern);

  /// Ends the list. From then on, `padding` bytes may be read past any pattern.
  void seal();
  static constexpr std::size_t padding = 16;

  [[nodiscard]] std::size_t size() const { return bounds_.size() - 1; }
  [[nodiscard]] std::size_t bytes() const { return bounds_.back(); }
  [[nodiscard]] std::string_view operator[](std::size_t index) const {
    return {bytes_.data() + bounds_[index], bounds_[index + 1] - bounds_[index]};
  }

 private:
  std::string bytes_;
  std::vector<std::uint32_t> bounds_{0};
};

}  // namespace dowse::detail
