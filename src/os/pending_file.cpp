#include "os/pending_file.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <chrono>
#include <cstdio>
#include <cstring>
#include <thread>

#include "os/config.hpp"
#include "os/error.hpp"
#include "os/status.hpp"

#if DOWSE_LINUX
#include <sys/syscall.h>
#endif

namespace dowse::os {
namespace {

// Swaps two names in a folder. Returns whether it could.
bool exchange_names([[maybe_unused]] int folder, [[maybe_unused]] const char* a,
                    [[maybe_unused]] const char* b) {
#if DOWSE_LINUX
  constexpr unsigned rename_exchange = 2;  // not every C library has the call and its constant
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

PendingFile::PendingFile(FileLocation target, std::string name, bool replaces)
    : target_(std::move(target)), name_(std::move(name)) {
  const unsigned mode = replaces ? 0600 : 0666;
#if DOWSE_LINUX
  // A file without a name can be given one only through /proc.
  static const bool has_proc = ::access("/proc/self/fd", X_OK) == 0;
  if (has_proc) file_ = Descriptor::open(folder(), ".", O_TMPFILE | O_WRONLY, mode);
  if (file_) return;
#endif
  const DeferredSignals deferred;
  take_hidden_name([&](const char* hidden) {
    file_ = Descriptor::open(folder(), hidden, O_CREAT | O_EXCL | O_WRONLY, mode);
    return static_cast<bool>(file_);
  });
}

PendingFile::~PendingFile() {
  if (!hidden_name_.empty()) ::unlinkat(folder(), hidden_name_.c_str(), 0);
}

void PendingFile::take_hidden_name(const std::function<bool(const char*)>& create) {
  static std::atomic<unsigned> serial = 0;
  for (char hidden[glob.size() + 1];;) {
    std::snprintf(hidden, sizeof hidden, ".dowse-replace-%08x%08x", static_cast<unsigned>(::getpid()),
                  serial++);
    if (create(hidden)) {
      hidden_name_ = hidden;
      removal_.emplace(folder(), hidden_name_);
      return;
    }
    if (errno != EEXIST)
      throw FileError(name_, std::string("cannot make a new file beside it: ") + std::strerror(errno));
  }
}

void PendingFile::ensure_hidden_name() {
  if (!hidden_name_.empty()) return;
  const std::string self = "/proc/self/fd/" + std::to_string(fd());
  take_hidden_name([&](const char* hidden) {
    return ::linkat(AT_FDCWD, self.c_str(), folder(), hidden, AT_SYMLINK_FOLLOW) == 0;
  });
}

void PendingFile::resize(std::uint64_t size) {
  if (::ftruncate(fd(), static_cast<off_t>(size)) != 0) throw FileError(name_, errno);
}

void PendingFile::sync() {
  if (::fsync(fd()) != 0 && errno != EINVAL) throw FileError(name_, errno);
}

void PendingFile::rename() {
  if (::renameat(folder(), hidden_name_.c_str(), folder(), target_.name.c_str()) != 0)
    throw FileError(name_, errno);
  hidden_name_.clear();
}

void PendingFile::publish() {
  const DeferredSignals deferred;
  ensure_hidden_name();
  rename();
}

bool PendingFile::publish_if(const std::function<bool(const char*, bool)>& is_expected) {
  const DeferredSignals deferred;
  ensure_hidden_name();
  if (!is_expected(target_.name.c_str(), false)) return false;
  if (!exchange_names(folder(), hidden_name_.c_str(), target_.name.c_str())) {
    if (errno != EINVAL && errno != ENOSYS && errno != ENOTSUP && errno != EPERM)
      throw FileError(name_, errno);
    rename();
    return true;
  }
  // The hidden name is now the old file's, and the destructor removes it.
  if (is_expected(hidden_name_.c_str(), true)) return true;
  if (exchange_names(folder(), hidden_name_.c_str(), target_.name.c_str())) return false;
  removal_.reset();
  throw FileError(name_, "it changed while it was being rewritten; that version is kept beside it as " +
                             std::exchange(hidden_name_, {}));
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
