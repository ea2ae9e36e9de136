// The default output: a table of pairs for a terminal. Names come from students, so their control characters
// are escaped.
#include <cmath>

#include "cli/display.hpp"
#include "tools/overlap/report/results.hpp"

namespace dowse::overlap {
namespace {

constexpr std::size_t columns = 7;
using Row = std::array<std::string, columns>;
constexpr std::array<bool, columns> flush_right{true, false, true, false, true, true, false};

// A share such as "37%". Only a whole document is "100%", and a trace is "<1%".
std::string percentage(double share) {
  if (share < 0.01) return "<1%";
  return cli::format("{}%", std::min(std::lround(100 * share), share < 1 ? 99L : 100L));
}

// A student's file without the student's name, which the row has.
std::string short_file(const Place& place) {
  return cli::printable(place.file.substr(place.file.find_last_of("/!") + 1));
}

std::string notes_on(const Results& results, const ListedPair& pair, const Overlap& overlap) {
  std::string notes = overlap.capped ? "or more: repetitive text" : "";
  const auto add = [&](const std::string& note) { notes += (notes.empty() ? "" : "; ") + note; };
  if (results.settings.by_student) {
    add(cli::format("in {} and {}", short_file(results.place(overlap.a, overlap.longest().a)),
                    short_file(results.place(overlap.b, overlap.longest().b))));
  }
  if (!pair.explained_by.empty()) {
    add("explained by " + cli::printable(names_of(results.collection, pair.explained_by, ", ")));
  } else if (!overlap.capped && may_be_chance(results.comparison, pair.score, overlap)) {
    add("may be chance");
  }
  if (!results.warnings(overlap).empty()) add("see the warnings");
  return notes;
}

Row row_of(const Results& results, const ListedPair& pair, std::size_t rank) {
  const Overlap& overlap = results.overlap(pair);
  const Document& b = results.collection.documents[overlap.b];
  return {std::to_string(rank),
          cli::printable(results.collection.documents[overlap.a].name),
          percentage(overlap.a_score.share()),
          cli::printable(b.name) + (b.role == Role::source ? " (source)" : ""),
          percentage(overlap.b_score.share()),
          cli::counted(overlap.longest().words, results.settings.code ? "token" : "word"),
          notes_on(results, pair, overlap)};
}

void write_rows(const std::vector<Row>& rows, io::Output& output) {
  std::array<std::size_t, columns> widths{};
  for (const Row& row : rows) {
    for (std::size_t i = 0; i < columns; ++i) widths[i] = std::max(widths[i], cli::display_width(row[i]));
  }
  for (const Row& row : rows) {
    std::string line;
    for (std::size_t i = 0; i < columns; ++i) {
      const std::string padding(widths[i] - cli::display_width(row[i]), ' ');
      line += (flush_right[i] ? padding + row[i] : row[i] + padding) + "  ";
    }
    line.erase(line.find_last_not_of(' ') + 1);
    output.write(line + '\n');
  }
}

// Writes the skipped files or the warnings.
void write_list(std::string_view title, const std::vector<FileNote>& entries, io::Output& output) {
  if (!entries.empty()) output.write(cli::format("\n{}:\n", title));
  for (const FileNote& entry : entries) {
    output.write(cli::format("  {}: {}\n", cli::printable(entry.file), cli::printable(entry.reason)));
  }
}

}  // namespace

void write_table(const Results& results, std::size_t limit, io::Output& output) {
  const Settings& settings = results.settings;
  output.write(summary(results, limit) + '\n');
  if (!results.pairs.empty()) {
    std::vector<Row> rows{{"#", settings.by_student ? "Student" : "Document", "Shared", "With", "Shared",
                           "Longest passage", ""}};
    for (const ListedPair& pair : results.first(limit)) rows.push_back(row_of(results, pair, rows.size()));
    output.write("\n");
    write_rows(rows, output);
    if (results.pairs.size() > limit) output.write(cli::format("({})\n", cap_notice(limit)));
    output.write("\nOverlap is evidence for a person to judge: ");
    output.write(settings.html ? cli::format("read the passages in {}.\n", cli::printable(*settings.html))
                               : "--html FILE shows the passages side by side.\n");
  }
  write_list("Compared, with a warning", results.collection.warnings(), output);
  write_list("Skipped, and so not checked", results.collection.skipped, output);
}

}  // namespace dowse::overlap
