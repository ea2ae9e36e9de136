// Which files take part, and in what role.
#pragma once

#include <cerrno>
#include <filesystem>
#include <map>
#include <unordered_set>

#include "io/walk/walk.hpp"
#include "os/folder.hpp"
#include "tools/overlap/read/file_kinds.hpp"
#include "tools/overlap/settings.hpp"
#include "tools/overlap/words/collection.hpp"

namespace dowse::overlap {

/// Where a file lies, through folders and archives alike.
struct FilePath {
  /// The path as it is shown: "class.zip!ann/essay.docx".
  std::string name{};
  /// The same with a slash after each archive, which makes that a folder: "class.zip!/ann/essay.docx".
  std::string folders{};
  /// How many of the first bytes are the path that the command line gave.
  std::size_t operand_size = 0;

  /// Whether this is `archive` itself, or lies in it.
  [[nodiscard]] bool is_within(const FilePath& archive) const {
    return (folders + "!/").starts_with(archive.folders + "!/");
  }

  /// The path of a member of this archive.
  [[nodiscard]] FilePath member(std::string_view path) const {
    while (path.starts_with("./") || path.starts_with('/')) path.remove_prefix(path.find('/') + 1);
    return {cli::format("{}!{}", name, path), cli::format("{}!/{}", folders, path), operand_size};
  }
};

struct InputFile {
  io::Entry entry;
  FilePath path;
  Role role;
};

/// The absolute path, without "." or "..", or a slash at its end. Links are not resolved.
inline std::string absolute_path(const std::string& path) {
  static const std::filesystem::path working_folder = os::real_path(".");
  std::string absolute = (working_folder / path).lexically_normal();
  if (absolute.ends_with('/')) absolute.pop_back();
  return absolute;
}

/// Finds the class's folder where a shell's wildcard has named the files in it. For each path, that is the
/// deepest folder which holds all the paths of its depth: "/essays/" for "/essays/ann/1.txt" and
/// "/essays/bob/2.txt". The result is empty for a path that is alone at its depth, or shares only the root.
inline std::vector<std::string> class_folders(const std::vector<std::string>& paths) {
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

/// Threads that take small files one by one lose time to handing over. Batches grow to this size only as the
/// list goes on, so that a few slow files are still shared out.
inline constexpr std::size_t max_operands_in_batch = 8;

inline std::string real_path(const std::string& path) {
  const std::string real = os::real_path(path);
  return real.empty() ? path : real;
}

/// Whether links take the path out of a folder, which is given as a real path.
inline bool leads_out(const std::string& path, const std::string& folder) {
  const std::string real = os::real_path(path);
  if (real.empty()) {  // The path is missing, is a pipe of the shell's, or resolves to one that is too long.
    const auto status = os::status_of(path);
    return status && (status->regular() || status->type == os::FileType::folder);
  }
  return folder != "/" && !(real + '/').starts_with(folder + '/');
}

/// Gives one spelling for all the ways to write a path. A link to a file is a file of its own.
inline std::string location_of(const std::string& path) {
  const auto status = path == "-" ? std::nullopt : os::status_of(path);
  if (!status) return path;
  if (status->type == os::FileType::folder) return real_path(path);
  const std::size_t name = path.rfind('/') + 1;
  return real_path(path.substr(0, name) + '.') + '/' + path.substr(name);
}

/// Walks the templates, the sources, then the works, each folder in order of names. A file under several
/// paths comes once, under the path that names it most closely, so a template may lie among the essays, and
/// an essay among the sources.
///
/// A link that leads out of its folder on the command line, or out of the class's folder, comes as an entry
/// whose error is `EXDEV`. So a student's link cannot pull the teacher's own files into the report.
class InputFiles {
 public:
  explicit InputFiles(const Settings& settings) : code_(settings.code) {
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

  /// Overwrites `batch` with the next files, or returns false at the end.
  bool next(std::vector<InputFile>& batch) {
    batch.clear();
    const std::size_t enough = std::min(max_operands_in_batch, 1 + current_ / (4 * max_operands_in_batch));
    while (current_ < operands_.size() && batch.size() < enough) {
      const Operand& operand = operands_[current_];
      const auto add = [&](io::Entry entry) {
        const std::string name = entry.path == "-" ? "(standard input)" : entry.path;
        batch.push_back({std::move(entry), {name, name, operand.size()}, operand.role});
      };
      if (operand.leads_out) {
        add({.path = operand.path, .named = true, .error = EXDEV, .folder = nullptr});
        ++current_;
        continue;
      }
      if (!walk_) {
        const auto refuses = [&operand](const std::string& link) {
          return leads_out(link, operand.location);
        };
        constexpr auto recurse = io::WalkOptions::Directories::recurse;
        walk_.emplace(
            std::vector{operand.path},
            io::WalkOptions{
                .directories = recurse, .follow_links = true, .sorted = true, .refuses_link = refuses});
      }
      if (walk_->next(found_)) {
        for (io::Entry& entry : found_) {
          if (!is_left_out(entry)) add(std::move(entry));
        }
      } else {
        walk_.reset();
        ++current_;
      }
    }
    return !batch.empty();
  }

 private:
  struct Operand {
    std::string path;
    std::string location;
    Role role;
    bool leads_out;

    [[nodiscard]] std::size_t size() const { return path.find_last_not_of('/') + 1; }
  };

  /// Whether an entry is hidden, is a by-product, or belongs to another path on the command line.
  [[nodiscard]] bool is_left_out(const io::Entry& entry) const {
    if (entry.named) return false;
    const Operand& operand = operands_[current_];
    std::string_view below = std::string_view(entry.path).substr(operand.size());
    if (is_passed_over(below, code_)) return true;
    for (std::string location = operand.location; !below.empty();) {
      const std::string_view name = take_item(below, '/');
      if (!name.empty() && locations_.contains(location.append("/").append(name))) return true;
    }
    return false;
  }

  bool code_;
  std::vector<Operand> operands_;
  std::unordered_set<std::string> locations_;
  std::size_t current_ = 0;
  std::optional<io::Walk> walk_;
  std::vector<io::Entry> found_;
};

}  // namespace dowse::overlap
