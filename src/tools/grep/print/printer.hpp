// The layout of the output: prefixes, separators and colours.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "tools/grep/print/print_buffer.hpp"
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

/// What all files' output has in common.
struct Style {
  explicit Style(const Settings& settings);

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

struct LinePosition {
  std::uint64_t number;
  std::uint64_t offset;
  /// False for a line of context.
  bool selected;
  /// For --column: of the first match, from 1; or 0 if there is none to show.
  std::uint64_t column = 0;
};

/// Lays out one file's results.
class Printer {
 public:
  /// `size` is the file's, or `unlimited`: it sets the width of numbers under -T.
  Printer(const Settings& settings, const Style& style, PrintBuffer& output, std::string_view name,
          bool show_name, std::uint64_t size);

  /// A printer for the same file that writes to `output`. The two may be used by different threads.
  Printer(const Printer& model, PrintBuffer& output);

  [[nodiscard]] const Style& style() const { return style_; }
  [[nodiscard]] PrintBuffer& output() { return output_; }

  /// Whether selected lines are printed just as they stand, so that they can be copied to the output.
  [[nodiscard]] bool verbatim() const;

  /// A line is printed in pieces, so that it may be of any length: `open_line`, then `plain` and `match` for
  /// its text up to a final CR, then `close_line`. Under -o only the matches show.
  void open_line(const LinePosition& place, bool empty);
  void plain(std::string_view text);
  void match(std::string_view text, std::uint64_t offset);
  void close_line(bool carriage_return);

  void begin_group() { output_.begin_group(style_.group_separator); }
  void count(std::uint64_t selected);
  void name();

  /// A row of --matches. `surroundings` is for --around.
  void occurrence(const LinePosition& place, std::string_view pattern, std::string_view surroundings);
  void json_occurrence(const LinePosition& place, std::uint64_t end, std::string_view pattern);

 private:
  void prefix(const LinePosition& place, bool with_offset, bool empty);
  void name_field(std::string_view separator);
  void number(std::uint64_t value, std::size_t width = 0);
  void paint(const AnsiColour& colour, std::string_view text);
  void write_text(std::string_view text);
  void write_name();
  void begin_line_colour();

  const Settings& settings_;
  const Style& style_;
  PrintBuffer& output_;
  std::string_view name_;
  bool show_name_;
  std::size_t width_ = 0;
  std::string json_name_;  // the name as a JSON string, once it is needed
  std::string json_record_;
  LinePosition place_{};
  const AnsiColour* line_colour_ = nullptr;
  bool line_colour_begun_ = false;
};

}  // namespace dowse::grep
