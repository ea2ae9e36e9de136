#include "tools/seq/input/motif_table.hpp"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "cli/flag_names.hpp"
#include "cli/format.hpp"
#include "containers/string_set.hpp"
#include "io/table.hpp"
#include "text/fold.hpp"
#include "tools/seq/input/alphabet.hpp"
#include "tools/seq/input/letter_kernels.hpp"
#include "tools/seq/input/parser.hpp"

namespace dowse::seq {
namespace {

using io::TableRow;
constexpr auto npos = std::string_view::npos;

// The columns are judged by this many rows.
constexpr std::size_t sample_rows = 1000;
constexpr std::string_view heading_words =
    "sequence sequences seq motif motifs pattern patterns primer primers barcode barcodes guide guides "
    "spacer oligo site probe index target kmer peptide peptides dna rna grna sgrna crrna";

bool is_spelled_with(std::string_view cell, std::string_view letters) {
  return !cell.empty() && cell.find_first_not_of(letters) == npos;
}

bool has_lower_case(std::string_view cell) {
  return std::any_of(cell.begin(), cell.end(), [](char c) { return c >= 'a' && c <= 'z'; });
}

bool is_letters(std::string_view cell) {
  return std::any_of(cell.begin(), cell.end(), simd::is_letter) &&
         std::all_of(cell.begin(), cell.end(),
                     [](char c) { return simd::is_letter(c) || c == '*' || c == '-'; });
}

std::size_t count_bases(std::string_view cell) {
  return std::ranges::count_if(
      cell, [](char c) { return std::string_view("acgtun").find(static_cast<char>(c | 0x20)) != npos; });
}

// Whether the cell has a sequence, be it mistyped or between the names of dyes.
bool carries_bases(std::string cell) {
  constexpr int telling_run = 6;
  const auto is_base = [](char c, std::string_view bases) { return bases.find(c) != npos; };
  std::erase(cell, ' ');
  return (!cell.empty() && 4 * count_bases(cell) >= 3 * cell.size()) ||
         std::search_n(cell.begin(), cell.end(), telling_run, std::string_view("ACGTUacgt"), is_base) !=
             cell.end();
}

// Vendors write a primer as 5'-GAT TAC A-3', and R writes a missing one as NA. In a plain list, a space may
// as well part two motifs, so it stays and is refused.
std::string motif_in(const TableRow& row, std::size_t column) {
  std::string letters(row.cell(column));
  if (letters == "NA" && row.cells.size() > 1) return {};
  if (letters.find(' ') == npos && !letters.starts_with('5') && letters.find('3') == npos) return letters;
  if (row.cells.size() > 1) std::erase(letters, ' ');
  for (const std::string_view prime : {"'", "\u2032", "\u2019"}) {
    for (const char* dash : {"-", ""}) {
      const std::string start = cli::format("5{}{}", prime, dash);
      const std::string end = cli::format("{}3{}", dash, prime);
      if (letters.starts_with(start)) letters.erase(0, start.size());
      if (letters.ends_with(end)) letters.resize(letters.size() - end.size());
    }
  }
  return is_spelled_with(letters, nucleotide_codes) && 2 * count_bases(letters) > letters.size()
             ? letters
             : std::string(row.cell(column));
}

// How much a column looks like motifs. Names are letters too, and some, such as BamHI, are all IUPAC codes.
enum class Likeness : std::uint8_t { none, words, capitals, nucleotides };

// The first of several `rows` does not count, since it may be a header.
Likeness judge(std::span<const TableRow> rows, std::size_t column) {
  std::size_t cells = 0, words = 0, capitals = 0, codes = 0, letters = 0, bases = 0;
  for (const TableRow& row : rows.subspan(rows.size() > 1 ? 1 : 0)) {
    const std::string cell = motif_in(row, column);
    if (cell.empty()) continue;
    ++cells;
    if (!is_letters(cell)) continue;
    ++words;
    capitals += has_lower_case(cell) ? 0 : 1;
    codes += is_spelled_with(cell, nucleotide_codes) ? 1 : 0;
    letters += cell.size();
    bases += count_bases(cell);
  }
  // A few mistyped motifs do not hide the column: they are reported by their lines.
  if (words == 0 || 2 * words < cells) return Likeness::none;
  if (letters < 3 * words) return Likeness::words;
  if (2 * codes >= cells && 10 * bases >= 7 * letters) return Likeness::nucleotides;
  return capitals == words ? Likeness::capitals : Likeness::words;
}

bool has_heading_word(std::string_view cell) {
  std::string words = detail::fold(cell, Case::ascii);
  std::ranges::replace_if(
      words, [](char c) { return !simd::is_letter(c); }, ' ');
  return words.starts_with("sequen") || std::ranges::any_of(cli::split(words), [](std::string_view word) {
           return std::ranges::count(cli::split(heading_words), word) > 0;
         });
}

// Whether the first of `rows` is a header. What could be a mistyped or a modified motif is none, so that it
// is refused with its line and never dropped.
bool begins_with_header(std::span<const TableRow> rows, std::size_t column) {
  const std::string cell = motif_in(rows[0], column);
  if (rows.size() < 2 || cell.empty() || carries_bases(cell)) return false;
  const Likeness below = judge(rows, column);
  const bool in_capitals = is_letters(cell) && !has_lower_case(cell);
  if (has_heading_word(cell)) return below == Likeness::nucleotides || !in_capitals || cell == "SEQUENCE";
  if (cell.find_first_of("-/[(*+^") != npos || (in_capitals && rows[0].cells.size() == 1)) return false;
  if (below == Likeness::nucleotides) return !is_spelled_with(cell, nucleotide_codes);
  return !is_letters(cell) || (below == Likeness::capitals && !in_capitals);
}

// Where a table has its motifs and their names.
class Layout {
 public:
  Layout(const io::ListFile& list, const io::Table& table, const Settings& settings)
      : list_(list), table_(table), sample_(table.first_rows(sample_rows)), rows_(sample_) {
    if (rows_.empty()) return;
    const auto titles = rows_.first(io::count_title_rows(rows_));
    rows_ = rows_.subspan(titles.size());
    for (const TableRow& row : rows_) width_ = std::max(width_, row.cells.size());
    const bool is_list = width_ == 1;
    while (is_list && begins_with_header(rows_, 0) && begins_with_header(rows_.subspan(1), 0))
      rows_ = rows_.subspan(1);

    if (!is_list) {
      for (const std::string_view name : settings.motif_columns)
        motif_columns_.push_back(column_named(name, "--motif-column"));
      if (settings.name_column) name_column_ = column_named(*settings.name_column, "--name-column");
    }
    if (motif_columns_.empty()) motif_columns_.push_back(is_list ? 0 : find_motifs());
    has_header_ = has_header_ || begins_with_header(rows_, motif_columns_[0]);
    first_line_ = rows_[0].line + (has_header_ ? 1 : 0);
    // A motif without a name is no title. Nor is a name without a motif, directly above other motifs.
    for (const TableRow& title : titles) {
      const bool is_set_off = rows_[0].follows_empty_row || title.cells.size() == 1;
      if (!has_header_ && (!is_set_off || std::ranges::any_of(title.cells, carries_bases)))
        first_line_ = std::min(first_line_, title.line);
    }
    if (!name_column_ && !is_list) name_column_ = find_names();
  }

