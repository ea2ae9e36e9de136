// The layout of the output: lines, occurrences and counts, each with its prefix.
#pragma once

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include "cli/display.hpp"
#include "cli/json.hpp"
#include "tools/grep/print/print_buffer.hpp"
#include "tools/grep/print/style.hpp"

namespace dowse::grep {

struct LinePosition {
  std::uint64_t number;
  std::uint64_t offset;
  /// False for a line of context.
  bool selected;
  /// For --column: of the first match, from 1; or 0 if there is none to show.
  std::uint64_t column = 0;
};

struct Occurrence {
  LinePosition place;
  std::uint64_t end;
  std::string_view pattern;
  std::string_view label;
  std::string_view surroundings;  ///< For --around.
  bool is_utf16;
  /// For --field: the index of the field, and `io::FieldString::indices`.
  std::size_t field;
  std::string_view indices;
};

/// A label as the last field of a row. A tab or a line break in it could pass for another field or row.
inline std::string label_field(std::string_view label) {
  return '\t' + cli::printable(label);
}

/// Lays out one file's results.
class Printer {
 public:
  /// `size` is the file's, or `unlimited`: it sets the width of numbers under -T.
  Printer(const Settings& settings, const Style& style, PrintBuffer& output, std::string_view name,
          bool show_name, std::uint64_t size)
      : settings_(settings), style_(style), output_(output), name_(name), show_name_(show_name) {
    if (!settings.initial_tab) return;
    const std::uint64_t largest = std::min(size, unlimited / 2) + (settings.line_numbers ? 1 : 0);
    width_ = std::to_string(largest).size();
  }

  /// A printer for the same file that writes to `output`. The two may be used by different threads.
  Printer(const Printer& model, PrintBuffer& output)
      : settings_(model.settings_),
        style_(model.style_),
        output_(output),
        name_(model.name_),
        show_name_(model.show_name_),
        width_(model.width_) {}

  [[nodiscard]] const Style& style() const { return style_; }
  [[nodiscard]] PrintBuffer& output() { return output_; }

  /// Whether selected lines are printed just as they stand, so that they can be copied to the output.
  [[nodiscard]] bool verbatim() const {
    return !style_.escapes && !show_name_ && !settings_.line_numbers && !settings_.byte_offsets &&
           !settings_.only_matching && !settings_.max_columns && !style_.shows_matches(true) &&
           style_.palette.selected_line.on.empty();
  }

  /// A line is printed in pieces, so that it may be of any length: `open_line`, then `plain` and `match` for
  /// its text up to a final CR, then `close_line`. Under -o only the matches show.
  void open_line(const LinePosition& place, bool empty) {
    place_ = place;
    line_colour_ = place.selected ? &style_.palette.selected_line : &style_.palette.context_line;
    if (!settings_.only_matching) prefix(place, settings_.byte_offsets, empty);
  }

  void plain(std::string_view text) {
    if (settings_.only_matching || text.empty()) return;
    begin_line_colour();
    write_text(text);
  }

  void match(std::string_view text, std::uint64_t offset) {
    if (settings_.only_matching) {
      prefix({place_.number, offset, place_.selected, offset - place_.offset + 1}, settings_.byte_offsets,
             false);
    } else {
      begin_line_colour();
    }
    paint(place_.selected ? style_.palette.selected_match : style_.palette.context_match, text);
    line_colour_begun_ = false;
    if (settings_.only_matching) output_.put(settings_.line_end);
  }

  void close_line(bool carriage_return) {
    if (settings_.only_matching) return;
    if (std::exchange(line_colour_begun_, false)) output_.write(line_colour_->off);
    if (carriage_return) output_.put('\r');
    output_.put(settings_.line_end);
  }

  void begin_group() { output_.begin_group(style_.group_separator); }

  void count(std::uint64_t selected) {
    name_field(style_.selected_separator);
    number(selected);
    output_.put('\n');
  }

