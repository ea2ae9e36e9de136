// What the command line asks for.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cli/console.hpp"
#include "cli/matching_flags.hpp"
#include "engine/textbook/catalogue.hpp"
#include "io/input.hpp"
#include "io/walk/walk.hpp"

namespace dowse::grep {

inline constexpr std::uint64_t unlimited = std::numeric_limits<std::uint64_t>::max();

/// How one pattern matches. A table gives these flags to a row, and the command line to every pattern.
using PatternFlags = unsigned;
namespace flag {
inline constexpr PatternFlags any_case = 1, word = 2, host = 4, hex = 8, utf16 = 16;
}
/// The flags' letters in a table, from the lowest bit up.
inline constexpr std::string_view flag_letters = "iwhxu";

/// One -e, -f or --table.
struct PatternSource {
  std::string_view text;
  bool is_file = false;
  bool is_table = false;
};

/// One --and, or every --not together. A line must contain one of the patterns or, if `negated`, none.
struct Condition {
  std::vector<PatternSource> patterns;
  bool negated = false;
};

enum class BinaryFiles { binary, text, without_match };

/// What is printed for each file. An item is a selected line, or an occurrence.
enum class Show { items, count, nothing, name_if_found, name_unless_found, pattern_counts };

struct Settings {
  std::vector<PatternSource> patterns;
  std::optional<std::string_view> pattern_column;
  std::optional<std::string_view> label_column;
  std::vector<Condition> conditions;
  bool per_file = false;
  bool ignore_case = false;
  bool smart_case = false;
  bool whole_words = false;
  cli::UnicodeMatching unicode_matching;
  bool whole_lines = false;
  bool invert = false;
  bool hex = false;
  bool also_utf16 = false;
  std::optional<Algorithm> algorithm;

  std::vector<std::string> files;
  std::vector<std::string> fields;
  io::WalkOptions walk;
  bool list_files = false;
  bool archives = false;
  BinaryFiles binary_files = BinaryFiles::binary;
  char line_end = '\n';
  bool crlf = true;
  bool raw = false;
  bool decompress_found = false;
  std::string encoding;
  std::string fallback_encoding;
  std::uint64_t range_begin = 0;
  std::uint64_t range_end = unlimited;

  bool count = false;
  bool quiet = false;
  std::optional<Show> list;
  bool matches = false;
  bool overlapping = false;
  bool count_by_pattern = false;
  bool json = false;
  std::optional<std::uint64_t> around;
  std::uint64_t max_count = unlimited;

  std::optional<bool> with_filename;
  std::optional<std::string_view> label;
  bool line_numbers = false;
  bool column = false;
  std::optional<std::size_t> max_columns;
  bool byte_offsets = false;
  bool only_matching = false;
  bool initial_tab = false;
  bool null_after_name = false;
  bool line_buffered = false;
  bool no_messages = false;
  cli::When colour = cli::When::automatic;
  std::optional<std::uint64_t> before;
  std::optional<std::uint64_t> after;
  std::optional<std::uint64_t> context;
  std::optional<std::string_view> group_separator = "--";

  unsigned threads = 0;
  bool stats = false;

  // The next three follow from the flags and the environment; `complete` sets them.
  Show show = Show::items;
  bool unicode = true;
  bool crosses_lines = false;  ///< Whether --ignore-spacing takes the input's line ends as white space.
  // The next two follow from the tables: the flags that any row has, and whether any has a label.
  PatternFlags table_flags = 0;
  bool labelled = false;
  /// Under --field, this byte ends each decoded string. It follows from the patterns, none of which has it.
  char string_end = '\0';

  /// The flags that the command line gives to every pattern.
  [[nodiscard]] PatternFlags flags() const {
    return (ignore_case ? flag::any_case : 0) | (whole_words ? flag::word : 0) | (hex ? flag::hex : 0) |
           (also_utf16 ? flag::utf16 : 0);
  }
  /// Whether some pattern is hex or is also found as UTF-16. Texts are then searched as the bytes they are.
  [[nodiscard]] bool bytewise() const { return ((flags() | table_flags) & (flag::hex | flag::utf16)) != 0; }

  /// Whether the unit of output is the occurrence, not the line.
  [[nodiscard]] bool by_occurrence() const { return matches || json || count_by_pattern || bytewise(); }
  /// Whether the first selected item decides all that is printed for a file.
  [[nodiscard]] bool first_is_enough() const {
    return show == Show::nothing || show == Show::name_if_found || show == Show::name_unless_found;
  }
  /// Whether a file needs no more items after so many.
  [[nodiscard]] bool is_enough(std::uint64_t selected) const {
    return selected == max_count || (selected > 0 && first_is_enough());
  }
  /// Whether a NUL byte marks a file as binary, and ends a line.
  [[nodiscard]] bool detects_binary() const {
    return line_end != '\0' && binary_files != BinaryFiles::text && !has_fields();
  }
  [[nodiscard]] bool has_fields() const { return !fields.empty(); }
  [[nodiscard]] bool has_range() const { return range_begin > 0 || range_end != unlimited; }
  [[nodiscard]] bool ignores_spacing() const { return unicode_matching.ignore_spacing; }
  /// Whether a match may have other characters than its pattern has, apart from their case.
  [[nodiscard]] bool rewrites() const { return unicode_matching.normalizes() || ignores_spacing(); }
  [[nodiscard]] bool has_line_conditions() const { return !conditions.empty() && !per_file; }
  [[nodiscard]] bool has_context() const { return before || after; }
  [[nodiscard]] bool raw_texts() const { return raw || bytewise(); }

  [[nodiscard]] bool hints_at_packing() const { return !no_messages && !raw; }
  [[nodiscard]] bool gives_hints() const { return !no_messages && !raw_texts(); }

  [[nodiscard]] io::InputOptions list_options() const;
  /// `named` is false for a file that was found in a folder.
  [[nodiscard]] io::InputOptions text_options(bool named) const;
};

/// The program's flag table, whose actions fill in `settings`.
cli::Program describe(Settings& settings);

/// Once the tables are read: throws `cli::UsageError` for flags that do not go with theirs, or that lack
/// another.
void check_with_tables(const Settings& settings);

/// Takes in the operands, derives what follows from the flags, and throws `cli::UsageError` for flags that
/// contradict each other.
void complete(Settings& settings, const std::vector<std::string_view>& operands);

}  // namespace dowse::grep