  void for_each_motif(const std::function<void(Motif, std::size_t)>& use) const {
    const bool several = motif_columns_.size() > 1;
    table_.for_each_row([&](const TableRow& row) {
      if (row.line < first_line_) return;
      if (width_ == 1 && row.filled() > 1)
        table_.refuse(row.line, "has several cells, unlike those above it");
      for (const std::size_t column : motif_columns_) {
        const std::string letters = motif_in(row, column);
        std::string name(name_column_ ? row.cell(*name_column_) : "");
        if (several && !name.empty())
          name.append(1, ' ').append(has_header_ ? rows_[0].cell(column) : std::to_string(column + 1));
        if (!several || !letters.empty()) use({name.empty() ? letters : name, letters}, row.line);
      }
    });
  }

 private:
  std::size_t column_named(std::string_view name, std::string_view flag) {
    for (std::size_t column = 0; column < width_; ++column) {
      if (name == std::to_string(column + 1)) return column;
      if (detail::fold(name, Case::unicode) != detail::fold(rows_[0].cell(column), Case::unicode)) continue;
      has_header_ = true;
      return column;
    }
    throw os::FileError(list_.name(), cli::format("{}: it has no column {}", flag, in_quotes(name)));
  }

  [[nodiscard]] std::size_t find_motifs() const {
    std::vector<Likeness> columns;
    for (std::size_t column = 0; column < width_; ++column) columns.push_back(judge(rows_, column));
    const auto best = std::ranges::max_element(columns);
    if (*best == Likeness::none)
      throw os::FileError(list_.name(), "no column looks like sequences; --motif-column names one");
    const auto rival = std::find(best + 1, columns.end(), *best);
    if (rival == columns.end()) return best - columns.begin();
    const auto describe = [&](std::size_t column) {
      return cli::format("{} ({})", column + 1, in_quotes(rows_[0].cell(column)));
    };
    throw os::FileError(list_.name(),
                        cli::format("columns {} and {} both look like sequences; choose with --motif-column, "
                                    "which may be repeated",
                                    describe(best - columns.begin()), describe(rival - columns.begin())));
  }

