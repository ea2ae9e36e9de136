// Keeps users' text as text in a table that a spreadsheet, R or pandas will open.
#pragma once

#include <string>
#include <string_view>

namespace dowse::cli {

/// `text` as a cell between `separator`s: quoted as in RFC 4180 if need be, and with an apostrophe wherever
/// a spreadsheet could begin a formula: before one of `=+-@`, a tab or a return.
std::string table_cell(std::string_view text, char separator);

}  // namespace dowse::cli
