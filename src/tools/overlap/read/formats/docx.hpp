// Word's XML (ECMA-376, WordprocessingML).
//
// Text lies in `t` elements, in runs (`r`), in paragraphs (`p`), at any depth. Formatting comes first in the
// element that it belongs to, as in <r><rPr><vanish/></rPr><t>. So each open element has a style, which
// starts as its parent's, and which such a grandchild changes.
#pragma once

#include "tools/overlap/read/formats/styled_xml.hpp"

namespace dowse::overlap {

/// Adds to `text` and `styles` the parts that it parses, of which the styles come first. It reads the body,
/// with its tables, text boxes, content controls and the results of fields, then notes and diagrams. Deleted
/// text, comments, headers and footers are left out.
class DocxReader final : public StyledXmlReader {
 public:
  using StyledXmlReader::StyledXmlReader;

 private:
  // The formatting of the page, of all runs, and of a paragraph that names no style is kept in the style
  // sheet, under names that no ID can have, since XML allows no control characters.
  static constexpr const char* no_style = "\1none";
  static constexpr const char* page_style = "\1page";
  static constexpr const char* run_defaults = "\1run";
  static constexpr const char* default_paragraph = "\1paragraph";

  bool open(const XmlElement& element) override {
    const std::string_view name = element.name;
    const Open parent = open_.back();
    if (parent.kind == Kind::text_fill) {
      TextStyle& style = open_[open_.size() - 3].style;
      if (name == "noFill") style.colour = style.background.value_or(white);
      return false;
    }
    if (parent.kind == Kind::properties && name != "textFill") {
      set_property(element);
      return false;  // A property may hold its own history, or the formatting of a paragraph's mark.
    }
    // Most elements are one of these, and skip the tests for the others.
    const bool is_common = name == "t" || name == "r" || name == "rPr";
    if (!is_common && is_left_out(name)) return false;
    open_.push_back({parent.kind == Kind::properties ? Kind::text_fill : Kind::other, parent.style,
                     name == "t", text_.additions()});
    if (name != "t" && !begin_text(element) && !begin_formatting(element)) begin_drawing(element);
    return true;
  }

  [[nodiscard]] bool is_left_out(std::string_view name) const {
    // Word writes a text box twice, for new and for old programs. The first form with any content is read.
    if (name == "Choice" || name == "Fallback") return open_.back().additions != text_.additions();
    // `rt` is the pronunciation above a word. Headers, footers, comments and the glossary are inline only in
    // Word's single-file XML.
    return is_one_of(name, {"del", "moveFrom", "sdtPr", "sdtEndPr", "sectPr", "latentStyles", "rt", "hdr",
                            "ftr", "comments", "glossaryDocument"});
  }

  void characters(std::string_view text) override {
    if (open_.back().holds_text) text_.add(text, open_.back().style);
  }

  // Returns false unless the element is a part of the text.
  bool begin_text(const XmlElement& element) {
    const std::string_view name = element.name;
    TextStyle& style = open_.back().style;
    if (name == "r") {
      if (over_drawing_) style.background = any_colour;
    } else if (name == "p") {
      open_.back().kind = Kind::paragraph;
    } else if (is_one_of(name, {"tab", "ptab", "sym", "noBreakHyphen"})) {
      text_.add(name == "noBreakHyphen" ? "-" : "\t", style);
    } else if (name == "br" || name == "cr") {
      if (element["type"] == "page") over_drawing_ = false;
      text_.add("\n", style);
    } else if (is_one_of(name, {"body", "footnotes", "endnotes"})) {
      for (const char* each : {page_style, run_defaults, default_paragraph})
        style.apply(styles_.resolve(each));
    } else {
      return false;
    }
    return true;
  }

