// Rich Text Format 1.9, of which the same parts are read as of a .docx file.
//
// Braces enclose groups, and formatting lasts to the end of its group. A group's first control word may name
// a destination, which says what the group's text is: `{\footnote ...}`. One that a reader need not know is
// marked `\*`.
#include <map>

#include "tools/overlap/read/encoding.hpp"
#include "tools/overlap/read/formats/formats.hpp"
#include "tools/overlap/read/formats/visible_text.hpp"

namespace dowse::overlap {
namespace {

// iconv's name for one of Windows' code pages.
std::string code_page_name(int code_page) {
  static const std::map<int, std::string> irregular{{10000, "MACINTOSH"},         {10007, "MAC-CYRILLIC"},
                                                    {10029, "MAC-CENTRALEUROPE"}, {20866, "KOI8-R"},
                                                    {54936, "GB18030"},           {65001, "UTF-8"}};
  const auto found = irregular.find(code_page);
  return found != irregular.end() ? found->second : cli::format("CP{}", code_page);
}

// The code page of a font's `\fcharset`, or 0 if it is the document's.
int code_page_of_charset(int charset) {
  static const std::map<int, int> code_pages{{0, 1252},   {77, 10000}, {88, 10029}, {89, 10007}, {128, 932},
                                             {129, 949},  {130, 1361}, {134, 936},  {136, 950},  {161, 1253},
                                             {162, 1254}, {163, 1258}, {177, 1255}, {178, 1256}, {186, 1257},
                                             {204, 1251}, {222, 874},  {238, 1250}, {254, 437},  {255, 850}};
  const auto found = code_pages.find(charset);
  return found == code_pages.end() ? 0 : found->second;
}

class RtfReader {
 public:
  RtfReader(std::string_view rtf, const std::string& named)
      : rest_(rtf),
        default_encoding_(named.empty() ? "CP1252" : named),
        raw_utf8_(!detail::is_ascii(rtf) && detail::is_utf8(rtf)) {}

  Text read() {
    while (take(rest_.find_first_not_of("\r\n")), !rest_.empty()) {
      if (const std::string_view text = take(rest_.find_first_of("\\{}\r\n")); !text.empty()) {
        add_bytes(text, raw_utf8_);
      } else if (rest_.starts_with("\\'")) {
        const std::string_view escape = take(4);
        int byte = '?';
        std::from_chars(escape.data() + 2, escape.data() + escape.size(), byte, 16);
        add_bytes(std::string(1, static_cast<char>(byte)), false);
      } else if (is_one_of(rest_.substr(0, 2), {"\\\\", "\\{", "\\}"})) {
        add_bytes(take(2).substr(1), false);
      } else {
        read_markup();
      }
    }
    flush();
    if (groups_.size() > 1) text_.warn("it is cut short; ask for another copy");
    return text_.finish();
  }

 private:
  enum class Destination {
    text,
    left_out,  // The group is left out, with all that is nested in it.
    wrapper,   // The group's own text is left out, but it may hold a picture or a text box.
    fonts,
    colours,
    picture,
    box,
    note,
  };

  struct Group {
    Destination destination = Destination::text;
    bool began_destination = false;
    TextStyle style{};                // The formatting of the characters.
    std::optional<Colour> shading{};  // The background of the paragraph.
    bool in_table = false;
    bool deleted = false;
    std::optional<int> font{};
    int fallback_size = 1;  // How many bytes follow a `\u` for old programs.
  };

  static std::optional<Destination> destination_of(std::string_view word) {
    if (is_one_of(word, {"stylesheet", "info",    "header",   "headerl",    "headerr",  "headerf",
                         "footer",     "footerl", "footerr",  "footerf",    "listtext", "pntext",
                         "xe",         "tc",      "fldinst",  "nonshppict", "shprslt",  "nonesttables",
                         "annotation", "revtbl",  "listtable"}))
      return Destination::left_out;
    if (is_one_of(word, {"shp", "shpgrp", "shpinst", "shppict", "do", "upr", "object"}))
      return Destination::wrapper;
    if (is_one_of(word, {"ud", "result", "moMath"})) return Destination::text;
    if (word == "fonttbl") return Destination::fonts;
    if (word == "colortbl") return Destination::colours;
    if (word == "pict") return Destination::picture;
    if (word == "shptxt" || word == "dptxbxtext") return Destination::box;
    return word == "footnote" ? std::optional(Destination::note) : std::nullopt;
  }

