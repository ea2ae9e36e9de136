#include "cli/json.hpp"

#include "cli/format.hpp"
#include "text/utf8.hpp"

namespace dowse::cli {
namespace {

void append_escape(std::string& json, unsigned char byte) {
  constexpr std::string_view short_forms = "\"\\\n\r\t";
  const std::size_t form = short_forms.find(static_cast<char>(byte));
  if (form != std::string_view::npos) {
    json.append({'\\', "\"\\nrt"[form]});
  } else {
    json += cli::format("\\u{:04x}", byte < 0x80 ? byte : 0xdc00 + byte);
  }
}

}  // namespace

void append_json_string(std::string& json, std::string_view bytes) {
  json += '"';
  std::size_t done = 0;
  for (std::size_t at = 0; at < bytes.size();) {
    const auto byte = static_cast<unsigned char>(bytes[at]);
    if (byte >= 0x20 && byte < 0x7f && byte != '"' && byte != '\\') {
      ++at;
    } else if (const auto [code, size] = detail::decode_utf8(bytes, at); size > 1) {
      at += size;
      if (code >= 0xA0) continue;
      // JSON would allow these control characters, but a terminal obeys them.
      json.append(bytes.substr(done, at - size - done)) +=
          cli::format("\\u{:04x}", static_cast<unsigned>(code));
      done = at;
    } else {
      append_escape(json.append(bytes.substr(done, at - done)), byte);
      done = ++at;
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
