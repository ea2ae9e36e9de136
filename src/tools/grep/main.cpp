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

/// Searches the files of `walk`, and adds what has come of them to `totals`.
void search_all(io::Walk& walk, const Settings& settings, FileSearch& search, Totals& totals) {
  const auto process = [&](FileBatch& batch, io::Turn& turn) {
    batch.results.output.begin(turn, totals.found);
    batch.results.totals = {};
    for (io::Entry& entry : batch.entries) {
      if (search.may_stop(batch.results.totals) || turn.stopped()) return;
      search.run(entry, batch.results, turn);
    }
  };
  const auto deliver = [&](FileBatch& batch) {
    batch.results.output.drain();
    if (settings.line_buffered) io::standard_output().flush();
    totals.add(batch.results.totals);
    return !search.may_stop(totals);
  };
  const bool recursive = settings.walk.directories == io::WalkOptions::Directories::recurse;
  const unsigned threads = settings.files.size() > 1 || recursive ? settings.threads : 1;
  io::Ordered<FileBatch>(threads, std::max<std::size_t>(2, batches_in_flight / threads))
      .run([&](FileBatch& batch) { return walk.next(batch.entries); }, process, deliver);
}

void print_pattern_counts(const PatternCounts& counts, const Query& query, const Settings& settings,
                          const Style& style) {
  for (std::size_t index = 0; index < counts.size(); ++index) {
    if (counts[index] == 0) continue;
    const std::string row = cli::format("{}\t{}{}\n", counts[index].load(), query.typed()[index],
                                        settings.labelled ? label_field(query.label(index)) : "");
    io::standard_output().write(style.escapes ? cli::without_control_codes(row) : row);
  }
}

using Seconds = std::chrono::duration<double>;

void print_stats(const Settings& settings, const Terms& terms, const Totals& totals, Seconds preparing,
                 Seconds all) {
  std::string used = terms.shown().engines();
  for (std::size_t term = 0; term < terms.size(); ++term) used += terms[term].engines();
  const std::vector<std::string_view> names = cli::split(used, ", ");
  const std::string engines = cli::join(std::set(names.begin(), names.end()), ", ");
  io::standard_output().flush();
  cli::print_to_stderr(
      cli::format("engine: {}\ninstruction set: {}\nthreads: {}\nfiles: {}\nbytes: {}\ntime: {:.6f} s "
                  "({:.6f} s to prepare the patterns)\n",
                  engines.empty() ? "none" : engines, instruction_set(), settings.threads, totals.files,
                  totals.bytes, all.count(), preparing.count()));
}

/// Returns the exit status.
int search_files(Settings& settings) {
  const auto start = std::chrono::steady_clock::now();
  const Style style(settings);
  ListHints list_hints;
  const Terms terms(settings, style.shows_matches(), list_hints);
  list_hints.log.print();
  const bool selects_nothing = settings.max_count == 0 || (terms.shown().facts().selects_nothing &&
                                                           !settings.by_occurrence() && terms.size() == 0);
  if (selects_nothing && !settings.list_files && settings.list != Show::name_unless_found) return 1;
  const Seconds preparing = std::chrono::steady_clock::now() - start;

  SearchPool searches(settings, terms, style);
  const cli::NearMisses near_misses(
      settings.gives_hints() ? terms.all_patterns() : std::vector<const detail::PatternList*>(),
      terms.shown().options(),
      settings.whole_lines ? FillsLine{line_ending(settings), settings.ignores_spacing()}
                           : cli::NearMisses::MatchFilter(),
      list_hints.non_utf8_source);
  FileSearch search(settings, style, near_misses, searches);
  io::Walk walk(settings.files, settings.walk);
  Totals totals{.hints = list_hints.log};
  search_all(walk, settings, search, totals);

  print_pattern_counts(searches.pattern_counts(), terms.shown(), settings, style);
  if (walk.has_filtered_out_all() && totals.files == 0 && !totals.found && !settings.no_messages)
    cli::report(cli::all_files_filtered_out);
  if (!search.may_stop(totals)) totals.hints.print();
  if (settings.stats)
    print_stats(settings, terms, totals, preparing, std::chrono::steady_clock::now() - start);
  if (totals.failed && !search.may_stop(totals)) return cli::exit_error;
  return totals.found ? 0 : 1;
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
