#include "os/descriptor.hpp"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <iterator>

#include "os/config.hpp"
#include "os/error.hpp"

namespace dowse::os {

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

Descriptor open_to_lock(int folder, const char* name) noexcept {
  Descriptor file = Descriptor::open(folder, name, O_RDWR | O_NOFOLLOW | O_NONBLOCK);
  return file || errno != ETXTBSY ? std::move(file) : open_file(folder, name, false, true);
}

Descriptor open_to_overwrite(const char* path) noexcept {
  return Descriptor::open(AT_FDCWD, path, O_WRONLY | O_TRUNC);
}

Pipe make_pipe() {
  int ends[2];
#if DOWSE_LINUX
  if (::pipe2(ends, O_CLOEXEC) != 0) throw FileError("", errno);
#else
  if (::pipe(ends) != 0) throw FileError("", errno);
  for (const int end : ends) ::fcntl(end, F_SETFD, FD_CLOEXEC);
#endif
  return {Descriptor(ends[0]), Descriptor(ends[1])};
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

void occupy_closed_streams() noexcept {
#if DOWSE_LINUX
  pollfd streams[] = {{standard_input, 0, 0}, {standard_output, 0, 0}, {standard_error, 0, 0}};
  ::poll(streams, std::size(streams), 0);
  for (const pollfd& stream : streams) {
    if ((stream.revents & POLLNVAL) != 0) ::open("/", O_PATH);
  }
#else
  // Each is opened the wrong way round. An output must not be /dev/null, to which nothing would be written.
  for (const int fd : {standard_input, standard_output, standard_error}) {
    if (::fcntl(fd, F_GETFD) < 0)
      fd == standard_input ? ::open("/dev/null", O_WRONLY) : ::open("/", O_RDONLY);
  }
#endif
}

}  // namespace dowse::os
