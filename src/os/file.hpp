// Open files.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include "os/descriptor.hpp"
#include "os/status.hpp"

namespace dowse::os {

/// A stretch of a sparse file that reads as zeros and takes no space.
struct Hole {
  std::uint64_t begin;
  std::uint64_t end;
};

/// Anything that can be opened for reading: a regular file, a pipe, a terminal, a device. Interrupted calls
/// are retried; failures throw `FileError`.
class File {
 public:
  /// Opens `path`; "-" is standard input, named "(standard input)".
  explicit File(const std::string& path);
  /// Takes over an open descriptor. `name` is for messages.
  File(Descriptor descriptor, std::string name);

  /// Stands for bytes that are in no file of their own, such as an archive's member. It cannot be read.
  [[nodiscard]] static File placeholder(std::string name);

  [[nodiscard]] const std::string& name() const noexcept { return name_; }
  [[nodiscard]] int fd() const noexcept { return descriptor_.get(); }
  /// The file's status when it was opened.
  [[nodiscard]] const FileStatus& status() const noexcept { return status_; }
  [[nodiscard]] bool regular() const noexcept { return status_.regular(); }
  /// Whether a read may have to wait for a writer, as on a pipe, a socket or a terminal.
  [[nodiscard]] bool live() const noexcept { return !regular() && status_.type != FileType::block_device; }
  /// The size, when it was opened, of a regular file or a block device; else 0. Files under /proc and /sys
  /// do not tell their true size.
  [[nodiscard]] std::uint64_t size() const noexcept { return size_; }
  /// Where the descriptor stood when it was opened: not 0 only for standard input that was partly read.
  [[nodiscard]] std::uint64_t origin() const noexcept { return origin_; }

  /// Whether a regular file has a stretch of zeros that takes no space.
  [[nodiscard]] bool has_hole() const;
  /// The first hole from `offset` on, if the system tells of one. Offsets count from `origin`.
  [[nodiscard]] std::optional<Hole> hole_from(std::uint64_t offset) const;

  /// The same file, from its beginning. The two share their position.
  [[nodiscard]] File reopened() const;

  /// Whether `read` has met the end.
  [[nodiscard]] bool ended() const noexcept { return ended_; }
  /// Whether `read` would return without waiting.
  [[nodiscard]] bool ready() const;
  /// Waits for at least one byte and returns what has arrived; 0 at the end.
  std::size_t read(std::span<char> into);
  /// Fills `into` from `offset`, short only at the end of the file. Threads may call it together.
  [[nodiscard]] std::size_t read_at(std::uint64_t offset, std::span<char> into) const;

 private:
  File() = default;
  void inspect();
  void check_end(std::uint64_t end) const;

  Descriptor descriptor_;
  std::string name_;
  FileStatus status_;
  std::uint64_t size_ = 0;
  std::uint64_t origin_ = 0;
  std::uint64_t position_ = 0;
  bool ended_ = false;
};

}  // namespace dowse::os
