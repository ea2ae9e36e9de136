// Recognises the files that version control keeps for itself. An edit there can cut a repository off from its
// history.
#pragma once

#include <algorithm>

#include "os/folder.hpp"

namespace dowse::io {

/// Whether this is the name of version control's folder in a work tree. In a submodule, .git is a file.
[[nodiscard]] inline bool is_version_control_name(std::string_view name, bool is_folder) {
  constexpr std::string_view folders[] = {".hg", ".svn", ".bzr", ".jj", ".pijul", "_darcs", "CVS"};
  return name == ".git" || (is_folder && std::ranges::count(folders, name) > 0);
}

/// Whether the folder at `path`, relative to the open folder `parent`, is a bare repository of git or
/// Subversion. Such a folder may have any name.
[[nodiscard]] inline bool is_bare_repository(int parent, const std::string& path) {
  const auto has = [&](const char* name) {
    return os::status_in(parent, (path + '/' + name).c_str(), false).has_value();
  };
  // git looks for the same three names (gitrepository-layout(5)).
  return (has("HEAD") && has("objects") && has("refs")) || (has("format") && has("db/fs-type"));
}

/// Whether the folder at `path` is a work tree of git. A work tree may lie inside a bare repository.
[[nodiscard]] inline bool is_work_tree(int parent, const std::string& path) {
  return os::status_in(parent, (path + "/.git").c_str(), false).has_value();
}

/// Whether the file at `path` is one of version control's own, whatever links and `..` the path has.
[[nodiscard]] inline bool belongs_to_version_control(std::string path) {
  // A path that is too long to resolve comes from a walk, which has checked the folders below its operand.
  std::string real = os::real_path(path);
  for (; real.empty() && path.find('/') != std::string::npos; real = os::real_path(path))
    path.resize(path.rfind('/'));
  for (bool is_folder = false; !real.empty(); is_folder = true) {
    const std::size_t slash = real.rfind('/');
    if (is_version_control_name(std::string_view(real).substr(slash + 1), is_folder)) return true;
    real.resize(slash);
    if (is_bare_repository(os::working_folder, real)) return true;
    if (is_work_tree(os::working_folder, real)) return false;
  }
  return false;
}

}  // namespace dowse::io
