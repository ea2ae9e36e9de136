// A file's bytes where the system caches them, which spares the copy that reading makes.
//
// Unlike a copy, the bytes can change at any time. Where the file has shrunk or cannot be read, they turn
// into NULs: touching such a page raises SIGBUS, and a handler puts a page of zeros in its place. So a result
// holds only if a later pass finds no NUL. Otherwise `File::read_at` gives the true bytes, or the error.
#pragma once

#include <cstddef>
#include <string_view>

#include "os/file.hpp"

namespace dowse::os {

class MappedFile {
 public:
  explicit MappedFile(const File& file);
  MappedFile(const MappedFile&) = delete;
  MappedFile& operator=(const MappedFile&) = delete;
  ~MappedFile();

  /// The bytes from `File::origin` on; none if the file cannot be mapped. Only the calling thread may touch
  /// them, and only until it asks another file.
  [[nodiscard]] std::string_view bytes() const noexcept;

  /// Says that the bytes before `offset` will not be touched again, which bounds the resident memory.
  void release_before(std::size_t offset) noexcept;

 private:
  char* data_ = nullptr;
  std::size_t size_ = 0;
  std::size_t origin_ = 0;
  std::size_t released_ = 0;
};

}  // namespace dowse::os
