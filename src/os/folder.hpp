// Names in folders: listing them, and finding where a path leads through symbolic links.
#pragma once

#include <memory>
#include <vector>

#include "os/file.hpp"

namespace dowse::os {

/// A name in an open folder. The name is not that of a symbolic link.
struct FileLocation {
  std::shared_ptr<const Descriptor> folder;
  std::string name;
};

/// Follows `path` to its end, where there need not be a file yet. Throws `FileError`.
[[nodiscard]] FileLocation locate(const std::string& path);

/// The absolute path without links, or an empty string if there is no such file.
[[nodiscard]] std::string real_path(const std::string& path);

/// The names in one folder, without "." and "..". All are read at once, so the folder can then be closed, and
/// files that are made in it later are not seen.
class Listing {
 public:
  /// Reads the open `folder`, in byte order if `sorted`, and otherwise in the order that GNU grep visits.
  /// Returns 0, or the `errno` value that ended the list early.
  int read(int folder, bool sorted);

  [[nodiscard]] std::size_t size() const noexcept { return items_.size(); }
  [[nodiscard]] const char* name(std::size_t index) const noexcept { return &names_[items_[index].name]; }
  /// On some file systems every type is `unknown`.
  [[nodiscard]] FileType type(std::size_t index) const noexcept { return items_[index].type; }

 private:
  struct Item {
    std::uint64_t inode;
    std::size_t name;  // The offset in `names_`.
    FileType type;
  };

  void add(std::uint64_t inode, std::string_view name, unsigned char type);
  int read_entries(int folder);
  void sort_large_by_inode(int folder);

  std::string names_;  // Each name ends in a NUL.
  std::vector<Item> items_;
};

}  // namespace dowse::os
