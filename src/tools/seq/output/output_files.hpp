// The files that a run writes: its output, and with --mates that of the second reads. They appear whole or
// not at all, and they never replace a user's own file by a slip: `-o *.fa`, with the value forgotten, names
// the first of the user's files.
#pragma once

#include <deque>
#include <filesystem>

#include "cli/console.hpp"
#include "cli/display.hpp"
#include "cli/format.hpp"
#include "io/output/output_file.hpp"
#include "tools/seq/pipe_pair.hpp"
#include "tools/seq/settings.hpp"

namespace dowse::seq {

class OutputFiles {
 public:
  /// Throws `os::FileError` if an output is one of the inputs, or both outputs are one file; and, without
  /// --force, if an output would replace a file that is neither empty nor one of this program's tables.
  explicit OutputFiles(const Settings& settings)
      : names_(checked_names(settings)), pipes_(names_, Direction::out) {
    for (std::size_t side = 0; side < names_.size(); ++side) {
      const io::Compression compression = io::compression_by_suffix(names_[side]);
      pipes_.queue(side) != nullptr ? files_.emplace_back(*pipes_.queue(side), compression)
                                    : files_.emplace_back(names_[side], compression);
      files_.back().escape_on_terminal(escape_controls);
    }
  }

  /// The output of a side: 0 for the first reads or the only output, and 1 for the second reads.
  [[nodiscard]] io::OutputFile& operator[](std::size_t side) { return files_[side]; }

  void flush() {
    for (io::OutputFile& file : files_) file.flush();
  }

  /// Unless the run is `complete`, only streams keep what they were given.
  void close(bool complete) {
    // Everything is written before anything is renamed, so that a full disk leaves both earlier files.
    for (io::OutputFile& file : files_) {
      if (complete) file.finish_writing();
    }
    for (std::size_t i = 0; i < files_.size(); ++i) {
      if (complete || files_[i].is_direct()) {
        files_[i].commit();
      } else {
        cli::report(names_[i], "not written, since it would be incomplete");
      }
    }
    pipes_.finish();
  }

 private:
  // A terminal gets every control character escaped but tabs and line ends.
  static std::string escape_controls(std::string_view text) {
    return cli::printable(text, {.keeps_layout = true});
  }

  static std::vector<std::string> checked_names(const Settings& settings) {
    check_overwrite(settings.output, "-o", settings);
    if (!settings.mates_output) return {settings.output};
    check_overwrite(*settings.mates_output, "--mates-out", settings);
    if (is_same_output(settings.output, *settings.mates_output))
      throw os::FileError(*settings.mates_output,
                          "the first and the second reads cannot go to the same file");
    return {settings.output, *settings.mates_output};
  }

  static void check_overwrite(const std::string& output, std::string_view flag, const Settings& settings) {
    const auto status = os::status_of(output, os::standard_output);
    if (!status || !status->regular()) return;
    for (const auto* list : {&settings.paths, &settings.mates, &settings.motif_files, &settings.file_lists}) {
      for (const std::string& path : *list) {
        if (const auto input = os::status_of(path, os::standard_input); input && input->id == status->id)
          throw os::FileError(path, "an input cannot also be the output");
      }
    }
    const auto head = settings.force ? std::nullopt : io::head_of_replaced_file(output);
    if (!head || (!head->empty() && (cli::trimmed(*head).empty() || is_own_table(*head)))) return;
    throw os::FileError(output,
                        cli::format("it exists, and is not a table that dowse-seq wrote; give {} another "
                                    "name, or add --force to overwrite it",
                                    flag));
  }

  // Whether the first lines of a file are those of our table of rows or of counts, or of our BED or GTF.
  static bool is_own_table(std::string_view head) {
    const auto is_number = [](std::string_view cell) {
      return cell.find_first_not_of("0123456789") == cell.npos;
    };
    const std::vector<std::string_view> lines = cli::split(head, "\n");
    const std::vector<std::string_view> cells = cli::split(lines[0], "\t");
    if (head.starts_with("seqID\tpatternName\tpattern\tstrand\tstart\tend")) return true;
    if (head.starts_with("patternName\t")) {
      return std::all_of(lines.begin() + 1, lines.end(), [&](std::string_view line) {
        const std::vector<std::string_view> counts = cli::split(line, "\t");
        return counts.empty() || std::all_of(counts.begin() + 1, counts.end(), is_number);
      });
    }
    if (cells.size() < 6) return false;
    return (cells[1] == "dowse" && cells[2] == "location") ||
           (is_number(cells[1]) && is_number(cells[2]) && cells[4] == "0" &&
            (cells[5] == "+" || cells[5] == "-"));
  }

  // Whether two names lead to one file, which need not exist yet. A device such as /dev/null may take both.
  static bool is_same_output(const std::string& a, const std::string& b) {
    const auto first = os::status_of(a, os::standard_output);
    const auto second = os::status_of(b, os::standard_output);
    if (first && second)
      return first->id == second->id &&
             ((a == "-" && b == "-") || first->type != os::FileType::character_device);
    std::error_code ignored;
    return std::filesystem::weakly_canonical(std::filesystem::absolute(a), ignored) ==
           std::filesystem::weakly_canonical(std::filesystem::absolute(b), ignored);
  }

  std::vector<std::string> names_;
  PipePair pipes_;
  std::deque<io::OutputFile> files_;
};

}  // namespace dowse::seq
