#include "io/file.hpp"

#include <fcntl.h>
#include <linux/fs.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>

#include "io/error.hpp"

namespace dowse::io {
namespace {

bool readable(int fd, int timeout) {
  pollfd request{fd, POLLIN, 0};
  return ::poll(&request, 1, timeout) > 0;
}

}  // namespace

Descriptor::~Descriptor() {
  if (fd_ < 0) return;
  const int pending = errno;
  ::close(fd_);
  errno = pending;
}

Descriptor Descriptor::open(int folder, const char* name, int flags, mode_t mode) noexcept {
  for (;;) {
    const int fd = ::openat(folder, name, flags | O_CLOEXEC | O_NOCTTY, mode);
    if (fd >= 0 || errno != EINTR) return Descriptor(fd);
  }
}

File::File(const std::string& path) : name_(path == "-" ? "(standard input)" : path) {
  descriptor_ = path == "-" ? Descriptor(::fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0))
                            : Descriptor::open(AT_FDCWD, path.c_str(), O_RDONLY);
  if (!descriptor_) throw Error(name_, errno);
  inspect();
  if (path == "-" && !live()) position_ = origin_ = std::max<off_t>(::lseek(fd(), 0, SEEK_CUR), 0);
}

File::File(Descriptor descriptor, std::string name)
    : descriptor_(std::move(descriptor)), name_(std::move(name)) {
  inspect();
}

void File::inspect() {
  if (::fstat(fd(), &status_) != 0) throw Error(name_, errno);
  if (regular()) size_ = status_.st_size;
  if (S_ISBLK(status_.st_mode) && ::ioctl(fd(), BLKGETSIZE64, &size_) != 0) size_ = 0;
}

bool File::ready() const {
  return ended_ || !live() || readable(fd(), 0);
}

std::size_t File::read(std::span<char> into) {
  while (!ended_ && !into.empty()) {
    const ssize_t count = ::read(fd(), into.data(), into.size());
    if (count > 0) {
      position_ += count;
      // A short read that reaches the known size saves the call that would only find the end.
      ended_ = position_ == size_ && static_cast<std::size_t>(count) < into.size();
      return count;
    }
    if (count == 0) {
      check_end(position_);
      ended_ = true;
    } else if (errno == EAGAIN && live()) {
      // Another process may have made a shared pipe non-blocking. A regular file that would wait, such as
      // the kernel's log met in a walk, might do so for good, and is an error instead.
      readable(fd(), -1);
    } else if (errno != EINTR) {
      throw Error(name_, errno);
    }
  }
  return 0;
}

std::size_t File::read_at(std::uint64_t offset, std::span<char> into) const {
  std::size_t filled = 0;
  while (filled < into.size()) {
    const ssize_t count =
        ::pread(fd(), into.data() + filled, into.size() - filled, static_cast<off_t>(offset + filled));
    if (count == 0) {
      check_end(offset + filled);
      break;
    }
    if (count > 0) {
      filled += count;
    } else if (errno != EINTR) {
      throw Error(name_, errno);
    }
  }
  return filled;
}

// Files under /sys end before their stated size too, but that size stays as it was.
void File::check_end(std::uint64_t end) const {
  struct stat now {};
  if (regular() && end < size_ && ::fstat(fd(), &now) == 0 && now.st_size != status_.st_size) {
    throw Error(name_, "the file was truncated while it was being read");
  }
}

}  // namespace dowse::io
