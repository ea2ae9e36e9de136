// Texts as Python stores them: bytes, or code points of one, two or four bytes each.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace dowse::python {

struct Units {
  std::string_view bytes;
  std::size_t width = 1;
  /// Whether `bytes` is what a finder searches: those of a bytes-like object, or ASCII.
  bool direct = true;

  [[nodiscard]] std::size_t size() const { return bytes.size() / width; }
  [[nodiscard]] Units slice(std::size_t begin, std::size_t end) const {
    return {bytes.substr(begin * width, (end - begin) * width), width, direct};
  }
};

/// Appends what a finder searches. A lone surrogate takes three bytes, like its neighbours.
void append_utf8(Units units, std::string& out);

/// Appends the units, widened to `width`.
void append_widened(Units units, std::size_t width, std::string& out);

}  // namespace dowse::python
