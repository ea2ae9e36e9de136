// Chooses files by the globs of the command line.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "io/walk/glob_index.hpp"
#include "io/walk/path_rules.hpp"

namespace dowse::io {

/// In order of precedence.
enum class Choice : std::uint8_t {
  wanted,
  listed,        ///< A glob of -g names it, which overrides ignore files.
  not_included,  ///< Only other names were asked for. An archive may still hold those.
  excluded,
};

/// Add the globs in the order of the command line, and then `prepare`. Threads may share it after that.
class NameFilter {
 public:
  /// GNU grep's: the last that matches a file decides, and if none does, it is skipped only if the first was
  /// an `include`.
  void include(std::string glob);
  void exclude(std::string glob);
  void exclude_dir(std::string glob);
  /// ripgrep's -g: the last that matches decides, and if none does, a file is skipped if any lacks a `!`.
  void add_path_glob(std::string glob);
  void prepare();

  /// `path` is as it is shown. Of an operand (`named`), grep's globs may match the whole or any part that
  /// follows a slash, and -g says nothing. Of any other, they match the last name.
  [[nodiscard]] Choice choose(std::string_view path, bool is_folder, bool named) const;
  /// For a file in an archive, by its folders there too.
  [[nodiscard]] Choice choose_member(std::string_view path) const;

  [[nodiscard]] bool has_path_globs() const { return !path_globs_.empty(); }

  GlobUnit unit = GlobUnit::character;

 private:
  struct Globs {
    std::vector<std::string> globs;
    GlobIndex index;

    void prepare() { index = GlobIndex({globs.begin(), globs.end()}, GlobSyntax::fnmatch); }
    /// The number of the last that matches, or `npos`.
    [[nodiscard]] std::size_t last_match(std::string_view name, GlobUnit by) const;
  };

  Globs files_;
  std::vector<bool> includes_;  // for each of `files_`
  Globs directories_;
  std::vector<std::string> path_globs_;
  PathRules path_rules_;
  bool lists_paths_ = false;
  std::string working_folder_;
};

}  // namespace dowse::io
