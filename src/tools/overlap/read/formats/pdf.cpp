// PDF, through Poppler's programs.
//
// pdftotext knows no colours, so white letters in place of spaces make its words run together. Only then is
// the file read again with pdftohtml, which gives each piece of text with its place, size and colour.
#include <map>

#include "os/subprocess.hpp"
#include "tools/overlap/read/file_kinds.hpp"
#include "tools/overlap/read/formats/formats.hpp"
#include "tools/overlap/read/formats/visible_text.hpp"
#include "tools/overlap/read/formats/xml.hpp"

namespace dowse::overlap {
namespace {

// Runs one of Poppler's programs, and returns its output as valid UTF-8. The document goes in on standard
// input, so no file's name can be taken for an option or an address.
Buffer run_poppler(const std::vector<std::string>& command, std::string_view pdf,
                   std::chrono::seconds timeout) {
  using Ending = os::Subprocess::Ending;
  const std::string& program = command[0];
  const std::uint64_t max_output = max_expanded_bytes(pdf.size());
  const auto [ending, output, error] =
      os::Subprocess(command, {.input = pdf, .timeout = timeout, .max_output = max_output}).wait();
  if (ending == Ending::not_installed)
    throw Unreadable("reading it needs " + program + ": install the package poppler-utils");
  if (ending == Ending::timed_out)
    throw Unreadable(
        cli::format("{} took longer than {} s; --timeout allows more", program, timeout.count()));
  if (ending == Ending::too_much_output) throw Unreadable(expands_too_far);
  if (error.ends_with("Incorrect password")) throw Unreadable(has_a_password);
  if (ending == Ending::failed) throw Unreadable(program + " could not read it: " + error);
  check_size(output.size(), pdf.size());
  Buffer text;
  text.append(output);
  replace_invalid_utf8(text);
  return text;
}

// The number that follows `key` in a PDF dictionary, or 0.
double number_after(std::string_view dictionary, std::string_view key) {
  const std::size_t at = dictionary.find(key);
  const std::size_t digits = at == npos ? at : dictionary.find_first_not_of(" \r\n", at + key.size());
  return digits == npos ? 0 : whole_number(dictionary.substr(digits));
}

// Estimates the square inches of the pictures. A picture is a stream, whose dictionary is never compressed
// and gives its size in pixels. Only a PDF parser could tell how large it is drawn.
double pdf_picture_area(std::string_view pdf) {
  constexpr double min_pixels = 300'000;
  constexpr double assumed_area = 20;
  constexpr std::size_t nearby = 300;
  constexpr std::string_view key = "/Height";
  double area = 0;
  for (std::size_t at = pdf.find(key); at != npos; at = pdf.find(key, at + 1)) {
    const std::string_view around = pdf.substr(at - std::min(at, nearby), 2 * nearby);
    if (number_after(pdf.substr(at, nearby), key) * number_after(around, "/Width") >= min_pixels)
      area += assumed_area;
  }
  return area;
}

// The share of the ASCII letters that lie in runs longer than any word.
double share_run_together(std::string_view text) {
  constexpr std::size_t longest_word = 40;
  std::size_t letters = 0;
  std::size_t in_long_runs = 0;
  std::size_t run = 0;
  for (const char c : text) {
    if (!is_ascii_letter(c) && c != ',' && c != '.') run = 0;
    if (!is_ascii_letter(c)) continue;
    ++letters;
    if (++run > longest_word) in_long_runs += run == longest_word + 1 ? run : 1;
  }
  return static_cast<double>(in_long_runs) / static_cast<double>(std::max<std::size_t>(letters, 1));
}

// Reads <page><fontspec id size color/>...<text top left width height font>...</text></page>.
class PdfXmlReader final : public XmlReader {
 public:
  // pdftohtml rounds to whole units, so they are made this much smaller than points.
  static constexpr int zoom = 3;

  explicit PdfXmlReader(VisibleText& text) : text_(text) {}

  bool open(const XmlElement& element) override {
    if (element.name == "outline") return false;
    const auto number = [&](std::string_view name) { return whole_number(element[name]); };
    if (element.name == "fontspec") {
      fonts_[std::string(element["id"])] = {.colour = parse_colour(element["color"]),
                                            .points = number("size") / zoom};
    } else if (element.name == "text") {
      begin_piece(number("top") + number("height"), number("left"), number("height"));
      right_ = number("left") + number("width");
      style_ = fonts_[std::string(element["font"])];
    }
    ++depth_;
    return true;
  }

  void close() override {
    if (--depth_ == page_depth - 1) text_.add("\f", {});
  }

  void characters(std::string_view text) override {
    if (depth_ <= page_depth) return;
    line_has_space_ = line_has_space_ || text.find(' ') != npos;
    text_.add(text, style_);
  }

 private:
  static constexpr int page_depth = 2;

  // Adds the space or line break before a piece of text. A paragraph without spaces is broken into lines at
  // any letter, so such a break is left out.
  void begin_piece(double bottom, double left, double height) {
    constexpr double spaces_per_height = 6;
    const double down = std::abs(bottom - std::exchange(bottom_, bottom));
    if (left < right_ - height && down > height / 2) {
      if (std::exchange(line_has_space_, false) || down > 3 * height) text_.add("\n", {});
    } else if (left - right_ > height / spaces_per_height) {
      text_.add(" ", {});
    }
  }

  VisibleText& text_;
  std::map<std::string, TextStyle> fonts_;
  TextStyle style_;
  int depth_ = 0;
  double bottom_ = 0;  // The edges of the last piece of text.
  double right_ = 0;
  bool line_has_space_ = false;
};

// Returns nothing unless a few letters are hidden. If many are white, the page is probably dark.
std::optional<Text> without_hidden_letters(std::string_view bytes, std::chrono::seconds timeout) {
  VisibleText visible;
  try {
    // The last argument would name the output's files.
    const Buffer xml = run_poppler({"pdftohtml", "-xml", "-stdout", "-i", "-q", "-enc", "UTF-8", "-zoom",
                                    std::to_string(PdfXmlReader::zoom), "-", "unused"},
                                   bytes, timeout);
    PdfXmlReader(visible).parse(xml.view(), true);
  } catch (const os::FileError&) {
    return std::nullopt;
  }
  Text text = visible.finish();
  if (text.hidden_letters == 0 || 2 * text.hidden_letters > count_letters(text.content.view()))
    return std::nullopt;
  return text;
}

}  // namespace

Text read_pdf(std::string_view bytes, std::chrono::seconds timeout) {
  constexpr double share_to_look_at = 0.02;
  constexpr double share_to_warn_of = 0.3;
  Text text;
  text.content = run_poppler({"pdftotext", "-enc", "UTF-8", "-", "-"}, bytes, timeout);
  const double run_together = share_run_together(text.content.view());
  if (auto visible =
          run_together > share_to_look_at ? without_hidden_letters(bytes, timeout) : std::nullopt) {
    text = std::move(*visible);
  } else if (run_together > share_to_warn_of) {
    text.warnings.emplace_back(
        "its words run together, and so match nothing; it may be disguised, so look at the original");
  }
  text.origin = Text::Origin::pdf;
  text.picture_area = pdf_picture_area(bytes);
  return text;
}

}  // namespace dowse::overlap
