#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace dowse::io {

/// The names in one folder, without "." and "..", all read at once: the folder can then be closed, and files
/// that are made in it meanwhile are not seen.
class Listing {
 public:
  /// Reads the open `folder`, in byte order if `sorted` and otherwise in the order that GNU grep visits.
  /// Returns 0, or the `errno` that ended the list early.
  int read(int folder, bool sorted);

  [[nodiscard]] std::size_t size() const noexcept { return items_.size(); }
  [[nodiscard]] const char* name(std::size_t index) const noexcept { return &names_[items_[index].name]; }
  /// One of the `DT_` constants; some file systems say `DT_UNKNOWN`.
  [[nodiscard]] unsigned char type(std::size_t index) const noexcept { return items_[index].type; }

 private:
  struct Item {
    std::uint64_t inode;
    std::size_t name;
    unsigned char type;
  };

  void sort_large_by_inode(int folder);

  std::string names_;
  std::vector<Item> items_;
};

}  // namespace dowse::io
