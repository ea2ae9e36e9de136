// The replacements that one call needs, taken from the caller's list.
//
// The caller may change its list between two calls, so nothing is kept from one to the next. Taking all of a
// long list would cost far more than searching a short text. For a short text, therefore, a first search
// finds the patterns that occur, and only their replacements are taken. Either way, the cost follows the
// text.
#pragma once

#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <unordered_map>
#include <utility>
#include <vector>

#include "replace/editor.hpp"

namespace dowse::python {

template <class Value>
class Replacements {
 public:
  Replacements() = default;

  /// The list has `count` items: one for each of the `patterns`, or one for all. `take(index)` gives an
  /// item's value, and `search()` the pattern of each match in the `text_bytes` bytes of text.
  template <class Take, class Search>
  Replacements(std::size_t count, std::size_t patterns, std::size_t text_bytes, Take take, Search search) {
    if (count != 1 && count != patterns)
      throw std::invalid_argument("there must be one replacement, or one for each pattern");
    if (count <= short_list + text_bytes / bytes_per_item) {
      all_.reserve(count);
      for (std::size_t index = 0; index < count; ++index) all_.push_back(take(index));
      return;
    }
    for (const std::size_t pattern : search()) {
      if (!used_.contains(pattern)) used_.emplace(pattern, take(pattern));
    }
  }

  [[nodiscard]] const Value& of(std::size_t pattern) const {
    return all_.empty() ? used_.at(pattern) : all_[all_.size() == 1 ? 0 : pattern];
  }

 private:
  // The cost of starting a second search, as a number of items taken.
  static constexpr std::size_t short_list = 16;
  // The cost of taking one item, as a number of bytes searched where matches are dense.
  static constexpr std::size_t bytes_per_item = 4;

  std::vector<Value> all_;
  std::unordered_map<std::size_t, Value> used_;
};

}  // namespace dowse::python
