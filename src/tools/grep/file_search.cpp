#include "tools/grep/file_search.hpp"

#include <unistd.h>

#include "cli/format.hpp"
#include "cli/output.hpp"
#include "text/utf8.hpp"

namespace dowse::grep {
namespace {

bool is_standard_input(const io::Entry& entry) {
  return entry.named && entry.path == "-";
}

/// Whether the chunk is text, but not UTF-8. A character that its edges cut is judged whole.
bool is_foreign(const io::Chunk& chunk) {
  const auto start = [&](std::size_t at) {
    return at < chunk.window.size() ? detail::character_start(chunk.window, at) : at;
  };
  const std::size_t begin = start(chunk.lead());
  const std::string_view text = chunk.window.substr(begin, start(chunk.lead() + chunk.text.size()) - begin);
  return io::encoding_doubt(text, true) == io::Doubt::not_utf8;
}

/// The size of all the files together, or 0 if only reading them would tell.
std::uint64_t total_size(const std::vector<std::string>& files) {
  std::uint64_t total = 0;
  for (const std::string& path : files) {
    struct stat status {};
    if (path == "-" || ::stat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) return 0;
    total += status.st_size;
  }
  return total;
}

}  // namespace

FileSearch::FileSearch(const Settings& settings, const Query& query, const Style& style)
    : settings_(settings),
      query_(query),
      style_(style),
      progress_(settings.quiet || settings.no_messages || cli::standard_output().is_terminal()) {
  struct stat status {};
  if (::fstat(STDOUT_FILENO, &status) == 0 && S_ISREG(status.st_mode)) output_file_ = status;
  if (progress_.enabled()) progress_.set_total(total_size(settings.files));
}

std::string_view FileSearch::name_of(const Job& job) const {
  return is_standard_input(job.entry) ? settings_.label.value_or("(standard input)")
                                      : std::string_view(job.entry.path);
}

bool FileSearch::shows_name(const Job& job) const {
  return settings_.with_filename.value_or(settings_.files.size() > 1 || !job.entry.named);
}

/// A file that grows by what is read from it would never end.
bool FileSearch::is_own_output(const io::File& file) const {
  return output_file_ && settings_.show == Show::items && settings_.max_count > 1 &&
         file.status().st_ino == output_file_->st_ino && file.status().st_dev == output_file_->st_dev;
}

void FileSearch::mention(Job& job, std::string_view message) const {
  if (!settings_.no_messages) job.report.add_message(cli::format("{}: {}", name_of(job), message));
}

void FileSearch::fail(Job& job, std::string_view cause) const {
  job.failed = true;
  mention(job, cause);
}

void FileSearch::run(Job& job, const io::Turn& turn, const ChooseSearch& choose) {
  if (job.entry.loop) {
    return mention(job, "warning: recursive directory loop");
  }
  if (!job.entry.regular || is_standard_input(job.entry)) job.report.flush();  // Opening it may wait.
  try {
    io::File file = job.entry.open();
    if (is_own_output(file)) return fail(job, "input file is also the output");
    search(job, std::move(file), turn, choose);
  } catch (const io::Error& error) {
    fail(job, error.cause());
  }
}

void FileSearch::search(Job& job, io::File file, const io::Turn& turn, const ChooseSearch& choose) {
  Search& searcher = choose(file);
  Printer printer(settings_, style_, job.report, name_of(job), shows_name(job),
                  file.regular() ? file.status().st_size : unlimited);
  try {
    const io::InputOptions options = settings_.text_options(job.entry.named);
    io::Input input(std::move(file), options);
    const bool guesses_encoding = options.decode && !settings_.no_messages && input.format().encoding.empty();
    std::uint64_t consumed = 0;
    const auto after_chunk = [&](const io::Chunk& chunk) {
      if (guesses_encoding && !job.findings.any_match && job.doubt == io::Doubt::none) {
        if (job.bytes == 0) job.doubt = io::encoding_doubt(input.head(), false);
        if (query_.has_wide_characters() && job.doubt == io::Doubt::none && is_foreign(chunk))
          job.doubt = io::Doubt::not_utf8;
      }
      job.bytes += chunk.text.size();
      if (progress_.enabled()) {
        const std::uint64_t now = std::max(consumed, input.consumed());
        progress_.advance(now - std::exchange(consumed, now));
      }
      if (settings_.line_buffered && !chunk.last && job.report.has_output()) job.report.flush();
      return !turn.stopped();
    };
    const bool finished =
        searcher.run({input, printer, job.findings, std::ref(after_chunk), [&job] { job.report.flush(); }});
    if (!finished && !turn.stopped()) leave_early(job, input);
    if (is_standard_input(job.entry)) input.leave_at(resting_place(job, input));
    if (input.undecodable() > 0) {
      mention(job, cli::format("warning: some bytes are not {}, and were read as U+FFFD",
                               input.format().encoding));
    }
  } catch (const io::Error& error) {
    // grep counts what it could read. For a damaged archive that would pass for the answer.
    if (error.code() != 0) conclude(job, printer);
    throw;
  }
  conclude(job, printer);
}

/// Unless the user asked for an early stop, the writer to a pipe is not cut off, as in grep, and sending the
/// output to /dev/null does not hide damage to an archive.
void FileSearch::leave_early(const Job& job, io::Input& input) const {
  const bool asked = settings_.quiet || job.findings.selected == settings_.max_count ||
                     (settings_.list && settings_.show != Show::nothing);
  const bool unchecked =
      input.format().compression != io::Compression::none && settings_.show == Show::nothing;
  if (asked || input.positioned() || !(is_standard_input(job.entry) || unchecked)) return;
  for (std::string rest(64 << 10, '\0'); input.read(rest) > 0;) {
  }
}

/// After -m, the next reader of standard input goes on from the last selected line.
std::uint64_t FileSearch::resting_place(const Job& job, const io::Input& input) const {
  const bool at_limit = job.findings.selected == settings_.max_count;
  return at_limit ? job.findings.resume_at : input.file().size() - input.file().origin();
}

void FileSearch::conclude(Job& job, Printer& printer) const {
  const Findings& findings = job.findings;
  if (settings_.show == Show::count) printer.count(findings.selected);
  if (settings_.show == (findings.selected > 0 ? Show::name_if_found : Show::name_unless_found))
    printer.name();
  if (findings.binary_match) job.report.add_message(cli::format("{}: binary file matches", name_of(job)));
  if (findings.any_match) job.doubt = io::Doubt::none;
}

}  // namespace dowse::grep
