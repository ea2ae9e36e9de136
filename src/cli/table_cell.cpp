#include "cli/table_cell.hpp"

namespace dowse::cli {

std::string table_cell(std::string_view text, char separator) {
  constexpr auto npos = std::string_view::npos;
  const bool quotes = text.find_first_of("\"\r\n") != npos || text.find(separator) != npos;
  std::string cell = quotes ? "\"" : "";
  if (text.find_first_of("\t\r") == 0) cell += '\'';
  // A spreadsheet may trim blanks before a formula. Where semicolons are its custom, it splits a row of
  // comma-separated values at those, whatever the quotes say.
  const std::string_view cell_ends = separator == ',' ? ";\t\r\n" : "";
  bool begins_cell = true;
  for (const char c : text) {
    if (begins_cell && std::string_view("=+-@").find(c) != npos) cell += '\'';
    begins_cell = (begins_cell && (c == ' ' || (c == '"' && separator == ','))) || cell_ends.find(c) != npos;
    cell.append(c == '"' ? 2 : 1, c);
  }
  if (quotes) cell += '"';
  return cell;
}

}  // namespace dowse::cli
