// What --gitignore leaves out: what git would ignore, and what .ignore files name.
//
// The first of these that has a matching rule decides: .ignore files, .gitignore files, info/exclude, and
// core.excludesFile. Among files of one kind, the one in the nearest folder comes first. git's rules never
// ignore a tracked file. A nested repository starts afresh, except that .ignore files still apply.
#pragma once

#include <cerrno>

#include "io/encoding.hpp"
#include "io/walk/git.hpp"
#include "io/walk/glob.hpp"

namespace dowse::io {

/// The text of the regular file `name`, relative to the open `folder`, or an empty string if there is no such
/// file. If the file cannot be read, the `os::FileError` names it `shown`.
inline std::string read_if_present(int folder, const std::string& name, bool follow,
                                   const std::string& shown) {
  constexpr std::uint64_t max_size = std::uint64_t{1} << 30;
  const auto status = os::status_in(folder, name.c_str(), follow);
  if (!status || !status->regular()) return {};
  if (status->size > max_size) throw os::FileError(shown, EFBIG);
  return os::File(os::open_file(folder, name.c_str(), follow, true), shown).contents();
}

/// Finds the work trees that a walk meets.
class WorkTreeFinder {
 public:
  /// The work tree whose root is `folder`, an absolute path with a final slash, or null. A repository that
  /// the environment names comes before one that is found by its .git, which is looked for if `may_have_git`.
  std::shared_ptr<GitWorkTree> at(const std::string& folder, bool may_have_git, const std::string& shown) {
    if (names_repository_ && !named_) named_ = std::make_shared<GitWorkTree>(os::real_path("."), true, shown);
    if (named_ && named_->root() == folder) return named_;
    // Several operands often lie in one work tree, so the latest is kept.
    if (latest_ && latest_->root() == folder) return latest_;
    if (!may_have_git || !has_repository(folder)) return nullptr;
    latest_ = std::make_shared<GitWorkTree>(folder, false, shown);
    return latest_->root() == folder ? latest_ : nullptr;
  }

 private:
  // A .git that leads to no HEAD, as in a copy of a submodule, is no repository. In a submodule or a second
  // work tree, .git is a file that names the repository's folder.
  static bool has_repository(const std::string& folder) {
    constexpr std::string_view prefix = "gitdir: ";
    std::string path = read_if_present(os::working_folder, folder + ".git", true, folder + ".git");
    path = path.starts_with(prefix) ? path.substr(prefix.size(), path.find_first_of("\r\n") - prefix.size())
                                    : ".git";
    return os::status_of((path.starts_with('/') ? path : folder + path) + "/HEAD") || errno == EACCES;
  }

  bool names_repository_ = std::ranges::any_of(GitWorkTree::repository_variables,
                                               [](const char* name) { return std::getenv(name) != nullptr; });
  std::shared_ptr<GitWorkTree> named_;
  std::shared_ptr<GitWorkTree> latest_;
};

/// The rules that hold in one folder. A copy is cheap. Paths are absolute, and a folder's path ends in a
/// slash unless it is the one being tested. Rules that cannot be read throw `os::FileError`.
class IgnoreRules {
 public:
  /// The rules that the folders above `path` give it, up to the root of its work tree.
  static IgnoreRules above(const std::string& path, WorkTreeFinder& work_trees, const std::string& shown) {
    std::size_t end = path.size() - 1;  // The slash that ends a folder's path.
    while (!work_trees.at(path.substr(0, end + 1), true, shown)) {
      if (end == 0) return {};
      end = path.rfind('/', end - 1);
    }
    IgnoreRules rules;
    if (end + 1 < path.size()) rules.enter_work_tree(work_trees.at(path.substr(0, end + 1), true, shown));
    for (; end + 1 < path.size(); end = path.find('/', end + 1)) {
      const std::string folder = path.substr(0, end + 1);
      rules.read_files(os::working_folder, folder, folder.size(), folder);
    }
    return rules;
  }

  /// Adds the rules of the folder at `path`, which is open as `folder`. `shown` is its path in messages.
  void enter(const std::string& path, int folder, const os::Listing& listing, WorkTreeFinder& work_trees,
             const std::string& shown) {
    bool has_git = false;
    bool has_rules = false;
    for (std::size_t i = 0; i < listing.size(); ++i) {
      const std::string_view name = listing.name(i);
      has_git = has_git || name == ".git";
      has_rules = has_rules || name == ".gitignore" || name == ".ignore";
    }
    if (const auto work_tree = work_trees.at(path, has_git, shown)) enter_work_tree(work_tree);
    if (has_rules) read_files(folder, "", path.size(), shown);
  }

