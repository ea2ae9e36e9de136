// The storage for a list of patterns or replacements. This header is not part of the API.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <dowse/options.hpp>

namespace dowse::detail {

/// The fields of a `Pattern` besides its text.
struct OwnRules {
  std::optional<Case> ignore_case{};
  std::optional<bool> whole_words{};
  std::optional<Words> words{};

  friend bool operator==(const OwnRules&, const OwnRules&) = default;
};

/// Patterns packed end to end.
class PatternList {
 public:
  /// Indices and offsets are 32 bits wide, with a bit to spare for the engines' tables.
  static constexpr std::size_t max_patterns = std::size_t{1} << 30;
  static constexpr std::size_t max_bytes = std::size_t{1} << 31;

  /// `reserve` and `add` throw `std::length_error` past a limit.
  void reserve(std::size_t patterns, std::size_t bytes);
  void add(std::string_view pattern);
  void add(std::string_view pattern, const OwnRules& rules);

  [[nodiscard]] bool has_own_rules() const { return !rules_.empty(); }
  [[nodiscard]] OwnRules own_rules(std::size_t index) const {
    return index < rules_.size() ? rules_[index] : OwnRules{};
  }
  void forget_own_rules() { std::vector<OwnRules>().swap(rules_); }

  /// Ends the list. From then on, `padding` bytes may be read past any pattern.
  void seal();
  static constexpr std::size_t padding = 16;

  [[nodiscard]] std::size_t size() const { return bounds_.size() - 1; }
  [[nodiscard]] std::size_t bytes() const { return bounds_.back(); }
  /// All patterns, end to end.
  [[nodiscard]] std::string_view joined() const { return {bytes_.data(), bytes()}; }
  [[nodiscard]] std::string_view operator[](std::size_t index) const {
    return {bytes_.data() + bounds_[index], bounds_[index + 1] - bounds_[index]};
  }

  /// The bytes on the heap, without those of the patterns' own rules.
  [[nodiscard]] std::size_t memory_usage() const {
    return bytes_.capacity() + bounds_.capacity() * sizeof(std::uint32_t);
  }

 private:
  std::string bytes_;
  std::vector<std::uint32_t> bounds_{0};
  std::vector<OwnRules> rules_;  // up to the last pattern that has any
};

}  // namespace dowse::detail
