// Gathers the motifs from -p and -f. A file of motifs is FASTA or FASTQ if it begins as one does, and
// otherwise a table or a plain list.
#include "tools/seq/input/motifs.hpp"

#include <algorithm>
#include <cstring>

#include "cli/format.hpp"
#include "containers/string_set.hpp"
#include "io/table.hpp"
#include "text/fold.hpp"
#include "tools/seq/input/parser.hpp"
#include "tools/seq/sequence_kernels.hpp"

namespace dowse::seq {
namespace {

// A callback that takes a motif and its line, or 0 if the line is not known.
using UseMotif = std::function<void(Motif, std::size_t line)>;

using Row = io::TableRow;

// The IUPAC codes for bases, and inosine, in both cases.
constexpr std::string_view nucleotide_codes = "ACGTUNRYSWKMBDHVIacgtunryswkmbdhvi";

// The columns are judged by the table's first rows.
constexpr std::size_t sample_rows = 1000;

// How much a column looks like motifs. Names are letters too, and some, such as BamHI, are all IUPAC codes.
enum class Likeness : std::uint8_t { none, words, peptides, nucleotides };

bool is_word(std::string_view cell) {
  return std::ranges::any_of(cell, simd::is_letter) &&
         std::ranges::all_of(cell, [](char c) { return simd::is_letter(c) || c == '*' || c == '-'; });
}

bool is_in_capitals(std::string_view cell) {
  return is_word(cell) && std::ranges::max(cell) <= 'Z';
}

bool is_spelled_with(std::string_view cell, std::string_view letters) {
  return !cell.empty() && cell.find_first_not_of(letters) == cell.npos;
}

std::size_t count_bases(std::string_view cell) {
  return std::ranges::count_if(cell, [](char c) { return std::strchr("acgtun", c | 0x20) != nullptr; });
}

// The letters of the motif in a cell. Vendors write a primer as 5'-GAT TAC A-3', and R writes a missing one
// as NA. In a plain list, a space may as well part two motifs, so it stays and is refused.
std::string motif_in(const Row& row, std::size_t column) {
  std::string letters(row.cell(column));
  if (letters == "NA" && row.cells.size() > 1) return {};
  if (letters.find(' ') == letters.npos && !letters.starts_with('5') && letters.find('3') == letters.npos)
    return letters;
  if (row.cells.size() > 1) std::erase(letters, ' ');
  for (const std::string_view prime : {"'", "\u2032", "\u2019"}) {
    for (const char* dash : {"-", ""}) {
      const std::string start = cli::format("5{}{}", prime, dash);
      const std::string end = cli::format("{}3{}", dash, prime);
      if (letters.starts_with(start)) letters.erase(0, start.size());
      if (letters.ends_with(end)) letters.resize(letters.size() - end.size());
    }
  }
  const bool is_primer =
      is_spelled_with(letters, nucleotide_codes) && 2 * count_bases(letters) > letters.size();
  return is_primer ? letters : std::string(row.cell(column));
}

// The first of several `rows` does not count, since it may be a header.
Likeness likeness_of(std::span<const Row> rows, std::size_t column) {
  std::size_t cells = 0, words = 0, capitals = 0, codes = 0, letters = 0, bases = 0;
  for (const Row& row : rows.subspan(rows.size() > 1 ? 1 : 0)) {
    const std::string cell = motif_in(row, column);
    cells += cell.empty() ? 0 : 1;
    if (!is_word(cell)) continue;
    ++words;
    capitals += is_in_capitals(cell) ? 1 : 0;
    codes += is_spelled_with(cell, nucleotide_codes) ? 1 : 0;
    letters += cell.size();
    bases += count_bases(cell);
  }
  // A few mistyped motifs do not hide the column: they are reported by their lines.
  if (words == 0 || 2 * words < cells) return Likeness::none;
  // One or two letters, as in a plate's rows, are more often a name than a motif.
  if (letters < 3 * words) return Likeness::words;
  if (2 * codes >= cells && 10 * bases >= 7 * letters) return Likeness::nucleotides;
  return capitals == words ? Likeness::peptides : Likeness::words;
}

// Whether the cell has a sequence of bases, even one that is mistyped or stands between the names of dyes.
bool contains_sequence(std::string cell) {
  constexpr int min_run = 6;
  const auto is_among = [](char c, std::string_view bases) { return bases.find(c) != bases.npos; };
  std::erase(cell, ' ');
  const auto run = std::search_n(cell.begin(), cell.end(), min_run, std::string_view("ACGTUacgt"), is_among);
  return run != cell.end() || (!cell.empty() && 4 * count_bases(cell) >= 3 * cell.size());
}

// Whether one of the cell's words is usual in the heading of a column of motifs.
bool has_heading_word(std::string_view cell) {
  constexpr std::string_view heading_words =
      "sequence sequences seq motif motifs pattern patterns primer primers barcode barcodes guide guides "
      "spacer oligo site probe index target kmer peptide peptides dna rna grna sgrna crrna";
  std::string words(cell);
  for (char& c : words) c = simd::is_letter(c) ? static_cast<char>(c | 0x20) : ' ';
  return words.starts_with("sequen") || std::ranges::any_of(cli::split(words), [&](std::string_view word) {
           return std::ranges::count(cli::split(heading_words), word) > 0;
         });
}

// Whether the first of `rows` is a header: its cell has a heading's word, or is less like a motif than the
// cells below it. A cell with a sequence in it, or with a sign that vendors use for a modification, is a
// motif.
bool begins_with_header(std::span<const Row> rows, std::size_t column) {
  const std::string cell = motif_in(rows[0], column);
  if (rows.size() < 2 || cell.empty() || contains_sequence(cell)) return false;
  const bool in_capitals = is_in_capitals(cell);
  const Likeness below = likeness_of(rows, column);
  if (has_heading_word(cell)) return below == Likeness::nucleotides || !in_capitals || cell == "SEQUENCE";
  if (cell.find_first_of("-/[(*+^") != cell.npos || (in_capitals && rows[0].cells.size() == 1)) return false;
  if (below == Likeness::nucleotides) return !is_spelled_with(cell, nucleotide_codes);
  // Letter case is ignored, so in a plain list of peptides only a word like "Antigen" is a heading.
  const bool is_capitalised =
      cell[0] <= 'Z' && std::ranges::all_of(cell.substr(1), [](char c) { return c >= 'a'; });
  const bool is_set_apart = rows[0].cells.size() > 1 ? !in_capitals : is_capitalised;
  return !is_word(cell) || (below == Likeness::peptides && is_set_apart);
}

// Motifs in a table, with or without a header, and in any column. A plain list is a table of one column.
//
// Three things must be found out, and a flag overrules each. The motifs are in the column whose cells look
// most like sequences. The first row is a header if its cell in that column is a heading and no motif. The
// names are in the first other column whose cells all differ. Where that leaves a doubt, the table is
// refused, and a row that might be a faulty motif is taken for a motif, so that it is refused with its line.
class MotifTable {
 public:
  // `list` must outlive the table. Throws `os::FileError` unless the table or the settings tell which column
  // holds the motifs, and which their names.
  MotifTable(const io::ListFile& list, const Settings& settings)
      : list_(list),
        table_(list, {.trims_cells = true, .has_comments = true}),
        sample_(table_.first_rows(sample_rows)),
        rows_(std::span(sample_).subspan(io::count_title_rows(sample_))) {
    if (rows_.empty()) return;
    const auto titles = std::span(sample_).first(sample_.size() - rows_.size());
    for (const Row& row : rows_) width_ = std::max(width_, row.cells.size());
    if (width_ == 1) {
      // In a list, a title looks like a second header.
      while (begins_with_header(rows_, 0) && begins_with_header(rows_.subspan(1), 0))
        rows_ = rows_.subspan(1);
    } else {
      for (const std::string_view name : settings.motif_columns)
        motif_columns_.push_back(column_named(name, "--motif-column"));
      if (settings.name_column) name_column_ = column_named(*settings.name_column, "--name-column");
    }
    if (motif_columns_.empty()) motif_columns_.push_back(width_ == 1 ? 0 : find_motif_column());
    has_header_ = has_header_ || begins_with_header(rows_, motif_columns_[0]);
    first_line_ = rows_[0].line + (has_header_ ? 1 : 0);
    // A motif without a name is no title. Nor is a name without a motif, directly above other motifs.
    for (const Row& title : titles) {
      const bool is_set_off = rows_[0].follows_empty_row || title.cells.size() == 1;
      if (!has_header_ && (!is_set_off || std::ranges::any_of(title.cells, contains_sequence)))
        first_line_ = std::min(first_line_, title.line);
    }
    if (!name_column_) name_column_ = find_name_column();
  }

