#include "os/folder.hpp"

#include <dirent.h>
#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <climits>
#include <cstring>

#include "os/config.hpp"

#if DOWSE_LINUX
#include <sys/syscall.h>
#include <sys/vfs.h>
#endif

namespace dowse::os {
namespace {

using PathBuffer = std::array<char, PATH_MAX>;

constexpr int max_links = 40;  // The limit that Linux has.

// The flag that opens a folder only to reach the names in it, which needs no permission to list it.
#if DOWSE_LINUX
constexpr int search_only = O_PATH;
#elif defined(O_SEARCH)
constexpr int search_only = O_SEARCH;
#else
constexpr int search_only = O_RDONLY;
#endif

}  // namespace

FileLocation locate(const std::string& path) {
  FileLocation location{nullptr, path};
  for (int links = 0; links <= max_links; ++links) {
    // A path that is too long for one call is followed in several.
    for (bool more = true; more;) {
      const std::size_t name_begin = location.name.rfind('/', PATH_MAX - 3) + 1;
      const std::string parent = location.name.substr(0, name_begin) + '.';
      Descriptor folder = Descriptor::open(location.folder ? location.folder->get() : AT_FDCWD,
                                           parent.c_str(), search_only | O_DIRECTORY);
      if (!folder) throw FileError(path, errno);
      location = {std::make_shared<Descriptor>(std::move(folder)), location.name.substr(name_begin)};
      location.name.erase(0, location.name.find_first_not_of('/'));
      more = name_begin > 0 && location.name.find('/') != std::string::npos;
    }
    if (location.name.empty()) throw FileError(path, path.empty() ? ENOENT : EISDIR);

    PathBuffer target;
    const ssize_t size =
        ::readlinkat(location.folder->get(), location.name.c_str(), target.data(), target.size());
    if (size < 0 && (errno == EINVAL || errno == ENOENT)) return location;
    if (size < 0) throw FileError(path, errno);
    location.name.assign(target.data(), size);
  }
  throw FileError(path, ELOOP);
}

std::string real_path(const std::string& path) {
  PathBuffer resolved;
  return ::realpath(path.c_str(), resolved.data()) != nullptr ? resolved.data() : "";
}

void Listing::add(std::uint64_t inode, std::string_view name, unsigned char type) {
  if (name == "." || name == "..") return;
  items_.push_back({inode, names_.size(), type == DT_UNKNOWN ? FileType::unknown : type_of(DTTOIF(type))});
  names_.append(name.data(), name.size() + 1);
}

#if DOWSE_LINUX

// A DIR stream for each folder would cost three more calls and an allocation. On a 64-bit machine, the
// kernel's records have the layout of `dirent`.
int Listing::read_entries(int folder) {
  constexpr std::size_t buffer_size = 32 << 10;
  alignas(dirent) std::array<char, buffer_size + sizeof(dirent)> buffer;
  for (long size = 0; (size = ::syscall(SYS_getdents64, folder, buffer.data(), buffer_size)) != 0;) {
    if (size < 0 && errno != EINTR) return errno;
    for (long at = 0; at < size;) {
      const auto* record = reinterpret_cast<const dirent*>(&buffer[at]);
      at += record->d_reclen;
      add(record->d_ino, record->d_name, record->d_type);
    }
  }
  return 0;
}

#else

int Listing::read_entries(int folder) {
  Descriptor copy = duplicate(folder);
  DIR* const stream = copy ? ::fdopendir(copy.get()) : nullptr;
  if (stream == nullptr) return errno;
  (void)copy.release();
  for (const dirent* entry = nullptr; errno = 0, (entry = ::readdir(stream)) != nullptr;)
    add(entry->d_ino, entry->d_name, entry->d_type);
  const int error = errno;
  ::closedir(stream);
  return error;
}

#endif

int Listing::read(int folder, bool sorted) {
  const int error = read_entries(folder);
  if (sorted) {
    std::sort(items_.begin(), items_.end(), [this](const Item& a, const Item& b) {
      return std::strcmp(&names_[a.name], &names_[b.name]) < 0;
    });
  } else {
    sort_large_by_inode(folder);
  }
  return error == ENOENT ? 0 : error;  // A folder that has been removed is empty.
}

// To save seeks on a disk, GNU grep takes 100,000 names at a time, and sorts them by inode if they are more
// than 10,000. The same order is needed here to print the same output.
void Listing::sort_large_by_inode([[maybe_unused]] int folder) {
  constexpr std::size_t batch = 100'000;
  constexpr std::size_t threshold = 10'000;
  if (items_.size() <= threshold) return;
#if DOWSE_LINUX
  // GNU grep does not sort on tmpfs, NFS and CIFS.
  constexpr std::array<std::uint32_t, 3> without_seeks = {0x01021994, 0x6969, 0xFF534D42};
  struct statfs system {};
  if (::fstatfs(folder, &system) == 0 &&
      std::ranges::count(without_seeks, static_cast<std::uint32_t>(system.f_type)) > 0)
    return;
#endif
  for (std::size_t at = 0; at + threshold < items_.size(); at += batch) {
    std::ranges::stable_sort(std::span(items_).subspan(at, std::min(batch, items_.size() - at)), {},
                             &Item::inode);
  }
}

}  // namespace dowse::os
