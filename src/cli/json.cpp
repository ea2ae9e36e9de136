#include "cli/json.hpp"

#include "cli/format.hpp"
#include "text/utf8.hpp"

namespace dowse::cli {
void append_json_string(std::string& json, std::string_view bytes) {
  json += '"';
  std::size_t done = 0;
  for (std::size_t at = 0; at < bytes.size();) {
    const auto byte = static_cast<unsigned char>(bytes[at]);
    if (byte >= 0x20 && byte < 0x7f && byte != '"' && byte != '\\') {
      ++at;
      continue;
    }
    const auto [code, size] = detail::decode_utf8(bytes, at);
    const std::size_t begin = std::exchange(at, at + std::max<std::size_t>(size, 1));
    // JSON would allow the control characters from U+007F to U+009F, but a terminal obeys them.
    if (size > 1 && code >= 0xA0) continue;
    json.append(bytes.substr(done, begin - done));
    done = at;
    if (const std::size_t form = std::string_view("\"\\\n\r\t").find(bytes[begin]);
        form != std::string_view::npos) {
      json.append({'\\', "\"\\nrt"[form]});
    } else {
      json += cli::format("\\u{:04x}", size > 0 ? static_cast<unsigned>(code) : 0xdc00U + byte);
    }
  }
  json.append(bytes.substr(done)) += '"';
}

std::string json_string(std::string_view bytes) {
  std::string json;
  append_json_string(json, bytes);
  return json;
}

std::string json_for_script(std::string_view json) {
  std::string result;
  result.reserve(json.size());
  for (const char c : json) {
    if (c == '<') {
      result += "\\u003c";
    } else {
      result += c;
    }
  }
  return result;
}

}  // namespace dowse::cli
