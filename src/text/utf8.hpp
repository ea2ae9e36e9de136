// Reading and writing UTF-8. Overlong forms, surrogates and values past U+10FFFF are invalid.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string_view>

#include "simd/skip.hpp"

namespace dowse::detail {

/// The most bytes that one character takes.
inline constexpr std::size_t longest_character = 4;

struct Character {
  char32_t code = 0;
  std::size_t size = 0;  ///< 0 where the bytes are not a valid character.
};

constexpr bool is_continuation(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0) == 0x80;
}

constexpr bool is_control(char byte) {
  return static_cast<unsigned char>(byte) < ' ';
}

constexpr std::size_t utf8_size(char32_t code) {
  return code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
}

/// The character that begins at `index`, which is inside `text`.
constexpr Character decode_utf8(std::string_view text, std::size_t index) {
  const auto lead = static_cast<unsigned char>(text[index]);
  if (lead < 0x80) return {lead, 1};
  const std::size_t size = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  if (lead < 0xC2 || lead > 0xF4 || size > text.size() - index) return {};
  char32_t code = lead & (0x7F >> size);
  for (std::size_t i = 1; i < size; ++i) {
    if (!is_continuation(text[index + i])) return {};
    code = code << 6 | (text[index + i] & 0x3F);
  }
  if (utf8_size(code) != size || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF)) return {};
  return {code, size};
}

/// Where the valid character that holds the byte at `index` begins; `index` itself if there is none.
constexpr std::size_t character_start(std::string_view text, std::size_t index) {
  std::size_t start = index;
  while (start > 0 && index - start < longest_character - 1 && is_continuation(text[start])) --start;
  return start == index || start + decode_utf8(text, start).size > index ? start : index;
}

/// In a text of at least this size, a vector kernel skips ahead of the loops below.
inline constexpr std::size_t min_size_to_skip = 512;

/// How many bytes at the start of `text` are ASCII.
inline std::size_t ascii_prefix(std::string_view text) {
  std::size_t at = text.size() < min_size_to_skip ? 0 : simd::skip_ascii(text);
  for (std::uint64_t word = 0; at + sizeof word <= text.size(); at += sizeof word) {
    std::memcpy(&word, text.data() + at, sizeof word);
    if ((word & 0x8080808080808080) != 0) break;
  }
  while (at < text.size() && static_cast<unsigned char>(text[at]) < 0x80) ++at;
  return at;
}

/// How many bytes at the start of `text` are valid characters.
inline std::size_t utf8_prefix(std::string_view text) {
  std::size_t at = 0;
  const auto validate = [&](std::size_t until) {
    for (std::size_t size = 1; at < until && size > 0; at += size)
      size = static_cast<unsigned char>(text[at]) < 0x80 ? ascii_prefix(text.substr(at))
                                                         : decode_utf8(text, at).size;
    return at >= until;
  };
  if (text.size() >= min_size_to_skip && validate(longest_character)) {
    for (at = simd::skip_utf8(text, at) - 1; is_continuation(text[at]);) --at;
  }
  validate(text.size());
  return at;
}

inline bool is_ascii(std::string_view text) {
  return ascii_prefix(text) == text.size();
}

inline bool is_utf8(std::string_view text) {
  return utf8_prefix(text) == text.size();
}

/// Writes `utf8_size(code)` bytes.
constexpr void encode_utf8(char32_t code, char* out) {
  const std::size_t size = utf8_size(code);
  for (std::size_t i = size - 1; i > 0; --i, code >>= 6) out[i] = static_cast<char>(0x80 | (code & 0x3F));
  out[0] = static_cast<char>(size == 1 ? code : (0xF00 >> size) | code);
}

}  // namespace dowse::detail
