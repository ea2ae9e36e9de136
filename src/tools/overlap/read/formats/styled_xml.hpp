// What the XML of Word and of OpenDocument have in common. Each open element has a style, which starts as its
// parent's. Named styles are elements too, which come before the text, and each may be based on another.
#pragma once

#include "tools/overlap/read/formats/visible_text.hpp"
#include "tools/overlap/read/formats/xml.hpp"

namespace dowse::overlap {

/// Named styles, each of which may be based on another.
class StyleSheet {
 public:
  void define(std::string name, std::string parent, const TextStyle& style) {
    styles_[std::move(name)] = {std::move(parent), style};
  }

  /// An unknown name sets nothing.
  [[nodiscard]] TextStyle resolve(const std::string& name) const {
    constexpr int max_ancestors = 16;  // Styles may be based on each other in a circle.
    TextStyle resolved;
    auto found = styles_.find(name);
    for (int i = 0; i < max_ancestors && found != styles_.end();
         ++i, found = styles_.find(found->second.parent)) {
      TextStyle outer = found->second.style;
      outer.apply(resolved);
      resolved = outer;
    }
    return resolved;
  }

 private:
  struct Definition {
    std::string parent;
    TextStyle style;
  };

  std::unordered_map<std::string, Definition> styles_;
};

class StyledXmlReader : public XmlReader {
 public:
  StyledXmlReader(VisibleText& text, StyleSheet& styles) : text_(text), styles_(styles) {}

 protected:
  /// The kinds of elements that matter after their start tag.
  enum class Kind { other, paragraph, aside, style, properties, text_fill, table_style_part };

  struct Open {
    Kind kind = Kind::other;
    TextStyle style{};
    bool holds_text = false;    ///< Whether the characters in it are text.
    std::size_t additions = 0;  ///< The text's count of additions when the element opened.
  };

  void close() override {
    const Open& closed = open_.back();
    if (closed.kind == Kind::paragraph) text_.end_paragraph();
    if (closed.kind == Kind::aside) text_.end_aside();
    if (closed.kind == Kind::style) styles_.define(style_name_, style_parent_, closed.style);
    open_.pop_back();
  }

  void begin_style(std::string name, std::string parent) {
    open_.back() = {.kind = Kind::style};
    style_name_ = std::move(name);
    style_parent_ = std::move(parent);
  }

  void begin_aside(VisibleText::Aside kind, const TextStyle& style) {
    open_.back() = {.kind = Kind::aside, .style = style};
    text_.begin_aside(kind);
  }

  /// Several pictures in one frame count once: they are a group, or one picture in several formats.
  void add_picture() { text_.add_picture(std::exchange(width_, 0), height_); }

  VisibleText& text_;
  StyleSheet& styles_;
  std::vector<Open> open_{1};
  std::string style_name_;  // The style that is being defined.
  std::string style_parent_;
  double width_ = 0;  // The size of the last frame or drawing, in inches.
  double height_ = 0;
};

}  // namespace dowse::overlap
