// Open files. They are read, never mapped: reading is faster, and survives a file that shrinks.
#pragma once

#include <sys/stat.h>

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <utility>

namespace dowse::io {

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

  /// `openat`, retried if interrupted, and closed on `exec`. On failure it is empty and `errno` says why.
  [[nodiscard]] static Descriptor open(int folder, const char* name, int flags, mode_t mode = 0) noexcept;

  [[nodiscard]] int get() const noexcept { return fd_; }
  [[nodiscard]] int release() noexcept { return std::exchange(fd_, -1); }
  explicit operator bool() const noexcept { return fd_ >= 0; }

 private:
  int fd_;
};

/// Anything that can be opened for reading: a regular file, a pipe, a terminal, a device. Interrupted calls
/// are retried; failures throw `Error`.
class File {
 public:
  /// Opens `path`; "-" is standard input, named "(standard input)".
  explicit File(const std::string& path);
  /// Takes over an open descriptor. `name` is for messages.
  File(Descriptor descriptor, std::string name);

  [[nodiscard]] const std::string& name() const noexcept { return name_; }
  [[nodiscard]] int fd() const noexcept { return descriptor_.get(); }
  /// The file's status when it was opened.
  [[nodiscard]] const struct stat& status() const noexcept { return status_; }
  [[nodiscard]] bool regular() const noexcept { return S_ISREG(status_.st_mode); }
  /// Whether a read may have to wait for a writer, as on a pipe, a socket or a terminal.
  [[nodiscard]] bool live() const noexcept { return !regular() && !S_ISBLK(status_.st_mode); }
  /// The size, when it was opened, of a regular file or a block device; else 0. Files under /proc and /sys
  /// do not tell their true size.
  [[nodiscard]] std::uint64_t size() const noexcept { return size_; }
  /// Where the descriptor stood when it was opened: not 0 only for standard input that was partly read.
  [[nodiscard]] std::uint64_t origin() const noexcept { return origin_; }

  /// Whether `read` has met the end.
  [[nodiscard]] bool ended() const noexcept { return ended_; }
  /// Whether `read` would return without waiting.
  [[nodiscard]] bool ready() const;
  /// Waits for at least one byte and returns what has arrived; 0 at the end.
  std::size_t read(std::span<char> into);
  /// Fills `into` from `offset`, short only at the end of the file. Threads may call it together.
  [[nodiscard]] std::size_t read_at(std::uint64_t offset, std::span<char> into) const;

 private:
  void inspect();
  void check_end(std::uint64_t end) const;

  Descriptor descriptor_;
  std::string name_;
  struct stat status_ {};
  std::uint64_t size_ = 0;
  std::uint64_t origin_ = 0;
  std::uint64_t position_ = 0;
  bool ended_ = false;
};

}  // namespace dowse::io
