#include "cli/table_cell.hpp"

namespace dowse::cli {

std::string table_cell(std::string_view text, char separator) {
  constexpr auto npos = std::string_view::npos;
  const bool quotes = text.find_first_of("\"\r\n") != npos || text.find(separator) != npos;
  std::string cell = quotes ? "\"" : "";
  if (text.find_first_of("=+-@\t\r") == 0) cell += '\'';
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  if (quotes) cell += '"';
  return cell;
}

}  // namespace dowse::cli