  void for_each_motif(const UseMotif& use) const {
    const bool several = motif_columns_.size() > 1;
    table_.for_each_row([&](const Row& row) {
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
  // The column that a flag gives by its number or its heading. A heading shows that there is a header.
  std::size_t column_named(std::string_view name, std::string_view flag) {
    for (std::size_t column = 0; column < width_; ++column) {
      if (name == std::to_string(column + 1)) return column;
      if (detail::fold(name, Case::unicode) != detail::fold(rows_[0].cell(column), Case::unicode)) continue;
      has_header_ = true;
      return column;
    }
    throw os::FileError(list_.name(), cli::format("{}: it has no column {}", flag, in_quotes(name)));
  }

  [[nodiscard]] std::size_t find_motif_column() const {
    std::vector<Likeness> columns;
    for (std::size_t column = 0; column < width_; ++column) columns.push_back(likeness_of(rows_, column));
    const std::size_t best = std::ranges::max_element(columns) - columns.begin();
    if (columns[best] == Likeness::none)
      throw os::FileError(list_.name(), "no column looks like sequences; --motif-column names one");
    for (std::size_t rival = best + 1; rival < width_; ++rival) {
      if (columns[rival] != columns[best]) continue;
      throw os::FileError(list_.name(), cli::format("columns {} ({}) and {} ({}) both look like sequences; "
                                                    "choose with --motif-column, which may be repeated",
                                                    best + 1, in_quotes(rows_[0].cell(best)), rival + 1,
                                                    in_quotes(rows_[0].cell(rival))));
    }
    return best;
  }

  // The only other column that is filled, or else the first whose cells all differ.
  [[nodiscard]] std::optional<std::size_t> find_name_column() const {
    // pandas and R put the rows' numbers first, under an empty heading.
    const bool numbered = has_header_ && rows_[0].cell(0).empty() && rows_.size() > 1 &&
                          is_spelled_with(rows_[1].cell(0), "0123456789");
    std::vector<std::size_t> others;
    for (std::size_t column = numbered ? 1 : 0; column < width_; ++column) {
      const auto is_filled = [&](const Row& row) {
        return row.line >= first_line_ && !row.cell(column).empty();
      };
      if (std::ranges::count(motif_columns_, column) == 0 && std::ranges::any_of(rows_, is_filled))
        others.push_back(column);
    }
    if (others.empty()) return std::nullopt;
    if (others.size() == 1) return others[0];
    std::vector<StringSet> cells(width_);
    std::size_t count = 0;
    table_.for_each_row([&](const Row& row) {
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
  io::Table table_;
  std::vector<Row> sample_;
  std::span<const Row> rows_;  // the sample without its title
  std::size_t width_ = 0;
  bool has_header_ = false;
  std::size_t first_line_ = 0;  // No motif lies above this line.
  std::vector<std::size_t> motif_columns_;
  std::optional<std::size_t> name_column_;
};

// A table may begin with an empty cell and a semicolon, as an old FASTA file's comment does.
bool holds_records(std::string_view text) {
  return text.find_first_of(">@") == 0 ||
         (text.starts_with(';') && text.find("\n>") != std::string_view::npos);
}

void read_records(const io::ListFile& list, const UseMotif& use) {
  Parser parser(list.name(), Parser::Naming::whole_header);
  Buffer letters;
  for (const std::string_view bytes : {list.text(), std::string_view()}) {
    parser.feed(bytes);
    for (auto event = parser.next(letters); event != Parser::Event::need_input;
         event = parser.next(letters)) {
      if (event == Parser::Event::end) use({cli::trimmed(parser.name()), letters.view()}, 0);
      letters.clear();
    }
  }
}

// Why no search can be made for `letters`, whatever the molecule. The result is empty if one can be made.
std::string fault_of(std::string_view letters, const Settings& settings) {
  const Rules& rules = settings.rules;
  if (letters.empty()) return "is empty";
  if (letters.size() > Motifs::max_length && rules.kmer_length == 0)
    return cli::format("is longer than {} letters; --kmers searches for parts of it", Motifs::max_length);
  for (const char c : letters) {
    if (!simd::is_letter(c) && c != '-' && c != '*')
      return cli::format("has {}, which is no code for a base or a residue", describe_byte(c));
  }
  if (!settings.literal_gaps && letters.find('-') != std::string_view::npos)
    return "has '-'; remove it, with any dye's name, or give --literal-gaps to search for an alignment's "
           "gaps";
  if (letters.size() < rules.kmer_length)
    return cli::format("has fewer than {} letters; leave it out, or give --kmers a smaller number",
                       rules.kmer_length);
  if (letters.size() < rules.mismatches)
    return cli::format("is shorter than the {} mismatches allowed", rules.mismatches);
  return {};
}

}  // namespace

Motifs::Motifs(const Settings& settings) {
  StringSet entries;
  std::string entry;
  std::string file;  // the file that is being read, for messages
  bool file_has_motif = false;
  const UseMotif add = [&](Motif motif, std::size_t line) {
    if (const std::string fault = fault_of(motif.letters, settings); !fault.empty()) {
      const std::string place = line == 0 ? "" : cli::format("line {}: ", line);
      throw os::FileError(file, cli::format("{}the motif {} {}", place, in_quotes(motif.name), fault));
    }
    file_has_motif = true;
    entry = motif.name.empty() ? motif.letters : motif.name;
    for (char& c : entry) c = c == '\t' || simd::is_line_end(c) ? ' ' : c;
    if (entries.add(entry.append(1, '\t').append(motif.letters)) < lengths_.size()) return;
    lengths_.push_back(static_cast<std::uint32_t>(motif.letters.size()));
  };
  for (const std::string_view list : settings.motifs) {
    const std::vector<std::string_view> motifs = cli::split(list, ",");
    if (motifs.empty()) add({}, 0);
    for (const std::string_view motif : motifs) add({cli::trimmed(motif), cli::trimmed(motif)}, 0);
  }
  for (const std::string& path : settings.motif_files) {
    const io::ListFile list(path, settings.input);
    file = list.name();
    file_has_motif = false;
    holds_records(cli::trimmed(list.text())) ? read_records(list, add)
                                             : MotifTable(list, settings).for_each_motif(add);
    if (!file_has_motif) throw os::FileError(file, "holds no motif");
  }
  entries_ = entries.take();
  longest_ = settings.rules.kmer_length != 0 ? settings.rules.kmer_length : std::ranges::max(lengths_);

  if (settings.rules.kmer_length == 0 && !settings.counts) return;
  StringSet names;
  for (std::size_t index = 0; index < size(); ++index)
    name_numbers_.push_back(names.add((*this)[index].name));
  names_ = names.take();
}

}  // namespace dowse::seq
