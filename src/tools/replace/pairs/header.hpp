// Where the pairs of a table begin, and in which order its columns stand. Any two strings can be a pair, so
// nothing is skipped without --header, and a first row that could be a header or a title is asked about.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "cli/format.hpp"
#include "io/table.hpp"
#include "text/fold.hpp"

namespace dowse::replace {

using Rows = std::span<const io::TableRow>;

// A title and a header are looked for in this many rows.
inline constexpr std::size_t head_rows = 12;

inline constexpr std::string_view old_words =
    "old find from search before original source src pattern wrong incorrect misspelling misspelt misspelled "
    "typo instead existing previous former deprecated match input lookup bad avoid alt alter suchen von "
    "falsch ancien avant rechercher chercher antiguo viejo buscar vecchio trova antigo localizar oud zoeken "
    "было найти старое 查找 旧 原文 検索 置換前";
inline constexpr std::string_view new_words =
    "new replacement replaced with after target destination dst dest correct corrected correction right fix "
    "fixed substitute substitution output updated good translation preferred use alias pseudonym neu neuer "
    "ersetzen nach richtig nouveau après remplacer nuevo reemplazar nuovo sostituisci novo substituir nieuw "
    "vervangen стало заменить новое 替换 替换为 新 置換 置換後";
// These words head either column, as in "Find, Replace" and "Replace, With".
inline constexpr std::string_view neutral_words =
    "replace to current name id url path file text string key value word term column british american";

inline bool has(std::string_view words, std::string_view word) {
  return std::ranges::count(cli::split(words), word) > 0;
}

inline bool has_capital(std::string_view cell) {
  return detail::fold(cell, Case::unicode) != cell;
}

// What the words of a cell say about its column.
struct Heading {
  bool has_word = false;
  int side = 0;  // Below 0 if the cell names OLD, and above 0 if it names NEW.
};

inline Heading heading_of(std::string_view cell) {
  constexpr std::size_t longest_heading = 40;
  if (cell.size() > longest_heading) return {};
  std::string spaced;
  for (std::size_t at = 0; at < cell.size(); ++at) {
    const bool new_hump =
        at > 0 && cell[at - 1] >= 'a' && cell[at - 1] <= 'z' && cell[at] >= 'A' && cell[at] <= 'Z';
    if (new_hump) spaced += ' ';
    spaced += std::string_view("_-:#.\"*()12").find(cell[at]) != cell.npos ? ' ' : cell[at];
  }
  const std::string folded = detail::fold(spaced, Case::unicode);
  Heading heading{.side = folded == "to" ? 1 : 0};
  bool has_other_word = false;
  for (std::string_view word : cli::split(folded)) {
    const bool is_compound =
        (word.starts_with("old") || word.starts_with("new")) && has(neutral_words, word.substr(3));
    if (is_compound) word = word.substr(0, 3);
    const bool is_usual = has(old_words, word) || has(new_words, word) || has(neutral_words, word);
    (is_usual ? heading.has_word : has_other_word) = true;
    heading.side += (has(new_words, word) ? 1 : 0) - (has(old_words, word) ? 1 : 0);
  }
  const bool is_address = has_other_word && cell.find_first_of("./@=<") < cell.size() - 1;
  return is_address ? Heading{} : heading;
}

inline bool has_usual_headings(const io::TableRow& row) {
  return heading_of(row.cell(0)).has_word && heading_of(row.cell(1)).has_word;
}

// Whether the first row alone is capitalised, as "British, American" is above words in lower case, and is not
// just a later pair in another case.
inline bool alone_has_capitals(Rows rows) {
  const auto capitals = [](const io::TableRow& row) {
    return std::ranges::count_if(
        row.cells, [](const std::string& cell) { return !cell.empty() && cell[0] >= 'A' && cell[0] <= 'Z'; });
  };
  const std::string first = detail::fold(rows[0].cell(0), Case::unicode);
  return rows.size() > 2 && capitals(rows[0]) == 2 &&
         std::ranges::none_of(rows.subspan(1), [&](const io::TableRow& row) {
           return capitals(row) > 0 || row.cell(0) == first;
         });
}

// The index of a row after `first` that could be the real header, below a title of several cells; or 0.
inline std::size_t later_header(Rows rows, std::size_t first) {
  for (std::size_t index = first + 1; index + 1 < rows.size(); ++index) {
    if (rows[index].follows_empty_row && has_usual_headings(rows[index])) return index;
  }
  // Without an empty row to set it off, it takes capitals to tell a header from a pair such as "old, new".
  const bool follows = first + 2 < rows.size() && has_usual_headings(rows[first + 1]) &&
                       (has_capital(rows[first].cell(0)) || has_capital(rows[first + 1].cell(0)));
  return follows ? first + 1 : 0;
}

inline void refuse_possible_header(const io::Table& table, Rows rows) {
  const auto ask = [&](const io::TableRow& row, std::string_view what) {
    table.refuse(row.line, cli::format("could be {}; say whether the table has a header, with --header or "
                                       "--no-header",
                                       what));
  };
  if (rows.size() < 2) return;
  if (io::count_title_rows(rows) > 0 || (rows[0].filled() == 1 && rows[1].follows_empty_row))
    ask(rows[0], "a title, which only a header may follow");
  const bool heads_one_column = rows[0].filled() == 1 && heading_of(rows[0].cell(0)).side < 0;
  if (heads_one_column || has_usual_headings(rows[0]) || alone_has_capitals(rows)) ask(rows[0], "a header");
  if (const std::size_t later = later_header(rows, 0)) ask(rows[later], "a header below a title");
}

// The header is the first row with two filled cells.
inline std::size_t find_header(const io::Table& table, Rows rows) {
  const std::size_t first = io::count_title_rows(rows);
  if (has_usual_headings(rows[first])) return first;
  const std::size_t later = later_header(rows, first);
  if (later == first + 1 && rows[later].follows_empty_row) return later;
  // What looks like a title may be a header with one heading, and pairs with an empty NEW.
  const bool is_set_off = first == 1 || rows[first].follows_empty_row;
  const bool follows_title =
      is_set_off && has_capital(rows[first].cell(0)) && has_capital(rows[first].cell(1));
  if (later == 0 && (first == 0 || follows_title)) return first;
  table.refuse(rows[std::max(first, later)].line,
               "could be the header, or a pair; head the columns 'old' and 'new' in the first line, and "
               "remove any title");
}

struct Layout {
  /// The rows of the title and the header.
  std::size_t rows_above = 0;
  bool new_comes_first = false;
  /// The cells of the header, if there is one.
  std::vector<std::string> headings{};
};

/// `has_header` is what --header or --no-header says. Throws `os::FileError` where the table is ambiguous.
inline Layout find_layout(const io::Table& table, std::optional<bool> has_header) {
  const std::vector<io::TableRow> rows = table.first_rows(head_rows);
  if (!has_header) refuse_possible_header(table, rows);
  if (!has_header.value_or(false) || rows.empty()) return {};
  const std::size_t index = find_header(table, rows);
  const int left = heading_of(rows[index].cell(0)).side;
  const int right = heading_of(rows[index].cell(1)).side;
  const bool is_reversed =
      right < 0 && (left > 0 || detail::fold(rows[index].cell(0), Case::ascii) == "replace");
  if (left > right && !is_reversed) {
    table.refuse(rows[index].line,
                 "is a header that may put NEW before OLD; head the columns 'old' and 'new', in their order");
  }
  return {index + 1, is_reversed, rows[index].cells};
}

}  // namespace dowse::replace