  void name() {
    write_name();
    output_.put(settings_.null_after_name ? '\0' : '\n');
  }

  /// A row of --matches.
  void occurrence(const Occurrence& found) {
    prefix(found.place, true, false);
    paint(style_.palette.selected_match, found.pattern);
    if (settings_.around) {
      output_.write(style_.selected_separator);
      output_.write(
          cli::printable(found.surroundings,
                         {.beyond_ascii = settings_.raw_texts() || !settings_.unicode, .backslash = true}));
    }
    if (settings_.labelled) output_.write(label_field(found.label));
    output_.put(settings_.line_end);
  }

  void json_occurrence(const Occurrence& found) {
    const LinePosition& place = found.place;
    if (json_name_.empty()) json_name_ = cli::json_string(name_);
    json_record_.clear();
    cli::JsonWriter json(json_record_);
    json.begin_object().key("file").raw(json_name_).member("line", place.number);
    if (settings_.has_fields()) json.member("field", settings_.fields[found.field]);
    if (!found.indices.empty()) json.key("indices").begin_array().raw(found.indices).end_array();
    if (settings_.column) json.member("column", place.column);
    json.member("begin", place.offset).member("end", found.end).member("pattern", found.pattern);
    if (settings_.labelled) json.member("label", found.label);
    if (found.is_utf16) json.member("utf16", true);
    if (settings_.around) json.member("around", found.surroundings);
    json.end_object().end_line();
    output_.write(json_record_);
  }

 private:
  void prefix(const LinePosition& place, bool with_offset, bool empty) {
    const std::string_view separator = place.selected ? style_.selected_separator : style_.context_separator;
    const auto field = [&](const AnsiColour& colour, std::uint64_t value) {
      if (!colour.on.empty()) output_.write(colour.on);
      number(value, width_);
      if (!colour.on.empty()) output_.write(colour.off);
      output_.write(separator);
    };
    name_field(separator);
    if (settings_.line_numbers) field(style_.palette.line_number, place.number);
    if (settings_.column && place.column > 0) field(style_.palette.line_number, place.column);
    if (with_offset) field(style_.palette.byte_offset, place.offset);
    if (settings_.initial_tab && !empty && (show_name_ || settings_.line_numbers || with_offset))
      output_.put('\t');
  }

  void name_field(std::string_view separator) {
    if (!show_name_) return;
    write_name();
    output_.write(settings_.null_after_name ? std::string_view("\0", 1) : separator);
  }

  void number(std::uint64_t value, std::size_t width = 0) {
    char digits[20];
    const std::size_t length = std::to_chars(digits, std::end(digits), value).ptr - digits;
    for (; width > length; --width) output_.put(' ');
    output_.write({digits, length});
  }

  void paint(const AnsiColour& colour, std::string_view text) {
    if (colour.on.empty()) return write_text(text);
    output_.write(colour.on);
    write_text(text);
    output_.write(colour.off);
  }

  void write_text(std::string_view text) {
    if (style_.escapes) [[unlikely]]
      return output_.write(cli::without_control_codes(text));
    output_.write(text);
  }

  /// A line break in a name could pass for the start of another result.
  void write_name() {
    if (style_.escapes) [[unlikely]]
      return paint(style_.palette.file_name, cli::printable(name_));
    paint(style_.palette.file_name, name_);
  }

  void begin_line_colour() {
    if (line_colour_begun_ || line_colour_->on.empty()) return;
    output_.write(line_colour_->on);
    line_colour_begun_ = true;
  }

  const Settings& settings_;
  const Style& style_;
  PrintBuffer& output_;
  std::string_view name_;
  bool show_name_;
  std::size_t width_ = 0;
  std::string json_name_;  // The name as a JSON string, once it is needed.
  std::string json_record_;
  LinePosition place_{};
  const AnsiColour* line_colour_ = nullptr;
  bool line_colour_begun_ = false;
};

}  // namespace dowse::grep
