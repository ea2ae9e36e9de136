// A hash set of strings, which lie end to end in a `PatternList`. With millions of short strings, a node for
// each, as in `std::unordered_set`, would take more memory than the strings do.
#pragma once

#include <cstdint>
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
                     const std::function<void(std::size_t first, std::size_t later)>& on_repeat = {});

  /// Adds `text` unless the set has it, and returns its number. Strings are numbered in the order in which
  /// they are added.
  std::uint32_t add(std::string_view text);

  /// A caller with many lookups to make saves time by hashing and prefetching all of them first.
  [[nodiscard]] std::uint32_t hash(std::string_view text) const;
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
  static std::uint64_t random_seed();

  detail::PatternList strings_;
  IdTable table_;
  std::uint64_t seed_ = random_seed();  // The seed is random, so that no list can be made to collide.
};

}  // namespace dowse
