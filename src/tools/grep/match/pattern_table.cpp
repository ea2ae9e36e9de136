// --table: finds the columns of a table of patterns, and reads its rows. A row that could be misread is an
// error.
#include <algorithm>
#include <stdexcept>

#include "cli/format.hpp"
#include "cli/program.hpp"
#include "io/table.hpp"
#include "text/fold.hpp"
#include "tools/grep/match/patterns.hpp"

namespace dowse::grep {
namespace {

/// The header is one of this many first rows. Further down, the word would more likely be a pattern, and all
/// rows above it would be lost as a title.
constexpr std::size_t rows_searched_for_header = 20;

bool is_column_number(std::string_view name) {
  return !name.empty() && name.find_first_not_of("0123456789") == npos;
}

/// Whether two cells are one heading, in any letter case and with any spaces.
bool is_same_heading(std::string_view a, std::string_view b) {
  return cli::split(detail::fold(a, Case::unicode)) == cli::split(detail::fold(b, Case::unicode));
}

/// The columns in which `row` has the heading `name`.
std::vector<std::size_t> columns_headed(const io::TableRow& row, std::string_view name) {
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < row.cells.size(); ++column) {
    if (is_same_heading(row.cells[column], name)) columns.push_back(column);
  }
  return columns;
}

/// Where a table has what. A column that it lacks is `npos`.
struct Layout {
  io::TableRow header;  // Without a header, this has no cells, and its line is 0.
  std::size_t width = 0;
  std::size_t pattern = npos;
  std::size_t label = npos;
  std::size_t flags = npos;
};

Layout find_layout(const io::Table& table, const std::string& file_name, const Settings& settings) {
  const std::vector<io::TableRow> rows = table.first_rows(rows_searched_for_header);
  const std::string_view pattern_name = settings.pattern_column.value_or("pattern");
  Layout layout;
  if (!is_column_number(pattern_name)) {
    const auto header = std::ranges::find_if(
        rows, [&](const io::TableRow& row) { return !columns_headed(row, pattern_name).empty(); });
    if (header == rows.end()) {
      throw os::FileError(file_name,
                          cli::format("it has no header with a cell '{}' between tabs, commas or semicolons, "
                                      "outside # comments; give "
                                      "--pattern-column another heading, or a number if there is no header",
                                      pattern_name));
    }
    layout.header = *header;
    layout.width = header->cells.size();
  } else if (!rows.empty()) {
    if (!columns_headed(rows[0], "pattern").empty())
      table.refuse(rows[0].line, "is a header, so --pattern-column needs a heading, not a number");
    layout.width = rows[0].cells.size();
  }
  const auto column = [&](std::string_view name) -> std::size_t {
    if (is_column_number(name)) return cli::parse_number(name, 1) - 1;
    const std::vector<std::size_t> columns = columns_headed(layout.header, name);
    if (columns.size() > 1) table.refuse(layout.header.line, cli::format("has the heading '{}' twice", name));
    return columns.empty() ? npos : columns[0];
  };
  layout.pattern = column(pattern_name);
  layout.label = column(settings.label_column.value_or("label"));
  if (layout.label == npos && !settings.label_column) layout.label = column("labels");
  layout.flags = column("flags");
  if (layout.flags == npos && column("flag") != npos)
    table.refuse(
        layout.header.line,
        "has the heading 'flag'; call it 'flags' if it holds the patterns' rules, or else rename it");
  if (settings.label_column && layout.label >= layout.width && !rows.empty())
    throw os::FileError(file_name,
                        cli::format("it has no column '{}' for --label-column", *settings.label_column));
  return layout;
}

PatternFlags parse_flags(std::string_view cell) {
  PatternFlags flags = 0;
  for (const char letter : detail::fold(cell, Case::ascii)) {
    if (letter == ' ' || letter == ',') continue;
    const std::size_t bit = flag_letters.find(letter);
    if (bit == npos)
      throw std::invalid_argument(cli::format("'{}' is not made of the flags i, w, h, x and u", cell));
    flags |= 1U << bit;
  }
  return flags;
}

}  // namespace

void add_table(const io::ListFile& file, const Settings& settings, Patterns& patterns) {
  // Of two separators, the right one shows the header.
  const std::string_view heading = settings.pattern_column.value_or("pattern");
  const auto fits = [&](const io::TableRow& row) {
    return row.cells.size() > 1 && !columns_headed(row, heading).empty();
  };
  const io::Table table(file,
                        {.trims_cells = true, .keeps_quoted_text = true, .has_comments = true, .fits = fits});
  const Layout layout = find_layout(table, file.name(), settings);
  table.for_each_row([&](const io::TableRow& row) {
    if (row.line <= layout.header.line) return;
    // Tables that were joined, as by cat, repeat their header.
    const auto is_heading = [&](const std::string& cell) {
      return cell.size() == heading.size() && is_same_heading(cell, heading);
    };
    if (layout.width > 1 && std::ranges::any_of(row.cells, is_heading)) {
      if (std::ranges::equal(row.cells, layout.header.cells, is_same_heading)) return;
      if (std::ranges::is_permutation(row.cells, layout.header.cells, is_same_heading))
        table.refuse(row.line, "is a second header, with the columns in another order");
    }
    for (std::size_t column = layout.width; column < row.cells.size(); ++column) {
      // In a table of one column, even a last separator is more likely part of the pattern.
      if (!row.cells[column].empty() || layout.width == 1)
        table.refuse(row.line, "has more cells than the first row; quote a cell that holds the separator");
    }
    std::string pattern(row.cell(layout.pattern));
    // A space matches what a line break would, and keeps a row of the output on one line.
    if (settings.ignores_spacing())
      std::ranges::replace_if(
          pattern, [](char byte) { return byte == '\n' || byte == '\r'; }, ' ');
    if (is_blank(pattern, settings)) table.refuse(row.line, "has no pattern");
    try {
      const PatternFlags flags = parse_flags(row.cell(layout.flags));
      check_pattern(pattern, flags | settings.flags());
      patterns.add(pattern, {flags, std::string(row.cell(layout.label))});
    } catch (const std::invalid_argument& fault) {
      table.refuse(row.line, cli::format("cannot be used: {}", fault.what()));
    }
  });
}

}  // namespace dowse::grep
