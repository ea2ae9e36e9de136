// What the command line asks for.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cli/console.hpp"
#include "cli/format.hpp"
#include "cli/input_flags.hpp"
#include "cli/matching_flags.hpp"
#include "cli/program.hpp"
#include "engine/textbook/catalogue.hpp"
#include "io/input.hpp"
#include "io/output/output.hpp"
#include "io/walk/walk.hpp"
#include "os/resources.hpp"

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

  [[nodiscard]] io::InputOptions list_options() const {
    return raw ? io::InputOptions::raw()
               : io::InputOptions{.encoding = encoding, .fallback_encoding = fallback_encoding};
  }

  /// `named` is false for a file that was found in a folder.
  [[nodiscard]] io::InputOptions text_options(bool named) const {
    return {.decompress = (named && !raw_texts()) || decompress_found || archives,
            .decode = !raw_texts(),
            .encoding = encoding,
            .fallback_encoding = fallback_encoding,
            .archives = archives,
            .finds_container = hints_at_packing() && binary_files != BinaryFiles::without_match};
  }
};

/// The program's flag table, whose actions fill in `settings`.
cli::Program describe(Settings& settings);

/// A thread fills 1 to 2 MB of buffers on ordinary input, and all together are to stay under 64 MB.
inline constexpr unsigned max_threads = 24;

inline void refuse_if(bool contradiction, std::string_view one, std::string_view other) {
  if (contradiction) throw cli::UsageError(cli::format("{} cannot be combined with {}", one, other));
}

inline Show choose_show(const Settings& settings) {
  // Under --field, output that is thrown away must not hide a later line that is not JSON.
  const bool reads_all = settings.stats || settings.has_fields();
  if (settings.quiet || (!reads_all && os::is_null_device(os::standard_output))) return Show::nothing;
  if (settings.list) return *settings.list;
  if (settings.count_by_pattern) return Show::pattern_counts;
  return settings.count ? Show::count : Show::items;
}

inline void check_combination(const Settings& s) {
  const std::string_view bytewise = s.hex          ? "--hex"
                                    : s.also_utf16 ? "--also-utf16"
                                    : s.bytewise() ? "a table with the flag x or u"
                                                   : "--raw";
  const std::string_view unit = s.json               ? "--json"
                                : s.count_by_pattern ? "--count-by-pattern"
                                : s.bytewise()       ? bytewise
                                                     : "--matches";
  refuse_if(s.hex && s.also_utf16, "--hex", "--also-utf16");
  refuse_if(s.json && s.count_by_pattern, "--json", "--count-by-pattern");
  refuse_if(s.by_occurrence() && s.invert, unit, "-v");
  refuse_if(s.by_occurrence() && s.has_context(), unit, "lines of context");
  refuse_if((s.json || s.count_by_pattern) && (s.count || s.list), unit, "-c, -l or -L");
  refuse_if(s.count_by_pattern && s.around, unit, "--around");
  refuse_if(s.bytewise() && s.whole_lines, bytewise, "-x");
  refuse_if(s.bytewise() && s.has_fields(), bytewise, "--field");
  refuse_if(s.line_end != '\n' && s.has_fields(), "-z", "--field");
  refuse_if(s.raw_texts() && !s.encoding.empty(), bytewise, "--encoding");
  refuse_if(s.raw_texts() && !s.fallback_encoding.empty(), bytewise, "--fallback-encoding");
  refuse_if(s.raw && s.decompress_found, "--raw", "--decompress");
  refuse_if(s.raw && s.archives, "--raw", "--archives");
  refuse_if(s.bytewise() && s.rewrites(), bytewise, "--normalize, --ignore-accents or --ignore-spacing");
  refuse_if(((s.flags() | s.table_flags) & flag::hex) != 0 && s.smart_case, bytewise, "-S");
  refuse_if(s.bytewise() && !s.conditions.empty(), bytewise, "--and or --not");
  refuse_if(s.around && s.has_line_conditions(), "--around", "--and or --not, except under --per-file");
  refuse_if(s.crosses_lines && s.has_line_conditions(),
            cli::format("{} with --ignore-spacing matches across lines, so it", unit),
            "--and or --not, except under --per-file");
  refuse_if(s.list_files && !(s.patterns.empty() && s.conditions.empty()), "--list-files", "patterns");
}

/// Once the tables are read: throws `cli::UsageError` for flags that do not go with theirs, or that lack
/// another.
inline void check_with_tables(const Settings& settings) {
  check_combination(settings);
  if (settings.around && !settings.by_occurrence())
    throw cli::UsageError("--around needs --matches or --json");
  if (settings.overlapping && !settings.by_occurrence())
    throw cli::UsageError("--overlapping needs --matches, --count-by-pattern or --json");
}

/// Takes in the operands, derives what follows from the flags, and throws `cli::UsageError` for flags that
/// contradict each other.
inline void complete(Settings& settings, const std::vector<std::string_view>& operands) {
  auto operand = operands.begin();
  if (settings.patterns.empty() && !settings.list_files) {
    if (operands.empty()) throw cli::UsageError("no pattern is given");
    settings.patterns.push_back({*operand++});
  }
  settings.files.assign(operand, operands.end());
  if (!settings.before) settings.before = settings.context;
  if (!settings.after) settings.after = settings.context;
  settings.line_numbers |= settings.column;
  settings.per_file &= !settings.conditions.empty();
  settings.walk.looks_for_archives = settings.archives;
  settings.ignore_case |= settings.unicode_matching.hosts;
  settings.smart_case &= !settings.unicode_matching.hosts;
  settings.crlf &= !settings.raw && settings.line_end == '\n';
  settings.crosses_lines = settings.ignores_spacing() && settings.by_occurrence() && !settings.whole_lines &&
                           settings.line_end == '\n' && !settings.has_fields();
  check_combination(settings);
  if ((settings.pattern_column || settings.label_column) &&
      std::ranges::none_of(settings.patterns, &PatternSource::is_table))
    throw cli::UsageError("--pattern-column and --label-column need --table");
  cli::check_encodings(settings.encoding, settings.fallback_encoding);
  settings.threads = std::min(settings.threads == 0 ? os::cpu_count() : settings.threads, max_threads);
  settings.line_buffered |= io::standard_output().is_terminal();
  settings.show = choose_show(settings);
  settings.unicode = !cli::locale_is_plain();
  if (cli::locale_is_plain()) settings.walk.filter.unit = io::GlobUnit::byte;
  if (settings.archives) settings.walk.filter.prepare();
}

}  // namespace dowse::grep
