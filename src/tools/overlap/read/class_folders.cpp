#include "tools/overlap/read/class_folders.hpp"

#include <algorithm>
#include <filesystem>
#include <map>

#include "os/paths.hpp"

namespace dowse::overlap {

std::string absolute_path(const std::string& path) {
  static const std::filesystem::path working_folder = os::real_path(".");
  std::string absolute = (working_folder / path).lexically_normal();
  if (absolute.ends_with('/')) absolute.pop_back();
  return absolute;
}

std::vector<std::string> class_folders(const std::vector<std::string>& paths) {
  std::vector<std::string> absolute;
  std::map<std::ptrdiff_t, std::string> common_by_depth;
  for (const std::string& path : paths) {
    const std::string& own = absolute.emplace_back(path == "-" ? "" : absolute_path(path));
    std::string& common = common_by_depth.try_emplace(std::ranges::count(own, '/'), own).first->second;
    if (common == own) continue;
    common.erase(std::ranges::mismatch(common, own).in1, common.end());
    common.erase(common.rfind('/') + 1);
  }
  std::vector<std::string> folders;
  for (const std::string& own : absolute) {
    const std::string& common = common_by_depth[std::ranges::count(own, '/')];
    folders.push_back(common == own || common == "/" ? "" : common);
  }
  return folders;
}

}  // namespace dowse::overlap
