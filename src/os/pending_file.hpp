// The one way in which the programs write a file. The new file is written beside its target, and takes the
// target's name in one step, once it is whole and on the disk. Whatever fails, and whenever the program is
// killed, the target is wholly old or wholly new.
//
// On Linux the new file has no name until the moment before, so it vanishes with the process, however that
// ends. On other systems, and on file systems without O_TMPFILE, it has a hidden name, and is removed on any
// error or signal that can be caught.
#pragma once

#include <chrono>
#include <functional>

#include "os/folder.hpp"
#include "os/signals.hpp"

namespace dowse::os {

/// Every failure throws `FileError`, and leaves the target as it was.
class PendingFile {
 public:
  /// The glob that matches the hidden names.
  static constexpr std::string_view glob = ".dowse-replace-????????????????";

  /// `name` is for messages. `original` is the open file at `target`, or null if there is none, and must
  /// outlive this object. The new file gets the original's metadata. If the original has holes, the new file
  /// gets holes in place of zeros.
  PendingFile(FileLocation target, std::string name, const File* original);

  void append(std::string_view bytes);
  /// Appends `size` zeros as a hole. The original must have holes.
  void append_hole(std::uint64_t size);

  /// Completes the file, and waits until it is on the disk. Without the wait, a power cut could leave the
  /// name on a file whose bytes never arrived, and a network file system would not report a full disk.
  void sync();

  /// Gives the completed file the target's name.
  void publish();

  /// Whether the original is still at the target, as it was when it was opened.
  [[nodiscard]] bool is_original_unchanged() const { return is_original_at(target_.name, false); }

  /// Publishes the file if the original is unchanged, and returns whether it did. Where the system can swap
  /// two names, the original is checked again after the swap, and is swapped back if it has changed. So no
  /// change can be lost between the check and the rename.
  [[nodiscard]] bool publish_if_unchanged();

 private:
  void take_hidden_name(const std::function<bool(const char* name)>& create);
  void ensure_hidden_name();
  [[nodiscard]] bool is_original_at(const std::string& name, bool moved) const;
  [[nodiscard]] int folder() const { return target_.folder->get(); }

  FileLocation target_;
  std::string name_;
  const File* original_;
  bool sparse_;
  std::uint64_t size_ = 0;
  TemporaryName hidden_;
  Descriptor file_;
};

/// Returns 0 if this user may write to the file, and otherwise an `errno` value.
[[nodiscard]] int check_writable(const FileLocation& location);

/// Says why this user could not replace `original`, which lies at `location`, with a file that has the same
/// metadata. Returns an empty string if there is no obstacle.
[[nodiscard]] std::string why_not_replaceable(const File& original, const FileLocation& location);

/// Opens a regular file to be read and locked. NFS gives an exclusive lock only to a descriptor that is open
/// for writing (flock(2)), so the file is opened for writing too. A running program cannot be, and is not.
[[nodiscard]] Descriptor open_to_lock(int folder, const char* name) noexcept;

/// Takes the lock of flock(1), which keeps other runs from replacing the file until `fd` and its duplicates
/// are closed. The call waits for up to `patience`, unless the lock is held on this program's behalf, as
/// under `flock FILE COMMAND`. A failure throws `FileError` with `name`.
void lock_file(int fd, const std::string& name, std::chrono::seconds patience);

}  // namespace dowse::os
