#include "io/table.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include <dowse/find.hpp>

#include "io/encoding.hpp"

namespace dowse::io {

std::size_t TableRow::filled() const {
  return cells.size() - std::ranges::count_if(cells, &std::string::empty);
}

// Reads the rows in one dialect, and notes how quotes are used in them. A fault does not stop it.
class Table::RowReader {
 public:
  RowReader(const Table& table, Dialect dialect)
      : options_(table.options_), dialect_(dialect), raw_(table.file_.is_raw()), rest_(table.text_) {}

  // Reads the next row that is neither empty nor a comment. Returns false at the end.
  bool next(TableRow& row) {
    for (row.follows_empty_row = false; !rest_.empty(); row.follows_empty_row = true) {
      skip_byte_order_mark();
      if (options_.has_comments && rest_.starts_with('#')) {
        take_line(rest_);
        ++line_;
        continue;
      }
      row.line = line_;
      row.cells.clear();
      while (read_cell(row.cells.emplace_back())) {
      }
      const bool is_blank_line = row.cells.size() == 1 && row.cells[0].find_first_not_of(' ') == npos;
      const bool is_quoted_comment =
          options_.has_comments && row.cells[0].starts_with(options_.keeps_quoted_text ? "# " : "#");
      if (row.filled() > 0 && !is_blank_line && !is_quoted_comment) return true;
    }
    return false;
  }

  std::string_view fault;  // The first fault, or empty.
  std::size_t fault_line = 0;
  std::size_t first_quoted_line = 0;
  bool has_doubled_quotes = false;
  bool has_quoted_breaks = false;  // Whether a separator or a line end stands between quotes.
  bool has_bare_quotes = false;    // Whether a quote stands in a cell that does not begin with one.
  bool has_bare_tabs = false;      // Whether a tab stands outside quotes.

 private:
  // Tables that were joined, as by cat, bring their marks along. A mark alone in its cell is meant as text.
  void skip_byte_order_mark() {
    if (!raw_ && rest_.starts_with(utf8_bom) &&
        !rest_.substr(utf8_bom.size()).starts_with(dialect_.separator))
      rest_.remove_prefix(utf8_bom.size());
  }

  // Returns whether another cell follows in the row.
  bool read_cell(std::string& cell) {
    if (options_.trims_cells) skip_spaces();
    const bool is_quoted = dialect_.quoting && rest_.starts_with('"');
    if (is_quoted) read_quoted(cell);
    if (options_.trims_cells) skip_spaces();

    std::size_t size = 0;
    while (size < rest_.size() && rest_[size] != dialect_.separator && rest_[size] != '\n') ++size;
    std::string_view plain = rest_.substr(0, size);
    const bool more = size < rest_.size() && rest_[size] == dialect_.separator;
    rest_.remove_prefix(std::min(size + 1, rest_.size()));
    if (!more && (is_quoted || !raw_) && plain.ends_with('\r')) plain.remove_suffix(1);

    if (is_quoted && !plain.empty()) note_fault(line_, "has text after a closing quote");
    has_bare_quotes = has_bare_quotes || plain.find('"') != npos;
    has_bare_tabs = has_bare_tabs || plain.find('\t') != npos;
    cell += plain;
    if (options_.trims_cells && !(is_quoted && options_.keeps_quoted_text)) {
      cell.erase(cell.find_last_not_of(" \t\r\n") + 1);
      cell.erase(0, cell.find_first_not_of(" \t\r\n"));
    }
    line_ += more ? 0 : 1;
    return more;
  }

  void read_quoted(std::string& cell) {
    const std::size_t line = line_;
    if (first_quoted_line == 0) first_quoted_line = line;
    for (rest_.remove_prefix(1); !rest_.empty();) {
      const char byte = rest_.front();
      rest_.remove_prefix(1);
      if (byte == '"') {
        if (!rest_.starts_with('"')) return;
        rest_.remove_prefix(1);
        has_doubled_quotes = true;
      }
      has_quoted_breaks = has_quoted_breaks || byte == dialect_.separator || byte == '\n';
      line_ += byte == '\n' ? 1 : 0;
      if (raw_ || byte != '\r' || !rest_.starts_with('\n')) cell += byte;
    }
    note_fault(line, "has a quote that is never closed");
  }

  void skip_spaces() { rest_.remove_prefix(std::min(rest_.find_first_not_of(' '), rest_.size())); }

  void note_fault(std::size_t line, std::string_view why) {
    if (!fault.empty()) return;
    fault = why;
    fault_line = line;
  }

  const TableOptions& options_;
  Dialect dialect_;
  bool raw_;
  std::string_view rest_;
  std::size_t line_ = 1;
};

// What reading the whole table in one dialect gives.
struct Table::Trial {
  RowReader reader;
  std::size_t rows = 0;
  std::size_t divided_rows = 0;
  std::size_t fitting_rows = 0;

