// What reading a file gives.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "containers/buffer.hpp"
#include "os/error.hpp"

namespace dowse::overlap {

struct Text {
  enum class Origin {
    text,
    document,  ///< Taken out of a word processor's file, a web page or a book.
    pdf,       ///< A form feed ends each page.
    notebook,
  };

  Origin origin = Origin::text;
  Buffer content{};                ///< Valid UTF-8.
  std::uint32_t offset = 0;        ///< Of its first byte: a UTF-8 BOM counts.
  std::string language{};          ///< Of a notebook's code, as it names it, in lower case: "python".
  std::size_t hidden_letters = 0;  ///< Left out, since a reader would not see them.
  double picture_area = 0;         ///< Of the pictures that are large enough to show text, in square inches.
  bool has_page_sized_picture = false;
  std::vector<std::string> warnings{};  ///< Why it may have been misread, or only partly read.
};

/// Thrown for a file that is sound but holds no text, such as a picture. It does not change the exit status.
class NoText : public os::FileError {
 public:
  explicit NoText(std::string_view reason) : FileError("", reason) {}
};

}  // namespace dowse::overlap
