// Lists that are written as one string, such as the keywords of a language, the names in a path, or the
// declarations of a CSS rule; and the classes of ASCII characters by which the readers cut such strings.
#pragma once

#include <algorithm>
#include <string_view>

#include "text/fold.hpp"

namespace dowse::overlap {

constexpr bool is_ascii_letter(char c) {
  return (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
}

constexpr bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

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

/// What follows the last dot of a file's name, in lower case.
inline std::string extension_of(std::string_view path) {
  const std::size_t dot = path.find_last_of("./");
  if (dot == std::string_view::npos || path[dot] != '.') return "";
  return detail::fold(path.substr(dot + 1), Case::ascii);
}

}  // namespace dowse::overlap