  // Returns false unless the element holds properties or defines a style.
  bool begin_formatting(const XmlElement& element) {
    const std::string_view name = element.name;
    if (is_one_of(name, {"rPr", "pPr", "tcPr", "tblPr"})) {
      open_.back().kind = Kind::properties;
    } else if (name == "tblStylePr") {
      open_.back().kind = Kind::table_style_part;
    } else if (name == "style" || name == "rPrDefault") {
      begin_style(std::string(name == "style" ? element["styleId"] : run_defaults), no_style);
      style_is_for_tables_ = element["type"] == "table";
      if (element["type"] == "paragraph" && is_set(element["default"]))
        styles_.define(default_paragraph, style_name_, {});
    } else if (name == "basedOn") {
      style_parent_ = element["val"];
    } else if (name == "background") {
      styles_.define(page_style, no_style,
                     {.background = parse_colour(element["color"]).value_or(any_colour)});
    } else {
      return false;
    }
    return true;
  }

  void begin_drawing(const XmlElement& element) {
    constexpr double units_per_inch = 914'400;
    const std::string_view name = element.name;
    if (name == "txbxContent") {
      begin_aside(VisibleText::Aside::box, styles_.resolve(run_defaults));
      open_.back().style.background = any_colour;
    } else if (name == "anchor") {
      // A cover page has white letters over a picture or a coloured shape.
      if (is_set(element["behindDoc"])) over_drawing_ = true;
    } else if (name == "extent") {
      width_ = whole_number(element["cx"]) / units_per_inch;
      height_ = whole_number(element["cy"]) / units_per_inch;
    } else if (name == "shape" || name == "rect") {
      width_ = css_inches(element["style"], "width:");
      height_ = css_inches(element["style"], "height:");
    } else if (name == "pic" || name == "imagedata") {
      add_picture();
    } else if (name == "altChunk") {
      text_.warn("it embeds another document, which was not read; open it in Word and save it again");
    }
  }

  // Applies a property, such as <w:vanish/>, to the style of its grandparent.
  void set_property(const XmlElement& property) {
    const std::size_t owner = open_.size() - 2;
    TextStyle& style = open_[owner].style;
    const std::string_view name = property.name;
    const bool in_table_style = open_[owner].kind == Kind::table_style_part ||
                                (open_[owner].kind == Kind::style && style_is_for_tables_);
    if (in_table_style) {
      // A table's style shades only some rows, so letters of any colour may show in it.
      const bool shades = name == "shd" && parse_colour(property["fill"]).value_or(white) != white;
      if (shades) open_[owner - (open_[owner].kind == Kind::style ? 0 : 1)].style.background = any_colour;
    } else if (is_one_of(name, {"rStyle", "pStyle", "tblStyle"})) {
      style.apply(styles_.resolve(std::string(property["val"])));
    } else if (name == "vanish") {
      style.hidden = is_on(property["val"]);
    } else if (name == "color") {
      style.colour = parse_colour(property["val"])
                         .value_or(property["themeColor"] == "background1" ? white : any_colour);
    } else if (name == "w") {
      constexpr double max_unseen_percent = 10;  // Letters that are scaled to this width cannot be seen.
      if (const double percent = whole_number(property["val"]); percent > 0 && percent <= max_unseen_percent)
        style.hidden = true;
    } else if (name == "sz") {
      if (const double half_points = whole_number(property["val"]); half_points > 0)
        style.points = half_points / 2;
    } else if (name == "highlight") {
      if (property["val"] != "none") style.background = property["val"] == "white" ? white : any_colour;
    } else if (name == "shd") {
      const std::string_view pattern = property["val"];
      if (!pattern.empty() && pattern != "clear" && pattern != "nil") {
        style.background = any_colour;
      } else if (const auto fill = parse_colour(property["fill"])) {
        style.background = fill;
      }
    }
  }

  static bool is_on(std::string_view value) { return value != "0" && value != "false" && value != "off"; }
  static bool is_set(std::string_view value) { return !value.empty() && is_on(value); }

  // Reads a size from the style of an old drawing, such as "width:400pt;height:300pt".
  static double css_inches(std::string_view css, std::string_view key) {
    for (std::size_t at = css.find(key); at != std::string_view::npos; at = css.find(key, at + 1)) {
      if (at == 0 || css[at - 1] != '-') return parse_inches(css.substr(at + key.size())).value_or(0);
    }
    return 0;
  }

  bool style_is_for_tables_ = false;
  bool over_drawing_ = false;  // Whether this page has a drawing behind its text.
};

}  // namespace dowse::overlap
