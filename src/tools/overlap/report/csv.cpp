#include "tools/overlap/report/csv.hpp"

#include <string>

#include "cli/display.hpp"
#include "cli/format.hpp"
#include "cli/table_cell.hpp"
#include "tools/overlap/report/summary.hpp"

namespace dowse::overlap {
namespace {

std::string warnings_of(const Results& results, const Overlap& overlap) {
  std::string text;
  for (const DocumentId id : {overlap.a, overlap.b}) {
    for (const Warning& warning : results.warnings(id)) {
      text += cli::format("{}{}: {}", text.empty() ? "" : "; ", warning.file, warning.reason);
    }
  }
  return text;
}

}  // namespace

Listing write_csv(const Results& results, std::size_t limit, io::Output& output) {
  output.write(
      "a,b,a_covered,b_covered,score,passages,longest_passage,a_file,b_file,explained_by,warnings\n");
  const Collection& collection = results.collection;
  const auto cell = [is_terminal = output.is_terminal()](std::string_view text) {
    return cli::table_cell(is_terminal ? cli::printable(text) : std::string(text), ',');
  };
  Listing listing;
  for (const ListedPair& pair : results.first(limit)) {
    const Overlap& overlap = results.overlap(pair);
    const Passage& longest = overlap.longest();
    output.write(cli::format(
        "{},{},{:.4f},{:.4f},{:.4f},{},{},{},{},{},{}\n", cell(collection.documents[overlap.a].name),
        cell(collection.documents[overlap.b].name), results.comparison.share(overlap.a, overlap.a_covered),
        results.comparison.share(overlap.b, overlap.b_covered), pair.score.share(), overlap.passages.size(),
        longest.words, cell(results.place(overlap.a, longest.a).file),
        cell(results.place(overlap.b, longest.b).file), cell(names_of(collection, pair.explained_by, "; ")),
        cell(warnings_of(results, overlap))));
    listing.add(overlap);
    if (listing.is_full(results.comparison)) break;
  }
  return listing;
}

}  // namespace dowse::overlap
