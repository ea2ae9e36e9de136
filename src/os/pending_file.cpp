#include "os/pending_file.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <map>
#include <thread>

#include "os/config.hpp"

#if DOWSE_LINUX
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <sys/xattr.h>
#endif

namespace dowse::os {
namespace {

// The smallest hole that common file systems can have.
constexpr std::size_t hole_unit = 4096;

bool is_zeros(std::string_view bytes) {
  return bytes.front() == '\0' && std::memcmp(bytes.data(), bytes.data() + 1, bytes.size() - 1) == 0;
}

[[noreturn]] void cannot_keep(const File& original, const std::string& what) {
  throw FileError(original.name(), "cannot keep its " + what + ": " + std::strerror(errno));
}

bool is_in_group(gid_t group) {
  std::vector<gid_t> groups(std::max(::getgroups(0, nullptr), 0));
  groups.resize(std::max(::getgroups(static_cast<int>(groups.size()), groups.data()), 0));
  return group == ::getegid() || std::ranges::count(groups, group) > 0;
}

#if DOWSE_LINUX

using Attributes = std::map<std::string, std::string>;

// These constants are from <linux/fs.h>, which not every C library's toolchain has.
constexpr auto get_flags = _IOR('f', 1, long);
constexpr auto set_flags = _IOW('f', 2, long);
constexpr int append_only = 0x20;
// The flags s, u, c, S, d, A, m, j, t, C and x of chattr(1). The other flags belong to the file system, or
// forbid replacing the file.
constexpr int users_flags =
    0x1 | 0x2 | 0x4 | 0x8 | 0x40 | 0x80 | 0x400 | 0x4000 | 0x8000 | 0x800000 | 0x2000000;

int flags_of(int fd) {
  int flags = 0;
  return ::ioctl(fd, get_flags, &flags) == 0 ? flags : 0;
}

Attributes attributes_of(int fd, const File& original) {
  constexpr std::size_t max_size = 65536;  // Linux allows no longer list or value (xattr(7)).
  std::string names(max_size, 0);
  std::string value(max_size, 0);
  const ssize_t names_size = ::flistxattr(fd, names.data(), names.size());
  if (names_size < 0 && errno != ENOTSUP) cannot_keep(original, "extended attributes");
  Attributes attributes;
  for (const char* at = names.data(); at - names.data() < names_size; at += std::strlen(at) + 1) {
    const std::string name = at;
    // These two attributes are the kernel's digests of the old content.
    if (name == "security.ima" || name == "security.evm") continue;
    const ssize_t size = ::fgetxattr(fd, at, value.data(), value.size());
    if (size < 0) cannot_keep(original, "attribute " + name);
    attributes[name].assign(value.data(), size);
  }
  return attributes;
}

void copy_attributes(const File& original, int copy) {
  const Attributes wanted = attributes_of(original.fd(), original);
  // A new file may already have attributes: its folder's default access list, or a security label.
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

// Gives `copy` the flags that chattr(1) sets. Some of them take effect only before the first write.
void copy_flags(const File& original, int copy) {
  const int now = flags_of(copy);
  int wanted = (now & ~users_flags) | (flags_of(original.fd()) & users_flags);
  if (wanted != now && ::ioctl(copy, set_flags, &wanted) != 0) cannot_keep(original, "flags");
}

#endif

// Gives `copy` the owner, group, extended attributes and mode. A write would clear some of them, so this
// comes after the last write. A change of owner clears capabilities and the set-ID bits, so the owner comes
// first.
void copy_metadata(const File& original, int copy) {
  const FileStatus& wanted = original.status();
  auto now = status_of(copy);
  if (!now) throw FileError(original.name(), errno);
  if ((now->owner != wanted.owner || now->group != wanted.group) &&
      ::fchown(copy, wanted.owner, wanted.group) != 0)
    cannot_keep(original, "owner and group");
#if DOWSE_LINUX
  copy_attributes(original, copy);
#endif
  // Only the resulting mode counts: chmod may drop a bit in silence, or fail on a file system where all files
  // have the same mode anyway.
  errno = EPERM;
  ::fchmod(copy, static_cast<mode_t>(wanted.permissions));
  now = status_of(copy);
  if (!now || now->permissions != wanted.permissions) cannot_keep(original, "mode");
}

// Swaps two names in a folder. Returns whether it could.
bool exchange_names([[maybe_unused]] int folder, [[maybe_unused]] const char* a,
                    [[maybe_unused]] const char* b) {
#if DOWSE_LINUX
  constexpr unsigned rename_exchange = 2;  // Not every C library has the call and its constant.
  return ::syscall(SYS_renameat2, folder, a, folder, b, rename_exchange) == 0;
#else
  errno = ENOSYS;
  return false;
#endif
}

// Whether a descriptor that this process inherited is open on the same file as `fd`.
bool is_inherited(int fd) {
  constexpr int max_inherited = 256;
  const auto file = status_of(fd);
  for (int other = standard_error + 1; file && other < max_inherited; ++other) {
    const auto status = ::fcntl(other, F_GETFD) == 0 ? status_of(other) : std::nullopt;
    if (status && status->id == file->id) return true;
  }
  return false;
}

}  // namespace

PendingFile::PendingFile(FileLocation target, std::string name, const File* original)
    : target_(std::move(target)),
      name_(std::move(name)),
      original_(original),
      sparse_(original != nullptr && original->has_hole()) {
  // A file that replaces another is private until it is given that file's mode.
  const unsigned mode = original != nullptr ? 0600 : 0666;
#if DOWSE_LINUX
  // A file without a name can be given one only through /proc.
  static const bool has_proc = ::access("/proc/self/fd", X_OK) == 0;
  if (has_proc) file_ = Descriptor::open(folder(), ".", O_TMPFILE | O_WRONLY, mode);
#endif
  if (!file_) {
    take_hidden_name([&](const char* hidden) {
      file_ = Descriptor::open(folder(), hidden, O_CREAT | O_EXCL | O_WRONLY, mode);
      return static_cast<bool>(file_);
    });
  }
#if DOWSE_LINUX
  if (original != nullptr) copy_flags(*original, file_.get());
#endif
}

// Tries one hidden name after another, until `create` has made a file of that name.
void PendingFile::take_hidden_name(const std::function<bool(const char*)>& create) {
  static std::atomic<unsigned> serial = 0;
  const DeferredSignals deferred;
  for (char hidden[glob.size() + 1];;) {
    std::snprintf(hidden, sizeof hidden, ".dowse-replace-%08x%08x", static_cast<unsigned>(::getpid()),
                  serial++);
    if (create(hidden)) return hidden_.assign(folder(), hidden);
    if (errno != EEXIST)
      throw FileError(name_, std::string("cannot make a new file beside it: ") + std::strerror(errno));
  }
}

void PendingFile::append(std::string_view bytes) {
  while (!bytes.empty()) {
    // A sparse file is written in runs of file system blocks that are all zeros, or of which none is.
    std::size_t run =
        sparse_ ? std::min<std::size_t>(bytes.size(), hole_unit - size_ % hole_unit) : bytes.size();
    const bool zeros = sparse_ && is_zeros(bytes.substr(0, run));
    while (run < bytes.size() && is_zeros(bytes.substr(run, hole_unit)) == zeros)
      run = std::min(bytes.size(), run + hole_unit);
    if (zeros) {
      append_hole(run);
    } else {
      if (const int error = write_all(file_.get(), bytes.substr(0, run))) throw FileError(name_, error);
      size_ += run;
    }
    bytes.remove_prefix(run);
  }
}

void PendingFile::append_hole(std::uint64_t size) {
  if (!seek(file_.get(), size_ += size)) throw FileError(name_, errno);
}

void PendingFile::sync() {
  // A hole at the end has only moved the position, so the size must be set.
  if (sparse_ && ::ftruncate(file_.get(), static_cast<off_t>(size_)) != 0) throw FileError(name_, errno);
  if (original_ != nullptr) copy_metadata(*original_, file_.get());
  if (::fsync(file_.get()) != 0 && errno != EINVAL) throw FileError(name_, errno);
}

void PendingFile::ensure_hidden_name() {
  if (!hidden_.name().empty()) return;
  const std::string self = "/proc/self/fd/" + std::to_string(file_.get());
  take_hidden_name([&](const char* hidden) {
    return ::linkat(AT_FDCWD, self.c_str(), folder(), hidden, AT_SYMLINK_FOLLOW) == 0;
  });
}

void PendingFile::publish() {
  const DeferredSignals deferred;
  ensure_hidden_name();
  if (::renameat(folder(), hidden_.name().c_str(), folder(), target_.name.c_str()) != 0)
    throw FileError(name_, errno);
  hidden_.release();
}

// A rename counts as a change of a file's metadata, so that time is not compared for a file that was `moved`.
bool PendingFile::is_original_at(const std::string& name, bool moved) const {
  const FileStatus& then = original_->status();
  const auto now = status_in(folder(), name.c_str(), false);
  return now && now->id == then.id && now->size == then.size && now->modified == then.modified &&
         (moved || now->changed == then.changed);
}

bool PendingFile::publish_if_unchanged() {
  const DeferredSignals deferred;
  ensure_hidden_name();
  if (!is_original_unchanged()) return false;
  if (!exchange_names(folder(), hidden_.name().c_str(), target_.name.c_str())) {
    if (errno != EINVAL && errno != ENOSYS && errno != ENOTSUP && errno != EPERM)
      throw FileError(name_, errno);
    publish();
    return true;
  }
  // The old file now has the hidden name, and is removed with this object.
  if (is_original_at(hidden_.name(), true)) return true;
  if (exchange_names(folder(), hidden_.name().c_str(), target_.name.c_str())) return false;
  throw FileError(name_, "it changed while it was being rewritten; that version is kept beside it as " +
                             hidden_.release());
}

int check_writable(const FileLocation& location) {
  return ::faccessat(location.folder->get(), location.name.c_str(), W_OK, AT_EACCESS) == 0 ? 0 : errno;
}

std::string why_not_replaceable(const File& original, const FileLocation& location) {
  // The system would let a read-only file be replaced, but its owner means it not to change.
  if (const int error = check_writable(location)) return std::strerror(error);
  if (const int error = check_writable({location.folder, "."}))
    return std::string("cannot make a new file beside it: ") + std::strerror(error);
#if DOWSE_LINUX
  if ((flags_of(original.fd()) & append_only) != 0) return "it is append-only";
#endif
  const FileStatus& status = original.status();
  if (::geteuid() == 0 || (status.owner == ::geteuid() && is_in_group(status.group))) return {};
  // A new file may take its folder's group, and some file systems give all files one owner.
  const auto folder = status_of(location.folder->get());
  const bool as_folder =
      folder && folder->group == status.group &&
      (status.owner == ::geteuid() ||
       (folder->owner == status.owner && (folder->permissions & 0777) == (status.permissions & 0777)));
  return as_folder ? "" : std::string("cannot keep its owner and group: ") + std::strerror(EPERM);
}

Descriptor open_to_lock(int folder, const char* name) noexcept {
  Descriptor file = Descriptor::open(folder, name, O_RDWR | O_NOFOLLOW | O_NONBLOCK);
  return file || errno != ETXTBSY ? std::move(file) : open_file(folder, name, false, true);
}

void lock_file(int fd, const std::string& name, std::chrono::seconds patience) {
  using Clock = std::chrono::steady_clock;
  const Clock::time_point deadline = Clock::now() + patience;
  for (bool first = true; ::flock(fd, LOCK_EX | LOCK_NB) != 0; first = false) {
    if (errno != EWOULDBLOCK && errno != EINTR)
      throw FileError(name, std::string("cannot lock it: ") + std::strerror(errno));
    if (first && is_inherited(fd)) return;
    if (Clock::now() > deadline) throw FileError(name, "another program has locked it");
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
}

}  // namespace dowse::os