  // The character that a control word stands for, or empty.
  static std::string_view symbol_of(std::string_view word) {
    static const std::map<std::string_view, std::string_view> symbols{
        {"line", "\n"},   {"tab", "\t"},    {"~", " "},         {"_", "-"},        {"emspace", " "},
        {"enspace", " "}, {"qmspace", " "}, {"emdash", "—"},    {"endash", "–"},   {"bullet", "•"},
        {"lquote", "‘"},  {"rquote", "’"},  {"ldblquote", "“"}, {"rdblquote", "”"}};
    const auto found = symbols.find(word);
    return found == symbols.end() ? "" : found->second;
  }

  std::string_view take(std::size_t count) {
    const std::string_view taken = rest_.substr(0, count);
    rest_.remove_prefix(taken.size());
    return taken;
  }

  // Reads a brace, a control symbol such as `\~`, or a control word such as `\fs24`. A word without a number
  // means the same as with 1.
  void read_markup() {
    flush();
    fallback_left_ = 0;
    const char first = take(1)[0];
    if (first == '{') return open_group();
    if (first == '}') return close_group();
    const std::string_view word = take(std::ranges::find_if_not(rest_, is_ascii_letter) - rest_.begin());
    if (word.empty()) return control(take(1), 1);
    int number = 1;
    const std::string_view digits =
        take(std::from_chars(rest_.data(), rest_.data() + rest_.size(), number).ptr - rest_.data());
    if (rest_.starts_with(' ')) take(1);
    if (word == "bin" && !digits.empty()) take(std::max(number, 0));  // That number of raw bytes follows.
    control(word, number);
  }

  [[nodiscard]] bool in_text() const {
    const Destination destination = groups_.back().destination;
    return !groups_.back().deleted && (destination == Destination::text || destination == Destination::box ||
                                       destination == Destination::note);
  }

  void open_group() {
    if (groups_.size() > max_nesting) throw Unreadable(too_deep);
    groups_.push_back(groups_.back());
    groups_.back().began_destination = false;
  }

  void close_group() {
    if (groups_.size() == 1) return;
    end_destination();
    groups_.pop_back();
  }

  void begin_destination(Destination destination) {
    end_destination();
    Group& group = groups_.back();
    group.destination = destination;
    group.began_destination = true;
    if (destination == Destination::picture) picture_ = {};
    if (destination == Destination::box) text_.begin_aside(VisibleText::Aside::box);
    if (destination == Destination::note) text_.begin_aside(VisibleText::Aside::note);
  }

  void end_destination() {
    const Group& group = groups_.back();
    if (!group.began_destination) return;
    if (group.destination == Destination::box || group.destination == Destination::note) text_.end_aside();
    if (group.destination == Destination::picture)
      text_.add_picture(picture_.width * picture_.scale, picture_.height);
  }

  void control(std::string_view word, int number) {
    const bool optional = std::exchange(after_asterisk_, word == "*");
    const Destination current = groups_.back().destination;
    if (current == Destination::left_out || word == "*") return;
    if (word == "background") page_ = any_colour;
    const auto destination = destination_of(word);
    if (destination || optional) return begin_destination(destination.value_or(Destination::left_out));
    if (current == Destination::fonts) return define_font(word, number);
    if (current == Destination::colours) return define_colour(word, number);
    if (current == Destination::picture) return size_picture(word, number);
    if (word == "u") return add_code_unit(static_cast<char16_t>(number));
    if (const std::string_view symbol = symbol_of(word); !symbol.empty()) return add(symbol);
    const bool ends_paragraph =
        is_one_of(word, {"par", "\n", "\r", "cell", "nestcell", "row", "sect", "page", "column"});
    if (ends_paragraph && in_text()) return text_.end_paragraph();
    format(word, number);
  }

  void define_font(std::string_view word, int number) {
    if (word == "f") defined_font_ = number;
    if (word == "fcharset") font_code_pages_[defined_font_] = code_page_of_charset(number);
    if (word == "cpg") font_code_pages_[defined_font_] = number;
  }

  // A semicolon ends each colour, and one without components is the automatic colour.
  void define_colour(std::string_view word, int number) {
    const unsigned shift = word == "red" ? 16 : word == "green" ? 8 : 0;
    if (shift > 0 || word == "blue") colours_.back() = (colours_.back() & white) | (number & 0xFFU) << shift;
  }

  void size_picture(std::string_view word, int number) {
    constexpr double twips_per_inch = 1440;
    if (word == "picwgoal") picture_.width = number / twips_per_inch;
    if (word == "pichgoal") picture_.height = number / twips_per_inch;
    if (word == "picscalex" || word == "picscaley") picture_.scale *= number / 100.0;
  }

