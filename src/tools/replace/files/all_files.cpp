#include "tools/replace/files/all_files.hpp"

#include <iterator>

#include "cli/display.hpp"
#include "cli/format.hpp"
#include "cli/messages.hpp"
#include "cli/numbers.hpp"
#include "cli/run.hpp"
#include "cli/tree_flags.hpp"
#include "os/pending_file.hpp"
#include "os/terminal.hpp"
#include "tools/replace/files/file_reader.hpp"

namespace dowse::replace {
namespace {

constexpr std::size_t batches_per_thread = 4;

io::WalkOptions walk_options(const Settings& settings) {
  io::WalkOptions options = settings.walk;
  if (settings.recursive()) options.filter.exclude(std::string(os::PendingFile::glob));
  return options;
}

FileReader::Outcome read_files(Job& job, std::vector<std::string> paths) {
  struct Batch {
    std::vector<io::Entry> entries;
    FileReader::Outcome outcome;
  };
  FileReader reader(job);
  FileReader::Outcome all;
  job.rules.hints().check_locale(all.hints);
  io::Walk walk(std::move(paths), walk_options(job.settings));
  io::Ordered<Batch>(job.settings.threads, batches_per_thread)
      .run([&](Batch& batch) { return walk.next(batch.entries); },
           [&](Batch& batch, io::Turn& turn) {
             batch.outcome = {};
             for (io::Entry& entry : batch.entries) reader.read(entry, batch.outcome, turn);
           },
           [&](Batch& batch) {
             std::ranges::move(batch.outcome.targets, std::back_inserter(all.targets));
             all.hints.add(std::move(batch.outcome.hints));
             return true;
           });
  if (walk.has_filtered_out_all()) cli::report(cli::all_files_filtered_out);
  return all;
}

}  // namespace

int list_files(const Settings& settings, std::vector<std::string> paths) {
  int status = 0;
  io::Output& output = io::standard_output();
  const bool escapes = !settings.raw && output.is_terminal();
  io::Walk walk(std::move(paths), walk_options(settings));
  for (io::Entry entry; walk.next(entry);) {
    if (entry.error == 0) {
      output.write((escapes ? cli::printable(entry.path) : entry.path) + '\n');
    } else {
      output.flush();
      cli::report(os::FileError(entry.path, entry.error).what());
      status = cli::exit_error;
    }
  }
  if (walk.has_filtered_out_all()) cli::report(cli::all_files_filtered_out);
  return status;
}

int replace_in_files(const Settings& settings, const Rules& rules, std::vector<std::string> paths) {
  Job job(settings, rules);
  if (paths.size() <= 1 && !settings.recursive() && settings.prints_text())
    job.progress.set_total_of(paths.empty() ? std::vector<std::string>{"-"} : paths);
  FileReader::Outcome outcome = read_files(job, std::move(paths));
  const bool has_others = outcome.targets.size() > (job.failed ? 0 : 1);
  if (!outcome.targets.empty() && (!job.failed || settings.keep_going))
    rewrite_files(std::move(outcome.targets), job);

  io::standard_output().flush();
  rules.hints().print(outcome.hints);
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

}  // namespace dowse::replace
