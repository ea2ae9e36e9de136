// The flags that say which files are read and how they are decoded, which the programs share.
#pragma once

#include <string>

#include "cli/format.hpp"
#include "cli/program.hpp"
#include "io/encoding.hpp"
#include "io/walk/walk.hpp"
#include "text/utf8.hpp"

namespace dowse::cli {

inline Flag fallback_encoding_flag(std::string& setting) {
  return {"--fallback-encoding", "NAME", "decode each line that is not UTF-8 from NAME", store(setting)};
}

/// Throws unless at most one of the two is given, and can serve.
inline void check_encodings(const std::string& encoding, const std::string& fallback) {
  if (!encoding.empty() && !fallback.empty())
    throw UsageError("--encoding cannot be combined with --fallback-encoding");
  if (!encoding.empty()) io::check_encoding(encoding);
  // A line of ASCII is UTF-8, and so is never decoded. That rules out UTF-16, EBCDIC, ISO-2022 and UTF-7.
  constexpr std::string_view ascii = "\n\x1B$B\x1B$)C+-";
  if (!fallback.empty() && io::decode(ascii, fallback).text.view() != ascii) {
    throw UsageError(cli::format(
        "--fallback-encoding needs an encoding that extends ASCII, which {} does not; use --encoding",
        fallback));
  }
}

/// A command-line argument as UTF-8: decoded from the `named` encoding, if it is not UTF-8 and is valid in
/// that one. A terminal in a legacy locale types such bytes.
inline std::string decoded_argument(std::string_view argument, const std::string& named) {
  if (named.empty() || detail::is_utf8(argument)) return std::string(argument);
  const io::Decoded decoded = io::decode(argument, named);
  return std::string(decoded.invalid == 0 ? decoded.text.view() : argument);
}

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
  return {
      "Projects",
      {{"--gitignore", "",
        "as -r, but skip what git would ignore, what .ignore files name, and version control's own folders",
        recursive(walk.gitignore)},
       {"-g --glob", "GLOB",
        "in folders, take only paths that match GLOB, such as 'src/**/*.{c,h}'; '!GLOB' skips them",
        add_glob},
       {"--list-files", "", "only print the files that would be read; takes no pattern, and implies -r",
        recursive(list_files)}}};
}

}  // namespace dowse::cli
