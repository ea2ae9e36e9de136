// How bytes are shown. The algorithms work on bytes, so each byte has a column of its own, and a character of
// several bytes is drawn once, in the column of its first byte.
#pragma once

#include <algorithm>
#include <bitset>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "cli/display.hpp"
#include "cli/format.hpp"
#include "text/utf8.hpp"

namespace dowse::explain {

// Unicode's properties come from a table of our own, since the static site cannot link utf8proc. Each entry
// holds the first code point of a range, and in its low bits the class of that range.
#include "tools/explain/input/glyph_classes.inc"

/// The UTF-8 character that holds the byte at `index`, or that byte alone if it is part of no character.
inline std::string_view character_at(std::string_view bytes, std::size_t index) {
  const std::size_t start = detail::character_start(bytes, index);
  return bytes.substr(start, std::max<std::size_t>(1, detail::decode_utf8(bytes, start).size));
}

/// A byte on its own, as it heads a table's column: a, ␣ or 0xC3.
inline std::string byte_label(unsigned char byte) {
  if (byte >= 0x80) return cli::format("0x{:02X}", byte);
  if (byte == ' ') return "␣";
  if (byte == '\n') return "↵";
  if (byte == '\t') return "→";
  if (byte == '\x7f') return "␡";
  // Unicode's pictures of the control characters begin at U+2400.
  if (byte < ' ') return {'\xe2', '\x90', static_cast<char>(0x80 + byte)};
  return {static_cast<char>(byte)};
}

/// A form of the character that is visible and leaves its neighbours alone. The result is empty if the
/// character is invisible or invalid.
inline std::string visible_form(std::string_view character) {
  const auto [code, size] = detail::decode_utf8(character, 0);
  if (size == 0) return {};
  if (code < 0x80) return byte_label(character.front());
  constexpr std::uint32_t class_mask = (1U << glyph_class_bits) - 1;
  const std::uint32_t range = std::upper_bound(std::begin(glyph_ranges), std::end(glyph_ranges),
                                               code << glyph_class_bits | class_mask)[-1];
  if ((range & glyph_invisible) != 0) return {};
  // A combining mark would join the letter before it, so it gets a dotted circle to stand on. Right-to-left
  // letters would swap their columns, so each is followed by U+200E, the left-to-right mark.
  std::string form = (range & glyph_combining) != 0 ? "◌" : "";
  form += character;
  return (range & glyph_right_to_left) != 0 ? form + "\xe2\x80\x8e" : form;
}

/// What the page draws for the byte at `index`: its character, or two hex digits if it is part of no visible
/// character. The later bytes of a character get an empty string.
inline std::string glyph_at(std::string_view bytes, std::size_t index) {
  const std::string_view character = character_at(bytes, index);
  std::string form = visible_form(character);
  if (form.empty()) return cli::format("{:02X}", static_cast<unsigned char>(bytes[index]));
  if (character.data() != &bytes[index]) form.clear();
  return form;
}

/// What the terminal and the tables draw for a byte: as `glyph_at`, but a character's later bytes get a dot.
inline std::string column_at(std::string_view bytes, std::size_t index) {
  const std::string glyph = glyph_at(bytes, index);
  return glyph.empty() ? "·" : glyph;
}

/// A byte on its own, in a sentence or as a table's index: 'a', or 0xC3.
inline std::string letter_key(unsigned char byte) {
  return byte < 0x80 ? '\'' + byte_label(byte) + '\'' : byte_label(byte);
}

/// The byte at `index`, in a sentence: 'a', or 0xA9 of 'é'.
inline std::string letter_name(std::string_view bytes, std::size_t index) {
  const auto byte = static_cast<unsigned char>(bytes[index]);
  const std::string form = byte < 0x80 ? "" : visible_form(character_at(bytes, index));
  return form.empty() ? letter_key(byte) : cli::format("{} of '{}'", letter_key(byte), form);
}

/// A string in quotes, for a sentence. A long string is cut short with an ellipsis.
inline std::string in_quotes(std::string_view bytes) {
  constexpr std::size_t max_characters = 40;
  std::string result = "\"";
  for (std::size_t index = 0, shown = 0; index < bytes.size(); ++shown) {
    if (shown == max_characters) return result + "…\"";
    const std::string_view character = character_at(bytes, index);
    const std::string form = character == " " ? " " : visible_form(character);
    result += form.empty() ? cli::printable(character, {.beyond_ascii = true, .capitals = true}) : form;
    index += character.size();
  }
  return result + '"';
}

/// The bytes that occur in `bytes`, each once, in ascending order.
inline std::vector<unsigned char> distinct_bytes(std::string_view bytes) {
  std::bitset<256> present;
  for (const unsigned char byte : bytes) present.set(byte);
  std::vector<unsigned char> letters;
  for (std::size_t byte = 0; byte < present.size(); ++byte) {
    if (present[byte]) letters.push_back(static_cast<unsigned char>(byte));
  }
  return letters;
}

}  // namespace dowse::explain
