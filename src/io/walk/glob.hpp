// The shell's wildcards. The C library's fnmatch would need a UTF-8 locale to be installed and loaded to
// count characters, and knows neither `**` nor braces.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace dowse::io {

/// What `?` and a set in brackets stand for. A byte that is not UTF-8 counts as a character.
enum class GlobUnit : std::uint8_t { character, byte };

/// All have `*`, `?`, `[a-z]`, `[!a-z]`, `[^a-z]`, `[[:digit:]]` and `\`.
enum class GlobSyntax : std::uint8_t {
  fnmatch,    ///< As fnmatch(3) without flags: a slash is like any other character.
  gitignore,  ///< No wildcard matches a slash, but for `**` between slashes. An unclosed `[` matches nothing.
  ripgrep,    ///< As `gitignore`, with `{a,b}`.
};

/// Whether all of `name` matches `glob`. The time is the product of their lengths.
[[nodiscard]] bool glob_matches(std::string_view glob, std::string_view name, GlobUnit unit,
                                GlobSyntax syntax = GlobSyntax::fnmatch);

/// What is wrong with a glob in ripgrep's syntax, such as "a '[' is never closed"; or empty.
[[nodiscard]] std::string_view glob_fault(std::string_view glob);

/// Strings that "/" + name + "\0" holds, for every name that matches `glob`.
[[nodiscard]] std::vector<std::string> glob_literals(std::string_view glob, GlobSyntax syntax);

}  // namespace dowse::io
