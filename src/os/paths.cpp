#include "os/paths.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <climits>
#include <cstdlib>

#include "os/config.hpp"
#include "os/error.hpp"

namespace dowse::os {
namespace {

using PathBuffer = std::array<char, PATH_MAX>;

constexpr int max_links = 40;  // as Linux

// The folder is only to be gone through, which needs no right to list it.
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

}  // namespace dowse::os
