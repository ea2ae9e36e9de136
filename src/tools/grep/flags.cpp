// The flag table of dowse.
#include <algorithm>
#include <cinttypes>

#include "cli/console.hpp"
#include "cli/format.hpp"
#include "cli/input_flags.hpp"
#include "cli/matching_flags.hpp"
#include "cli/program.hpp"
#include "io/list_file.hpp"
#include "tools/grep/settings.hpp"

namespace dowse::grep {
namespace {

using cli::set;
using cli::store;
using Directories = io::WalkOptions::Directories;
using Devices = io::WalkOptions::Devices;
using Value = std::string_view;

constexpr std::uint64_t max_around = 1 << 20;

/// Scripts abbreviate these, so their abbreviations must mean what they do in GNU grep 3.8.
constexpr std::string_view gnu_grep_flags =
    "after-context basic-regexp before-context binary binary-files byte-offset color colour context count "
    "dereference-recursive devices directories exclude exclude-dir exclude-from extended-regexp file "
    "files-with-matches files-without-match fixed-regexp fixed-strings group-separator help ignore-case "
    "include initial-tab invert-match label line-buffered line-number line-regexp max-count no-filename "
    "no-group-separator no-ignore-case no-messages null null-data only-matching perl-regexp quiet recursive "
    "regexp silent text unix-byte-offsets version with-filename word-regexp";

/// Reads a number as grep does: it may have a sign, and a number that is too large counts as the largest.
std::intmax_t parse_lenient(Value value) {
  const std::string text(value);
  char* end = nullptr;
  const std::intmax_t number = std::strtoimax(text.c_str(), &end, 10);
  if (text.empty() || *end != '\0') throw cli::UsageError(cli::format("'{}' is not a whole number", value));
  return number;
}

auto store_lines(std::optional<std::uint64_t>& setting) {
  return [&setting](Value value) {
    const std::intmax_t lines = parse_lenient(value);
    if (lines < 0) throw cli::UsageError(cli::format("{} is less than 0", value));
    setting = lines;
  };
}

void refuse_regex(Value /*unused*/) {
  throw cli::UsageError("dowse finds fixed strings only; use grep for regular expressions");
}

void set_range(Settings& s, Value value) {
  const std::size_t colon = value.find(':');
  if (colon == Value::npos) throw cli::UsageError(cli::format("'{}' is not of the form A:B", value));
  s.range_begin = colon == 0 ? 0 : cli::parse_number(value.substr(0, colon));
  s.range_end =
      colon + 1 == value.size() ? unlimited : cli::parse_number(value.substr(colon + 1), s.range_begin);
}

/// As in grep, a unique abbreviation will do.
Directories parse_directories(Value value) {
  const auto abbreviates = [&](Value word, std::size_t least) {
    return value.size() >= least && word.starts_with(value);
  };
  if (abbreviates("read", 3)) return Directories::read;
  if (abbreviates("recurse", 3)) return Directories::recurse;
  if (abbreviates("skip", 1)) return Directories::skip;
  cli::refuse_choice(value, {"read", "recurse", "skip"});
}

void exclude_from(Settings& s, Value path) {
  for (const Value line : io::ListFile(std::string(path))) {
    const Value glob = line.substr(0, line.find_last_not_of(" \t\r\v\f") + 1);
    if (!glob.empty()) s.walk.filter.exclude(std::string(glob));
  }
}

auto choose_case(Settings& s, bool ignore, bool smart = false) {
  return [&s, ignore, smart](Value) {
    s.ignore_case = ignore;
    s.smart_case = smart;
  };
}

auto add_condition(Settings& s, bool negated, bool is_file) {
  return [&s, negated, is_file](Value value) {
    auto condition = std::find_if(s.conditions.begin(), s.conditions.end(),
                                  [&](const Condition& each) { return negated && each.negated; });
    if (condition == s.conditions.end()) condition = s.conditions.insert(condition, {{}, negated});
    condition->patterns.push_back({value, is_file});
  };
}

cli::Group condition_flags(Settings& s) {
  return {
      "Conditions",
      {{"--and", "PATTERNS", "a line must also contain one of PATTERNS; may be repeated",
        add_condition(s, false, false)},
       {"--and-file", "FILE", "as --and, with the lines of FILE as the patterns",
        add_condition(s, false, true)},
       {"--not", "PATTERNS", "a line must contain none of PATTERNS; may be repeated",
        add_condition(s, true, false)},
       {"--not-file", "FILE", "as --not, with the lines of FILE as the patterns",
        add_condition(s, true, true)},
       {"--per-file", "", "apply --and and --not to each file, not to each line", set(s.per_file, true)}}};
}

cli::Group pattern_flags(Settings& s) {
  return {
      "Patterns",
      {{"-e --regexp", "PATTERNS", "search for PATTERNS, one to a line; may be repeated",
        [&s](Value value) { s.patterns.push_back({value}); }},
       {"-f --file", "FILE", "search for each line of FILE; may be repeated",
        [&s](Value value) {
          s.patterns.push_back({value, true});
        }},
       {"--table", "FILE",
        "search for the patterns of a table with the columns pattern, label and flags; may be repeated",
        [&s](Value value) {
          s.patterns.push_back({value, true, true});
        }},
       {"--pattern-column", "NAME",
        "the heading of a table's patterns, or their column's number if it has no header",
        store(s.pattern_column)},
       {"--label-column", "NAME", "the heading or the number of a table's column of labels",
        store(s.label_column)},
       {"-i --ignore-case", "", "ignore letter case", choose_case(s, true)},
       {"--no-ignore-case", "", "distinguish letter case (the default)", choose_case(s, false)},
       {"-S --smart-case", "", "ignore letter case unless a pattern has a capital",
        choose_case(s, false, true)},
       {"-w --word-regexp", "", "match only whole words", set(s.whole_words, true)},
       {"-x --line-regexp", "", "match only whole lines", set(s.whole_lines, true)},
       {"-v --invert-match", "", "select the lines that do not match", set(s.invert, true)},
       {"-F --fixed-strings --fixed-regexp", "", "ignored: patterns are always fixed strings", [](Value) {}},
       {"-y", "", "", choose_case(s, true)},
       {"-E --extended-regexp", "", "", refuse_regex},
       {"-G --basic-regexp", "", "", refuse_regex},
       {"-P --perl-regexp", "", "", refuse_regex},
       {"-X", "MATCHER", "", [](Value value) {
          if (value != "fgrep") refuse_regex(value);
        }}}};
}

cli::Group result_flags(Settings& s) {
  return {
      "What to print",
      {{"-c --count", "", "print only the number of selected lines in each file", set(s.count, true)},
       {"-l --files-with-matches", "", "print only the names of files with a selected line",
        set(s.list, Show::name_if_found)},
       {"-L --files-without-match", "", "print only the names of files with no selected line",
        set(s.list, Show::name_unless_found)},
       {"-o --only-matching", "", "print each match, not its line", set(s.only_matching, true)},
       {"-q --quiet --silent", "", "print nothing, and stop at the first selected line", set(s.quiet, true)},
       {"-s --no-messages", "", "do not report files that cannot be read, and give no hints",
        set(s.no_messages, true)},
       {"-m --max-count", "NUM", "stop reading a file after NUM selected lines",
        [&s](Value value) {
          const std::intmax_t most = parse_lenient(value);
          s.max_count = most < 0 ? unlimited : most;
        }},
       {"-A --after-context", "NUM", "also print NUM lines after each selected line", store_lines(s.after)},
       {"-B --before-context", "NUM", "also print NUM lines before each selected line",
        store_lines(s.before)},
       {"-C --context", "NUM", "also print NUM lines before and after each selected line",
        store_lines(s.context)},
       {"-NUM", "", "the same as -C NUM", store_lines(s.context)}}};
}

cli::Group layout_flags(Settings& s) {
  return {
      "How to print it",
      {{"-n --line-number", "", "begin each line with its number", set(s.line_numbers, true)},
       {"--column", "", "as -n, and add the first match's column in bytes, from 1", set(s.column, true)},
       {"--max-columns", "N", "cut a longer line to N characters around its first match; 0 cuts none",
        [&s](Value value) {
          const std::size_t columns = cli::parse_number(value, 0, max_around);
          s.max_columns = columns == 0 ? std::nullopt : std::optional(columns);
        }},
       {"-b --byte-offset", "", "begin each line with its offset in bytes", set(s.byte_offsets, true)},
       {"-H --with-filename", "", "begin each line with the file's name", set(s.with_filename, true)},
       {"-h --no-filename", "", "leave the name out, even for several files", set(s.with_filename, false)},
       {"--label", "LABEL", "call standard input LABEL", store(s.label)},
       {"-T --initial-tab", "", "line up the text with a tab after the prefix", set(s.initial_tab, true)},
       {"-Z --null", "", "end each file name with a NUL byte", set(s.null_after_name, true)},
       {"--group-separator", "SEP", "print SEP, not --, between groups of context", store(s.group_separator)},
       {"--no-group-separator", "", "print nothing between groups of context",
        set(s.group_separator, std::nullopt)},
       {"--color --colour", "[WHEN]", "colour the output always, never, or on a terminal (auto, the default)",
        [&s](Value value) { s.colour = cli::parse_when(value); }, "always never auto"},
       {"--line-buffered", "", "write out each result without delay", set(s.line_buffered, true)},
       {"-u --unix-byte-offsets", "", "",
        [](Value) { cli::report("warning: --unix-byte-offsets (-u) is obsolete"); }}}};
}

cli::Group file_flags(Settings& s) {
  io::WalkOptions& walk = s.walk;
  return {"Files",
          {{"-r --recursive", "", "search the files in folders, at any depth",
            set(walk.directories, Directories::recurse)},
           {"-R --dereference-recursive", "", "as -r, and follow every symbolic link",
            [&walk](Value) {
              walk.directories = Directories::recurse;
              walk.follow_links = true;
            }},
           {"--include", "GLOB", "search only files whose names match GLOB",
            [&walk](Value value) { walk.filter.include(std::string(value)); }},
           {"--exclude", "GLOB", "skip files whose names match GLOB",
            [&walk](Value value) { walk.filter.exclude(std::string(value)); }},
           {"--exclude-from", "FILE", "skip files whose names match a glob in FILE",
            [&s](Value value) { exclude_from(s, value); }},
           {"--exclude-dir", "GLOB", "skip folders whose names match GLOB",
            [&walk](Value value) { walk.filter.exclude_dir(std::string(value)); }},
           {"-d --directories", "ACTION", "read (the default), recurse into or skip folders",
            [&walk](Value value) { walk.directories = parse_directories(value); }, "read recurse skip"},
           {"-D --devices", "ACTION", "read or skip devices, FIFOs and sockets",
            [&walk](Value value) {
              walk.devices =
                  cli::parse_choice<Devices>(value, {{"read", Devices::read}, {"skip", Devices::skip}});
            },
            "read skip"},
           {"--binary-files", "TYPE",
            "take a file with a NUL byte as binary (the default), text or without-match",
            [&s](Value value) {
              s.binary_files =
                  cli::parse_choice<BinaryFiles>(value, {{"binary", BinaryFiles::binary},
                                                         {"text", BinaryFiles::text},
                                                         {"without-match", BinaryFiles::without_match}});
            },
            "binary text without-match"},
           {"-a --text", "", "the same as --binary-files=text", set(s.binary_files, BinaryFiles::text)},
           {"-I", "", "the same as --binary-files=without-match",
            set(s.binary_files, BinaryFiles::without_match)},
           {"-z --null-data", "", "lines end in a NUL byte, not a newline", set(s.line_end, '\0')},
           {"-U --binary", "", "under -x, take the CR of a CRLF as part of the line", set(s.crlf, false)}}};
}

cli::Group extra_flags(Settings& s) {
  return {
      "Beyond grep",
      {{"--field", "NAME",
        "read JSON Lines, search the decoded strings at NAME, such as text or messages.content, and select "
        "whole records; may be repeated",
        [&s](Value value) { s.fields.emplace_back(value); }},
       {"--matches", "", "print OFFSET:PATTERN for each occurrence, ignoring lines", set(s.matches, true)},
       {"--count-by-pattern", "", "print how often each pattern occurs, over all files",
        set(s.count_by_pattern, true)},
       {"--json", "", "print a JSON object for each occurrence: file, line, begin, end, pattern",
        set(s.json, true)},
       {"--overlapping", "",
        "with --matches, --count-by-pattern or --json, also report occurrences that overlap",
        set(s.overlapping, true)},
       {"--around", "N", "with --matches or --json, show the match with N bytes on each side",
        [&s](Value value) { s.around = cli::parse_number(value, 0, max_around); }},
       {"--hex", "",
        "patterns are bytes in hex, such as '4d 5a ?? 0?', where ? is any digit; implies --matches, and "
        "--raw unless --decompress or --archives is given",
        set(s.hex, true)},
       {"--also-utf16", "", "also find each pattern's UTF-16LE form; implies what --hex does",
        set(s.also_utf16, true)},
       {"--byte-range", "A:B",
        "take only the lines or occurrences that start at offset A or later, and before B",
        [&s](Value value) { set_range(s, value); }},
       {"--encoding", "NAME", "decode text that has no byte-order mark from NAME, such as windows-1252",
        store(s.encoding)},
       cli::fallback_encoding_flag(s.fallback_encoding),
       {"--decompress", "", "also decompress the files that -r finds", set(s.decompress_found, true)},
       {"--archives", "",
        "search the members of zip, tar, 7z and the like, named ARCHIVE!MEMBER; implies --decompress",
        set(s.archives, true)},
       {"--raw", "", "search the bytes as they are, without decompressing or decoding them",
        set(s.raw, true)},
       {"--threads", "N", "use up to N threads (the default is one for each CPU)",
        cli::store_number(s.threads, 1)},
       {"--algorithm", "NAME", "search with a textbook algorithm, such as kmp or boyer-moore",
        [&s](Value value) { s.algorithm = cli::parse_algorithm(value); }, cli::algorithm_names()},
       {"--stats", "", "report the engine, instruction set, bytes and time on standard error",
        set(s.stats, true)}}};
}

}  // namespace

cli::Program describe(Settings& settings) {
  return {
      .name = "dowse",
      .summary = "find fixed strings in files",
      .usage = {"[OPTION]... PATTERNS [FILE]...",
                "[OPTION]... {-e PATTERNS | -f FILE | --table FILE}... [FILE]...",
                "[OPTION]... --list-files [FILE]..."},
      .description =
          "Prints the lines of each FILE that contain one of the PATTERNS, which are fixed strings, one to a "
          "line. It takes the options of grep -F and prints the same.\n\n"
          "A FILE of - is standard input. With no FILE, it reads standard input, or under -r the working "
          "folder. gzip, zstd, xz, lzma, bzip2 and lz4 are decompressed, and UTF-16 and UTF-32 with a "
          "byte-order mark are decoded.",
      .groups = {pattern_flags(settings), cli::unicode_flags(settings.unicode_matching, settings.whole_words),
                 condition_flags(settings), result_flags(settings), layout_flags(settings),
                 file_flags(settings), cli::tree_flags(settings.walk, settings.list_files),
                 extra_flags(settings)},
      .examples = {{"dowse -rn 'TODO(' src", "Find a string in a tree, with line numbers."},
                   {"dowse --gitignore -g '*.py' open --and close --not with",
                    "In a project's Python files, find lines with two words but not a third."},
                   {"dowse -iC2 timeout app.log.gz",
                    "Search a compressed log in any letter case, with context."},
                   {"dowse --count-by-pattern -f indicators.txt logs/*.zst",
                    "See which entries of a long list occur."},
                   {"dowse -xvf dictionary.txt words.txt", "List the lines that another file lacks."},
                   {"dowse --field text -wvf blocked.txt corpus.jsonl.zst",
                    "Keep the records of JSON Lines whose text has none of a list's words."},
                   {"dowse --hex --around 8 'ff d8 ff e0' disk.img", "Find a signature in a disk image."}},
      .exit_status =
          "The exit status is 0 if a line is selected, 1 if none is, and 2 after an error, unless -q selects "
          "a line.",
      .notes =
          {{"Tables",
            "The header is the first row with a cell 'pattern'; the columns 'label' and 'flags' are "
            "optional. "
            "Rows that begin with # are comments. The flags i, w, h, x and u give one row what -i, -w, "
            "--hosts, "
            "--hex and --also-utf16 give all.\n\n"
            "--matches, --count-by-pattern and --json show labels. Equal patterns give each of their "
            "labels."},
           {"Differences from grep",
            "-E, -G and -P are refused.\n\n"
            "Compressed files are decompressed, and files with a byte-order mark are decoded. Offsets count "
            "the decoded bytes. A list for -f may also end its lines in CRLF. --raw turns all of this "
            "off.\n\n"
            "Letter case and words follow Unicode unless the locale is C or POSIX.\n\n"
            "Only a NUL byte makes a file binary. -x takes CRLF as a line end, unless -U is given.\n\n"
            "Colour is on by default on a terminal.\n\n"
            "Standard error gets a hint on a likely miss: a blank line in a list, another encoding, another "
            "normal form, or a compressed file or an archive that was searched as bytes."},
           {"Environment",
            "GREP_COLORS sets the colours, as for grep. NO_COLOR turns them off, unless --color=always "
            "is given.\n\n"
            "LC_ALL, LC_CTYPE or LANG, whichever is set first, limits -i and -w to ASCII if it is C or "
            "POSIX.\n\n"
            "DOWSE_SIMD caps the instruction set: avx512, avx2, sse4, neon or scalar.\n\n"
            "TMPDIR is where a very long line from a pipe or a compressed file waits until it is printed or "
            "dropped."}},
      .inherited_flags = gnu_grep_flags};
}

}  // namespace dowse::grep