  // The only other column, or else the first whose cells all differ.
  [[nodiscard]] std::optional<std::size_t> find_names() const {
    // pandas and R put the rows' numbers first, under an empty heading.
    const bool numbered = has_header_ && rows_[0].cell(0).empty() && rows_.size() > 1 &&
                          is_spelled_with(rows_[1].cell(0), "0123456789");
    std::vector<std::size_t> others;
    for (std::size_t column = numbered ? 1 : 0; column < width_; ++column) {
      const auto is_filled = [&](const TableRow& row) {
        return row.line >= first_line_ && !row.cell(column).empty();
      };
      if (std::ranges::count(motif_columns_, column) == 0 && std::ranges::any_of(rows_, is_filled))
        others.push_back(column);
    }
    if (others.empty()) return std::nullopt;
    if (others.size() == 1) return others[0];
    std::vector<StringSet> cells(width_);
    std::size_t count = 0;
    table_.for_each_row([&](const TableRow& row) {
      if (row.line < first_line_) return;
      std::erase_if(others, [&](std::size_t column) { return cells[column].add(row.cell(column)) < count; });
      ++count;
    });
    if (!others.empty()) return others[0];
    throw os::FileError(list_.name(),
                        "no column gives each motif a name of its own; choose one with "
                        "--name-column, which may also be the column of motifs");
  }

  const io::ListFile& list_;
  const io::Table& table_;
  std::vector<TableRow> sample_;
  std::span<const TableRow> rows_;  // the sample without its title
  std::size_t width_ = 0;
  bool has_header_ = false;
  std::size_t first_line_ = 0;  // No motif lies above this line.
  std::vector<std::size_t> motif_columns_;
  std::optional<std::size_t> name_column_;
};

}  // namespace

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view spaces = " \t\r\n";
  text.remove_prefix(std::min(text.size(), text.find_first_not_of(spaces)));
  return text.substr(0, text.find_last_not_of(spaces) + 1);
}

void read_motif_table(const io::ListFile& list, const Settings& settings,
                      const std::function<void(Motif, std::size_t)>& use) {
  const auto has_motif = [](const TableRow& row) {
    for (std::size_t column = 0; row.cells.size() > 1 && column < row.cells.size(); ++column) {
      if (is_letters(motif_in(row, column))) return true;
    }
    return false;
  };
  const io::Table table(list, {.trims_cells = true, .has_comments = true, .fits = has_motif});
  Layout(list, table, settings).for_each_motif(use);
}

}  // namespace dowse::seq
