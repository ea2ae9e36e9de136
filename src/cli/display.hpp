// Keeps users' text as text: on a terminal, and in a table that a spreadsheet, R or pandas will open.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace dowse::cli {

struct Escaping {
  bool beyond_ascii = false;  ///< Escape valid characters beyond ASCII too.
  bool backslash = false;     ///< Double each backslash, so that the bytes can be told from the result.
  bool capitals = false;      ///< Write hex digits in capitals.
  bool keeps_layout = false;  ///< Leave tabs and line ends, LF or CRLF, as they are.
  /// Leave NUL and invalid UTF-8 as they are, since the terminal may share the text's encoding.
  bool keeps_other_bytes = false;
};

/// `bytes` with control characters and invalid UTF-8 as `\xNN`, so that a terminal only shows them.
std::string printable(std::string_view bytes, Escaping escaping = {});

/// Lines of a file for a terminal, with only those characters escaped that could drive it.
inline std::string without_control_codes(std::string_view text) {
  return printable(text, {.keeps_layout = true, .keeps_other_bytes = true});
}

/// The columns that printable text takes.
std::size_t display_width(std::string_view text);

/// `text` as a cell between `separator`s: quoted as in RFC 4180 if need be, and with an apostrophe wherever
/// a spreadsheet could begin a formula: before one of `=+-@`, a tab or a return.
std::string table_cell(std::string_view text, char separator);

}  // namespace dowse::cli
