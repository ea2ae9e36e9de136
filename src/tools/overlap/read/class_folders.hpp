// The class's folder, where a shell's wildcard has named the files in it.
#pragma once

#include <string>
#include <vector>

namespace dowse::overlap {

/// The absolute path, without "." or "..", or a slash at its end. Links are not resolved.
std::string absolute_path(const std::string& path);

/// For each path, the deepest folder that holds all the paths of its depth: "/essays/" for
/// "/essays/ann/1.txt" and "/essays/bob/2.txt". It is empty for a path that is alone at its depth, or shares
/// only the root.
std::vector<std::string> class_folders(const std::vector<std::string>& paths);

}  // namespace dowse::overlap
