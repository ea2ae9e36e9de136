// A hash set of strings, which lie end to end in a `PatternList`. With millions of short strings, a node for
// each, as in `std::unordered_set`, would take more memory than the strings do.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <functional>
#include <string_view>

#include <dowse/detail/pattern_list.hpp>

#include "containers/id_table.hpp"

namespace dowse {

class StringSet {
 public:
  static constexpr std::uint32_t absent = IdTable::absent;

  StringSet() = default;

  /// Takes a list without changing it, so a string's number is the index of its first occurrence in the list.
  /// Calls `on_repeat(first, later)` for each later occurrence, in order.
  explicit StringSet(detail::PatternList strings,
                     const std::function<void(std::size_t first, std::size_t later)>& on_repeat = {})
      : strings_(std::move(strings)) {
    constexpr std::size_t ahead = 16;
    table_.reset(strings_.size());
    for (std::uint32_t index = 0; index < strings_.size(); ++index) {
      if (index + ahead < strings_.size()) prefetch(hash(strings_[index + ahead]));
      const std::uint32_t first = find_or_add(strings_[index], index);
      if (first != index && on_repeat) on_repeat(first, index);
    }
  }

  /// Adds `text` unless the set has it, and returns its number. Strings are numbered in the order in which
  /// they are added.
  std::uint32_t add(std::string_view text) {
    const auto fresh = static_cast<std::uint32_t>(strings_.size());
    const std::uint32_t number = find_or_add(text, fresh);
    if (number == fresh) strings_.add(text);
    return number;
  }

  /// A caller with many lookups to make saves time by hashing and prefetching all of them first.
  [[nodiscard]] std::uint32_t hash(std::string_view text) const {
    const std::size_t size = text.size();
    const std::uint64_t factor = std::rotl(seed_, 29) | 1;
    std::uint64_t state = folded_product(seed_ + size, factor);
    std::uint64_t last = 0;
    if (size >= 8) {
      for (std::size_t at = 0; at + 8 < size; at += 8)
        state = folded_product(state ^ word_at<std::uint64_t>(text, at), factor);
      last = word_at<std::uint64_t>(text, size - 8);
    } else if (size >= 4) {
      last = word_at<std::uint32_t>(text, 0) | word_at<std::uint32_t>(text, size - 4) << 32;
    } else if (size > 0) {
      using Byte = std::uint8_t;
      last =
          word_at<Byte>(text, 0) | word_at<Byte>(text, size / 2) << 8 | word_at<Byte>(text, size - 1) << 16;
    }
    state = folded_product(state ^ last, factor);
    return static_cast<std::uint32_t>(folded_product(state, golden_ratio) >> 32);
  }
  [[gnu::always_inline]] void prefetch(std::uint32_t hash) const { table_.prefetch(hash); }

  /// The number of `text`, or `absent`.
  [[nodiscard]] std::uint32_t find(std::string_view text, std::uint32_t hash) const {
    return table_.find(hash, [&](std::uint32_t id) { return strings_[id] == text; });
  }

  [[nodiscard]] const detail::PatternList& strings() const { return strings_; }

  /// Moves the strings out. The set cannot be used afterwards.
  [[nodiscard]] detail::PatternList take() {
    table_ = {};
    return std::move(strings_);
  }

 private:
  static std::uint64_t folded_product(std::uint64_t a, std::uint64_t b) {
    const __uint128_t product = __uint128_t{a} * b;
    return static_cast<std::uint64_t>(product) ^ static_cast<std::uint64_t>(product >> 64);
  }

  template <class Word>
  static std::uint64_t word_at(std::string_view text, std::size_t at) {
    Word word;
    std::memcpy(&word, text.data() + at, sizeof word);
    return word;
  }

  std::uint32_t find_or_add(std::string_view text, std::uint32_t fresh) {
    return table_.find_or_add(hash(text), fresh, [&](std::uint32_t id) { return strings_[id] == text; });
  }

  detail::PatternList strings_;
  IdTable table_;
  std::uint64_t seed_ = random_seed();
};

}  // namespace dowse
