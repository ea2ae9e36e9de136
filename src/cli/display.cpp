#include "cli/display.hpp"

#include <algorithm>

#include "text/utf8.hpp"

namespace dowse::cli {

std::string printable(std::string_view bytes, Escaping escaping) {
  const std::string_view digits = escaping.capitals ? "0123456789ABCDEF" : "0123456789abcdef";
  std::string text;
  for (std::size_t at = 0; at < bytes.size();) {
    const auto [code, size] = detail::decode_utf8(bytes, at);
    if (size > 0 && ((code >= ' ' && code <= '~') || (code >= 0xA0 && !escaping.beyond_ascii))) {
      text.append(code == '\\' && escaping.backslash ? "\\\\" : bytes.substr(at, size));
      at += size;
      continue;
    }
    const bool is_layout = bytes[at] == '\t' || bytes[at] == '\n' || bytes.substr(at).starts_with("\r\n");
    if ((escaping.keeps_layout && is_layout) || (escaping.keeps_other_bytes && (size == 0 || code == 0))) {
      text += bytes[at++];
      continue;
    }
    for (const std::size_t end = at + std::max<std::size_t>(size, 1); at < end; ++at) {
      const auto byte = static_cast<unsigned char>(bytes[at]);
      text.append({'\\', 'x', digits[byte >> 4], digits[byte & 15]});
    }
  }
  return text;
}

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
