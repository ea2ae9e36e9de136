// A file that is written beside the one that it is to replace, and then takes its name in one step.
//
// On Linux it has no name until the instant before, so it vanishes with the process, however that ends.
// Elsewhere, and on file systems that cannot do that, it has a hidden name, and is removed on any error or
// signal that can be caught.
#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "os/descriptor.hpp"
#include "os/paths.hpp"
#include "os/signals.hpp"

namespace dowse::os {

/// Every failure throws `FileError`, and leaves what was at the target as it was.
class PendingFile {
 public:
  /// What the hidden names match.
  static constexpr std::string_view glob = ".dowse-replace-????????????????";

  /// `name` is for messages. A file that `replaces` one is private until it is given that one's mode.
  PendingFile(FileLocation target, std::string name, bool replaces);
  PendingFile(const PendingFile&) = delete;
  PendingFile& operator=(const PendingFile&) = delete;
  ~PendingFile();

  [[nodiscard]] int fd() const { return file_.get(); }
  [[nodiscard]] const FileLocation& target() const { return target_; }

  /// Sets the size, which is needed if the file ends in a hole.
  void resize(std::uint64_t size);

  /// Waits until the bytes are on the disk. Without that, a power cut could leave the name on a file whose
  /// bytes never arrived; and network file systems report a full disk only now.
  void sync();

  /// Takes the target's name.
  void publish();

  /// The same, provided that `is_expected(name, moved)` holds for what has that name. Where the system can
  /// swap two names, it asks again afterwards, with the old file's new name and `moved` set, and swaps back
  /// if need be. So no change slips in between the check and the rename. Returns whether it has published.
  bool publish_if(const std::function<bool(const char* name, bool moved)>& is_expected);

 private:
  void take_hidden_name(const std::function<bool(const char* name)>& create);
  void ensure_hidden_name();
  void rename();
  [[nodiscard]] int folder() const { return target_.folder->get(); }

  FileLocation target_;
  std::string name_;
  std::optional<RemoveOnSignal> removal_;
  std::string hidden_name_;
  Descriptor file_;
};

/// Takes the lock of flock(1), which keeps other runs from replacing the file until `fd` and its duplicates
/// are closed. It waits for up to `patience`, unless the lock is held on our behalf, as under
/// `flock FILE COMMAND`. A failure throws `FileError` with `name`.
void lock_file(int fd, const std::string& name, std::chrono::seconds patience);

}  // namespace dowse::os