  // Applies a control word that sets formatting or a code page.
  void format(std::string_view word, int number) {
    Group& group = groups_.back();
    const Colour colour = static_cast<std::size_t>(number) < colours_.size() ? colours_[number] : any_colour;
    const auto fill = colour == any_colour ? std::nullopt : std::optional(colour);
    if (word == "plain") {
      group.style = {};
      group.deleted = false;
      group.font.reset();
    } else if (word == "pard") {
      group.shading.reset();
      group.in_table = false;
    }
    if (word == "v") group.style.hidden = number != 0;
    if (word == "cf") group.style.colour = colour;
    if (word == "fs" && number > 0) group.style.points = number / 2.0;
    if (word == "highlight" || word == "cb" || word == "chcbpat") group.style.background = fill;
    if (word == "cbpat") group.shading = fill;
    if (word == "intbl") group.in_table = true;
    if (word == "trowd") row_is_shaded_ = false;
    if (word == "clcbpat" && fill.value_or(white) != white) row_is_shaded_ = true;
    if (word == "deleted") group.deleted = number != 0;
    if (word == "f") group.font = number;
    if (word == "uc") group.fallback_size = number;
    if (word == "deff") default_font_ = number;
    if (word == "ansicpg") code_page_ = number;
    if (word == "mac" || word == "pc" || word == "pca")
      code_page_ = word == "mac" ? 10000 : word == "pc" ? 437 : 850;
  }

  // Bytes wait for the next brace or control word, since one character may take two.
  void add_bytes(std::string_view bytes, bool is_utf8) {
    if (groups_.back().destination == Destination::colours)
      colours_.insert(colours_.end(), std::count(bytes.begin(), bytes.end(), ';'), any_colour);
    for (; fallback_left_ > 0 && !bytes.empty(); --fallback_left_) bytes.remove_prefix(1);
    if (!in_text()) return;
    if (!is_utf8 || detail::is_ascii(bytes)) {
      bytes_ += bytes;
      return;
    }
    flush();
    add(bytes);
  }

  // Decodes the waiting bytes. They are in the code page of the current font, or else of the document.
  void flush() {
    if (bytes_.empty()) return;
    const auto font = font_code_pages_.find(groups_.back().font.value_or(default_font_));
    const int code_page = font != font_code_pages_.end() && font->second != 0 ? font->second : code_page_;
    add(detail::is_ascii(bytes_) ? std::string_view(bytes_) : decoded(code_page).view());
    bytes_.clear();
  }

  // Formatting cuts the text into short pieces, so each code page keeps its handle of iconv.
  Buffer decoded(int code_page) {
    if (!converters_.contains(code_page))
      converters_.try_emplace(code_page, code_page == 0 ? default_encoding_ : code_page_name(code_page),
                              "UTF-8");
    std::string_view rest = bytes_;
    Buffer text;
    converters_.at(code_page).convert_leniently(rest, true, text);
    return text;
  }

  // The control word `\u` gives one unit of UTF-16, so a character may take two.
  void add_code_unit(char16_t unit) {
    fallback_left_ = groups_.back().fallback_size;
    const char32_t high = std::exchange(high_surrogate_, unit >> 10 == 0xD800 >> 10 ? unit : u'\0');
    const bool is_low = unit >> 10 == 0xDC00 >> 10;
    if (high_surrogate_ != 0 || (is_low && high == 0)) return;
    const char32_t code = is_low ? 0x10000 + ((high & 0x3FF) << 10 | (unit & 0x3FFU)) : unit;
    char bytes[detail::longest_character];
    detail::encode_utf8(code, bytes);
    add({bytes, detail::utf8_size(code)});
  }

  void add(std::string_view text) {
    if (!in_text()) return;
    const Group& group = groups_.back();
    const bool over_unknown = group.destination == Destination::box || (group.in_table && row_is_shaded_);
    TextStyle style{.background = group.shading.value_or(over_unknown ? any_colour : page_)};
    style.apply(group.style);
    text_.add(text, style);
  }

  struct PictureSize {
    double width = 0;  // In inches.
    double height = 0;
    double scale = 1;  // The factor for the area.
  };

  std::string_view rest_;         // The part of the file that is still to be read.
  std::string default_encoding_;  // For a file that declares no code page.
  bool raw_utf8_;                 // Scripts write UTF-8 as it is, although the format does not allow it.
  VisibleText text_;
  std::vector<Group> groups_{1};
  std::map<int, int> font_code_pages_;
  std::map<int, io::Converter> converters_;
  std::vector<Colour> colours_{any_colour};
  std::string bytes_;
  PictureSize picture_;
  Colour page_ = white;
  int code_page_ = 0;
  int default_font_ = 0;
  int defined_font_ = 0;
  int fallback_left_ = 0;
  char16_t high_surrogate_ = 0;
  bool after_asterisk_ = false;
  bool row_is_shaded_ = false;
};

}  // namespace

Text read_rtf(std::string_view rtf, const std::string& named) {
  Text text = RtfReader(rtf, named).read();
  repair_utf8(text);
  return text;
}

}  // namespace dowse::overlap
