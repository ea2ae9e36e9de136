// The shell's wildcards, and lists of them. The C library's fnmatch will not do: it counts characters only if
// a UTF-8 locale is installed and loaded, and it knows neither `**` nor braces.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <dowse/finder.hpp>

namespace dowse::io {

/// What `?` and a set in brackets match. A byte that is not UTF-8 counts as a character.
enum class GlobUnit : std::uint8_t { character, byte };

/// Every syntax has `*`, `?`, `[a-z]`, `[!a-z]`, `[^a-z]`, `[[:digit:]]` and `\`.
enum class GlobSyntax : std::uint8_t {
  /// As fnmatch(3) without flags: a slash is like any other character.
  fnmatch,
  /// As gitignore(5): no wildcard matches a slash, except `**` between slashes. A set that is never closed,
  /// or has an unknown class, matches nothing.
  gitignore,
  /// As `gitignore`, and with `{a,b}`.
  ripgrep,
};

struct GlobOptions {
  GlobSyntax syntax = GlobSyntax::fnmatch;
  GlobUnit unit = GlobUnit::character;
  /// Whether to ignore the case of ASCII letters, as git does under core.ignoreCase.
  bool ignore_case = false;
};

/// Whether all of `name` matches `glob`. The time is proportional to the product of their lengths.
[[nodiscard]] bool glob_matches(std::string_view glob, std::string_view name, GlobOptions options = {});

/// What is wrong with a glob in ripgrep's syntax, such as "a '[' is never closed". Empty if nothing is.
[[nodiscard]] std::string_view glob_fault(std::string_view glob);

struct GlobRule {
  std::string glob;
  bool negated = false;
  bool folders_only = false;
  /// Whether the glob must match the whole path. Otherwise it may also match the part after a slash.
  bool anchored = false;

  /// Reads a rule in the form of gitignore(5): a `!` in front negates it, a `/` at the end keeps it to
  /// folders, and any other `/` anchors it.
  static GlobRule parse(std::string_view line);
};

/// Rules of which the last that matches decides. Threads may share a list.
///
/// The time of a lookup hardly grows with the number of rules. Each rule is indexed by the literal part that
/// the fewest earlier rules are indexed by, one search of the path finds all such parts, and only their rules
/// are tried. For `*-1-*.bak`, `*-2-*.bak` and `*-3-*.bak`, the parts are `.bak`, `-2-` and `-3-`.
class GlobList {
 public:
  GlobList() = default;
  GlobList(std::vector<GlobRule> rules, GlobOptions options);

  /// The last rule that matches `path`, or null.
  [[nodiscard]] const GlobRule* last_match(std::string_view path, bool is_folder) const;

  /// The numbers of the rules that `last_match` tries, last first: those whose literal is in the path.
  [[nodiscard]] std::vector<std::uint32_t> candidates_for(std::string_view path) const;

 private:
  std::vector<GlobRule> rules_;
  GlobOptions options_;
  std::optional<Finder> literals_;
  std::vector<std::vector<std::uint32_t>> rules_by_literal_;
};

}  // namespace dowse::io
