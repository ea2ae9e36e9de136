// The one reader of tables, as people type them and as spreadsheets save them: with tabs, commas or
// semicolons, with quotes as in RFC 4180, with empty rows, and with a title above the header.
//
//   const io::ListFile file(path, options);
//   const io::Table table(file, {.trims_cells = true});
//   table.for_each_row([](const io::TableRow& row) { use(row.line, row.cell(0)); });
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/list_file.hpp"

namespace dowse::io {

struct TableRow {
  /// The line on which the row begins, from 1.
  std::size_t line = 0;
  std::vector<std::string> cells;
  bool follows_empty_row = false;

  /// A row that ends before `column` has an empty cell there.
  [[nodiscard]] std::string_view cell(std::size_t column) const {
    return column < cells.size() ? cells[column] : std::string_view();
  }
  /// The number of cells that are not empty.
  [[nodiscard]] std::size_t filled() const;
};

/// What a double quote at the start of a cell means.
enum class Quotes {
  spreadsheet,  ///< It opens a quoted cell, in which quotes are doubled.
  literal,      ///< It is text.
  /// As `spreadsheet`, except with tabs, which people also type in an editor. There the table must show which
  /// of the two is meant, or it is refused with a message that names --quotes.
  as_evident,
};

struct TableOptions {
  Quotes quotes = Quotes::spreadsheet;
  /// Whether spaces and tabs around a cell are dropped.
  bool trims_cells = false;
  /// Whether quotes protect a cell's spaces even so, and a first `#`, as in "#include". A spreadsheet quotes
  /// comments too, so a `#` and a space still begin one.
  bool keeps_quoted_text = false;
  /// Whether a line that begins with `#` is a comment.
  bool has_comments = false;
  /// Whether a row has the shape that the caller expects. That decides between commas and semicolons, where a
  /// table has both. By default any row of several cells fits.
  std::function<bool(const TableRow&)> fits = [](const TableRow& row) { return row.cells.size() > 1; };
};

/// Every fault throws an `os::FileError` that names the file, and the line if it has one.
class Table {
 public:
  /// Finds the separator. A first line such as `sep=;`, which Excel reads too, names it. Otherwise it is the
  /// tab, if tabs divide at least half as many rows as commas or semicolons do; or else whichever of those
  /// two makes more rows fit. A tie between them is refused. `file` must outlive the table.
  Table(const ListFile& file, TableOptions options);

  [[nodiscard]] char separator() const { return dialect_.separator; }
  /// Whether a `sep=` line has named the separator.
  [[nodiscard]] bool names_separator() const { return text_.size() < file_.text().size(); }

  /// Calls `use` for each row that is neither empty nor a comment. The row is valid only during the call.
  void for_each_row(const std::function<void(const TableRow&)>& use) const;
  /// The first of those rows, in which to look for a title and a header.
  [[nodiscard]] std::vector<TableRow> first_rows(std::size_t count) const;

  /// Throws "line LINE WHY".
  [[noreturn]] void refuse(std::size_t line, std::string_view why) const;

 private:
  struct Dialect {
    char separator;
    bool quoting;
  };
  class RowReader;
  struct Trial;

  [[nodiscard]] Trial try_dialect(Dialect dialect) const;
  [[nodiscard]] char find_separator() const;
  [[nodiscard]] bool was_saved_by_spreadsheet() const;

  const ListFile& file_;
  TableOptions options_;
  std::string_view text_;
  Dialect dialect_{};
};

/// How many of a table's first `rows` could be a title: those with one filled cell that stand above the
/// first row with several. If no row has several, there is no title.
[[nodiscard]] std::size_t count_title_rows(std::span<const TableRow> rows);

}  // namespace dowse::io
