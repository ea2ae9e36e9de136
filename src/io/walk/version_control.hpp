// The files that version control keeps for itself. An edit there can cut a repository off from its history.
#pragma once

#include <string>
#include <string_view>

namespace dowse::io {

/// Whether this is the name of such a folder in a work tree, or of the file that stands for it in a
/// submodule.
[[nodiscard]] bool is_version_control_name(std::string_view name, bool is_folder);

/// Whether the folder at `path`, from the open folder `parent`, is a repository of git or Subversion. Those
/// may have any name.
[[nodiscard]] bool is_bare_repository(int parent, const std::string& path);

/// Whether the folder at `path` is a work tree of git. One may lie inside a bare repository.
[[nodiscard]] bool is_work_tree(int parent, const std::string& path);

/// Whether the file at `path` is one of those files, by whatever links and `..` the path leads there.
[[nodiscard]] bool belongs_to_version_control(std::string path);

}  // namespace dowse::io
