// The flags that choose files in a tree, which dowse and dowse-replace share.
#pragma once

#include "cli/format.hpp"
#include "cli/parse.hpp"
#include "cli/program.hpp"
#include "io/walk/walk.hpp"

namespace dowse::cli {

/// What a run says if `io::Walk::has_filtered_out_all`.
inline constexpr std::string_view all_files_filtered_out =
    "no file was read: the globs or the ignore files leave out every one";

inline Group tree_flags(io::WalkOptions& walk, bool& list_files) {
  const auto recursive = [&walk](bool& setting) {
    return [&walk, &setting](std::string_view) {
      setting = true;
      walk.directories = io::WalkOptions::Directories::recurse;
    };
  };
  const auto add_glob = [&walk](std::string_view glob) {
    if (const std::string_view fault = io::glob_fault(glob.substr(glob.starts_with('!') ? 1 : 0));
        !fault.empty())
      throw UsageError(cli::format("'{}' is not a glob: {}", glob, fault));
    walk.filter.add_path_glob(std::string(glob));
  };
  return {"Projects",
          {{"--gitignore",
            "",
            "as -r, but skip what git would ignore, what .ignore files name, and version control",
            recursive(walk.gitignore),
            {},
            1},
           {"-g --glob",
            "GLOB",
            "in folders, take only paths that match GLOB, such as 'src/**/*.{c,h}'; '!GLOB' skips them",
            add_glob,
            {},
            1},
           {"--list-files",
            "",
            "only print the files that would be read; takes no pattern, and implies -r",
            recursive(list_files),
            {},
            1}}};
}

}  // namespace dowse::cli
