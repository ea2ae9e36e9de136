#include "tools/grep/settings.hpp"

#include <algorithm>

#include "cli/format.hpp"
#include "cli/input_flags.hpp"
#include "cli/program.hpp"
#include "io/output/output.hpp"
#include "os/resources.hpp"

namespace dowse::grep {
namespace {

/// A thread fills 1 to 2 MB of buffers on ordinary input, and all together are to stay under 64 MB.
constexpr unsigned max_threads = 24;

void refuse_if(bool contradiction, std::string_view one, std::string_view other) {
  if (contradiction) throw cli::UsageError(cli::format("{} cannot be combined with {}", one, other));
}

Show choose_show(const Settings& settings) {
  // Under --field, output that is thrown away must not hide a later line that is not JSON.
  const bool reads_all = settings.stats || settings.has_fields();
  if (settings.quiet || (!reads_all && os::is_null_device(os::standard_output))) return Show::nothing;
  if (settings.list) return *settings.list;
  if (settings.count_by_pattern) return Show::pattern_counts;
  return settings.count ? Show::count : Show::items;
}

void check_combination(const Settings& s) {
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

}  // namespace

void check_with_tables(const Settings& settings) {
  check_combination(settings);
  if (settings.around && !settings.by_occurrence())
    throw cli::UsageError("--around needs --matches or --json");
  if (settings.overlapping && !settings.by_occurrence())
    throw cli::UsageError("--overlapping needs --matches, --count-by-pattern or --json");
}

io::InputOptions Settings::list_options() const {
  return raw ? io::InputOptions::raw()
             : io::InputOptions{.encoding = encoding, .fallback_encoding = fallback_encoding};
}

io::InputOptions Settings::text_options(bool named) const {
  return {.decompress = (named && !raw_texts()) || decompress_found || archives,
          .decode = !raw_texts(),
          .encoding = encoding,
          .fallback_encoding = fallback_encoding,
          .archives = archives,
          .finds_container = hints_at_packing() && binary_files != BinaryFiles::without_match};
}

void complete(Settings& settings, const std::vector<std::string_view>& operands) {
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
