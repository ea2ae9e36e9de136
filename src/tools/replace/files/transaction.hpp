// Rewrites a set of files, all or none. Each is locked, and its new version is written beside it. Only when
// all of those are on the disk do they take their names, with signals put off. So a full disk, a failed write
// or Ctrl-C leaves no renaming half done.
//
// Every run locks files in the order of their folders and names, so two runs cannot wait for each other. A
// run that has waited starts from the other's result.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "os/folder.hpp"
#include "tools/replace/files/job.hpp"

namespace dowse::replace {

/// A file that has been inspected, and is to be rewritten. It holds no descriptor.
struct Target {
  static Target of(const os::File& file, const os::FileLocation& location, bool named);

  std::string path;
  os::FileId file;
  /// Where the file really is, behind any links.
  os::FileId folder;
  std::string name;
  /// A file system that ignores letter case shows one file under several names.
  std::string folded_name;
  std::uint64_t size;
  bool named;
};

/// A file that is among the `targets` several times is rewritten once. Faults go to `job`.
void rewrite_files(std::vector<Target> targets, Job& job);

}  // namespace dowse::replace
