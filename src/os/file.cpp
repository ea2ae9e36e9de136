#include "os/file.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>

#include "os/config.hpp"

#ifdef __APPLE__
#define st_mtim st_mtimespec
#define st_ctim st_ctimespec
#endif

namespace dowse::os {
namespace {

std::uint64_t nanoseconds(const timespec& time) {
  return static_cast<std::uint64_t>(time.tv_sec) * 1'000'000'000 + static_cast<std::uint64_t>(time.tv_nsec);
}

FileStatus converted(const struct stat& status) {
  constexpr std::uint64_t block_unit = 512;
  return {.id = {static_cast<std::uint64_t>(status.st_dev), status.st_ino},
          .type = type_of(status.st_mode),
          .permissions = status.st_mode & 07777U,
          .owner = status.st_uid,
          .group = status.st_gid,
          .links = status.st_nlink,
          .size = static_cast<std::uint64_t>(status.st_size),
          .allocated = static_cast<std::uint64_t>(status.st_blocks) * block_unit,
          .modified = nanoseconds(status.st_mtim),
          .changed = nanoseconds(status.st_ctim)};
}

}  // namespace

const int working_folder = AT_FDCWD;

Descriptor::~Descriptor() {
  const int pending = errno;
  close();
  errno = pending;
}

int Descriptor::close() noexcept {
  return fd_ >= 0 && ::close(release()) != 0 && errno != EINTR ? errno : 0;
}

Descriptor Descriptor::open(int folder, const char* name, int flags, unsigned mode) noexcept {
  for (;;) {
    const int fd = ::openat(folder, name, flags | O_CLOEXEC | O_NOCTTY, mode);
    if (fd >= 0 || errno != EINTR) return Descriptor(fd);
  }
}

Descriptor duplicate(int fd) noexcept {
  return Descriptor(::fcntl(fd, F_DUPFD_CLOEXEC, 0));
}

Descriptor open_file(int folder, const char* name, bool follow, bool regular) noexcept {
  return Descriptor::open(folder, name, O_RDONLY | (follow ? 0 : O_NOFOLLOW) | (regular ? O_NONBLOCK : 0));
}

Descriptor open_folder(int folder, const char* name, bool follow) noexcept {
  return Descriptor::open(folder, name, O_RDONLY | O_DIRECTORY | (follow ? 0 : O_NOFOLLOW));
}

Descriptor open_to_overwrite(const char* path) noexcept {
  return Descriptor::open(AT_FDCWD, path, O_WRONLY | O_TRUNC);
}

std::string temporary_folder() {
  const char* folder = std::getenv("TMPDIR");
  return folder != nullptr && *folder != '\0' ? folder : "/tmp";
}

Descriptor open_temporary_file() {
  std::string path = temporary_folder() + "/dowse-XXXXXX";
  Descriptor file(::mkostemp(path.data(), O_CLOEXEC));
  if (file) ::unlink(path.c_str());
  return file;
}

Descriptor open_memory_file() {
#if DOWSE_LINUX
  if (Descriptor file{::memfd_create("dowse", MFD_CLOEXEC)}) return file;
#endif
  return open_temporary_file();
}

void occupy_closed_streams() noexcept {
  // Each stream is opened in the wrong direction, so that using it fails. An output must not be /dev/null,
  // since a program that finds it there prints nothing, and would not notice the fault.
  for (const int fd : {standard_input, standard_output, standard_error}) {
    if (::fcntl(fd, F_GETFD) < 0)
      fd == standard_input ? ::open("/dev/null", O_WRONLY) : ::open("/", O_RDONLY);
  }
}

void widen_pipe([[maybe_unused]] int fd, [[maybe_unused]] int size) noexcept {
#if DOWSE_LINUX
  ::fcntl(fd, F_SETPIPE_SZ, size);
#endif
}

bool wait_readable(int fd, int milliseconds) noexcept {
  pollfd request{fd, POLLIN, 0};
  return ::poll(&request, 1, milliseconds) > 0;
}

int write_all(int fd, std::string_view bytes) noexcept {
  while (!bytes.empty()) {
    const ssize_t written = ::write(fd, bytes.data(), bytes.size());
    if (written > 0) {
      bytes.remove_prefix(static_cast<std::size_t>(written));
    } else if (written == 0) {
      return ENOSPC;
    } else if (errno == EAGAIN) {
      pollfd waiting{fd, POLLOUT, 0};
      ::poll(&waiting, 1, -1);
    } else if (errno != EINTR) {
      return errno;
    }
  }
  return 0;
}

bool seek(int fd, std::uint64_t offset) noexcept {
  return ::lseek(fd, static_cast<off_t>(offset), SEEK_SET) >= 0;
}

bool is_terminal(int fd) {
  return ::isatty(fd) != 0;
}

std::optional<std::size_t> terminal_columns(int fd) {
  winsize size{};
  if (::ioctl(fd, TIOCGWINSZ, &size) != 0 || size.ws_col == 0) return std::nullopt;
  return size.ws_col;
}

bool in_background(int fd) {
  const pid_t foreground = ::tcgetpgrp(fd);
  return foreground > 0 && foreground != ::getpgrp();
}

bool is_null_device(int fd) {
  const auto file = status_of(fd);
  const auto null = file && file->type == FileType::character_device ? status_of("/dev/null") : std::nullopt;
  return null && null->id == file->id;
}

FileType type_of(unsigned mode) {
  return S_ISREG(mode)    ? FileType::regular
         : S_ISDIR(mode)  ? FileType::folder
         : S_ISLNK(mode)  ? FileType::link
         : S_ISFIFO(mode) ? FileType::fifo
         : S_ISBLK(mode)  ? FileType::block_device
         : S_ISCHR(mode)  ? FileType::character_device
                          : FileType::other;
}

std::optional<FileStatus> status_of(int fd) {
  struct stat status {};
  return ::fstat(fd, &status) == 0 ? std::optional(converted(status)) : std::nullopt;
}

std::optional<FileStatus> status_in(int folder, const char* name, bool follow) {
  struct stat status {};
  if (::fstatat(folder, name, &status, follow ? 0 : AT_SYMLINK_NOFOLLOW) != 0) return std::nullopt;
  return converted(status);
}

File::File(const std::string& path)
    : File(path == "-" ? File(duplicate(standard_input), "(standard input)")
                       : File(open_file(working_folder, path.c_str(), true, false), path)) {
  if (path == "-" && !live()) position_ = origin_ = std::max<off_t>(::lseek(fd(), 0, SEEK_CUR), 0);
}

File::File(Descriptor descriptor, std::string name)
    : descriptor_(std::move(descriptor)), name_(std::move(name)) {
  const auto status = descriptor_ ? status_of(fd()) : std::nullopt;
  if (!status) throw FileError(name_, errno);
  status_ = *status;
  if (regular()) size_ = status_.size;
  if (status_.type == FileType::block_device) {
    const off_t position = ::lseek(fd(), 0, SEEK_CUR);
    size_ = std::max<off_t>(::lseek(fd(), 0, SEEK_END), 0);
    ::lseek(fd(), position, SEEK_SET);
  }
}

std::optional<Hole> File::hole_from([[maybe_unused]] std::uint64_t offset) const {
#ifdef SEEK_HOLE
  if (!regular() || status_.allocated >= size_ || origin_ + offset >= size_) return std::nullopt;
  const off_t position = ::lseek(fd(), 0, SEEK_CUR);
  const off_t begin = ::lseek(fd(), static_cast<off_t>(origin_ + offset), SEEK_HOLE);
  off_t end = begin < 0 ? begin : ::lseek(fd(), begin, SEEK_DATA);
  if (begin >= 0 && end < 0 && errno == ENXIO) end = static_cast<off_t>(size_);  // No data follows.
  ::lseek(fd(), position, SEEK_SET);
  if (begin < end) return Hole{begin - origin_, end - origin_};
#endif
  return std::nullopt;
}

File File::reopened() const {
  Descriptor copy = duplicate(fd());
  if (!copy || !seek(copy.get(), 0)) throw FileError(name_, errno);
  return {std::move(copy), name_};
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
      // the kernel's log in a walk of /proc, might wait for ever, so that is an error instead.
      wait_readable(fd(), -1);
    } else if (errno != EINTR) {
      throw FileError(name_, errno);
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
      throw FileError(name_, errno);
    }
  }
  return filled;
}

std::string File::contents() const {
  std::string bytes(size_, '\0');
  bytes.resize(read_at(0, bytes));
  return bytes;
}

// A file that ends before its stated size has been truncated, unless it still states that size, as the files
// under /sys do.
void File::check_end(std::uint64_t end) const {
  const auto now = regular() && end < size_ ? status_of(fd()) : std::nullopt;
  if (now && now->size != size_) {
    throw FileError(name_, "the file was truncated while it was being read");
  }
}

}  // namespace dowse::os
