// Lists that are written as one string, such as the keywords of a language, the names in a path, or the
// declarations of a CSS rule.
#pragma once

#include <algorithm>
#include <string_view>

namespace dowse::overlap {

/// Removes the first item and its separator from `list`, and returns the item.
inline std::string_view take_item(std::string_view& list, char separator) {
  const std::string_view item = list.substr(0, list.find(separator));
  list.remove_prefix(std::min(list.size(), item.size() + 1));
  return item;
}

/// Whether a list that is separated by spaces has `item`.
inline bool list_has(std::string_view list, std::string_view item) {
  while (!list.empty()) {
    if (take_item(list, ' ') == item) return true;
  }
  return false;
}

inline bool is_one_of(std::string_view name, std::initializer_list<std::string_view> names) {
  return std::ranges::find(names, name) != names.end();
}

}  // namespace dowse::overlap
