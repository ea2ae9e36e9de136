// The command line of dowse-replace.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include <dowse/options.hpp>

#include "cli/console.hpp"
#include "cli/input_flags.hpp"
#include "cli/matching_flags.hpp"
#include "cli/program.hpp"
#include "io/input.hpp"
#include "io/table.hpp"
#include "io/walk/walk.hpp"

namespace dowse::replace {

/// More threads would only queue for the one output, or the disk, and take memory.
inline constexpr unsigned max_useful_threads = 8;

/// What is done with a binary file that holds a match.
enum class BinaryFiles { refuse, pass_over, as_text };

/// What the command line asks for.
struct Settings {
  std::vector<std::string> lists;
  std::vector<std::string> fields;
  io::Quotes quotes = io::Quotes::as_evident;
  std::optional<bool> header;  ///< Whether the first row of each list names its columns.
  bool ignore_case = false;
  bool keep_case = false;
  bool whole_words = false;
  cli::UnicodeMatching unicode_matching;
  bool in_place = false;
  bool diff = false;
  bool keep_going = false;
  bool locks = true;
  BinaryFiles binary_files = BinaryFiles::refuse;
  bool raw = false;
  std::string encoding;
  std::string fallback_encoding;
  bool no_messages = false;
  cli::When colour = cli::When::automatic;
  unsigned threads = 0;
  io::WalkOptions walk{.for_editing = true};
  bool list_files = false;

  [[nodiscard]] bool recursive() const { return walk.directories == io::WalkOptions::Directories::recurse; }
  [[nodiscard]] bool rewrites() const { return in_place && !diff; }
  [[nodiscard]] bool prints_text() const { return !in_place && !diff; }
  [[nodiscard]] bool takes_binary_as_text() const { return binary_files == BinaryFiles::as_text; }
  [[nodiscard]] bool has_fields() const { return !fields.empty(); }
  /// Whether OLD and NEW must be UTF-8. A string of JSON cannot hold other bytes.
  [[nodiscard]] bool needs_utf8() const { return !raw || has_fields(); }
  /// The hints look at whole lines, and so would mislead about fields.
  [[nodiscard]] bool gives_hints() const { return !raw && !no_messages && !has_fields(); }

  [[nodiscard]] Options matching() const {
    const bool unicode = !cli::locale_is_plain();
    const Case folding = unicode ? Case::unicode : Case::ascii;
    return {.ignore_case = ignore_case || unicode_matching.hosts ? folding : Case::sensitive,
            .whole_words = whole_words,
            .words = unicode_matching.words(unicode),
            .normalize = unicode_matching.normalize,
            .ignore_spacing = unicode_matching.ignore_spacing};
  }

