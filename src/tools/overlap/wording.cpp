#include "tools/overlap/wording.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <cmath>

#include "cli/format.hpp"
#include "text/utf8.hpp"

namespace dowse::overlap {

std::string percentage(double share) {
  if (share < 0.01) return "<1%";
  return cli::format("{}%", std::min(std::lround(100 * share), share < 1 ? 99L : 100L));
}

std::string printable(std::string_view text) {
  std::string shown;
  for (std::size_t at = 0; at < text.size();) {
    const auto [code, size] = detail::decode_utf8(text, at);
    if (size == 0 || code < 0x20 || (code >= 0x7F && code < 0xA0)) {
      shown += cli::format("\\x{:02x}", static_cast<unsigned char>(text[at++]));
    } else {
      shown += text.substr(at, size);
      at += size;
    }
  }
  return shown;
}

std::size_t width(std::string_view text) {
  std::size_t columns = 0;
  for (std::size_t at = 0; at < text.size();) {
    const auto [code, size] = detail::decode_utf8(text, at);
    columns += utf8proc_charwidth(static_cast<utf8proc_int32_t>(code));
    at += std::max<std::size_t>(size, 1);
  }
  return columns;
}

}  // namespace dowse::overlap
