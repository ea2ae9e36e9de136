// The colours and separators of the output, which the flags and GREP_COLORS set.
#pragma once

#include <cstdlib>
#include <map>

#include "cli/format.hpp"
#include "io/output/output.hpp"
#include "tools/grep/settings.hpp"

namespace dowse::grep {

/// The escape sequences that begin and end a colour; both are empty for no colour.
struct AnsiColour {
  std::string on;
  std::string off;
};

/// The colours of the output. A default palette has none.
struct Palette {
  AnsiColour selected_match;
  AnsiColour context_match;
  AnsiColour selected_line;
  AnsiColour context_line;
  AnsiColour file_name;
  AnsiColour line_number;
  AnsiColour byte_offset;
  AnsiColour separator;
};

using Capabilities = std::map<std::string_view, std::string_view>;

inline std::string_view environment_value(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

/// A colour is digits and semicolons. Anything else could smuggle other escape sequences to the terminal.
inline bool is_colour(std::string_view value) {
  return value.find_first_not_of("0123456789;") == std::string_view::npos;
}

/// Applies `name=value` and `name` items up to the first that is malformed.
inline void apply_colours(std::string_view list, Capabilities& capabilities) {
  for (const std::string_view item : cli::split(list, ":")) {
    const std::size_t equals = item.find('=');
    const std::string_view name = item.substr(0, equals);
    std::string_view& value = capabilities[name == "mt" ? "ms" : name];
    if (equals != std::string_view::npos) {
      if (name.empty() || !is_colour(item.substr(equals + 1))) return;
      value = item.substr(equals + 1);
    }
    if (name == "mt") capabilities["mc"] = value;
    if (name == "rv" || name == "ne") value = "set";
  }
}

/// grep's colours, as GREP_COLORS and the older GREP_COLOR change them. `inverted` is -v.
inline Palette palette_from_environment(bool inverted) {
  Capabilities capabilities = {{"ms", "01;31"}, {"mc", "01;31"}, {"fn", "35"},
                               {"ln", "32"},    {"bn", "32"},    {"se", "36"}};
  const std::string_view legacy = environment_value("GREP_COLOR");
  if (!legacy.empty() && is_colour(legacy)) capabilities["ms"] = capabilities["mc"] = legacy;
  apply_colours(environment_value("GREP_COLORS"), capabilities);
  if (!legacy.empty() &&
      (capabilities["ms"].data() == legacy.data() || capabilities["mc"].data() == legacy.data())) {
    cli::report(cli::format("warning: GREP_COLOR='{0}' is deprecated; use GREP_COLORS='mt={0}'", legacy));
  }
  if (inverted && capabilities["rv"] == "set") std::swap(capabilities["sl"], capabilities["cx"]);

  const std::string_view erase = capabilities["ne"] == "set" ? "" : "\33[K";
  const auto colour = [&](std::string_view name) {
    const std::string_view value = capabilities[name];
    return value.empty() ? AnsiColour{}
                         : AnsiColour{cli::format("\33[{}m{}", value, erase), cli::format("\33[m{}", erase)};
  };
  return {colour("ms"), colour("mc"), colour("sl"), colour("cx"),
          colour("fn"), colour("ln"), colour("bn"), colour("se")};
}

/// What all files' output has in common.
struct Style {
  explicit Style(const Settings& settings)
      : palette(cli::use_colour(settings.colour) ? palette_from_environment(settings.invert) : Palette{}),
        escapes(!settings.raw && io::standard_output().is_terminal()) {
    const auto painted = [&](std::string_view text) {
      return std::string(palette.separator.on).append(text).append(palette.separator.off);
    };
    selected_separator = painted(":");
    context_separator = painted("-");
    if (settings.group_separator) group_separator = painted(*settings.group_separator) + '\n';
    const bool lines = settings.show == Show::items;
    in_selected_ = lines && !settings.invert &&
                   (settings.only_matching || !palette.selected_match.on.empty() || settings.column ||
                    settings.max_columns);
    in_context_ = lines && settings.invert && settings.has_context() && !settings.has_fields() &&
                  (settings.only_matching || !palette.context_match.on.empty());
  }

  /// Whether a selected line, or else a line of context, is printed differently where it has matches.
  [[nodiscard]] bool shows_matches(bool selected) const { return selected ? in_selected_ : in_context_; }

  [[nodiscard]] bool shows_matches() const { return in_selected_ || in_context_; }

  Palette palette;
  /// Whether control characters in names, patterns and lines are escaped, as they are on a terminal.
  bool escapes;
  /// What follows each field of a prefix.
  std::string selected_separator;
  std::string context_separator;
  /// The line between groups of context, or nothing.
  std::string group_separator;

 private:
  bool in_selected_;
  bool in_context_;
};

}  // namespace dowse::grep