  // Whether a spreadsheet could have saved the table in this dialect.
  [[nodiscard]] bool is_well_quoted() const { return reader.fault.empty() && !reader.has_bare_quotes; }
};

Table::Table(const ListFile& file, TableOptions options)
    : file_(file), options_(std::move(options)), text_(file.text()) {
  constexpr std::string_view naming = "sep=";
  const std::string_view first = text_.substr(0, text_.find_first_of("\r\n"));
  if (first.starts_with(naming) && first.size() == naming.size() + 1) {
    dialect_.separator = first.back();
    text_.remove_prefix(first.size());
  } else {
    dialect_.separator = find_separator();
  }
  dialect_.quoting = options_.quotes == Quotes::as_evident ? separator() != '\t' || was_saved_by_spreadsheet()
                                                           : options_.quotes == Quotes::spreadsheet;
}

Table::Trial Table::try_dialect(Dialect dialect) const {
  Trial trial{RowReader(*this, dialect)};
  for (TableRow row; trial.reader.next(row); ++trial.rows) {
    trial.divided_rows += row.cells.size() > 1 ? 1 : 0;
    trial.fitting_rows += options_.fits(row) ? 1 : 0;
  }
  return trial;
}

char Table::find_separator() const {
  const auto occurs = [this](char separator) { return text_.find(separator) != npos; };
  if (!occurs(',') && !occurs(';')) return '\t';
  if (!occurs('\t') && occurs(',') != occurs(';') && !occurs('"')) return occurs(',') ? ',' : ';';

  const bool quoting = options_.quotes != Quotes::literal;
  const auto try_separator = [&](char separator) {
    return occurs(separator) ? try_dialect({separator, quoting}) : Trial{RowReader(*this, {})};
  };
  const Trial commas = try_separator(',');
  const Trial semicolons = try_separator(';');
  const auto merit = [](const Trial& trial) {
    return std::tuple(trial.divided_rows > 0, trial.is_well_quoted(), trial.fitting_rows, trial.divided_rows);
  };
  const Trial& best = merit(commas) > merit(semicolons) ? commas : semicolons;
  const bool has_tabs = best.reader.has_bare_tabs || (!best.reader.fault.empty() && occurs('\t'));
  if (best.divided_rows == 0 ||
      (has_tabs && 2 * try_dialect({'\t', false}).divided_rows >= best.divided_rows))
    return '\t';
  if (merit(commas) != merit(semicolons)) return &best == &commas ? ',' : ';';
  throw os::FileError(file_.name(),
                      "its columns could be separated by commas or by semicolons; save it with tabs, or add "
                      "a first line 'sep=,' or 'sep=;'");
}

// An editor saves cells as they are typed, and a spreadsheet puts some in quotes. The same bytes can come
// from either, so the table is read both ways.
bool Table::was_saved_by_spreadsheet() const {
  if (file_.is_raw() || text_.find('"') == npos) return false;
  const Trial quoted = try_dialect({'\t', true});
  if (!quoted.is_well_quoted()) return false;
  const Trial literal = try_dialect({'\t', false});
  if (literal.rows - literal.fitting_rows > quoted.rows - quoted.fitting_rows) return true;
  // Both readings give sound rows, which a real cell with a tab or a line break would not allow.
  if (quoted.reader.has_quoted_breaks || quoted.reader.first_quoted_line == 0) return false;
  if (quoted.reader.has_doubled_quotes) return true;
  refuse(quoted.reader.first_quoted_line,
         "has quotes that could be text or a spreadsheet's; add --quotes=literal or --quotes=spreadsheet");
}

void Table::for_each_row(const std::function<void(const TableRow&)>& use) const {
  RowReader reader(*this, dialect_);
  for (TableRow row; reader.next(row) && reader.fault.empty();) use(row);
  if (!reader.fault.empty()) refuse(reader.fault_line, reader.fault);
}

std::vector<TableRow> Table::first_rows(std::size_t count) const {
  RowReader reader(*this, dialect_);
  std::vector<TableRow> rows;
  for (TableRow row; rows.size() < count && reader.next(row);) rows.push_back(row);
  if (!reader.fault.empty()) refuse(reader.fault_line, reader.fault);
  return rows;
}

void Table::refuse(std::size_t line, std::string_view why) const {
  throw os::FileError(file_.name(), "line " + std::to_string(line) + " " + std::string(why));
}

std::size_t count_title_rows(std::span<const TableRow> rows) {
  const auto header = std::ranges::find_if(rows, [](const TableRow& row) { return row.filled() > 1; });
  return header == rows.end() ? 0 : header - rows.begin();
}

}  // namespace dowse::io
