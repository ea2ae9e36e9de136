// Where a file really is. A symbolic link is never replaced: the file behind it is.
#pragma once

#include <memory>
#include <string>

#include "io/file.hpp"

namespace dowse::replace {

/// A name, not that of a link, in an open folder.
struct Place {
  std::shared_ptr<const io::Descriptor> folder;
  std::string name;
};

/// Follows `path` to its end. Throws `io::Error`.
Place locate(const std::string& path);

/// A name for the file at `path` that `patch -p0` accepts here. It takes no link, no absolute path and no
/// "..", so this is the real path: from the working folder if the file lies below that, else from the root.
std::string patchable_path(const std::string& path);

}  // namespace dowse::replace
