// {fmt} for the programs. Its shared library would load the shared libstdc++ at every start, and its
// header-only form is slow to compile, so format.cpp alone holds the implementation. Call `cli::format`:
// `fmt::format` does not link.
#pragma once

#include <fmt/core.h>

#include <string>

namespace dowse::cli {

std::string format_erased(fmt::string_view form, fmt::format_args values);

/// As `fmt::format`.
template <class... Values>
std::string format(fmt::format_string<Values...> form, Values&&... values) {
  return format_erased(form, fmt::make_format_args(values...));
}

}  // namespace dowse::cli
