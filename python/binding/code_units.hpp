// Texts as Python stores them: bytes, or code points of one, two or four bytes each.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace dowse::python {

struct CodeUnits {
  std::string_view bytes;
  std::size_t width = 1;
  /// Whether a finder can search `bytes` without conversion: true of bytes-like objects and ASCII strings.
  bool searchable = true;

  [[nodiscard]] std::size_t size() const { return bytes.size() / width; }
  [[nodiscard]] CodeUnits slice(std::size_t begin, std::size_t end) const {
    return {bytes.substr(begin * width, (end - begin) * width), width, searchable};
  }
};

/// Appends the text as UTF-8, or unchanged if it is `searchable`. A lone surrogate takes three bytes.
void append_utf8(CodeUnits units, std::string& out);

/// The bytes that `append_utf8` would append. They lie in `storage`, unless the text is `searchable`.
std::string_view as_utf8(CodeUnits units, std::string& storage);

/// Appends the units, widened to `width`.
void append_widened(CodeUnits units, std::size_t width, std::string& out);

}  // namespace dowse::python
