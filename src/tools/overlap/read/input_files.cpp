#include "tools/overlap/read/input_files.hpp"

#include <algorithm>
#include <cerrno>
#include <unordered_map>

#include "os/paths.hpp"
#include "tools/overlap/read/class_folders.hpp"
#include "tools/overlap/read/file_kinds.hpp"

namespace dowse::overlap {
namespace {

// Threads that take small files one by one lose time to handing over. Batches grow to this size only as the
// list goes on, so that a few slow files are still shared out.
constexpr std::size_t max_operands_in_batch = 8;

std::string real_path(const std::string& path) {
  const std::string real = os::real_path(path);
  return real.empty() ? path : real;
}

// Whether links take the path out of a folder, which is given as a real path.
bool leads_out(const std::string& path, const std::string& folder) {
  const std::string real = os::real_path(path);
  if (real.empty()) {  // It is missing, or a pipe of the shell's, or else its real path is too long to tell.
    const auto status = os::status_of(path);
    return status && (status->regular() || status->type == os::FileType::folder);
  }
  return folder != "/" && !(real + '/').starts_with(folder + '/');
}

// Gives one spelling for all the ways to write a path. A link to a file is a file of its own.
class CanonicalPaths {
 public:
  std::string operator()(const std::string& path) {
    const auto status = path == "-" ? std::nullopt : os::status_of(path);
    if (!status) return path;
    if (status->type == os::FileType::folder) return real_path(path);
    const std::size_t name = path.rfind('/') + 1;
    const auto [folder, added] = folders_.try_emplace(path.substr(0, name));
    if (added) folder->second = real_path(folder->first + '.');
    return folder->second + '/' + path.substr(name);
  }

 private:
  std::unordered_map<std::string, std::string> folders_;
};

}  // namespace

InputFiles::InputFiles(const Settings& settings) : code_(settings.code) {
  CanonicalPaths location_of;
  const auto add = [&](const std::vector<std::string>& paths, Role role) {
    const std::vector<std::string> classes = class_folders(paths);
    for (std::size_t i = 0; i < paths.size(); ++i) {
      const bool is_outside =
          role == Role::work && !classes[i].empty() && leads_out(paths[i], real_path(classes[i]));
      // A refused link must not keep its target from being read under its own name.
      std::string location = is_outside ? absolute_path(paths[i]) : location_of(paths[i]);
      if (locations_.insert(location).second)
        operands_.push_back({paths[i], std::move(location), role, is_outside});
    }
  };
  add(settings.templates, Role::template_text);
  add(settings.sources, Role::source);
  add(settings.works, Role::work);
}

bool InputFiles::next(std::vector<io::Entry>& batch, Role& role) {
  batch.clear();
  const std::size_t enough = std::min(max_operands_in_batch, 1 + current_ / (4 * max_operands_in_batch));
  while (current_ < operands_.size() && batch.size() < enough) {
    const Operand& operand = operands_[current_];
    if (!batch.empty() && operand.role != role) break;
    role = operand.role;
    if (operand.leads_out) {
      batch.push_back({.path = operand.path, .named = true, .error = EXDEV, .folder = nullptr});
      ++current_;
      continue;
    }
    if (!walk_) {
      walk_.emplace(std::vector{operand.path},
                    io::WalkOptions{.directories = io::WalkOptions::Directories::recurse,
                                    .follow_links = true,
                                    .sorted = true,
                                    .refuses_link = [&operand](const std::string& link) {
                                      return leads_out(link, operand.location);
                                    }});
    }
    if (walk_->next(found_)) {
      for (io::Entry& entry : found_) {
        if (!left_out(entry)) batch.push_back(std::move(entry));
      }
    } else {
      walk_.reset();
      ++current_;
    }
  }
  return !batch.empty();
}

bool InputFiles::left_out(const io::Entry& entry) const {
  if (entry.named) return false;
  const Operand& operand = operands_[current_];
  std::string location = operand.location;
  for (std::size_t end = operand.path.find_last_not_of('/') + 1; end < entry.path.size();) {
    const std::size_t begin = std::min(entry.path.find_first_not_of('/', end), entry.path.size());
    end = std::min(entry.path.find('/', begin), entry.path.size());
    const std::string_view name = std::string_view(entry.path).substr(begin, end - begin);
    if (is_hidden(name) || is_litter(name, code_)) return true;
    if (locations_.contains(location.append("/").append(name))) return true;
  }
  return false;
}

}  // namespace dowse::overlap
