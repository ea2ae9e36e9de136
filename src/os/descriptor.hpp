// File descriptors. Interrupted calls are retried, and none is inherited by a child.
#pragma once

#include <cstdint>
#include <string_view>
#include <utility>

namespace dowse::os {

inline constexpr int standard_input = 0;
inline constexpr int standard_output = 1;
inline constexpr int standard_error = 2;

/// In place of a folder's descriptor.
extern const int working_folder;

/// Owns a file descriptor; a negative one is empty.
class Descriptor {
 public:
  explicit Descriptor(int fd = -1) noexcept : fd_(fd) {}
  Descriptor(Descriptor&& other) noexcept : fd_(other.release()) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(fd_, other.fd_);
    return *this;
  }
  ~Descriptor();

  /// `openat`. On failure it is empty and `errno` says why, as for the functions below.
  [[nodiscard]] static Descriptor open(int folder, const char* name, int flags, unsigned mode = 0) noexcept;

  [[nodiscard]] int get() const noexcept { return fd_; }
  [[nodiscard]] int release() noexcept { return std::exchange(fd_, -1); }
  explicit operator bool() const noexcept { return fd_ >= 0; }

  /// Returns 0 or an `errno` value: some file systems report a failed write only now.
  int close() noexcept;

 private:
  int fd_;
};

[[nodiscard]] Descriptor duplicate(int fd) noexcept;

/// Opens for reading. If a `regular` file is expected, it does not wait for a FIFO that has taken its place.
[[nodiscard]] Descriptor open_file(int folder, const char* name, bool follow, bool regular) noexcept;
[[nodiscard]] Descriptor open_folder(int folder, const char* name, bool follow) noexcept;

/// Opens a regular file to be read and locked. NFS gives an exclusive lock only to a descriptor that is open
/// for writing (flock(2)), so it is opened for that too, unless it is a running program, which cannot be.
[[nodiscard]] Descriptor open_to_lock(int folder, const char* name) noexcept;

/// Opens what exists at `path` for writing, and empties it.
[[nodiscard]] Descriptor open_to_overwrite(const char* path) noexcept;

struct Pipe {
  Descriptor reading;
  Descriptor writing;
};
/// Throws `FileError`.
[[nodiscard]] Pipe make_pipe();

/// A hint that the pipe should hold this many bytes.
void widen_pipe(int fd, int size) noexcept;

/// Waits up to `milliseconds`, or without end if that is negative, until a read would not wait.
bool wait_readable(int fd, int milliseconds) noexcept;

/// Writes all of `bytes`, however the system cuts them up. Returns 0 or an `errno` value.
[[nodiscard]] int write_all(int fd, std::string_view bytes) noexcept;

/// Moves to `offset`. Returns whether it could.
bool seek(int fd, std::uint64_t offset) noexcept;

/// Gives each closed standard stream a stand-in that cannot be used, so that no file that is opened takes its
/// place and receives its output.
void occupy_closed_streams() noexcept;

}  // namespace dowse::os
