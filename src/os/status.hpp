// What the system knows of a file.
#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>

namespace dowse::os {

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

/// The same for all names of one file.
struct FileId {
  std::uint64_t device = 0;
  std::uint64_t inode = 0;
  friend auto operator<=>(const FileId&,
                          const FileId&) = default;  // NOLINT(modernize-use-nullptr): a false finding
};

struct FileStatus {
  FileId id;
  FileType type = FileType::unknown;
  std::uint32_t permissions = 0;  ///< With the set-ID and sticky bits.
  std::uint32_t owner = 0;
  std::uint32_t group = 0;
  std::uint64_t links = 0;
  std::uint64_t size = 0;
  std::uint64_t allocated = 0;  ///< Bytes on the disk.
  std::uint64_t special = 0;    ///< Which device a device file is.
  std::uint64_t modified = 0;   ///< In nanoseconds: when its bytes last changed, and when anything did.
  std::uint64_t changed = 0;

  [[nodiscard]] bool regular() const { return type == FileType::regular; }
};

/// On failure these give nothing, and `errno` says why.
[[nodiscard]] std::optional<FileStatus> status_of(int fd);
[[nodiscard]] std::optional<FileStatus> status_of(const std::string& path);
[[nodiscard]] std::optional<FileStatus> status_in(int folder, const char* name, bool follow);

/// Of an operand, where "-" stands for the descriptor `stream`.
[[nodiscard]] inline std::optional<FileStatus> status_of(const std::string& path, int stream) {
  return path == "-" ? status_of(stream) : status_of(path);
}

/// Whether `fd` is /dev/null.
[[nodiscard]] bool is_null_device(int fd);

}  // namespace dowse::os
