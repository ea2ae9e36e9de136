#include "tools/grep/session.hpp"

#include <algorithm>
#include <chrono>
#include <set>

#include <dowse/version.hpp>

#include "cli/format.hpp"
#include "cli/messages.hpp"
#include "cli/output.hpp"
#include "cli/run.hpp"
#include "cli/spelling.hpp"
#include "tools/grep/file_search.hpp"

namespace dowse::grep {
namespace {

/// How many files may be under way. More lets threads run ahead of a slow file, and holds more reports.
constexpr std::size_t files_in_flight = 128;

/// Among other files, one this large for each thread is worth waiting for its turn and using all threads.
constexpr std::uint64_t large_file_share = 8 << 20;

class Session {
 public:
  Session(const Settings& settings, const Query& query)
      : settings_(settings),
        query_(query),
        style_(settings),
        tally_(settings.show == Show::tally ? query.labels().size() : 0),
        searches_(settings.threads + 1) {}

  void run() {
    const bool recursive = settings_.walk.directories == io::WalkOptions::Directories::recurse;
    const unsigned threads = settings_.files.size() > 1 || recursive ? settings_.threads : 1;
    FileSearch file_search(settings_, query_, style_);
    io::Walk walk(settings_.files, settings_.walk);
    io::Ordered<Job>(threads, std::max<std::size_t>(4, files_in_flight / threads))
        .run([&](Job& job) { return walk.next(job.entry); },
             [&](Job& job, io::Turn& turn) {
               job.report.begin(turn, found_);
               file_search.run(job, turn,
                               [&](const io::File& file) -> Search& { return choose(job, file, turn); });
             },
             [&](Job& job) { return deliver(job, file_search.name_of(job)); });
    print_tally();
    if (!found_ && !hint_.empty()) cli::report(hint_);
  }

  [[nodiscard]] int status() const {
    return found_ && settings_.quiet ? 0 : failed_ ? cli::trouble : found_ ? 0 : 1;
  }

  void print_stats(double preparing, double searching) const {
    std::set<std::string> names;
    for (const auto& search : searches_) {
      for (const std::string& list : search ? search->engines() : std::vector<std::string>()) {
        for (const std::string_view name : cli::split(list, ", ")) names.emplace(name);
      }
    }
    std::string engines;
    for (const std::string& name : names) engines.append(engines.empty() ? "" : ", ").append(name);
    cli::standard_output().flush();
    cli::print_to_stderr(
        cli::format("engine: {}\ninstruction set: {}\nthreads: {}\nfiles: {}\nbytes: {}\ntime: {:.6f} s "
                    "({:.6f} s to prepare the patterns)\n",
                    engines.empty() ? "none" : engines, instruction_set(), settings_.threads, files_, bytes_,
                    preparing + searching, preparing));
  }

 private:
  /// A file is searched by the thread that took it, or in its turn by all threads.
  Search& choose(Job& job, const io::File& file, const io::Turn& turn) {
    const bool alone = settings_.files.size() <= 1 && job.entry.named;
    const bool shared = settings_.threads > 1 &&
                        (alone || !file.regular() || file.size() > large_file_share * settings_.threads);
    if (shared) job.report.take_turn();
    std::unique_ptr<Search>& search = shared ? searches_.back() : searches_[turn.thread()];
    if (!search) {
      const unsigned threads = shared ? settings_.threads : 1;
      search = settings_.by_occurrence() ? make_occurrence_search(settings_, query_, tally_, threads)
                                         : make_line_search(settings_, query_, style_, threads);
    }
    return *search;
  }

  bool deliver(Job& job, std::string_view name) {
    if (job.doubt != io::Doubt::none) {
      // Among the files of a tree some are bound to be odd, so those matter only if nothing is found at all.
      std::string hint = cli::format("{}: {}", name, io::advice(job.doubt));
      if (job.entry.named) {
        job.report.add_message(std::move(hint));
      } else if (hint_.empty()) {
        hint_ = std::move(hint);
      }
    }
    job.report.finish();
    if (settings_.line_buffered) cli::standard_output().flush();
    found_ |= job.findings.selected > 0;
    failed_ |= job.failed;
    bytes_ += job.bytes;
    ++files_;
    return !(found_ && settings_.quiet);
  }

  void print_tally() const {
    for (std::size_t index = 0; index < tally_.size(); ++index) {
      const std::uint64_t count = tally_[index];
      if (count > 0) cli::standard_output().write(cli::format("{}\t{}\n", count, query_.labels()[index]));
    }
  }

  const Settings& settings_;
  const Query& query_;
  Style style_;
  Tally tally_;
  /// One for each thread, and last the one that uses them all.
  std::vector<std::unique_ptr<Search>> searches_;
  bool found_ = false;
  bool failed_ = false;
  std::string hint_;
  std::uint64_t files_ = 0;
  std::uint64_t bytes_ = 0;
};

}  // namespace

int search_files(const Settings& settings) {
  using Clock = std::chrono::steady_clock;
  const auto start = Clock::now();
  const Query query(settings);
  const bool futile = settings.max_count == 0 || (query.is_futile() && !settings.by_occurrence());
  if (futile && settings.list != Show::name_unless_found) return 1;
  const auto prepared = Clock::now();
  Session session(settings, query);
  session.run();
  const auto seconds = [](Clock::duration time) { return std::chrono::duration<double>(time).count(); };
  if (settings.stats) session.print_stats(seconds(prepared - start), seconds(Clock::now() - prepared));
  return session.status();
}

}  // namespace dowse::grep
