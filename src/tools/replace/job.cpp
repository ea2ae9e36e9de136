#include "tools/replace/job.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>

#include "cli/format.hpp"
#include "cli/messages.hpp"
#include "cli/numbers.hpp"
#include "cli/run.hpp"
#include "tools/replace/diff.hpp"
#include "tools/replace/draft.hpp"
#include "tools/replace/encoder.hpp"

namespace dowse::replace {
namespace {

// More threads than these would only queue for the one output, or the disk, and take memory.
constexpr unsigned max_useful_threads = 8;
constexpr std::size_t batches_per_thread = 4;
// A file this large is worth all the threads.
constexpr std::uint64_t large_file = std::uint64_t{8} << 20;

bool same_file(const struct stat& a, const struct stat& b) {
  return a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

// The same file, from its beginning.
io::File again(const io::File& file) {
  io::Descriptor copy(::fcntl(file.fd(), F_DUPFD_CLOEXEC, 0));
  if (!copy || ::lseek(copy.get(), 0, SEEK_SET) != 0) throw io::Error(file.name(), errno);
  return {std::move(copy), file.name()};
}

io::WalkOptions walk_options(const Settings& settings) {
  io::WalkOptions options = settings.walk;
  if (!settings.recursive()) return options;
  for (const char* name : {".git", ".hg", ".svn", ".bzr", ".jj", ".pijul", "_darcs", "CVS"}) {
    options.filter.exclude_dir(name);
  }
  options.filter.exclude(".git");  // In a submodule or a second work tree, it is a file.
  options.filter.exclude(std::string(Draft::glob));
  return options;
}

void refuse_compressed(const io::Input& input) {
  if (input.format().compression == io::Compression::none) return;
  throw io::Error(
      input.name(),
      cli::format("it is compressed with {}; decompress it first, or leave out --in-place and --diff",
                  io::name_of(input.format().compression)));
}

void check_rewritable(const io::File& file, const Survey& survey) {
  if (survey.garbles) {
    throw io::Error(file.name(),
                    cli::format("the replacement does not fit: {}, or use --raw", io::advice(survey.doubt)));
  }
  if (file.status().st_nlink > 1) {
    throw io::Error(file.name(), cli::format("it has {} hard links, which rewriting it would separate",
                                             file.status().st_nlink));
  }
}

// Writes the result as the input was saved, compression apart.
template <class Sink>
Outcome write_encoded(Rewriter& rewriter, io::Input& input, Sink& sink,
                      const std::function<void()>& on_idle = {}) {
  Encoder encoder(input);
  sink.write(input.format().mark);
  const Outcome outcome = rewriter.run(
      input, [&](std::string_view text) { sink.write(encoder.encode(text)); }, on_idle);
  sink.write(encoder.finish());
  return outcome;
}

}  // namespace

Job::Job(const Settings& settings, const Rules& rules)
    : settings_(settings),
      rules_(rules),
      rewrites_(settings.in_place && !settings.diff),
      to_terminal_(!rewrites_ && cli::standard_output().is_terminal()),
      threads_(std::min(settings.threads, max_useful_threads)),
      progress_(std::in_place, to_terminal_),
      team_(rules, threads_, *progress_) {
  for (unsigned thread = 0; thread < threads_; ++thread) workers_.emplace_back(rules, *progress_);
  for (const std::string& list : settings.lists) ::stat(list.c_str(), &lists_.emplace_back());
  if (!rewrites_) ::fstat(STDOUT_FILENO, &output_);
}

int Job::run(std::vector<std::string> paths) {
  if (rewrites_) Reprieve::install();
  lone_file_ = paths.size() <= 1 && !settings_.recursive();
  io::Walk walk(std::move(paths), walk_options(settings_));
  using Batch = std::vector<io::Entry>;
  io::Ordered<Batch>(threads_, batches_per_thread)
      .run([&](Batch& batch) { return walk.next(batch); },
           [&](Batch& batch, io::Turn& turn) {
             for (io::Entry& entry : batch) handle(entry, turn);
           },
           [](Batch&) { return true; });
  conclude();
  return failed_ ? cli::trouble : 0;
}

void Job::handle(io::Entry& entry, io::Turn& turn) {
  try {
    if (turn.stopped()) throw io::Stopped{};
    // Only for plain output can a named file go unseen before it is used.
    if (entry.regular && (!entry.named || settings_.in_place || settings_.diff)) {
      handle_file(entry, turn);
    } else {
      handle_stream(entry, turn);
    }
  } catch (const io::Error& error) {
    turn.wait();
    cli::standard_output().flush();
    cli::report(error.what());
    failed_ = true;
  }
}

// Reads the input once, while it prints.
void Job::handle_stream(io::Entry& entry, io::Turn& turn) {
  if (rewrites_ && entry.error == 0) {
    throw io::Error(entry.path, "only a regular file can be rewritten; for those in a folder, add -r");
  }
  turn.wait();
  cli::standard_output().flush();
  io::File file = entry.open();
  if (is_own(file, entry.named)) return;
  if (lone_file_) progress_->set_total(file.size());
  io::Input input(std::move(file), settings_.reading());
  if (!settings_.diff) return print(input, turn);
  if (!settings_.raw) refuse_compressed(input);
  print_diff(input, input.name(), turn);
}

// Reads the file to see what is to be done, and again to do it.
void Job::handle_file(io::Entry& entry, io::Turn& turn) {
  Place place{entry.folder, entry.name()};
  io::InputOptions options = settings_.reading();
  options.decompress = options.strict = false;
  io::Input first(entry.open(), options);
  const io::File& file = first.file();
  if (is_own(file, entry.named)) return;
  if (!settings_.raw && entry.named) refuse_compressed(first);
  if (!entry.named && first.format().compression != io::Compression::none) return;

  const Survey survey = workers_[turn.thread()].inspector.survey(first, !entry.named);
  const bool plain_output = !settings_.in_place && !settings_.diff;
  if (survey.binary || (!survey.changes && !plain_output)) return note(file.name(), {0, survey.doubt}, turn);
  if (!rewrites_) turn.wait();
  if (!plain_output) {
    if (entry.named) place = locate(entry.path);
    if (!ledger_.claim(place, file.status())) return;
    check_rewritable(file, survey);
  }
  io::Input input(again(file), settings_.reading());
  if (plain_output) return print(input, turn);
  if (settings_.diff) return print_diff(input, patchable_path(entry.path), turn);
  rewrite(input, file, place, turn);
}

// Whether this is the output or a list of pairs, met in a folder. To name the output is an error.
bool Job::is_own(const io::File& file, bool named) const {
  const auto is_file = [&](const struct stat& other) { return same_file(file.status(), other); };
  const bool is_output = file.regular() && is_file(output_);
  if (named && is_output) throw io::Error(file.name(), "input file is also the output; use --in-place");
  return !named && (is_output || std::any_of(lists_.begin(), lists_.end(), is_file));
}

void Job::print(io::Input& input, io::Turn& turn) {
  cli::Output& output = cli::standard_output();
  const auto flush = [&] { output.flush(); };
  const Outcome outcome = to_terminal_ ? team_.run(
                                             input, [&](std::string_view text) { output.write(text); }, flush)
                                       : write_encoded(team_, input, output, flush);
  note(input.name(), outcome, turn);
}

void Job::print_diff(io::Input& input, const std::string& path, io::Turn& turn) {
  Diff diff(path, cli::standard_output(), cli::use_colour(settings_.colour));
  note(input.name(), workers_[turn.thread()].inspector.compare(input, diff), turn);
}

void Job::rewrite(io::Input& input, const io::File& original, const Place& place, io::Turn& turn) {
  const bool large = original.size() >= large_file;
  if (large) turn.wait();
  Draft draft(original, place);
  const Outcome outcome = write_encoded(large ? team_ : workers_[turn.thread()].rewriter, input, draft);
  const struct stat result = draft.status();
  draft.commit();
  ledger_.add_result(result);
  note(input.name(), outcome, turn);
}

// A doubt is voiced for each file, whatever was found elsewhere: a renaming that misses one is broken.
void Job::note(const std::string& name, const Outcome& outcome, io::Turn& turn) {
  replacements_ += outcome.replacements;
  files_ += outcome.replacements > 0 ? 1 : 0;
  const bool garbled = outcome.replacements > 0 && !rewrites_ && garbles(outcome.doubt, rules_.writes_utf8());
  if (!garbled && !rules_.may_miss(outcome.doubt)) return;
  turn.wait();
  cli::standard_output().flush();
  cli::report(name, cli::format("warning: {}", io::advice(outcome.doubt)));
}

void Job::conclude() {
  progress_.reset();
  cli::standard_output().flush();
  if ((settings_.in_place || settings_.diff) && ::isatty(STDERR_FILENO) != 0) {
    cli::report(cli::format("{} in {}{}", cli::counted(replacements_, "replacement"),
                            cli::counted(files_, "file"), rewrites_ ? "" : " (not made)"));
  }
}

}  // namespace dowse::replace
