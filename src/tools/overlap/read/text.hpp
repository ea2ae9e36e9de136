// What reading a file gives: its text, or the reason why there is none.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "containers/buffer.hpp"
#include "os/error.hpp"
#include "tools/overlap/lists.hpp"

namespace dowse::overlap {

struct Text {
  enum class Origin {
    text,
    document,  ///< Taken out of a word processor's file, a web page or a book.
    pdf,       ///< A form feed ends each page.
    notebook,
  };

  Origin origin = Origin::text;
  Buffer content{};          ///< Valid UTF-8.
  std::uint32_t offset = 0;  ///< The offset of its first byte, which is 3 after a UTF-8 byte-order mark.
  std::string language{};    ///< The language that a notebook names for its code, in lower case.
  std::size_t hidden_letters = 0;  ///< The letters that were left out, since a reader would not see them.
  double picture_area = 0;         ///< The square inches of the pictures that are large enough to show text.
  bool has_page_sized_picture = false;
  std::vector<std::string> warnings{};  ///< Why it may have been misread, or only partly read.
};

/// Thrown for a file that may hold a student's work and cannot be read. The exit status becomes 2.
struct Unreadable : os::FileError {
  explicit Unreadable(std::string_view reason) : FileError("", reason) {}
};

/// Thrown for a file that is sound but holds no text, such as a picture. The exit status stays 0.
struct NoText : os::FileError {
  explicit NoText(std::string_view reason) : FileError("", reason) {}
};

}  // namespace dowse::overlap
