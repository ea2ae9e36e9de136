// Decoding text to UTF-8.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "containers/buffer.hpp"
#include "io/encoding/converter.hpp"
#include "io/encoding/guess.hpp"
#include "io/encoding/transcoder.hpp"

namespace dowse::io {

/// A text as UTF-8, and how many invalid sequences have become U+FFFD in it.
struct Decoded {
  Buffer text;
  std::uint64_t invalid = 0;
};

/// Decodes a whole text. Throws `os::FileError` if iconv does not know the encoding.
[[nodiscard]] inline Decoded decode(std::string_view bytes, const std::string& encoding) {
  struct Memory final : Source {
    explicit Memory(std::string_view all) : rest(all) {}
    std::size_t read(std::span<char> into) override {
      const std::size_t count = rest.copy(into.data(), into.size());
      rest.remove_prefix(count);
      return count;
    }
    std::string_view rest;
  } memory(bytes);
  Lookahead encoded(memory);
  Transcoder transcoder(encoded, encoding, false, "", 0);
  Decoded decoded;
  char block[4096];
  while (const std::size_t count = transcoder.read(block)) decoded.text.append({block, count});
  decoded.invalid = transcoder.undecodable();
  return decoded;
}

/// The one rule for what is binary, which is GNU grep's: text has no NUL byte.
[[nodiscard]] inline bool is_binary(std::string_view bytes) {
  return bytes.find('\0') != std::string_view::npos;
}

}  // namespace dowse::io
