// What --gitignore leaves out of one folder: what git would ignore there, and what .ignore files name.
//
// The first of these with a rule that matches decides: .ignore files, .gitignore files, info/exclude, and
// core.excludesFile. Of each kind, the file in the nearest folder comes first. A nested repository starts
// afresh, but for .ignore files.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>

#include "os/listing.hpp"

namespace dowse::io {

/// Paths are absolute, and a folder's ends in a slash. A file of rules that cannot be read throws
/// `os::FileError`.
class IgnoreRules {
 public:
  /// Those that the folders above `path` give it, up to the root of its repository.
  static IgnoreRules above(const std::string& path);

  /// These rules, and those that a folder adds. `folder` is that folder, open, and `shown` is its name in
  /// messages.
  [[nodiscard]] IgnoreRules within(const std::string& path, int folder, const os::Listing& listing,
                                   const std::string& shown) const;

  /// For the folder at `path`, which `ignores` has let in: these rules, unless it was only for its tracked
  /// files.
  [[nodiscard]] IgnoreRules for_subfolder(std::string_view path) const;

  /// `path` has no final slash.
  [[nodiscard]] bool ignores(std::string_view path, bool is_folder) const;

 private:
  struct Scope;
  struct Repository;
  using Scopes = std::shared_ptr<const Scope>;

  void enter(const std::string& path, int folder, const std::string& shown);
  void enter_repository(const std::string& root);
  [[nodiscard]] bool ignores_untracked(std::string_view path, bool is_folder) const;

  Scopes ignore_files_;
  Scopes git_files_;
  std::shared_ptr<Repository> repository_;
  bool in_ignored_folder_ = false;
};

}  // namespace dowse::io
