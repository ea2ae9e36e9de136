#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <utility>
#include <vector>

#include <dowse/detail/pattern_list.hpp>

namespace dowse::seq {

/// Numbers distinct strings in the order in which they come, and packs them into a list. With millions of
/// short strings, a node for each, as in `std::unordered_map`, would outweigh them.
class StringSet {
 public:
  /// The number of `text`: the size so far, if it is new.
  std::uint32_t add(std::string_view text);

  /// The distinct strings. The set is then spent.
  [[nodiscard]] detail::PatternList take() {
    slots_ = std::vector<Slot>();
    return std::move(strings_);
  }

 private:
  struct Slot {
    std::uint32_t hash = 0;
    std::uint32_t number = vacant;
  };
  static constexpr std::uint32_t vacant = ~std::uint32_t{0};

  void grow();

  detail::PatternList strings_;
  std::vector<Slot> slots_ = std::vector<Slot>(16);
};

}  // namespace dowse::seq
