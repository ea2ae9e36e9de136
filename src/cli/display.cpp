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
    } else {
      const auto byte = static_cast<unsigned char>(bytes[at++]);
      text.append({'\\', 'x', digits[byte >> 4], digits[byte & 15]});
    }
  }
  return text;
}

std::string without_control_codes(std::string_view text) {
  std::string shown;
  for (std::size_t at = 0; at < text.size();) {
    const auto [code, size] = detail::decode_utf8(text, at);
    const std::string_view character = text.substr(at, std::max<std::size_t>(size, 1));
    at += character.size();
    const bool is_control = size > 0 && (code < ' ' || (code >= 0x7F && code < 0xA0));
    const bool ends_line = code == '\n' || (code == '\r' && text.substr(at).starts_with('\n'));
    if (is_control && code != '\0' && code != '\t' && !ends_line) {
      shown += printable(character);
    } else {
      shown += character;
    }
  }
  return shown;
}

}  // namespace dowse::cli
