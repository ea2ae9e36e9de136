#include "io/walk/version_control.hpp"

#include <algorithm>
#include <array>

#include "os/paths.hpp"
#include "os/status.hpp"

namespace dowse::io {

bool is_version_control_name(std::string_view name, bool is_folder) {
  constexpr std::array<std::string_view, 7> folders = {".hg",    ".svn",   ".bzr", ".jj",
                                                       ".pijul", "_darcs", "CVS"};
  return name == ".git" || (is_folder && std::ranges::count(folders, name) > 0);
}

bool is_bare_repository(int parent, const std::string& path) {
  const auto has = [&](const char* name) {
    return os::status_in(parent, (path + '/' + name).c_str(), false).has_value();
  };
  // git looks for the same three (gitrepository-layout(5)).
  return (has("HEAD") && has("objects") && has("refs")) || (has("format") && has("db/fs-type"));
}

bool is_work_tree(int parent, const std::string& path) {
  return os::status_in(parent, (path + "/.git").c_str(), false).has_value();
}

bool belongs_to_version_control(std::string path) {
  // A path that is too long to resolve comes from a walk, which has judged the folders below its operand.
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
