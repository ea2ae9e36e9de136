// The pairs of OLD and NEW, from the command line or from tables.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include <dowse/detail/pattern_list.hpp>

#include "cli/console.hpp"
#include "cli/format.hpp"
#include "cli/input_flags.hpp"
#include "cli/program.hpp"
#include "containers/string_set.hpp"
#include "io/table.hpp"
#include "text/boundary_rule.hpp"
#include "text/fold.hpp"
#include "text/utf8.hpp"
#include "tools/replace/pairs/case_keeper.hpp"
#include "tools/replace/pairs/header.hpp"
#include "tools/replace/settings.hpp"

namespace dowse::replace {

/// Each OLD with its NEW. No OLD is empty.
struct Pairs {
  detail::PatternList patterns;
  detail::PatternList replacements;
  /// How the pairs match. If an OLD is not ASCII, that includes canonical equivalents.
  Options matching{};
};

struct Origin {
  std::uint32_t list;
  std::uint32_t line;
};

inline bool has_two_columns(const io::TableRow& row) {
  return row.cells.size() >= 2 && std::all_of(row.cells.begin() + 2, row.cells.end(),
                                              [](const std::string& cell) { return cell.empty(); });
}

inline void check_columns(const io::Table& table, const io::TableRow& row) {
  if (has_two_columns(row)) return;
  if (row.cells.size() > 2) table.refuse(row.line, "has more than two columns");
  const char separator = table.separator();
  const char* name = separator == '\t'  ? "tab"
                     : separator == ',' ? "comma"
                     : separator == ';' ? "semicolon"
                                        : "separator";
  table.refuse(row.line, cli::format("has no {} between OLD and NEW", name));
}

// How a pair may have been typed by mistake, as a phrase to follow "line 3"; or empty. Beside a sign or an
// abbreviation, a space is likely to be meant.
inline std::string_view typo_in(std::string_view old, std::string_view replacement, char separator) {
  constexpr std::size_t shortest_word = 4;
  const bool has_tabs = separator == '\t';
  if (old.find_first_not_of(' ') == npos) return replacement.empty() ? "deletes every space" : "";
  if (replacement.starts_with(' ') && !old.starts_with(' ') &&
      (has_tabs ? replacement.size() >= shortest_word
                : detail::is_ascii_word(old.back()) || old.size() >= shortest_word))
    return "has a NEW that would begin with a space";
  if (old.size() >= shortest_word && old.ends_with(' ') && !replacement.empty() &&
      !replacement.ends_with(' '))
    return "has an OLD that would end in a space";
  const std::size_t comma = old.find_last_of(",;");
  if (has_tabs && comma != npos && comma > 0 && (comma + 1 == old.size() || replacement.empty()))
    return "has a comma or a semicolon as well as a tab";
  return {};
}

// People type spaces beside a separator, as in "colour, color", and they would be part of the pair. In a CSV
// file one such row is refused. A tab needs no padding, so with tabs it takes several, and no other row.
inline void refuse_typos(const io::Table& table, const Pairs& pairs, std::span<const Origin> origins) {
  const std::size_t first = pairs.patterns.size() - origins.size();
  const auto typo_at = [&](std::size_t row) {
    return typo_in(pairs.patterns[first + row], pairs.replacements[first + row], table.separator());
  };
  const auto refuse = [&](std::size_t row) {
    table.refuse(origins[row].line,
                 cli::format("{}; mend that, or if it is meant, add a first line {}", typo_at(row),
                             table.separator() == '\t' ? "of 'sep=' and a tab"
                                                       : cli::format("'sep={}'", table.separator())));
  };
  std::size_t typos = 0;
  for (std::size_t row = 0; row < origins.size(); ++row) {
    if (typo_at(row).empty()) continue;
    const bool looks_empty = pairs.patterns[first + row].find_first_not_of(' ') == npos;
    if (looks_empty ? origins.size() > 1 : table.separator() != '\t') refuse(row);
    ++typos;
  }
  if (typos > 1 && typos == origins.size()) refuse(0);
}

// Under --ignore-spacing, invisible characters count as nothing.
inline bool is_empty(std::string_view old, const Settings& settings) {
  return old.empty() || (settings.unicode_matching.ignore_spacing && detail::is_invisible(old));
}

// Appends the pairs of one list, and the line of each.
inline void add_list(const io::ListFile& list, std::uint32_t number, const Settings& settings, Pairs& pairs,
                     std::vector<Origin>& origins) {
  // Nobody means the quotes around a heading as text.
  const bool has_quoted_header =
      settings.quotes == io::Quotes::as_evident && settings.header == true && list.text().starts_with('"');
  const io::Table table(list, {.quotes = has_quoted_header ? io::Quotes::spreadsheet : settings.quotes,
                               .fits = has_two_columns});
  const Layout layout = find_layout(table, settings.header);
  const bool all_utf8 = !settings.needs_utf8() || detail::is_utf8(list.text());
  const std::size_t first = origins.size();
  std::size_t rows_read = 0;
  table.for_each_row([&](const io::TableRow& row) {
    if (++rows_read <= layout.rows_above) return;
    check_columns(table, row);
    if (row.cells == layout.headings && origins.size() > first)
      table.refuse(row.line, "repeats the header; give each of the joined lists its own --pairs");
    const std::string_view pattern = row.cell(layout.new_comes_first ? 1 : 0);
    const std::string_view replacement = row.cell(layout.new_comes_first ? 0 : 1);
    if (is_empty(pattern, settings)) table.refuse(row.line, "has an empty OLD");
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
  if (!settings.raw && !table.names_separator())
    refuse_typos(table, pairs, std::span(origins).subspan(first));
  if (origins.size() == first) cli::report(list.name(), "warning: it has no pairs");
}

inline bool decomposes(std::string_view text) {
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (detail::normal_form(detail::decode_utf8(text, at).code).canonical_size > 0) return true;
  }
  return false;
}

// How the pairs match. If an OLD is not ASCII, they match their canonical equivalents too. The exception is
// a list that is about the forms themselves: an OLD that begins with a combining mark would never match, and
// the Greek question mark would match every semicolon. Throws `cli::UsageError` for a list that needs both.
inline Options matching_of(const Pairs& pairs, const Settings& settings) {
  Options matching = settings.matching();
  if (settings.raw || matching.normalize != Normalize::none) return matching;
  bool is_about_forms = false;
  bool has_composed_letter = false;
  detail::FoldedText normal;
  for (std::size_t i = 0; i < pairs.patterns.size(); ++i) {
    const std::string_view old = pairs.patterns[i];
    if (detail::is_ascii(old)) continue;
    matching.normalize = Normalize::canonical;
    normal.assign(old, {.normalize = Normalize::canonical});
    const std::uint8_t first_flags = detail::normal_form(detail::decode_utf8(old, 0).code).flags;
    if ((first_flags & detail::NormalForm::mark) != 0 || detail::is_ascii(normal.text())) {
      is_about_forms = true;
    } else {
      has_composed_letter = has_composed_letter || decomposes(normal.text());
    }
  }
  if (is_about_forms && has_composed_letter) {
    throw cli::UsageError(
        "one OLD is a combining mark, or equals ASCII once it is normalised, and another has accents that "
        "may be stored in several forms; apply them in two runs, or match the bytes with --raw");
  }
  return is_about_forms ? settings.matching() : matching;
}

/// The pair of the command line. Throws `cli::UsageError`.
inline Pairs one_pair(std::string_view pattern, std::string_view replacement, const Settings& settings) {
  const std::string encoding = settings.reading().named_encoding();
  Pairs pairs;
  pairs.patterns.add(cli::decoded_argument(pattern, encoding));
  pairs.replacements.add(cli::decoded_argument(replacement, encoding));
  if (is_empty(pairs.patterns[0], settings)) throw cli::UsageError("OLD is empty");
  if (settings.needs_utf8() &&
      !(detail::is_utf8(pairs.patterns[0]) && detail::is_utf8(pairs.replacements[0])))
    throw cli::UsageError(cli::format("OLD or NEW is not UTF-8; name its encoding with --encoding{}",
                                      settings.has_fields() ? "" : ", or use --raw"));
  pairs.matching = matching_of(pairs, settings);
  return pairs;
}

/// Reads the lists of `--pairs`. Throws an `os::FileError` that names the line at fault, also where two rows
/// give one string different replacements.
inline Pairs read_pairs(const Settings& settings) {
  Pairs pairs;
  std::vector<std::string> names;
  std::vector<Origin> origins;
  for (const std::string& path : settings.lists) {
    const io::ListFile list(path, settings.reading());
    add_list(list, static_cast<std::uint32_t>(names.size()), settings, pairs, origins);
    names.push_back(list.name());
  }

  pairs.matching = matching_of(pairs, settings);
  const std::string_view as_read = pairs.matching.ignore_case != Case::sensitive &&
                                           !settings.unicode_matching.normalizes() &&
                                           !pairs.matching.ignore_spacing
                                       ? ", as -i reads it"
                                       : ", once both are normalised";
  CaseKeeper case_keeper(settings);
  const StringSet distinct(
      detail::fold(pairs.patterns, detail::FoldRule::of(pairs.matching)),
      [&](std::size_t first, std::size_t later) {
        // Under --keep-case, the row "Colour, Color" says nothing new after "colour, color".
        const std::string_view known = pairs.replacements[first];
        const std::string_view given = pairs.replacements[later];
        if (given == known || given == case_keeper.in_case_of(pairs.patterns[later], known)) return;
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