  /// The rules for the subfolder at `path`, which is not ignored. If it is kept only for its tracked files,
  /// everything else in it is ignored.
  [[nodiscard]] IgnoreRules for_subfolder(std::string_view path) const {
    IgnoreRules rules = *this;
    rules.in_ignored_folder_ = work_tree_ && ignores_untracked(path, true) &&
                               first_match(ignore_files_, path, true) == nullptr && work_tree_->tracks(path);
    return rules;
  }

  [[nodiscard]] bool ignores(std::string_view path, bool is_folder) const {
    if (const GlobRule* rule = first_match(ignore_files_, path, is_folder)) return !rule->negated;
    return ignores_untracked(path, is_folder) && !(work_tree_ && work_tree_->tracks(path));
  }

 private:
  // The rules of one file, in a chain from the nearest folder outwards.
  struct RuleFile {
    GlobList rules;
    std::size_t base;  // The length of the path of the folder that the rules are relative to.
    std::shared_ptr<const RuleFile> outer;
  };
  using Chain = std::shared_ptr<const RuleFile>;

  static std::string_view without_trailing_spaces(std::string_view line) {
    std::size_t end = 0;
    for (std::size_t at = 0; at < line.size(); ++at) {
      if (line[at] == ' ') continue;
      if (line[at] == '\\' && at + 1 < line.size()) ++at;  // A backslash keeps the space after it.
      end = at + 1;
    }
    return line.substr(0, end);
  }

  // Puts the rules in `text`, which has the form of gitignore(5), at the front of `chain`.
  static void add_file(Chain& chain, std::string_view text, std::size_t base, bool ignore_case) {
    if (text.starts_with(utf8_bom)) text.remove_prefix(utf8_bom.size());
    std::vector<GlobRule> rules;
    while (!text.empty()) {
      std::string_view line = text.substr(0, text.find('\n'));
      text.remove_prefix(std::min(text.size(), line.size() + 1));
      if (line.ends_with('\r')) line.remove_suffix(1);
      GlobRule rule = GlobRule::parse(without_trailing_spaces(line));
      if (!line.starts_with('#') && !rule.glob.empty()) rules.push_back(std::move(rule));
    }
    if (rules.empty()) return;
    GlobList list(std::move(rules), {GlobSyntax::gitignore, GlobUnit::byte, ignore_case});
    chain = std::make_shared<const RuleFile>(RuleFile{std::move(list), base, chain});
  }

  static const GlobRule* first_match(const Chain& chain, std::string_view path, bool is_folder) {
    for (const RuleFile* file = chain.get(); file != nullptr; file = file->outer.get()) {
      if (const GlobRule* rule = file->rules.last_match(path.substr(file->base), is_folder)) return rule;
    }
    return nullptr;
  }

  void enter_work_tree(const std::shared_ptr<GitWorkTree>& work_tree) {
    work_tree_ = work_tree;
    git_files_ = nullptr;
    in_ignored_folder_ = false;
    for (const std::string& path : work_tree->exclude_files()) {
      add_file(git_files_, read_if_present(os::working_folder, path, true, path), work_tree->root().size(),
               work_tree->ignores_case());
    }
  }

  // Reads the two files whose paths, relative to `folder`, begin with `prefix`.
  void read_files(int folder, const std::string& prefix, std::size_t base, const std::string& shown) {
    // git does not follow a .gitignore that is a symbolic link.
    add_file(git_files_, read_if_present(folder, prefix + ".gitignore", false, shown + ".gitignore"), base,
             work_tree_ && work_tree_->ignores_case());
    add_file(ignore_files_, read_if_present(folder, prefix + ".ignore", true, shown + ".ignore"), base,
             false);
  }

  [[nodiscard]] bool ignores_untracked(std::string_view path, bool is_folder) const {
    if (in_ignored_folder_) return true;
    const GlobRule* rule = first_match(git_files_, path, is_folder);
    return rule != nullptr && !rule->negated;
  }

  Chain ignore_files_;
  Chain git_files_;
  std::shared_ptr<GitWorkTree> work_tree_;
  bool in_ignored_folder_ = false;
};

}  // namespace dowse::io
