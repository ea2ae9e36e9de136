// Open files: their descriptors, their status, and reading them. Calls that a signal interrupts are retried,
// and no descriptor is inherited by a child process.
#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "os/error.hpp"

namespace dowse::os {

inline constexpr int standard_input = 0;
inline constexpr int standard_output = 1;
inline constexpr int standard_error = 2;

/// Stands for the working folder wherever a function takes a folder's descriptor.
extern const int working_folder;

/// Owns a file descriptor. A function that returns one returns an empty one on failure, and sets `errno`.
class Descriptor {
 public:
  explicit Descriptor(int fd = -1) noexcept : fd_(fd) {}
  Descriptor(Descriptor&& other) noexcept : fd_(other.release()) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(fd_, other.fd_);
    return *this;
  }
  /// Leaves `errno` as it is.
  ~Descriptor();

  /// Calls openat(2).
  [[nodiscard]] static Descriptor open(int folder, const char* name, int flags, unsigned mode = 0) noexcept;

  [[nodiscard]] int get() const noexcept { return fd_; }
  [[nodiscard]] int release() noexcept { return std::exchange(fd_, -1); }
  explicit operator bool() const noexcept { return fd_ >= 0; }

  /// Returns 0 or an `errno` value: some file systems report a failed write only when the file is closed.
  int close() noexcept;

 private:
  int fd_;
};

[[nodiscard]] Descriptor duplicate(int fd) noexcept;

/// Opens a file for reading. If a `regular` file is expected, the call does not wait for a FIFO that has
/// taken the file's place.
[[nodiscard]] Descriptor open_file(int folder, const char* name, bool follow, bool regular) noexcept;
[[nodiscard]] Descriptor open_folder(int folder, const char* name, bool follow) noexcept;

/// Opens the existing file at `path` for writing, and empties it.
[[nodiscard]] Descriptor open_to_overwrite(const char* path) noexcept;

/// The value of TMPDIR, or /tmp.
[[nodiscard]] std::string temporary_folder();
/// Opens a new file without a name in the temporary folder, for reading and writing.
[[nodiscard]] Descriptor open_temporary_file();
/// As `open_temporary_file`, but the file is in memory where the system can do that.
[[nodiscard]] Descriptor open_memory_file();

/// Opens an unusable file in place of each standard stream that is closed. Otherwise the next file to be
/// opened would take the stream's number, and receive its output.
void occupy_closed_streams() noexcept;

/// Asks that a pipe hold `size` bytes. The system may decline.
void widen_pipe(int fd, int size) noexcept;

/// Waits until a read would not block, for up to `milliseconds`, or without end if that is negative.
bool wait_readable(int fd, int milliseconds) noexcept;

/// Writes all of `bytes`, in as many calls as that takes. Returns 0 or an `errno` value.
[[nodiscard]] int write_all(int fd, std::string_view bytes) noexcept;

/// Moves the file's position to `offset`, and returns whether that was possible.
bool seek(int fd, std::uint64_t offset) noexcept;

[[nodiscard]] bool is_terminal(int fd);
/// The width of the terminal, if `fd` is a terminal that states one.
[[nodiscard]] std::optional<std::size_t> terminal_columns(int fd);
/// Whether another job is in the foreground of the terminal.
[[nodiscard]] bool in_background(int fd);

/// Whether `fd` is open on /dev/null.
[[nodiscard]] bool is_null_device(int fd);

enum class FileType : std::uint8_t {
  unknown,
  regular,
  folder,
  link,
  fifo,
  block_device,
  character_device,
  other
};

/// The type that the `mode` of stat(2) holds.
[[nodiscard]] FileType type_of(unsigned mode);

/// Identifies a file, by whichever name it was reached.
struct FileId {
  std::uint64_t device = 0;
  std::uint64_t inode = 0;
  // NOLINTNEXTLINE(modernize-use-nullptr): a false finding
  friend auto operator<=>(const FileId&, const FileId&) = default;
};

/// What stat(2) says of a file.
struct FileStatus {
  FileId id;
  FileType type = FileType::unknown;
  std::uint32_t permissions = 0;  ///< Includes the set-ID and sticky bits.
  std::uint32_t owner = 0;
  std::uint32_t group = 0;
  std::uint64_t links = 0;
  std::uint64_t size = 0;
  std::uint64_t allocated = 0;  ///< The bytes that the file takes on the disk.
  std::uint64_t modified = 0;   ///< When the content last changed, in nanoseconds.
  std::uint64_t changed = 0;    ///< When the content or the metadata last changed, in nanoseconds.

