#include "tools/seq/output/rows.hpp"

#include <algorithm>
#include <charconv>

#include "cli/table_cell.hpp"

namespace dowse::seq {
namespace {

constexpr std::size_t longest_number = 20;

char* put(char* at, std::string_view text) {
  return std::copy(text.begin(), text.end(), at);
}

char* put(char* at, char c) {
  *at = c;
  return at + 1;
}

char* put(char* at, std::uint64_t number) {
  // Dividing 32 bits is quicker, and nearly every position fits them.
  if (number <= UINT32_MAX)
    return std::to_chars(at, at + longest_number, static_cast<std::uint32_t>(number)).ptr;
  return std::to_chars(at, at + longest_number, number).ptr;
}

// A name in the table. It is written as it stands, unless a spreadsheet would run it or take it to be quoted.
struct Name {
  std::string_view text;
};

[[gnu::always_inline]] inline char* put(char* at, Name name) {
  const char first = name.text.empty() ? ' ' : name.text.front();
  if (first != '=' && first != '+' && first != '-' && first != '@' && first != '"') return put(at, name.text);
  return put(at, cli::table_cell(name.text, '\t'));
}

// Puts tabs between the values.
template <class First, class... Others>
char* put_columns(char* at, First first, Others... others) {
  at = put(at, first);
  ((at = put(put(at, '\t'), others)), ...);
  return at;
}

// GTF has no way to escape the quote that would end an attribute, so it is written as in GFF3.
char* put_attribute(char* at, std::string_view text) {
  for (const char c : text) at = c == '"' ? put(at, "%22") : put(at, c);
  return at;
}

}  // namespace

std::string heading(const Settings& settings) {
  if (settings.format != OutputFormat::table) return {};
  std::string line = "seqID\tpatternName\tpattern\tstrand\tstart\tend";
  if (settings.show_matched) line += "\tmatched";
  if (settings.show_mismatches) line += "\tmismatches";
  if (settings.show_file) line += "\tfile";
  return line + '\n';
}

void append_row(const Row& row, const Settings& settings, const Alphabet& alphabet, Buffer& out) {
  constexpr std::size_t max_fixed_bytes = 3 * longest_number + 96;
  out.reserve(out.size() + 3 * (row.record.size() + row.motif.name.size() + row.file.size()) +
              2 * row.letters.size() + max_fixed_bytes);
  char* at = out.data() + out.size();
  const char strand = row.on_minus_strand ? '-' : '+';
  const std::uint64_t end = row.begin + row.letters.size();
  if (settings.format == OutputFormat::bed) {
    at = put_columns(at, row.record, row.begin, end, row.motif.name, '0', strand);
  } else if (settings.format == OutputFormat::gtf) {
    at = put_columns(at, row.record, "dowse\tlocation", row.begin + 1, end, '0', strand, ".\tgene_id \"");
    at = put(put_attribute(at, row.motif.name), "\"; ");
    if (settings.show_mismatches) at = put(put(put(at, "mismatches \""), row.mismatches), "\"; ");
    if (settings.show_file) at = put(put_attribute(put(at, "file \""), row.file), "\"; ");
  } else {
    at = put_columns(at, Name{row.record}, Name{row.motif.name}, row.motif.letters, strand, row.begin + 1,
                     end);
    if (settings.show_matched) {
      at = put(at, '\t');
      if (row.on_minus_strand) {
        alphabet.reverse_complement(row.letters, at);
      } else {
        put(at, row.letters);
      }
      at += row.letters.size();
    }
  }
  if (settings.format != OutputFormat::gtf) {
    if (settings.show_mismatches) at = put(put(at, '\t'), row.mismatches);
    if (settings.show_file) at = put(put(at, '\t'), Name{row.file});
  }
  out.resize(put(at, '\n') - out.data());
}

}  // namespace dowse::seq
