#include "tools/grep/printer.hpp"

#include <algorithm>
#include <charconv>

#include "cli/escape.hpp"
#include "cli/format.hpp"

namespace dowse::grep {

Style::Style(const Settings& settings)
    : palette(cli::use_colour(settings.colour) ? palette_from_environment(settings.invert) : Palette{}) {
  const auto painted = [&](std::string_view text) {
    return std::string(palette.separator.on).append(text).append(palette.separator.off);
  };
  selected_mark = painted(":");
  context_mark = painted("-");
  if (settings.group_separator) group_separator = painted(*settings.group_separator) + '\n';
  const bool lines = settings.show == Show::items;
  in_selected_ = lines && !settings.invert && (settings.only_matching || !palette.selected_match.on.empty());
  in_context_ = lines && settings.invert && settings.has_context() &&
                (settings.only_matching || !palette.context_match.on.empty());
}

Printer::Printer(const Settings& settings, const Style& style, Report& report, std::string_view name,
                 bool show_name, std::uint64_t size)
    : settings_(settings), style_(style), report_(report), name_(name), show_name_(show_name) {
  if (!settings.initial_tab) return;
  const std::uint64_t largest = std::min(size, unlimited / 2) + (settings.line_numbers ? 1 : 0);
  width_ = std::to_string(largest).size();
}

Printer::Printer(const Printer& model, Report& report)
    : settings_(model.settings_),
      style_(model.style_),
      report_(report),
      name_(model.name_),
      show_name_(model.show_name_),
      width_(model.width_) {}

bool Printer::verbatim() const {
  return !show_name_ && !settings_.line_numbers && !settings_.byte_offsets && !settings_.only_matching &&
         !style_.shows_matches(true) && style_.palette.selected_line.on.empty();
}

void Printer::open_line(const LinePlace& place, bool empty) {
  place_ = place;
  line_ink_ = place.selected ? &style_.palette.selected_line : &style_.palette.context_line;
  if (!settings_.only_matching) prefix(place, settings_.byte_offsets, empty);
}

void Printer::plain(std::string_view text) {
  if (settings_.only_matching || text.empty()) return;
  begin_line_colour();
  report_.write(text);
}

void Printer::match(std::string_view text, std::uint64_t offset) {
  if (settings_.only_matching) {
    prefix({place_.number, offset, place_.selected}, settings_.byte_offsets, false);
  } else {
    begin_line_colour();
  }
  paint(place_.selected ? style_.palette.selected_match : style_.palette.context_match, text);
  line_colour_begun_ = false;
  if (settings_.only_matching) report_.put(settings_.line_end);
}

void Printer::close_line(bool carriage_return) {
  if (settings_.only_matching) return;
  if (std::exchange(line_colour_begun_, false)) report_.write(line_ink_->off);
  if (carriage_return) report_.put('\r');
  report_.put(settings_.line_end);
}

void Printer::count(std::uint64_t selected) {
  name_field(style_.selected_mark);
  number(selected);
  report_.put('\n');
}

void Printer::name() {
  paint(style_.palette.file_name, name_);
  report_.put(settings_.null_after_name ? '\0' : '\n');
}

void Printer::occurrence(const LinePlace& place, std::string_view pattern, std::string_view surroundings) {
  prefix(place, true, false);
  paint(style_.palette.selected_match, pattern);
  if (settings_.around) {
    report_.write(style_.selected_mark);
    report_.write(surroundings);
  }
  report_.put(settings_.line_end);
}

void Printer::json_occurrence(const LinePlace& place, std::uint64_t end, std::string_view pattern) {
  if (json_opening_.empty()) json_opening_ = cli::format(R"({{"file":{},"line":)", cli::json_string(name_));
  report_.write(json_opening_);
  number(place.number);
  report_.write(R"(,"begin":)");
  number(place.offset);
  report_.write(R"(,"end":)");
  number(end);
  report_.write(R"(,"pattern":)");
  report_.write(cli::json_string(pattern));
  report_.write("}\n");
}

void Printer::prefix(const LinePlace& place, bool with_offset, bool empty) {
  const std::string_view mark = place.selected ? style_.selected_mark : style_.context_mark;
  const auto field = [&](const Ink& ink, std::uint64_t value) {
    if (!ink.on.empty()) report_.write(ink.on);
    number(value, width_);
    if (!ink.on.empty()) report_.write(ink.off);
    report_.write(mark);
  };
  name_field(mark);
  if (settings_.line_numbers) field(style_.palette.line_number, place.number);
  if (with_offset) field(style_.palette.byte_offset, place.offset);
  if (settings_.initial_tab && !empty && (show_name_ || settings_.line_numbers || with_offset))
    report_.put('\t');
}

void Printer::name_field(std::string_view mark) {
  if (!show_name_) return;
  paint(style_.palette.file_name, name_);
  report_.write(settings_.null_after_name ? std::string_view("\0", 1) : mark);
}

void Printer::number(std::uint64_t value, std::size_t width) {
  char digits[20];
  const std::size_t length = std::to_chars(digits, std::end(digits), value).ptr - digits;
  for (; width > length; --width) report_.put(' ');
  report_.write({digits, length});
}

void Printer::paint(const Ink& ink, std::string_view text) {
  if (ink.on.empty()) return report_.write(text);
  report_.write(ink.on);
  report_.write(text);
  report_.write(ink.off);
}

void Printer::begin_line_colour() {
  if (line_colour_begun_ || line_ink_->on.empty()) return;
  report_.write(line_ink_->on);
  line_colour_begun_ = true;
}

}  // namespace dowse::grep
