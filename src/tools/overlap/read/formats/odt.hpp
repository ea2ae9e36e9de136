// OpenDocument text (ODF 1.3).
//
// Text is all the characters in a paragraph (`p`) or heading (`h`), whatever spans, links and fields enclose
// them. A note or a drawing inside a paragraph holds paragraphs of its own. All formatting is in named
// styles.
#pragma once

#include "tools/overlap/read/formats/styled_xml.hpp"

namespace dowse::overlap {

/// Adds to `text` the parts that it parses, of which the styles come first. It reads the body, with its
/// sections, lists, tables, frames, fields and notes. Deleted text, comments, headers and footers are left
/// out.
class OdtReader final : public StyledXmlReader {
 public:
  using StyledXmlReader::StyledXmlReader;

 private:
  bool open(const XmlElement& element) override {
    const std::string_view name = element.name;
    // The footnote's number is a `note-citation`, a list item's a `number`, and headers lie in
    // `master-styles`.
    if (is_one_of(name, {"tracked-changes", "annotation", "note-citation", "number", "ruby-text",
                         "master-styles", "script", "object"}))
      return false;
    open_.push_back({.style = open_.back().style, .holds_text = open_.back().holds_text});
    if (name == "style" || name == "default-style") {
      const std::string_view family = element["family"];
      begin_style(key(family, element["name"]),
                  name == "style" ? key(family, element["parent-style-name"]) : "");
    } else if (name.ends_with("-properties")) {
      set_properties(element);
    } else {
      begin_content(element);
    }
    return true;
  }

  void characters(std::string_view text) override {
    if (open_.back().holds_text) text_.add(text == "\n" ? " " : text, open_.back().style);
  }

  // Each family of styles has names of its own, and its default style has the empty name.
  static std::string key(std::string_view family, std::string_view name) {
    return std::string(family).append(1, ' ').append(name);
  }

  void set_properties(const XmlElement& properties) {
    const bool of_page =
        properties.name == "page-layout-properties" || properties.name == "drawing-page-properties";
    TextStyle& style = of_page ? page_ : open_[open_.size() - 2].style;
    if (const auto colour = parse_colour(properties["background-color"])) style.background = colour;
    if (const auto fill = properties["fill"]; !fill.empty() && fill != "none")
      style.background =
          fill == "solid" ? parse_colour(properties["fill-color"]).value_or(any_colour) : any_colour;
    if (properties.name != "text-properties") return;
    if (const auto display = properties["display"]; !display.empty()) style.hidden = display == "none";
    if (const auto colour = parse_colour(properties["color"])) style.colour = colour;
    if (properties["use-window-font-color"] == "true") style.colour = any_colour;
    if (const auto size = parse_inches(properties["font-size"])) style.points = *size * points_per_inch;
  }

  void begin_content(const XmlElement& element) {
    const std::string_view name = element.name;
    Open& current = open_.back();
    const auto apply_style = [&](std::string_view family) {
      current.style.apply(styles_.resolve(key(family, element["style-name"])));
    };
    if (name == "p" || name == "h") {
      current.kind = Kind::paragraph;
      current.holds_text = true;
      apply_style("paragraph");
    } else if (name == "span" || name == "a") {
      apply_style("text");
    } else if (name == "s" || name == "tab" || name == "line-break") {
      if (current.holds_text) text_.add(name == "s" ? " " : name == "tab" ? "\t" : "\n", current.style);
    } else if (name == "body") {
      current.style = page_;
    } else if (is_one_of(name, {"section", "table", "table-row", "table-cell"})) {
      apply_style(name);
      if (element["display"] == "none") current.style.hidden = true;
    } else if (name == "hidden-text") {
      if (element["is-hidden"] == "true") current.style.hidden = true;
    } else if (name == "hidden-paragraph") {
      if (element["is-hidden"] == "true") open_[open_.size() - 2].style.hidden = true;
    } else if (name == "note") {
      begin_aside(VisibleText::Aside::note, page_);
    } else if (is_one_of(name, {"frame", "custom-shape", "g", "rect", "ellipse", "circle", "line", "polyline",
                                "polygon", "regular-polygon", "path", "connector", "caption", "measure"})) {
      begin_aside(VisibleText::Aside::box, {.background = any_colour});
      width_ = parse_inches(element["width"]).value_or(0);
      height_ = parse_inches(element["height"]).value_or(0);
    } else if (name == "image") {
      add_picture();
    }
  }

  TextStyle page_;
};

}  // namespace dowse::overlap
