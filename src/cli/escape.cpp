#include "cli/escape.hpp"

#include <utf8proc.h>

#include "cli/format.hpp"

namespace dowse::cli {
namespace {

/// Copies each character of two or more bytes to `result`, and hands every other byte to `on_byte`.
template <class OnByte>
void copy_wide_characters(std::string_view bytes, std::string& result, OnByte on_byte) {
  result.reserve(bytes.size() + 2);
  while (!bytes.empty()) {
    const auto* first = reinterpret_cast<const utf8proc_uint8_t*>(bytes.data());
    utf8proc_int32_t code_point = 0;
    const auto length = *first < 0x80 ? 1 : utf8proc_iterate(first, std::ssize(bytes), &code_point);
    if (length > 1) {
      result.append(bytes.substr(0, length));
      bytes.remove_prefix(length);
    } else {
      on_byte(*first);
      bytes.remove_prefix(1);
    }
  }
}

}  // namespace

std::string json_string(std::string_view bytes) {
  std::string result = "\"";
  copy_wide_characters(bytes, result, [&](unsigned char byte) {
    switch (byte) {
      case '"':
        result += "\\\"";
        break;
      case '\\':
        result += "\\\\";
        break;
      case '\n':
        result += "\\n";
        break;
      case '\r':
        result += "\\r";
        break;
      case '\t':
        result += "\\t";
        break;
      default:
        if (byte >= 0x20 && byte < 0x7f) {
          result += static_cast<char>(byte);
        } else {
          result += format("\\u{:04x}", byte < 0x80 ? byte : 0xdc00 + byte);
        }
    }
  });
  return result + '"';
}

std::string html_text(std::string_view bytes) {
  std::string result;
  copy_wide_characters(bytes, result, [&](unsigned char byte) {
    switch (byte) {
      case '&':
        result += "&amp;";
        break;
      case '<':
        result += "&lt;";
        break;
      case '>':
        result += "&gt;";
        break;
      case '"':
        result += "&quot;";
        break;
      case '\'':
        result += "&#39;";
        break;
      default:
        if (byte != 0 && byte < 0x80) {
          result += static_cast<char>(byte);
        } else {
          result += "\uFFFD";
        }
    }
  });
  return result;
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
