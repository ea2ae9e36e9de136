// Putting strings together and taking them apart. {fmt}'s shared library would load the shared libstdc++ at
// every start, and its header-only form is slow to compile, so format.cpp alone holds the implementation.
// Call `cli::format`: `fmt::format` does not link.
#pragma once

// From {fmt} 11 on, the small header is base.h, and core.h includes all of format.h.
#if __has_include(<fmt/base.h>)
#include <fmt/base.h>
#else
#include <fmt/core.h>
#endif

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace dowse::cli {

std::string format_erased(fmt::string_view form, fmt::format_args values);

/// As `fmt::format`.
template <class... Values>
std::string format(fmt::format_string<Values...> form, Values&&... values) {
#if FMT_VERSION >= 100000
  return format_erased(form.get(), fmt::make_format_args(values...));
#else
  return format_erased(form, fmt::make_format_args(values...));
#endif
}

/// The parts of `text` between separators, without empty ones.
std::vector<std::string_view> split(std::string_view text, std::string_view separator = " ");

/// The strings in `parts`, with `separator` between each two.
template <class Parts>
std::string join(const Parts& parts, std::string_view separator) {
  std::string text;
  for (std::string_view gap; const auto& part : parts)
    text.append(std::exchange(gap, separator)).append(part);
  return text;
}

/// `text` without `blanks` around it.
inline std::string_view trimmed(std::string_view text, std::string_view blanks = " \t\r\n") {
  text.remove_prefix(std::min(text.size(), text.find_first_not_of(blanks)));
  return text.substr(0, text.find_last_not_of(blanks) + 1);
}

/// A number with commas between the thousands.
std::string grouped(std::uint64_t number);

/// "1 letter", "2,000 letters"; `many` is for nouns that take more than an s.
std::string counted(std::uint64_t count, std::string_view noun, std::string_view many = {});

}  // namespace dowse::cli
