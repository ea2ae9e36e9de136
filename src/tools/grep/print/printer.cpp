#include "tools/grep/print/printer.hpp"

#include <algorithm>
#include <charconv>
#include <cstdlib>
#include <map>
#include <string_view>
#include <utility>

#include "cli/console.hpp"
#include "cli/display.hpp"
#include "cli/format.hpp"
#include "cli/json.hpp"
#include "io/output/output.hpp"

namespace dowse::grep {
namespace {

using Capabilities = std::map<std::string_view, std::string_view>;

std::string_view variable(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

/// A colour is digits and semicolons. Anything else could smuggle other escape sequences to the terminal.
bool is_colour(std::string_view value) {
  return value.find_first_not_of("0123456789;") == std::string_view::npos;
}

/// Applies `name=value` and `name` items up to the first that is malformed.
void apply(std::string_view list, Capabilities& capabilities) {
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
Palette palette_from_environment(bool inverted) {
  Capabilities capabilities = {{"ms", "01;31"}, {"mc", "01;31"}, {"fn", "35"},
                               {"ln", "32"},    {"bn", "32"},    {"se", "36"}};
  const std::string_view legacy = variable("GREP_COLOR");
  if (!legacy.empty() && is_colour(legacy)) capabilities["ms"] = capabilities["mc"] = legacy;
  apply(variable("GREP_COLORS"), capabilities);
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

}  // namespace

Style::Style(const Settings& settings)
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
  in_context_ = lines && settings.invert && settings.has_context() &&
                (settings.only_matching || !palette.context_match.on.empty());
}

Printer::Printer(const Settings& settings, const Style& style, PrintBuffer& output, std::string_view name,
                 bool show_name, std::uint64_t size)
    : settings_(settings), style_(style), output_(output), name_(name), show_name_(show_name) {
  if (!settings.initial_tab) return;
  const std::uint64_t largest = std::min(size, unlimited / 2) + (settings.line_numbers ? 1 : 0);
  width_ = std::to_string(largest).size();
}

Printer::Printer(const Printer& model, PrintBuffer& output)
    : settings_(model.settings_),
      style_(model.style_),
      output_(output),
      name_(model.name_),
      show_name_(model.show_name_),
      width_(model.width_) {}

bool Printer::verbatim() const {
  return !style_.escapes && !show_name_ && !settings_.line_numbers && !settings_.byte_offsets &&
         !settings_.only_matching && !settings_.max_columns && !style_.shows_matches(true) &&
         style_.palette.selected_line.on.empty();
}

void Printer::open_line(const LinePosition& place, bool empty) {
  place_ = place;
  line_colour_ = place.selected ? &style_.palette.selected_line : &style_.palette.context_line;
  if (!settings_.only_matching) prefix(place, settings_.byte_offsets, empty);
}

void Printer::plain(std::string_view text) {
  if (settings_.only_matching || text.empty()) return;
  begin_line_colour();
  write_text(text);
}

void Printer::match(std::string_view text, std::uint64_t offset) {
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

void Printer::close_line(bool carriage_return) {
  if (settings_.only_matching) return;
  if (std::exchange(line_colour_begun_, false)) output_.write(line_colour_->off);
  if (carriage_return) output_.put('\r');
  output_.put(settings_.line_end);
}

void Printer::count(std::uint64_t selected) {
  name_field(style_.selected_separator);
  number(selected);
  output_.put('\n');
}

void Printer::name() {
  write_name();
  output_.put(settings_.null_after_name ? '\0' : '\n');
}

void Printer::occurrence(const LinePosition& place, std::string_view pattern, std::string_view surroundings) {
  prefix(place, true, false);
  paint(style_.palette.selected_match, pattern);
  if (settings_.around) {
    output_.write(style_.selected_separator);
    output_.write(surroundings);
  }
  output_.put(settings_.line_end);
}

void Printer::json_occurrence(const LinePosition& place, std::uint64_t end, std::string_view pattern) {
  if (json_name_.empty()) json_name_ = cli::json_string(name_);
  json_record_.clear();
  cli::JsonWriter json(json_record_);
  json.begin_object().key("file").raw(json_name_).member("line", place.number);
  if (settings_.column) json.member("column", place.column);
  json.member("begin", place.offset).member("end", end).member("pattern", pattern).end_object().end_line();
  output_.write(json_record_);
}

void Printer::prefix(const LinePosition& place, bool with_offset, bool empty) {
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

void Printer::name_field(std::string_view separator) {
  if (!show_name_) return;
  write_name();
  output_.write(settings_.null_after_name ? std::string_view("\0", 1) : separator);
}

void Printer::number(std::uint64_t value, std::size_t width) {
  char digits[20];
  const std::size_t length = std::to_chars(digits, std::end(digits), value).ptr - digits;
  for (; width > length; --width) output_.put(' ');
  output_.write({digits, length});
}

void Printer::paint(const AnsiColour& colour, std::string_view text) {
  if (colour.on.empty()) return write_text(text);
  output_.write(colour.on);
  write_text(text);
  output_.write(colour.off);
}

void Printer::write_text(std::string_view text) {
  if (style_.escapes) [[unlikely]]
    return output_.write(cli::without_control_codes(text));
  output_.write(text);
}

// A line break in a name could pass for the start of another result.
void Printer::write_name() {
  if (style_.escapes) [[unlikely]]
    return paint(style_.palette.file_name, cli::printable(name_));
  paint(style_.palette.file_name, name_);
}

void Printer::begin_line_colour() {
  if (line_colour_begun_ || line_colour_->on.empty()) return;
  output_.write(line_colour_->on);
  line_colour_begun_ = true;
}

}  // namespace dowse::grep
