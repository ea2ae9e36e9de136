// The one way in which the programs write a file: beside the target, which it replaces only once it is whole
// and on the disk. Whatever fails, and whenever the program is killed, the target is wholly old or wholly
// new.
#pragma once

#include <cstdint>
#include <string>

#include "io/output/output.hpp"
#include "os/file.hpp"
#include "os/pending_file.hpp"

namespace dowse::io {

/// Every failure throws `os::FileError`.
class ReplacementFile final : public Output {
 public:
  /// `name` is for messages. `original` is the open file at `target`, if there is one, and outlives this
  /// object. The new file gets its metadata, and if it has holes, holes in place of zeros.
  ReplacementFile(os::FileLocation target, const std::string& name, const os::File* original);

  /// Appends this many zeros, for an `original` that has holes.
  void add_hole(std::uint64_t size);

  /// Completes the new file, and waits until it is on the disk.
  void finish();

  /// Finishes the new file, and puts it in the target's place.
  void commit();

  /// Whether `original` is still at the target, as it was when it was opened.
  [[nodiscard]] bool is_original_unchanged() const;

  /// Puts the finished file in the target's place if that holds. Returns whether it has.
  [[nodiscard]] bool publish_if_unchanged();

 private:
  void deliver(std::string_view bytes) override;
  void write_at_end(std::string_view bytes);
  void skip(std::uint64_t size);
  [[nodiscard]] bool is_original_at(const char* name, bool moved) const;

  std::string name_;
  const os::File* original_;
  os::PendingFile file_;
  bool sparse_;
  std::uint64_t size_ = 0;
};

}  // namespace dowse::io