  [[nodiscard]] bool regular() const { return type == FileType::regular; }
};

/// On failure these functions return nothing, and set `errno`.
[[nodiscard]] std::optional<FileStatus> status_of(int fd);
[[nodiscard]] std::optional<FileStatus> status_in(int folder, const char* name, bool follow);
[[nodiscard]] inline std::optional<FileStatus> status_of(const std::string& path) {
  return status_in(working_folder, path.c_str(), true);
}
/// The status of an operand, where "-" stands for the descriptor `stream`.
[[nodiscard]] inline std::optional<FileStatus> status_of(const std::string& path, int stream) {
  return path == "-" ? status_of(stream) : status_of(path);
}

/// A range of a sparse file that reads as zeros and takes no space on the disk.
struct Hole {
  std::uint64_t begin;
  std::uint64_t end;
};

/// Anything that is open for reading: a regular file, a pipe, a terminal or a device. Failures throw
/// `FileError`.
class File {
 public:
  /// Opens `path`. The path "-" is standard input, which is named "(standard input)".
  explicit File(const std::string& path);
  /// Takes over the result of a function that opens a file, and throws if that has failed. `name` is for
  /// messages.
  File(Descriptor descriptor, std::string name);

  /// Stands for bytes that have no file of their own, such as an archive's member. It cannot be read.
  [[nodiscard]] static File placeholder(std::string name) {
    File file;
    file.name_ = std::move(name);
    return file;
  }

  [[nodiscard]] const std::string& name() const noexcept { return name_; }
  [[nodiscard]] int fd() const noexcept { return descriptor_.get(); }
  /// The file's status when it was opened.
  [[nodiscard]] const FileStatus& status() const noexcept { return status_; }
  [[nodiscard]] bool regular() const noexcept { return status_.regular(); }
  /// Whether a read may have to wait for a writer, as on a pipe, a socket or a terminal.
  [[nodiscard]] bool live() const noexcept { return !regular() && status_.type != FileType::block_device; }
  /// The size that a regular file or a block device had when it was opened, and otherwise 0. Files under
  /// /proc and /sys do not state their true size.
  [[nodiscard]] std::uint64_t size() const noexcept { return size_; }
  /// The file's position when it was opened, which is 0 except for standard input that was partly read.
  [[nodiscard]] std::uint64_t origin() const noexcept { return origin_; }

  /// The first hole from `offset` on, if the system knows of one. Offsets count from `origin`.
  [[nodiscard]] std::optional<Hole> hole_from(std::uint64_t offset) const;
  [[nodiscard]] bool has_hole() const { return hole_from(0).has_value(); }

  /// Whether `reopened` gives the same bytes again.
  [[nodiscard]] bool can_be_reopened() const noexcept { return !live() && size_ > 0 && origin_ == 0; }
  /// The same file, from its beginning. The two objects share one position.
  [[nodiscard]] File reopened() const;

  /// Whether `read` has reached the end.
  [[nodiscard]] bool ended() const noexcept { return ended_; }
  /// Whether `read` would return without waiting.
  [[nodiscard]] bool ready() const { return ended_ || !live() || wait_readable(fd(), 0); }
  /// Waits for at least one byte, and returns how many have arrived. Returns 0 at the end.
  std::size_t read(std::span<char> into);
  /// Fills `into` from `offset`, and falls short only at the end of the file. Threads may call it together.
  [[nodiscard]] std::size_t read_at(std::uint64_t offset, std::span<char> into) const;
  /// Reads the first `size()` bytes of a regular file, wherever its position is.
  [[nodiscard]] std::string contents() const;

 private:
  File() = default;
  void check_end(std::uint64_t end) const;

  Descriptor descriptor_;
  std::string name_;
  FileStatus status_{.id = {}, .type = FileType::regular};
  std::uint64_t size_ = 0;
  std::uint64_t origin_ = 0;
  std::uint64_t position_ = 0;
  bool ended_ = false;
};

}  // namespace dowse::os
