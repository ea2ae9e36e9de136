// dowse-replace reads every file first, and then rewrites those that change.
#include <algorithm>
#include <iterator>
#include <span>

#include "cli/console.hpp"
#include "cli/display.hpp"
#include "cli/format.hpp"
#include "cli/input_flags.hpp"
#include "cli/program.hpp"
#include "os/file.hpp"
#include "os/pending_file.hpp"
#include "os/resources.hpp"
#include "tools/replace/files/file_reader.hpp"

namespace dowse::replace {
namespace {

FileReader::Outcome read_files(Job& job, std::vector<std::string> paths) {
  struct FileBatch {
    std::vector<io::Entry> entries;
    FileReader::Outcome outcome;
  };
  FileReader reader(job);
  FileReader::Outcome all;
  io::Walk walk(std::move(paths), job.settings.walk);
  io::Ordered<FileBatch>(job.settings.threads)
      .run([&](FileBatch& batch) { return walk.next(batch.entries); },
           [&](FileBatch& batch, io::Turn& turn) {
             batch.outcome = {};
             for (io::Entry& entry : batch.entries) reader.read(entry, batch.outcome, turn);
           },
           [&](FileBatch& batch) {
             std::ranges::move(batch.outcome.targets, std::back_inserter(all.targets));
             all.hints.add(batch.outcome.hints);
             return true;
           });
  if (walk.has_filtered_out_all()) cli::report(cli::all_files_filtered_out);
  return all;
}

// For --list-files. Returns the exit status.
int list_files(const Settings& settings, std::vector<std::string> paths) {
  int status = 0;
  io::Output& output = io::standard_output();
  const bool escapes = !settings.raw && output.is_terminal();
  io::Walk walk(std::move(paths), settings.walk);
  for (io::Entry entry; walk.next(entry);) {
    if (entry.error == 0) {
      output.write((escapes ? cli::printable(entry.path) : entry.path) + '\n');
    } else {
      output.flush();
      cli::report(entry.fault().what());
      status = cli::exit_error;
    }
  }
  if (walk.has_filtered_out_all()) cli::report(cli::all_files_filtered_out);
  return status;
}

// Works on all the files, several at a time, and returns the exit status.
int replace_in_files(const Settings& settings, const Rules& rules, std::vector<std::string> paths) {
  Job job(rules);
  if (paths.size() <= 1 && !settings.recursive() && settings.prints_text())
    job.progress.set_total_of(paths.empty() ? std::vector<std::string>{"-"} : paths);
  FileReader::Outcome outcome = read_files(job, std::move(paths));
  const bool has_others = outcome.targets.size() > (job.failed ? 0 : 1);
  if (!outcome.targets.empty() && (!job.failed || settings.keep_going))
    rewrite_files(std::move(outcome.targets), job);

  io::standard_output().flush();
  outcome.hints.print();
  if (settings.rewrites() && job.failed && has_others) {
    cli::report(job.files > 0
                    ? cli::format("{} rewritten; those named above were not",
                                  job.files == 1 ? "1 file was" : cli::counted(job.files, "file") + " were")
                : settings.keep_going ? "no file was changed"
                                      : "no file was changed; --keep-going rewrites the others");
  } else if (!settings.prints_text() && os::is_terminal(os::standard_error)) {
    cli::report(cli::format("{} in {}{}", cli::counted(job.replacements, "replacement"),
                            cli::counted(job.files, "file"), settings.rewrites() ? "" : " (not made)"));
  }
  return job.failed ? cli::exit_error : 0;
}

// `OLD -r run.sh` is likely meant to put in "-r", but would put in "run.sh", throughout the working folder.
void refuse_flag_as_replacement(std::span<char* const> arguments, std::string_view pattern,
                                std::string_view replacement) {
  const auto after = std::find(arguments.begin(), arguments.end(), pattern.data()) + 1;
  if (*after == replacement.data() || std::string_view(*after) == "--" ||
      !os::status_of(std::string(replacement)))
    return;
  throw cli::UsageError(
      cli::format("'{0}' stands between OLD and NEW, and '{1}' is a file; if NEW is '{0}', put -- before "
                  "OLD, and if NEW is '{1}', put all flags before OLD",
                  *after, replacement));
}

// `arguments` are in the order in which they were typed.
int work(Settings& settings, const cli::Operands& operands, std::span<char* const> arguments) {
  if (settings.recursive()) settings.walk.filter.exclude(std::string(os::PendingFile::glob));
  if (settings.list_files) return list_files(settings, {operands.begin(), operands.end()});
  const std::size_t strings = settings.lists.empty() ? 2 : 0;
  if (operands.size() < strings)
    throw cli::UsageError(operands.empty() ? "OLD and NEW are missing" : "NEW is missing");
  std::vector<std::string> paths(operands.begin() + static_cast<std::ptrdiff_t>(strings), operands.end());

  const bool reads_stdin = std::ranges::count(paths, "-") > 0 || (paths.empty() && !settings.recursive());
  if (reads_stdin && settings.in_place) throw cli::UsageError("--in-place needs files, not standard input");
  if (reads_stdin && std::ranges::count(settings.lists, "-") > 0)
    throw cli::UsageError("standard input cannot be both the pairs and the text");
  if (settings.raw && !(settings.encoding + settings.fallback_encoding).empty())
    throw cli::UsageError("--raw cannot be combined with --encoding or --fallback-encoding");
  cli::check_encodings(settings.encoding, settings.fallback_encoding);
  if (settings.rewrites() && strings > 0) refuse_flag_as_replacement(arguments, operands[0], operands[1]);
  settings.threads = std::min(settings.threads == 0 ? os::cpu_count() : settings.threads, max_useful_threads);

  const Rules rules(strings == 0 ? read_pairs(settings) : one_pair(operands[0], operands[1], settings),
                    settings);
  return replace_in_files(settings, rules, std::move(paths));
}

}  // namespace

}  // namespace dowse::replace

int main(int argc, char** argv) {
  using namespace dowse;
  replace::Settings settings;
  const std::vector<char*> arguments(argv, argv + argc);
  return cli::run(replace::describe(settings), argc, argv, [&](const cli::Operands& operands) {
    return replace::work(settings, operands, arguments);
  });
}
