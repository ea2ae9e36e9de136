#include "tools/replace/pairs/pairs.hpp"

#include <algorithm>
#include <cstdint>
#include <vector>

#include "cli/format.hpp"
#include "cli/messages.hpp"
#include "containers/string_set.hpp"
#include "io/table.hpp"
#include "text/normalize.hpp"
#include "text/utf8.hpp"
#include "tools/replace/pairs/header.hpp"

namespace dowse::replace {
namespace {

struct Origin {
  std::uint32_t list;
  std::uint32_t line;
};

bool has_two_columns(const io::TableRow& row) {
  return row.cells.size() >= 2 && std::all_of(row.cells.begin() + 2, row.cells.end(),
                                              [](const std::string& cell) { return cell.empty(); });
}

void check_columns(const io::Table& table, const io::TableRow& row) {
  if (has_two_columns(row)) return;
  if (row.cells.size() > 2) table.refuse(row.line, "has more than two columns");
  const char separator = table.separator();
  const char* name = separator == '\t'  ? "tab"
                     : separator == ',' ? "comma"
                     : separator == ';' ? "semicolon"
                                        : "separator";
  table.refuse(row.line, cli::format("has no {} between OLD and NEW", name));
}

// People type spaces beside a separator, as in "colour, color", and they would be part of the pairs from
// `first` on. Beside a sign or an abbreviation, or in a lone pair with a tab, a space is likely to be meant.
void refuse_padding(const io::ListFile& list, const io::Table& table, const Pairs& pairs, std::size_t first) {
  constexpr std::size_t shortest_word = 3;
  const std::size_t count = pairs.patterns.size() - first;
  bool pads_new = count >= (table.separator() == '\t' ? 2 : 1);
  bool pads_old = count >= 2;
  for (std::size_t i = first; i < pairs.patterns.size(); ++i) {
    const std::string_view old = pairs.patterns[i];
    const std::string_view replacement = pairs.replacements[i];
    pads_new = pads_new && replacement.starts_with(' ') && !old.starts_with(' ') &&
               (table.separator() != '\t' || replacement.size() > shortest_word);
    pads_old = pads_old && old.size() > shortest_word && old.ends_with(' ') && !replacement.empty() &&
               !replacement.ends_with(' ');
  }
  if (table.names_separator() || !(pads_new || pads_old)) return;
  throw os::FileError(list.name(),
                      cli::format("every {} a space; remove those, or if they are meant, add a first line {}",
                                  pads_new ? "NEW would begin with" : "OLD would end in",
                                  table.separator() == '\t' ? "of 'sep=' and a tab"
                                                            : cli::format("'sep={}'", table.separator())));
}

// Appends the pairs of one list, and the line of each.
void add_list(const io::ListFile& list, std::uint32_t number, const Settings& settings, Pairs& pairs,
              std::vector<Origin>& origins) {
  // Nobody means the quotes around a heading as text.
  const bool has_quoted_header =
      settings.quotes == io::Quotes::as_evident && settings.header == true && list.text().starts_with('"');
  const io::Table table(list, {.quotes = has_quoted_header ? io::Quotes::spreadsheet : settings.quotes,
                               .fits = has_two_columns});
  const Layout layout = find_layout(table, settings.header);
  const bool all_utf8 = settings.raw || detail::is_utf8(list.text());
  const std::size_t first = origins.size();
  std::size_t rows_read = 0;
  table.for_each_row([&](const io::TableRow& row) {
    if (++rows_read <= layout.rows_above) return;
    check_columns(table, row);
    const std::string_view pattern = row.cell(layout.new_comes_first ? 1 : 0);
    const std::string_view replacement = row.cell(layout.new_comes_first ? 0 : 1);
    if (pattern.empty()) table.refuse(row.line, "has an empty OLD");
    if (!all_utf8 && !(detail::is_utf8(pattern) && detail::is_utf8(replacement))) {
      table.refuse(
          row.line,
          "is not UTF-8; save the list as UTF-8, or, if the texts share its encoding, name that with "
          "--encoding");
    }
    pairs.patterns.add(pattern);
    pairs.replacements.add(replacement);
    origins.push_back({number, static_cast<std::uint32_t>(row.line)});
  });
  if (!settings.raw) refuse_padding(list, table, pairs, first);
  if (origins.size() == first) cli::report(list.name(), "warning: it has no pairs");
}

}  // namespace

Options matching_of(const Pairs& pairs, const Settings& settings) {
  Options matching = settings.matching();
  if (settings.raw || matching.normalize != Normalize::none) return matching;
  bool any_non_ascii = false;
  for (std::size_t i = 0; i < pairs.patterns.size(); ++i) {
    const std::string_view old = pairs.patterns[i];
    if ((detail::normal_form(detail::decode_utf8(old, 0).code).flags & detail::NormalForm::mark) != 0)
      return matching;
    any_non_ascii = any_non_ascii || !detail::is_ascii(old);
  }
  if (any_non_ascii) matching.normalize = Normalize::canonical;
  return matching;
}

Pairs read_pairs(const Settings& settings) {
  Pairs pairs;
  std::vector<std::string> names;
  std::vector<Origin> origins;
  for (const std::string& path : settings.lists) {
    const io::ListFile list(path, settings.reading());
    if (list.oddities().mixed)
      throw os::FileError(list.name(), "it has lines in two encodings; convert it to one");
    add_list(list, static_cast<std::uint32_t>(names.size()), settings, pairs, origins);
    names.push_back(list.name());
  }

  const Options matching = matching_of(pairs, settings);
  const std::string_view as_read = settings.ignore_case && !settings.unicode_matching.normalizes()
                                       ? ", as -i reads it"
                                       : ", once both are normalised";
  const StringSet distinct(
      detail::normalize_and_fold(pairs.patterns, matching.normalize, matching.ignore_case),
      [&](std::size_t first, std::size_t later) {
        if (pairs.replacements[first] == pairs.replacements[later]) return;
        const Origin a = origins[first];
        const Origin b = origins[later];
        throw os::FileError(
            names[b.list], cli::format("line {} gives another NEW for the OLD of line {}{}{}", b.line, a.line,
                                       a.list == b.list ? "" : " of " + names[a.list],
                                       pairs.patterns[first] == pairs.patterns[later] ? "" : as_read));
      });
  return pairs;
}

}  // namespace dowse::replace
