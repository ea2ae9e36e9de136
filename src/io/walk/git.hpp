// Asks git what only git knows of a work tree: where it is, its settings, and which files it tracks.
//
// The questions are separate commands, which all start at once. The short ones take about a millisecond, and
// the walk needs their answers for its first file. The list of tracked files takes longer, and is awaited
// only when a rule would ignore something.
#pragma once

#include <algorithm>
#include <array>
#include <cstdlib>
#include <memory>

#include "os/folder.hpp"
#include "os/subprocess.hpp"
#include "text/fold.hpp"

namespace dowse::io {

/// If git is not installed, a work tree has git's default settings and tracks nothing. If git fails, as it
/// does for a repository of another user or a damaged one, `os::FileError` is thrown with git's message.
class GitWorkTree {
 public:
  /// The variables with which a user, or git when it runs a hook, names a repository.
  static constexpr std::array<const char*, 5> repository_variables = {
      "GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR", "GIT_OBJECT_DIRECTORY"};

  /// Asks for the work tree that git finds from `folder`, an absolute path. The
  /// `repository_variables` are hidden from git unless it `heeds_environment`. `shown` is for messages.
  GitWorkTree(std::string folder, bool heeds_environment, std::string shown)
      : folder_(std::move(folder)), heeds_environment_(heeds_environment), shown_(std::move(shown)) {
    files_ = start({"--no-literal-pathspecs", "ls-files", "-z", "--full-name", ":/"});
    const auto paths = start({"rev-parse", "--show-cdup", "--git-path", "info/exclude"});
    const auto excludes = start(
        {"config", "--get", "-z", "--type=path", "--default=" + default_excludes(), "core.excludesFile"});
    const auto ignore_case = start({"config", "--get", "--type=bool", "--default=false", "core.ignoreCase"});

    // The first line leads from the folder to the root. Without a work tree, git leaves that line out.
    const std::string lines = answer(*paths).value_or("\n.git/info/exclude\n");
    const std::size_t second = lines.find('\n') + 1;
    if (second == lines.size()) return;
    root_ = second == 1 ? folder_ : os::real_path(resolved(folder_, lines.substr(0, second - 1)));
    if (!root_.ends_with('/')) root_ += '/';
    const std::string excludes_file = answer(*excludes).value_or(default_excludes());
    exclude_files_ = {resolved(root_, excludes_file.substr(0, excludes_file.find('\0'))),
                      resolved(folder_, lines.substr(second, lines.size() - 1 - second))};
    ignores_case_ = answer(*ignore_case) == "true\n";
  }

  /// The path of the work tree, with a final slash. Empty if the repository has no work tree.
  [[nodiscard]] const std::string& root() const { return root_; }
  /// The paths of core.excludesFile and of info/exclude. The files need not exist.
  [[nodiscard]] const std::array<std::string, 2>& exclude_files() const { return exclude_files_; }
  /// The setting core.ignoreCase.
  [[nodiscard]] bool ignores_case() const { return ignores_case_; }

  /// Whether the absolute `path` is a tracked file or submodule, or a folder that holds one. If git cannot
  /// list the files, only the first call throws.
  [[nodiscard]] bool tracks(std::string_view path) {
    if (files_) read_tracked_files();
    std::string name = detail::fold(path.substr(root_.size()), ignores_case_ ? Case::ascii : Case::sensitive);
    if (std::binary_search(tracked_.begin(), tracked_.end(), name)) return true;
    const auto first = std::lower_bound(tracked_.begin(), tracked_.end(), name += '/');
    return first != tracked_.end() && first->starts_with(name);
  }

 private:
  // The value that core.excludesFile has if it is not set.
  static std::string default_excludes() {
    const char* settings = std::getenv("XDG_CONFIG_HOME");
    if (settings != nullptr && *settings != '\0') return std::string(settings) + "/git/ignore";
    const char* home = std::getenv("HOME");
    return home != nullptr ? std::string(home) + "/.config/git/ignore" : "";
  }

  static std::string resolved(const std::string& folder, const std::string& path) {
    return path.starts_with('/') ? path : folder + '/' + path;
  }

  // A repository's own settings must not be able to make a search run a program. When git reads the index, it
  // would run the one that core.fsmonitor names. To expand a sparse index it may fetch missing objects, with
  // a program that the settings name too, so no protocol is allowed. GIT_CONFIG is removed because it would
  // redirect `git config` alone.
  [[nodiscard]] std::unique_ptr<os::Subprocess> start(std::vector<std::string> command) const {
    command.insert(command.begin(), {"git", "-C", folder_, "-c", "core.fsmonitor="});
    std::vector<std::string> environment{"GIT_ALLOW_PROTOCOL=", "GIT_NO_LAZY_FETCH=1", "GIT_CONFIG"};
    if (!heeds_environment_)
      environment.insert(environment.end(), repository_variables.begin(), repository_variables.end());
    return std::make_unique<os::Subprocess>(std::move(command),
                                            os::SubprocessOptions{.environment = std::move(environment)});
  }

  // Returns nothing if git is not installed.
  [[nodiscard]] std::optional<std::string> answer(os::Subprocess& git) const {
    os::Subprocess::Result result = git.wait();
    if (result.ending == os::Subprocess::Ending::succeeded) return std::move(result.output);
    if (result.ending == os::Subprocess::Ending::not_installed) return std::nullopt;
    throw os::FileError(shown_.empty() ? "." : shown_,
                        "git cannot say what it ignores here (" + result.error_line +
                            "); see `git status`, or give -r in place of --gitignore");
  }

  void read_tracked_files() {
    names_ = answer(*std::exchange(files_, nullptr)).value_or("");
    if (ignores_case_) names_ = detail::fold(names_, Case::ascii);
    for (std::size_t at = 0; at < names_.size(); at += tracked_.back().size() + 1)
      tracked_.emplace_back(names_.c_str() + at);
    if (ignores_case_) std::ranges::sort(tracked_);  // git lists the names in byte order.
  }

  std::string folder_;
  bool heeds_environment_;
  std::string shown_;
  std::string root_;
  std::array<std::string, 2> exclude_files_;
  bool ignores_case_ = false;
  std::unique_ptr<os::Subprocess> files_;  // Null once its answer has been read.
  std::string names_;
  std::vector<std::string_view> tracked_;  // The paths in `names_`, in order.
};

}  // namespace dowse::io
