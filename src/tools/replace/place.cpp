#include "tools/replace/place.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <climits>
#include <cstdlib>

#include "io/error.hpp"

namespace dowse::replace {
namespace {

using PathBuffer = std::array<char, PATH_MAX>;

constexpr int max_links = 40;  // as Linux

std::string real_path(const char* path) {
  PathBuffer resolved;
  return ::realpath(path, resolved.data()) != nullptr ? resolved.data() : "";
}

}  // namespace

Place locate(const std::string& path) {
  Place place{nullptr, path};
  for (int links = 0; links <= max_links; ++links) {
    const std::size_t name_begin = place.name.rfind('/') + 1;
    const std::string way = place.name.substr(0, name_begin) + '.';
    io::Descriptor folder = io::Descriptor::open(place.folder ? place.folder->get() : AT_FDCWD, way.c_str(),
                                                 O_PATH | O_DIRECTORY);
    if (!folder) throw io::Error(path, errno);
    place = {std::make_shared<io::Descriptor>(std::move(folder)), place.name.substr(name_begin)};

    PathBuffer target;
    const ssize_t size = ::readlinkat(place.folder->get(), place.name.c_str(), target.data(), target.size());
    if (size < 0 && errno == EINVAL) return place;
    if (size < 0) throw io::Error(path, errno);
    place.name.assign(target.data(), size);
  }
  throw io::Error(path, ELOOP);
}

std::string patchable_path(const std::string& path) {
  std::string file = real_path(path.c_str());
  std::string here = real_path(".");
  if (file.empty() || here.empty()) return path;
  if (!here.ends_with('/')) here += '/';
  if (file.starts_with(here)) return file.substr(here.size());
  return file;
}

}  // namespace dowse::replace
