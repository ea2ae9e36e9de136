// The exception for a fault in a file, or in what the file holds.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <system_error>

namespace dowse::os {

/// `what()` is "file: cause", or the cause alone when no file is to blame.
class FileError : public std::runtime_error {
 public:
  FileError(std::string_view file, std::string_view cause, int code = 0)
      : std::runtime_error((file.empty() ? std::string() : std::string(file) + ": ").append(cause)),
        file_size_(file.size()),
        code_(code) {}
  /// The cause is the system's text for the `errno` value `code`.
  FileError(std::string_view file, int code) : FileError(file, std::generic_category().message(code), code) {}

  [[nodiscard]] std::string_view file() const noexcept { return {what(), file_size_}; }
  [[nodiscard]] std::string_view cause() const noexcept { return what() + (file_size_ ? file_size_ + 2 : 0); }
  /// The `errno` value, or 0 when the content is at fault.
  [[nodiscard]] int code() const noexcept { return code_; }

 private:
  std::size_t file_size_;
  int code_;
};

}  // namespace dowse::os