  [[nodiscard]] io::InputOptions reading() const {
    return raw ? io::InputOptions::raw()
               : io::InputOptions{
                     .encoding = encoding, .fallback_encoding = fallback_encoding, .strict = true};
  }
};

using Value = std::string_view;

inline constexpr unsigned max_threads = 1024;

inline cli::Group matching_flags(Settings& s) {
  const auto choose_quotes = [&s](Value value) {
    s.quotes = cli::parse_choice<io::Quotes>(
        value, {{"literal", io::Quotes::literal}, {"spreadsheet", io::Quotes::spreadsheet}});
  };
  return {
      "What to replace",
      {{"--pairs", "FILE",
        "take rows of OLD and NEW, separated by a tab, a comma or a semicolon, from FILE; may be repeated",
        cli::append(s.lists)},
       {"--quotes", "HOW", "say whether double quotes in --pairs are text (literal) or a spreadsheet's",
        choose_quotes, "literal spreadsheet"},
       {"--header", "", "take each list of --pairs to have a header, perhaps below a title",
        cli::set(s.header, true)},
       {"--no-header", "", "take the first row as a pair, even if it could be a header or a title",
        cli::set(s.header, false)},
       {"--field", "NAME",
        "take the input as JSON Lines, and replace only in the strings at NAME (a.b is nested); may be "
        "repeated",
        cli::append(s.fields)},
       {"-i --ignore-case", "", "match OLD in any letter case", cli::set(s.ignore_case, true)},
       {"--keep-case", "", "as -i, and give NEW the case of the match: lower, Capital or UPPER",
        [&s](Value) { s.ignore_case = s.keep_case = true; }},
       {"-w --word-regexp", "", "match OLD only as a whole word", cli::set(s.whole_words, true)}}};
}

inline cli::Group result_flags(Settings& s) {
  return {"Where the result goes (by default, to standard output)",
          {{"--in-place", "", "rewrite the files that have a match; if one is refused, rewrite none",
            cli::set(s.in_place, true)},
           {"--keep-going", "", "if a file is refused, rewrite the others all the same",
            cli::set(s.keep_going, true)},
           {"--no-lock", "", "do not lock the files, for a file system that has no locks",
            cli::set(s.locks, false)},
           {"--diff", "", "print what --in-place would do as a unified diff, and change nothing",
            cli::set(s.diff, true)},
           {"--color --colour", "[WHEN]", "colour the diff: always, never or auto (the default)",
            [&s](Value value) { s.colour = cli::parse_when(value); }, "always never auto"}}};
}

inline cli::Group input_flags(Settings& s) {
  io::NameFilter& filter = s.walk.filter;
  return {
      "Input",
      {{"-r --recursive", "", "take all files in folders, except those of version control",
        cli::set(s.walk.directories, io::WalkOptions::Directories::recurse)},
       {"--include", "GLOB", "take only files whose names match GLOB",
        [&filter](Value glob) { filter.include(std::string(glob)); }},
       {"--exclude", "GLOB", "skip files whose names match GLOB",
        [&filter](Value glob) { filter.exclude(std::string(glob)); }},
       {"--exclude-dir", "GLOB", "skip folders whose names match GLOB",
        [&filter](Value glob) { filter.exclude_dir(std::string(glob)); }},
       {"-I", "", "pass over binary files, archives and other formats, even if they hold a match",
        cli::set(s.binary_files, BinaryFiles::pass_over)},
       {"-a --text", "", "take a file with NUL bytes as text",
        cli::set(s.binary_files, BinaryFiles::as_text)},
       {"--encoding", "NAME", "read and write text that has no byte-order mark in NAME, such as windows-1252",
        cli::store(s.encoding)},
       {"--fallback-encoding", "NAME", "as --encoding, but only for files that are not UTF-8",
        cli::store(s.fallback_encoding)},
       {"-s --no-messages", "", "give no hints on likely misses", cli::set(s.no_messages, true)},
       {"--raw", "",
        "take the bytes as they are: do not decompress, decode, normalise, adapt line ends or refuse a "
        "format",
        cli::set(s.raw, true)},
       {"--threads", "N", "use N threads, but at most 8 (the default is one for each CPU)",
        cli::store_number(s.threads, 1, max_threads)}}};
}

/// The flag table, whose actions fill in `settings`.
inline cli::Program describe(Settings& settings) {
  return {
      .name = "dowse-replace",
      .summary = "replace fixed strings in files",
      .usage = {"[OPTION]... OLD NEW [FILE]...", "[OPTION]... --pairs FILE [FILE]...",
                "[OPTION]... --list-files [FILE]..."},
      .description =
          "Replaces every OLD with NEW. Both are plain text, and may span lines. All pairs apply in one "
          "pass: the leftmost match wins, then the longest, and what is put in is not searched again.\n\n"
          "A FILE of - is standard input. With no FILE, it reads standard input, or under -r the working "
          "folder. Put -- before an OLD or NEW that begins with a dash.",
      .groups = {matching_flags(settings),
                 cli::unicode_flags(settings.unicode_matching, settings.whole_words), result_flags(settings),
                 input_flags(settings), cli::tree_flags(settings.walk, settings.list_files)},
      .examples = {{"dowse-replace colour color <notes.txt", "Print the changed text."},
                   {"dowse-replace -rw --diff old_name new_name src", "Preview a renaming in a tree."},
                   {"dowse-replace -rw --in-place old_name new_name src", "Carry that renaming out."},
                   {"dowse-replace --pairs names.tsv --in-place report.txt", "Apply many pairs at once."}},
      .exit_status =
          "The exit status is 0 if no match is left, whether or not anything was replaced. It is 2 after an "
          "error, or if a file was refused.",
      .notes = {
          {"Rewriting in place",
           "All files are inspected before any is written. If one is refused, none is touched, unless "
           "--keep-going is given. Each new file is written beside the old one, and takes its name once all "
           "are complete. A file's mode, owner, extended attributes, encoding, byte-order mark and line ends "
           "stay, and so do symbolic links to it.\n\n"
           "A file with a match is refused, with the reason, if it belongs to version control, if it is "
           "compressed, read-only or hard-linked, if it is an archive, a PDF or another format that the "
           "change would break, or if the result would not be valid in its encoding. A file with a NUL byte "
           "is refused unless you name it and its length stays the same."}}};
}

}  // namespace dowse::replace
