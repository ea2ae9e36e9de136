#include "tools/replace/metadata.hpp"

#include <sys/xattr.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <map>
#include <string>

#include "io/error.hpp"

namespace dowse::replace {
namespace {

using Attributes = std::map<std::string, std::string>;

[[noreturn]] void cannot_keep(const io::File& original, const std::string& what) {
  throw io::Error(original.name(), "cannot keep its " + what + ": " + std::strerror(errno));
}

// Calls `get(bytes, size)` for the size and then for the bytes, again if they have grown. False on failure.
template <class Get>
bool fetch(std::string& bytes, Get get) {
  for (;;) {
    ssize_t size = get(nullptr, 0);
    if (size > 0) {
      bytes.resize(size);
      size = get(bytes.data(), bytes.size());
    }
    if (size >= 0) bytes.resize(size);
    if (size >= 0 || errno != ERANGE) return size >= 0;
  }
}

Attributes attributes_of(int fd, const io::File& original) {
  Attributes attributes;
  std::string names;
  if (!fetch(names, [&](char* into, std::size_t size) { return ::flistxattr(fd, into, size); })) {
    if (errno == ENOTSUP) return attributes;
    cannot_keep(original, "extended attributes");
  }
  for (std::size_t at = 0; at < names.size(); at = names.find('\0', at) + 1) {
    const std::string name = &names[at];
    if (name == "security.ima" || name == "security.evm")
      continue;  // the kernel's digests of the old content
    const auto get = [&](char* into, std::size_t size) { return ::fgetxattr(fd, name.c_str(), into, size); };
    if (!fetch(attributes[name], get)) cannot_keep(original, "attribute " + name);
  }
  return attributes;
}

void copy_attributes(const io::File& original, int copy) {
  const Attributes wanted = attributes_of(original.fd(), original);
  // A new file can be born with some: its folder's default access list, or a security label.
  const Attributes inherited = attributes_of(copy, original);
  for (const auto& [name, value] : inherited) {
    if (wanted.contains(name) || name.starts_with("security.")) continue;
    if (::fremovexattr(copy, name.c_str()) != 0) cannot_keep(original, "extended attributes");
  }
  for (const auto& [name, value] : wanted) {
    if (const auto same = inherited.find(name); same != inherited.end() && same->second == value) continue;
    if (::fsetxattr(copy, name.c_str(), value.data(), value.size(), 0) != 0)
      cannot_keep(original, "attribute " + name);
  }
}

}  // namespace

// A change of owner clears capabilities and the set-ID bits, so it comes first.
void copy_metadata(const io::File& original, int copy) {
  const struct stat& wanted = original.status();
  struct stat now {};
  if (::fstat(copy, &now) != 0) throw io::Error(original.name(), errno);
  if ((now.st_uid != wanted.st_uid || now.st_gid != wanted.st_gid) &&
      ::fchown(copy, wanted.st_uid, wanted.st_gid) != 0) {
    cannot_keep(original, "owner and group");
  }
  copy_attributes(original, copy);
  // The result decides: chmod may drop a bit in silence, or fail where all files have one mode anyway.
  errno = EPERM;
  ::fchmod(copy, wanted.st_mode & ALLPERMS);
  if (::fstat(copy, &now) != 0 || now.st_mode != wanted.st_mode) cannot_keep(original, "mode");
}

}  // namespace dowse::replace
