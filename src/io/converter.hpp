#pragma once

#include <iconv.h>

#include <string>
#include <string_view>

#include "io/buffer.hpp"

namespace dowse::io {

/// iconv: converts a text, piece by piece, from one encoding to another.
class Converter {
 public:
  enum class Stop {
    done,        ///< All was converted.
    incomplete,  ///< The rest is the beginning of a character.
    invalid,     ///< The rest begins with bytes that are no character, or one that the target lacks.
  };

  /// Throws `Error` if iconv knows no such conversion.
  Converter(const std::string& from, const std::string& to);
  Converter(const Converter&) = delete;
  Converter& operator=(const Converter&) = delete;
  ~Converter();

  /// Appends to `into` as much of `text` as it can, and leaves the rest in `text`.
  Stop convert(std::string_view& text, Buffer& into);
  /// Appends what ends the text, such as a character that was held back or a shift, and starts afresh.
  void finish(Buffer& into);

  /// How many characters were written as others, for want of an exact equal.
  [[nodiscard]] std::size_t inexact() const noexcept { return inexact_; }

 private:
  iconv_t handle_;
  std::size_t inexact_ = 0;
};

}  // namespace dowse::io
