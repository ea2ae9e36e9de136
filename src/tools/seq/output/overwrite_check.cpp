#include "tools/seq/output/overwrite_check.hpp"

#include <algorithm>
#include <filesystem>
#include <optional>
#include <set>
#include <string_view>

#include "cli/flag_names.hpp"
#include "cli/format.hpp"
#include "io/output/output_file.hpp"
#include "tools/seq/input/motif_table.hpp"

namespace dowse::seq {
namespace {

bool is_number(std::string_view cell) {
  return cell.find_first_not_of("0123456789") == std::string_view::npos;
}

// Whether the first lines of a file are those of seqkit's table, of counts, or of our BED or GTF.
bool is_own_table(std::string_view head) {
  const std::vector<std::string_view> lines = cli::split(head, "\n");
  const std::vector<std::string_view> cells = cli::split(lines[0], "\t");
  if (head.starts_with("seqID\tpatternName\tpattern\tstrand\tstart\tend")) return true;
  if (head.starts_with("patternName\t")) {
    return std::all_of(lines.begin() + 1, lines.end(), [](std::string_view line) {
      const std::vector<std::string_view> counts = cli::split(line, "\t");
      return counts.empty() || std::all_of(counts.begin() + 1, counts.end(), is_number);
    });
  }
  if (cells.size() < 6) return false;
  return (cells[1] == "dowse" && cells[2] == "location") ||
         (is_number(cells[1]) && is_number(cells[2]) && cells[4] == "0" &&
          (cells[5] == "+" || cells[5] == "-"));
}

void check_output(const std::string& output, std::string_view flag, const Settings& settings,
                  const std::vector<std::string>& paths) {
  const auto status = os::status_of(output, os::standard_output);
  if (!status || !status->regular()) return;
  for (const auto* list : {&paths, &settings.mates, &settings.motif_files, &settings.file_lists}) {
    for (const std::string& path : *list) {
      if (const auto input = os::status_of(path, os::standard_input); input && input->id == status->id)
        throw os::FileError(path, "an input cannot also be the output");
    }
  }
  const auto head = settings.force ? std::nullopt : io::head_of_replaced_file(output);
  if (!head || (!head->empty() && (trimmed(*head).empty() || is_own_table(*head)))) return;
  throw os::FileError(output,
                      cli::format("it exists, and is not a table that dowse-seq wrote; give {} another "
                                  "name, or add --force to overwrite it",
                                  flag));
}

// Also of two files that do not exist yet.
bool is_same_output(const std::string& a, const std::string& b) {
  const auto first = os::status_of(a, os::standard_output);
  const auto second = os::status_of(b, os::standard_output);
  if (first && second)
    return first->id == second->id &&
           ((a == "-" && b == "-") || first->type != os::FileType::character_device);
  std::error_code ignored;
  return std::filesystem::weakly_canonical(std::filesystem::absolute(a), ignored) ==
         std::filesystem::weakly_canonical(std::filesystem::absolute(b), ignored);
}

}  // namespace

void check_overwrite(const Settings& settings, const std::vector<std::string>& paths) {
  check_output(settings.output, "-o", settings, paths);
  if (!settings.mates_output) return;
  check_output(*settings.mates_output, "--mates-out", settings, paths);
  if (is_same_output(settings.output, *settings.mates_output))
    throw os::FileError(*settings.mates_output, "the first and the second reads cannot go to the same file");
  std::set<os::FileId> first_reads;
  for (const std::string& path : paths) {
    if (const auto status = os::status_of(path, os::standard_input)) first_reads.insert(status->id);
  }
  for (const std::string& path : settings.mates) {
    const auto status = os::status_of(path, os::standard_input);
    if (status && status->type != os::FileType::character_device && first_reads.contains(status->id)) {
      throw os::FileError(path,
                          "one file cannot hold both the first reads and their --mates; if the mates "
                          "alternate in it, leave out --mates");
    }
  }
}

}  // namespace dowse::seq
