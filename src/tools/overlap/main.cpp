// dowse-overlap ranks pairs of documents by the passages that they share. A run has three stages, each a
// folder: read/ turns files into words (with words/ for prose and code/ for programs), compare/ finds and
// ranks the pairs, and report/ writes them. blocks.cpp serves --blocks alone.
#include "cli/console.hpp"
#include "cli/program.hpp"
#include "io/output/output_file.hpp"
#include "tools/overlap/blocks.hpp"
#include "tools/overlap/read/loading.hpp"
#include "tools/overlap/report/results.hpp"

namespace dowse::overlap {
namespace {

// How many pairs each output lists by default.
constexpr std::size_t pairs_in_table = 50;
constexpr std::size_t pairs_in_page = 500;

std::size_t pairs_in_data(const Settings& settings, std::size_t documents) {
  // Text that all documents share makes a pair of every two. Unless all are asked for, JSON and CSV stay in
  // proportion to the input.
  constexpr std::size_t pairs_per_document = 20;
  constexpr std::size_t pairs_of_prose = 100'000;
  // Any two solutions of one task share something, and have many passages.
  constexpr std::size_t pairs_of_programs = 5000;
  return std::max(settings.code ? pairs_of_programs : pairs_of_prose,
                  documents * (settings.min_covered == 0.0 ? documents : pairs_per_document));
}

Rules rules_for(const Settings& settings, std::size_t max_pairs) {
  // The default for prose is low, since rewording leaves little: a higher one hides heavily revised copies.
  constexpr double min_covered_prose = 0.05;
  constexpr double min_covered_code = 0.2;
  // Pairs that a source explains are left out in favour of later ones, which must then have been found.
  constexpr std::size_t min_pairs_with_sources = 2000;
  if (!settings.sources.empty() && !settings.min_words)
    max_pairs = std::max(max_pairs, min_pairs_with_sources);
  return {.code = settings.code,
          .join = !settings.min_words,
          .long_passages = !settings.min_words && !settings.min_covered,
          .complete = settings.max_pairs || settings.min_covered == 0.0,
          .min_covered = settings.min_covered.value_or(settings.code ? min_covered_code : min_covered_prose),
          .max_pairs = max_pairs};
}

// Whether a path on the command line is mistyped.
bool names_missing_path(const Settings& settings) {
  const auto missing = [](const std::string& path) { return path != "-" && !os::status_of(path); };
  return std::ranges::any_of(settings.works, missing) || std::ranges::any_of(settings.sources, missing);
}

int compare(Settings& settings) {
  // The report's file is opened first, so that a bad name fails before the work is done.
  std::optional<io::OutputFile> page;
  if (settings.html) {
    if (!settings.force) check_page_path(*settings.html);
    page.emplace(*settings.html);
  }
  const bool data = settings.json || settings.csv;
  const bool table = !data && settings.html != "-";
  Collection collection = load_collection(settings);
  int status = 0;
  for (const FileNote& skipped : collection.skipped) {
    if (skipped.fault) status = cli::exit_error;
    if (skipped.fault || !table) cli::report(skipped.file, skipped.reason);
  }
  // CSV shows only the warnings of its pairs. The other outputs list them all.
  if (settings.csv) {
    for (const FileNote& warning : collection.warnings())
      cli::report(warning.file, "warning: " + warning.reason);
  }
  if (!anything_to_compare(collection)) {
    cli::report("nothing to compare: fewer than two documents have enough text, or only sources do");
    status = cli::exit_error;
  }

  // A mistyped command must not replace a good report with an empty one.
  if (settings.html && status != 0 && (!anything_to_compare(collection) || names_missing_path(settings)) &&
      io::head_of_replaced_file(*settings.html)) {
    cli::report(*settings.html, "the earlier file is kept, since this run failed");
    settings.html.reset();
    page.reset();
  }

  const std::size_t table_limit = settings.max_pairs.value_or(pairs_in_table);
  const std::size_t page_limit = settings.max_pairs.value_or(pairs_in_page);
  const std::size_t data_limit =
      settings.max_pairs.value_or(pairs_in_data(settings, collection.documents.size()));
  const std::size_t max_pairs = data ? data_limit : page ? page_limit : table_limit;
  Comparison comparison(collection, rules_for(settings, max_pairs), settings.threads);
  const Results results{settings, collection, comparison, explain_pairs(comparison)};
  if (page) {
    write_page(results, page_limit, *page);
    page->commit();
  }
  if (data) write_data(results, data_limit, io::standard_output());
  if (table) write_table(results, table_limit, io::standard_output());
  io::standard_output().flush();
  for (const std::string& notice : omissions(results)) cli::report(notice);
  if (settings.stats) {
    const std::size_t documents = collection.documents.size();
    std::size_t words = 0;
    for (const Document& document : collection.documents) words += document.counts.words;
    cli::print_to_stderr(
        cli::format("documents: {}\nwords: {}\nsteps: {}\n", documents, words, comparison.effort().steps));
  }
  return status;
}

}  // namespace
}  // namespace dowse::overlap

int main(int argc, char** argv) {
  using namespace dowse;
  overlap::Settings settings;
  return cli::run(overlap::describe(settings), argc, argv, [&](const cli::Operands& operands) {
    overlap::complete(settings, operands);
    return settings.blocks ? overlap::print_blocks(settings) : overlap::compare(settings);
  });
}
