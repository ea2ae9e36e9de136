#pragma once

#include <cstdlib>
#include <initializer_list>
#include <string_view>

namespace dowse::cli {

/// Whether the environment explicitly asks for the C or POSIX locale, where case and words are ASCII's.
inline bool locale_is_plain() {
  for (const char* variable : {"LC_ALL", "LC_CTYPE", "LANG"}) {
    const char* value = std::getenv(variable);
    const std::string_view name = value == nullptr ? "" : value;
    if (!name.empty()) return name == "C" || name == "POSIX";
  }
  return false;
}

}  // namespace dowse::cli
