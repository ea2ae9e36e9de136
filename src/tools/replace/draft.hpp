// The new content of a file. It is written beside the file without a name, so that it vanishes with the
// process, and gets one only for the instant before it is renamed over the old. Where the file system cannot
// do that, it has a hidden name throughout, and is removed on any error or signal that can be caught.
#pragma once

#include <sys/types.h>

#include <optional>
#include <string>
#include <string_view>

#include "cli/output.hpp"
#include "tools/replace/place.hpp"
#include "tools/replace/reprieve.hpp"

namespace dowse::replace {

/// Every failure throws `io::Error`, and leaves the old file as it was.
class Draft {
 public:
  /// What the names of drafts match.
  static constexpr std::string_view glob = ".dowse-replace-????????????????";

  /// `original` is open, and lies at `place`.
  Draft(const io::File& original, const Place& place);
  ~Draft();

  void write(std::string_view bytes);

  /// The new file's status, before it is committed.
  [[nodiscard]] struct stat status() const;

  /// Puts the new file, once it is on the disk, in the old one's place, unless that has changed.
  void commit();

 private:
  template <class Create>
  void take_name(Create create);
  void check_unchanged() const;
  [[nodiscard]] int folder() const { return place_.folder->get(); }

  const io::File& original_;
  const Place& place_;
  std::optional<Reprieve> reprieve_;
  std::string name_;
  io::Descriptor file_;
  std::optional<cli::Output> output_;
};

}  // namespace dowse::replace
