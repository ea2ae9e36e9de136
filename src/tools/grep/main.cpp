// dowse searches all the files, several at a time, and prints their output in order.
#include <algorithm>
#include <chrono>
#include <set>

#include <dowse/version.hpp>

#include "cli/console.hpp"
#include "cli/display.hpp"
#include "cli/format.hpp"
#include "cli/input_flags.hpp"
#include "cli/program.hpp"
#include "io/output/output.hpp"
#include "tools/grep/search/file_search.hpp"

namespace dowse::grep {
namespace {

/// How many batches may be under way. More lets threads run ahead of a slow file, and holds more output and
/// open folders.
constexpr std::size_t batches_in_flight = 32;

/// Files that one thread takes together.
struct FileBatch {
  std::vector<io::Entry> entries;
  Results results;
};

class AllFiles {
 public:
  AllFiles(const Settings& settings, const Terms& terms, const Style& style, const ListHints& list_hints)
      : settings_(settings),
        style_(style),
        query_(terms.shown()),
        searches_(settings, terms, style),
        near_misses_(
            settings.gives_hints() ? terms.all_patterns() : std::vector<const detail::PatternList*>(),
            terms.shown().options(), settings.whole_lines, list_hints.non_utf8_source),
        file_search_(settings, style, near_misses_, searches_),
        totals_{.hints = list_hints.log} {}

  void run() {
    const bool recursive = settings_.walk.directories == io::WalkOptions::Directories::recurse;
    const unsigned threads = settings_.files.size() > 1 || recursive ? settings_.threads : 1;
    io::Walk walk(settings_.files, settings_.walk);
    io::Ordered<FileBatch>(threads, std::max<std::size_t>(2, batches_in_flight / threads))
        .run([&](FileBatch& batch) { return walk.next(batch.entries); },
             [&](FileBatch& batch, io::Turn& turn) { process(batch, turn); },
             [&](FileBatch& batch) { return deliver(batch); });
    print_pattern_counts();
    if (walk.has_filtered_out_all() && totals_.files == 0 && !totals_.found && !settings_.no_messages)
      cli::report(cli::all_files_filtered_out);
    if (!file_search_.may_stop(totals_)) totals_.hints.print();
  }

  [[nodiscard]] int status() const {
    if (totals_.failed && !file_search_.may_stop(totals_)) return cli::exit_error;
    return totals_.found ? 0 : 1;
  }

  void print_stats(double preparing, double searching) const {
    std::set<std::string> names;
    for (const auto& search : searches_.all()) {
      for (const std::string& list : search ? search->engines() : std::vector<std::string>()) {
        for (const std::string_view name : cli::split(list, ", ")) names.emplace(name);
      }
    }
    std::string engines;
    for (const std::string& name : names) engines.append(engines.empty() ? "" : ", ").append(name);
    io::standard_output().flush();
    cli::print_to_stderr(
        cli::format("engine: {}\ninstruction set: {}\nthreads: {}\nfiles: {}\nbytes: {}\ntime: {:.6f} s "
                    "({:.6f} s to prepare the patterns)\n",
                    engines.empty() ? "none" : engines, instruction_set(), settings_.threads, totals_.files,
                    totals_.bytes, preparing + searching, preparing));
  }

 private:
  void process(FileBatch& batch, io::Turn& turn) {
    batch.results.output.begin(turn, totals_.found);
    batch.results.totals = {};
    for (io::Entry& entry : batch.entries) {
      if (file_search_.may_stop(batch.results.totals) || turn.stopped()) return;
      file_search_.run(entry, batch.results, turn);
    }
  }

  bool deliver(FileBatch& batch) {
    batch.results.output.drain();
    if (settings_.line_buffered) io::standard_output().flush();
    totals_.add(batch.results.totals);
    return !file_search_.may_stop(totals_);
  }

  void print_pattern_counts() const {
    for (std::size_t index = 0; index < searches_.pattern_counts().size(); ++index) {
      const std::uint64_t count = searches_.pattern_counts()[index];
      if (count == 0) continue;
      const std::string row = cli::format("{}\t{}\n", count, query_.labels()[index]);
      io::standard_output().write(style_.escapes ? cli::without_control_codes(row) : row);
    }
  }

  const Settings& settings_;
  const Style& style_;
  const Query& query_;
  SearchPool searches_;
  cli::NearMisses near_misses_;
  FileSearch file_search_;
  Totals totals_;
};

/// Returns the exit status.
int search_files(Settings& settings) {
  using Clock = std::chrono::steady_clock;
  const auto start = Clock::now();
  const Style style(settings);
  ListHints list_hints;
  const Terms terms(settings, style.shows_matches(), list_hints);
  list_hints.log.print();
  const bool selects_nothing = settings.max_count == 0 || (terms.shown().facts().selects_nothing &&
                                                           !settings.by_occurrence() && terms.size() == 0);
  if (selects_nothing && !settings.list_files && settings.list != Show::name_unless_found) return 1;
  const auto prepared = Clock::now();
  AllFiles files(settings, terms, style, list_hints);
  files.run();
  const auto seconds = [](Clock::duration time) { return std::chrono::duration<double>(time).count(); };
  if (settings.stats) files.print_stats(seconds(prepared - start), seconds(Clock::now() - prepared));
  return files.status();
}

}  // namespace

}  // namespace dowse::grep

int main(int argc, char** argv) {
  using namespace dowse;
  grep::Settings settings;
  return cli::run(grep::describe(settings), argc, argv, [&](const cli::Operands& operands) {
    grep::complete(settings, operands);
    return grep::search_files(settings);
  });
}
