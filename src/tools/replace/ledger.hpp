#pragma once

#include <sys/stat.h>

#include <mutex>
#include <set>
#include <string>
#include <tuple>

#include "tools/replace/place.hpp"

namespace dowse::replace {

/// Sees to it that a file is rewritten once, by however many paths it is reached. Threads may share it.
class Ledger {
 public:
  /// Whether the caller is the first to ask for the file at `place`, whose status is `file`.
  bool claim(const Place& place, const struct stat& file);

  /// Notes a new file, which a file system that ignores letter case can also show under another name.
  void add_result(const struct stat& file);

 private:
  std::mutex mutex_;
  // A folder and a name, or, with no name, a new file. The old files' numbers are no guide: they are reused.
  std::set<std::tuple<dev_t, ino_t, std::string>> taken_;
};

}  // namespace dowse::replace
