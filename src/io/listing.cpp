#include "io/listing.hpp"

#include <dirent.h>
#include <linux/magic.h>
#include <sys/vfs.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <string_view>

namespace dowse::io {

int Listing::read(int folder, bool sorted) {
  constexpr std::size_t batch_bytes = 32 << 10;
  alignas(dirent64) std::array<char, batch_bytes + sizeof(dirent64)> batch;
  int error = 0;
  for (ssize_t size = 0; error == 0 && (size = ::getdents64(folder, batch.data(), batch_bytes)) != 0;) {
    if (size < 0 && errno != EINTR) error = errno;
    for (ssize_t at = 0; at < size;) {
      const auto* entry = reinterpret_cast<const dirent64*>(&batch[at]);
      at += entry->d_reclen;
      const std::string_view name = entry->d_name;
      if (name == "." || name == "..") continue;
      items_.push_back({entry->d_ino, names_.size(), entry->d_type});
      names_.append(name.data(), name.size() + 1);
    }
  }
  if (sorted) {
    std::sort(items_.begin(), items_.end(), [this](const Item& a, const Item& b) {
      return std::strcmp(&names_[a.name], &names_[b.name]) < 0;
    });
  } else {
    sort_large_by_inode(folder);
  }
  return error == ENOENT ? 0 : error;  // A folder that has been removed is empty.
}

// To spare a disk's seeks, grep takes 100,000 names at a time, and sorts them if they are more than 10,000.
void Listing::sort_large_by_inode(int folder) {
  constexpr std::size_t batch = 100'000;
  constexpr std::size_t threshold = 10'000;
  constexpr std::uint32_t cifs_magic = 0xFF534D42;
  if (items_.size() <= threshold) return;
  struct statfs system {};
  if (::fstatfs(folder, &system) == 0) {
    const auto type = static_cast<std::uint32_t>(system.f_type);
    if (type == TMPFS_MAGIC || type == NFS_SUPER_MAGIC || type == cifs_magic) return;
  }
  for (std::size_t at = 0; at + threshold < items_.size(); at += batch) {
    std::stable_sort(items_.data() + at, items_.data() + std::min(at + batch, items_.size()),
                     [](const Item& a, const Item& b) { return a.inode < b.inode; });
  }
}

}  // namespace dowse::io
