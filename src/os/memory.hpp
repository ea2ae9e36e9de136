// Memory that is mapped straight from the system: fresh pages, or the pages of a file.
#pragma once

#include "os/file.hpp"

namespace dowse::os {

inline constexpr std::size_t huge_page = std::size_t{2} << 20;

/// Maps memory that reads as zeros, and takes space only where it is written. Throws `std::bad_alloc`.
[[nodiscard]] void* map_memory(std::size_t size);
void unmap_memory(void* memory, std::size_t size) noexcept;

/// Grows a mapping without copying it, and returns its new address. Returns null if the system cannot.
[[nodiscard]] void* remap_memory(void* memory, std::size_t size, std::size_t new_size) noexcept;

/// Asks for huge pages, which save page faults and TLB misses. The system may decline.
void prefer_huge_pages(void* memory, std::size_t size) noexcept;

/// As `text.rfind(byte)`, but with the C library's vectorised memrchr where there is one.
[[nodiscard]] std::size_t find_last_byte(std::string_view text, char byte) noexcept;

/// A file's bytes in the page cache, which saves the copy that reading makes.
///
/// Unlike a copy, the bytes can change at any time. Where the file has shrunk or cannot be read, they turn
/// into NULs: touching such a page raises SIGBUS, and a handler puts a page of zeros in its place. So a
/// result holds only if a later pass finds no NUL. Otherwise `File::read_at` gives the true bytes, or the
/// error.
class MappedFile {
 public:
  explicit MappedFile(const File& file);
  MappedFile(const MappedFile&) = delete;
  MappedFile& operator=(const MappedFile&) = delete;
  ~MappedFile();

  /// The bytes from `File::origin` on, or none if the file cannot be mapped. Only the calling thread may
  /// touch them, and only until it calls `bytes` on another file.
  [[nodiscard]] std::string_view bytes() const noexcept;

  /// Promises that the bytes before `offset` will not be touched again, which bounds the resident memory.
  void release_before(std::size_t offset) noexcept;

 private:
  char* data_ = nullptr;
  std::size_t size_ = 0;
  std::size_t origin_ = 0;
  std::size_t released_ = 0;
};

}  // namespace dowse::os
