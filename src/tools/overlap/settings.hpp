// What the command line asks for: the settings, and the flags that set them, from which the parser, --help,
// the man page and the completions are made.
#pragma once

#include <chrono>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <string>
#include <vector>

#include "cli/format.hpp"
#include "cli/program.hpp"
#include "io/encoding.hpp"
#include "os/resources.hpp"

namespace dowse::overlap {

struct Settings {
  std::vector<std::string> works;
  std::vector<std::string> sources;
  std::vector<std::string> templates;
  std::string encoding;  ///< For files that are not UTF-8 and declare no encoding. By default it is guessed.
  std::chrono::seconds timeout{60};
  bool by_student = false;  ///< Whether each student's files are joined into one document.
  bool code = false;        ///< Whether the documents are programs.

  std::optional<std::uint32_t> min_words;  ///< The default depends on the documents.
  std::optional<double> min_covered;       ///< The default depends on `code`.
  std::optional<std::size_t> max_pairs;    ///< The default depends on the output.

  bool json = false;
  bool csv = false;
  std::optional<std::string> html;
  bool force = false;
  bool blocks = false;
  bool stats = false;
  unsigned threads = 0;
};

inline double parse_share(std::string_view text) {
  // libc++ has no `from_chars` for double. The program never sets a locale, so the decimal sign is a point.
  const std::string digits(text);
  char* end = nullptr;
  const double share = std::strtod(digits.c_str(), &end);
  const bool decimal = !text.empty() && text.find_first_not_of("0123456789.eE+-") == std::string_view::npos;
  if (decimal && *end == '\0' && share >= 0 && share <= 1) return share;
  throw cli::UsageError(cli::format("'{}' is not a share from 0 to 1, such as 0.2 for 20%", text));
}

/// The flag table, whose flags write to `settings`.
inline cli::Program describe(Settings& settings) {
  // Each hit is verified word by word, so this bounds the work for each word of input.
  constexpr std::uint64_t max_min_words = 1000;
  constexpr std::uint64_t max_threads = 1024;
  constexpr std::uint64_t max_timeout = 86'400;
  constexpr std::uint64_t max_pairs = 1'000'000'000'000;

  const cli::Group comparing{
      "What counts",
      {{"--min-words", "K",
        "list only exact passages, of K words or more; by default passages may have small edits, and need 3, "
        "5 or 8 words as the documents get longer",
        [&](std::string_view value) { settings.min_words = cli::parse_number(value, 1, max_min_words); }},
       {"--min-covered", "X",
        "list pairs with a score of X or more, from 0 to 1; by default 0.05, or 0.2 with --code, and also "
        "every pair with a long passage",
        [&](std::string_view value) { settings.min_covered = parse_share(value); }},
       {"--template", "PATH", "disregard this text, such as the assignment's own; may be repeated",
        cli::append(settings.templates)},
       {"--against", "PATH", "compare the documents with these sources too; may be repeated",
        cli::append(settings.sources)},
       {"--code", "", "compare programs by their tokens, whatever their names, literals, comments and layout",
        cli::set(settings.code, true)}}};

  const cli::Group output{
      "Output",
      {{"--html", "FILE", "also write a report that shows the passages side by side",
        cli::store(settings.html)},
       {"--force", "", "let --html overwrite a file that is not an earlier report",
        cli::set(settings.force, true)},
       {"--json", "", "print the pairs and their passages as JSON", cli::set(settings.json, true)},
       {"--csv", "", "print a row for each pair, for a spreadsheet", cli::set(settings.csv, true)},
       {"--max-pairs", "N",
        "list the first N pairs; by default 50 in the table, 500 in the report, and in JSON or CSV 100,000 "
        "or 20 for each document",
        [&](std::string_view value) { settings.max_pairs = cli::parse_number(value, 1, max_pairs); }},
       {"--blocks", "", "print the Ratcliff-Obershelp matching blocks of two files, counted in characters",
        cli::set(settings.blocks, true)},
       {"--stats", "", "print counts of the work done on standard error", cli::set(settings.stats, true)}}};

  const cli::Group input{
      "Input",
      {{"--by-student", "",
        "join each student's files into one document: each subfolder of the class's folder or archive, or "
        "each name in an export of Moodle or Canvas",
        cli::set(settings.by_student, true)},
       {"--encoding", "NAME",
        "the encoding of text files that are not UTF-8 and declare none; by default it is guessed",
        cli::store(settings.encoding)},
       {"--fallback-encoding", "NAME", "the same as --encoding", cli::store(settings.encoding)},
       {"-s --no-messages", "", "has no effect, since this program gives no hints", [](std::string_view) {}},
       {"--timeout", "SECONDS", "the time that pdftotext may take over one file (default 60)",
        [&](std::string_view value) {
          settings.timeout = std::chrono::seconds(cli::parse_number(value, 1, max_timeout));
        }},
       {"--threads", "N", "use N threads; by default, the CPUs that the process may use",
        cli::store_number(settings.threads, 1, max_threads)}}};

  return {.name = "dowse-overlap",
          .summary = "find passages that documents share",
          .usage = {"[OPTION]... PATH...", "--blocks A B"},
          .description =
              "Ranks pairs of documents by the share of their words that lies in passages they have in "
              "common. Case, punctuation and spacing make no difference. Overlap is evidence for a person to "
              "judge.\n\nA PATH is a file, a folder, an archive, or - for standard input. Text, Markdown, "
              ".docx, .odt, .rtf, .html, .epub and notebooks are read directly, and .pdf needs pdftotext. "
              "Nothing leaves this computer.",
          .groups = {comparing, output, input},
          .examples = {{"dowse-overlap essays", "rank the pairs in a folder"},
                       {"dowse-overlap --by-student class.zip",
                        "rank the pairs of students in a course system's export"},
                       {"dowse-overlap --template task.docx --html report.html essays",
                        "leave the assignment's text out, and write a report to read in a browser"},
                       {"dowse-overlap --against readings --against last-year essays",
                        "compare with sources too"},
                       {"dowse-overlap --code --template starter --html report.html solutions",
                        "compare programs, without the code that was handed out"},
                       {"dowse-overlap --json --min-words 8 --min-covered 0.2 docs",
                        "give every passage of eight words or more, for another program"}},
          .exit_status =
              "The exit status is 0 whether or not there is overlap, and 2 if a file could not be read or "
              "there was nothing to compare."};
}

/// Adds the operands, and checks that the whole makes sense. Throws `cli::UsageError`.
inline void complete(Settings& settings, const cli::Operands& operands) {
  settings.works.assign(operands.begin(), operands.end());
  if (settings.threads == 0) settings.threads = os::cpu_count();
  if (!settings.encoding.empty()) io::check_encoding(settings.encoding);
  if (settings.blocks) {
    if (operands.size() != 2) throw cli::UsageError("--blocks takes exactly two files");
    if (operands[0] == "-" && operands[1] == "-")
      throw cli::UsageError("only one file can be standard input");
    if (settings.json || settings.html || settings.min_words || settings.max_pairs || settings.min_covered ||
        settings.csv || settings.code || !settings.sources.empty() || !settings.templates.empty() ||
        settings.by_student) {
      throw cli::UsageError("--blocks does not go with the options for passages and reports");
    }
  }
  if (operands.empty()) throw cli::UsageError("name a folder of documents, or the files to compare");
  if (settings.json + settings.csv + (settings.html == "-") > 1) {
    throw cli::UsageError("--json, --csv and --html - cannot share standard output");
  }
}

}  // namespace dowse::overlap
