// Chooses files by the globs on the command line: GNU grep's --include, --exclude and --exclude-dir, and
// ripgrep's -g.
#pragma once

#include <algorithm>

#include "io/walk/glob.hpp"
#include "os/folder.hpp"

namespace dowse::io {

/// What the globs say of a file. Where two apply, the later value takes precedence.
enum class Choice : std::uint8_t {
  wanted,
  listed,        ///< A glob of -g names the file, which overrides ignore files.
  not_included,  ///< Only other names were asked for. The file may be an archive that holds such names.
  excluded,
};

/// Add the globs in the order of the command line, and then call `prepare`. After that, threads may share the
/// filter.
class NameFilter {
 public:
  GlobUnit unit = GlobUnit::character;

  /// The last of these globs that matches a file decides. If none matches, the file is skipped only if the
  /// first glob was an `include`.
  void include(std::string glob) { file_rules_.push_back({std::move(glob)}); }
  void exclude(std::string glob) { file_rules_.push_back({.glob = std::move(glob), .negated = true}); }

  void exclude_dir(std::string glob) {
    while (glob.size() > 1 && glob.back() == '/') glob.pop_back();
    folder_rules_.push_back({.glob = std::move(glob), .negated = true});
  }

  /// Adds a glob of -g. The last of them that matches decides. If none matches, a file is skipped only if
  /// some glob has no `!`.
  void add_path_glob(std::string_view glob) {
    GlobRule& rule = path_rules_.emplace_back(GlobRule::parse(glob));
    if (rule.glob.starts_with("./")) rule.glob.erase(0, 2);
    lists_paths_ = lists_paths_ || !rule.negated;
  }

  void prepare() {
    files_ = GlobList(file_rules_, {GlobSyntax::fnmatch, unit});
    folders_ = GlobList(folder_rules_, {GlobSyntax::fnmatch, unit});
    paths_ = GlobList(path_rules_, {GlobSyntax::ripgrep, unit});
    if (has_path_globs()) working_folder_ = os::real_path(".") + '/';
  }

  /// `path` is the path as it is shown. For an operand (`named`), grep's globs may match the whole path or
  /// any part that follows a slash, and -g does not apply. For any other file, grep's globs match the last
  /// name.
  [[nodiscard]] Choice choose(std::string_view path, bool is_folder, bool named) const {
    const std::string_view name = named ? path : path.substr(path.rfind('/') + 1);
    const GlobRule* rule = (is_folder ? folders_ : files_).last_match(name, is_folder);
    if (rule != nullptr && rule->negated) return Choice::excluded;
    const bool needs_include = !is_folder && !file_rules_.empty() && !file_rules_[0].negated;
    const Choice choice = rule == nullptr && needs_include ? Choice::not_included : Choice::wanted;
    if (named || !has_path_globs()) return choice;

    if (path.starts_with(working_folder_)) path.remove_prefix(working_folder_.size());
    while (path.starts_with("./")) path.remove_prefix(2);
    rule = paths_.last_match(path, is_folder);
    if (rule != nullptr) return std::max(choice, rule->negated ? Choice::excluded : Choice::listed);
    return lists_paths_ && !is_folder ? Choice::not_included : choice;
  }

  /// Chooses a member of an archive, which is also excluded if one of its folders in the archive is.
  [[nodiscard]] Choice choose_member(std::string_view path) const {
    for (auto slash = path.find('/', 1); slash != std::string::npos; slash = path.find('/', slash + 1)) {
      const std::string_view folder = path.substr(0, slash);
      if (folder != "." && choose(folder, true, false) == Choice::excluded) return Choice::excluded;
    }
    return choose(path, false, false);
  }

  [[nodiscard]] bool has_path_globs() const { return !path_rules_.empty(); }

 private:
  std::vector<GlobRule> file_rules_;
  std::vector<GlobRule> folder_rules_;
  std::vector<GlobRule> path_rules_;
  GlobList files_;
  GlobList folders_;
  GlobList paths_;
  bool lists_paths_ = false;
  std::string working_folder_;
};

}  // namespace dowse::io
