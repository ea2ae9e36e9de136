// Web pages. Gumbo builds the tree that a browser would, and the text is read from it in the order of the
// source, so a table is read cell by cell.
//
// The reader is no browser. It heeds the `hidden`, `style`, `color` and `bgcolor` attributes, and CSS rules
// for a single class, as word processors export them. Where other rules may apply, it keeps the text.
#include <gumbo.h>

#include <map>
#include <span>

#include <dowse/find.hpp>

#include "cli/format.hpp"
#include "os/abandonable_call.hpp"
#include "text/fold.hpp"
#include "tools/overlap/read/formats/formats.hpp"
#include "tools/overlap/read/formats/visible_text.hpp"

namespace dowse::overlap {
namespace {

// Runs Gumbo on a page that may be hostile, so that one student's file cannot stop the class's run.
//
// Gumbo has no limits of its own, and no way to fail. It takes quadratic time over deep nesting or countless
// attributes, can build a tree of quadratic size, frees the tree by recursion, and on a few malformed pages
// fails an assertion. So all its memory comes from an arena of ours, which is freed at once. The allocator
// checks the limits, and abandons the call at one.
class HtmlParser {
 public:
  // The limits hold for all pages together, which have `size` bytes.
  explicit HtmlParser(std::size_t size)
      : deadline_(os::thread_cpu_seconds() + 1 + seconds_per_byte * static_cast<double>(size)),
        room_(std::min(usable_memory() / 2, max_expanded_bytes(size))) {}

  // Returns the root of the tree of `page`, which is UTF-8. The tree lives as long as the parser. Throws
  // `os::FileError` if parsing fails or passes a limit.
  const GumboNode& parse(std::string_view page) {
    GumboOptions options = kGumboDefaultOptions;
    options.allocator = [](void* self, std::size_t size) {
      return static_cast<HtmlParser*>(self)->allocate(size);
    };
    options.userdata = this;
    options.deallocator = [](void* /*self*/, void* /*memory*/) {};
    options.max_errors = 0;  // Each error would keep a copy of the stack of open elements.
    const GumboOutput* output = nullptr;
    if (!os::call_abandonably([&] { output = gumbo_parse_with_options(&options, page.data(), page.size()); }))
      throw Unreadable(
          "its markup is damaged, or too complex to read within the limits; save it as plain text");
    return *output->root;
  }

 private:
  // Gumbo gets one second, and this much for each byte, which is several times what an honest page takes.
  static constexpr double seconds_per_byte = 1e-6;
  // The clock is read each time that the arena needs another slab.
  static constexpr std::size_t slab_size = std::size_t{32} << 10;

  void* allocate(std::size_t size) {
    size += -size % alignof(void*);
    if (size > free_.size() && !add_slab(std::max(size, slab_size))) os::abandon_call();
    return std::exchange(free_, free_.subspan(size)).data();
  }

  bool add_slab(std::size_t size) {
    if (size > room_ || os::thread_cpu_seconds() > deadline_) return false;
    try {
      slabs_.emplace_back().resize(size);
    } catch (const std::bad_alloc&) {
      return false;
    }
    free_ = {slabs_.back().data(), size};
    room_ -= size;
    return true;
  }

  double deadline_;
  std::uint64_t room_;  // The bytes that the arena may still take.
  std::vector<Buffer> slabs_;
  std::span<char> free_;  // The rest of the last slab.
};

constexpr std::string_view html_blanks = " \t\r\n\f";

// Removes the text up to the next `separator` from `text`, and returns it without its blanks.
std::string_view take_field(std::string_view& text, char separator) {
  return cli::trimmed(take_item(text, separator), html_blanks);
}

Colour css_colour(std::string_view value) {
  if (value == "white") return white;
  if (value.size() == 4 && value[0] == '#')
    return parse_colour(std::string{value[1], value[1], value[2], value[2], value[3], value[3]})
        .value_or(any_colour);
  if (!value.starts_with("rgb(")) return parse_colour(value).value_or(any_colour);
  take_field(value, '(');
  Colour colour = 0;
  for (int i = 0; i < 3; ++i)
    colour = colour << 8 | static_cast<Colour>(std::clamp(whole_number(take_field(value, ',')), 0.0, 255.0));
  return colour;
}

// Parses declarations such as "color: white; font-size: 1pt", which are in lower case.
TextStyle css_style(std::string_view declarations) {
  TextStyle style;
  while (!declarations.empty()) {
    std::string_view declaration = take_field(declarations, ';');
    const std::string_view name = take_field(declaration, ':');
    const std::string_view value = take_field(declaration, '!');
    if ((name == "display" && value == "none") || (name == "visibility" && value == "hidden") ||
        (name == "opacity" && value == "0") || (name == "color" && value == "transparent")) {
      style.hidden = true;
    } else if (name == "color") {
      style.colour = css_colour(value);
    } else if (is_one_of(name, {"background", "background-color", "background-image"})) {
      if (value != "none" && value != "transparent") style.background = css_colour(value);
    } else if (name == "font-size") {
      constexpr double usual_points = 12;
      const auto inches = parse_inches(value);
      style.points = inches ? *inches * points_per_inch : usual_points;
    }
  }
  return style;
}

// An attribute's value in lower case, or empty.
std::string attribute_of(const GumboElement& element, const char* name) {
  const GumboAttribute* const found = gumbo_get_attribute(&element.attributes, name);
  return found == nullptr ? "" : detail::fold(found->value, Case::ascii);
}

class HtmlReader {
 public:
  explicit HtmlReader(VisibleText& text) : text_(text) {}

  void read(const GumboNode& root) { visit(root, {}, false, 0); }

 private:
  // The recursion is bounded by `max_nesting`.
  void visit(const GumboNode& node, TextStyle style, bool keeps_lines, std::size_t depth) {
    if (node.type == GUMBO_NODE_COMMENT || node.type == GUMBO_NODE_TEMPLATE) return;
    if (node.type != GUMBO_NODE_ELEMENT) return add_text(node.v.text.text, style, keeps_lines);
    if (depth > max_nesting) throw Unreadable(too_deep);
    const GumboElement& element = node.v.element;
    const std::string_view name = gumbo_normalized_tagname(element.tag);
    const std::span children(reinterpret_cast<GumboNode**>(element.children.data), element.children.length);
    if (name == "style" && !children.empty() && children[0]->type == GUMBO_NODE_TEXT)
      add_rules(detail::fold(children[0]->v.text.text, Case::ascii));
    if (name == "link" && attribute_of(element, "rel") == "stylesheet") page_background_ = any_colour;
    if (name == "img") add_picture(element);
    if (name == "br") text_.add("\n", {});
    if (list_has("style script title iframe noembed noframes rt rp annotation", name)) return;

    // An element that Gumbo does not know has an empty name, and is inline, as it is in a browser.
    const bool is_inline = name.empty() || list_has(inline_elements, name);
    apply_formatting(element, is_inline || name == "p", style);
    if (!is_inline) text_.end_paragraph();
    for (const GumboNode* child : children)
      visit(*child, style, keeps_lines || name == "pre" || name == "textarea", depth + 1);
    if (!is_inline) text_.end_paragraph();
  }

  void add_text(std::string text, const TextStyle& inherited, bool keeps_lines) {
    if (!keeps_lines) {
      std::ranges::replace_if(
          text, [](char c) { return html_blanks.find(c) != npos; }, ' ');
      text.erase(std::unique(text.begin(), text.end(), [](char a, char b) { return a == ' ' && b == ' '; }),
                 text.end());
      if (text.starts_with(' ') && !text_.is_in_word()) text.erase(0, 1);
    }
    TextStyle style{.background = page_background_};
    style.apply(inherited);
    if (!text.empty()) text_.add(text, style);
  }

  // Of a block's class, only the background counts, since a page's script shows and hides its blocks by
  // class. A block's font size does not count either, since a tiny one is set again inside it.
  void apply_formatting(const GumboElement& element, bool is_text, TextStyle& style) const {
    const std::string all_classes = attribute_of(element, "class");
    for (std::string_view classes = all_classes; !classes.empty();) {
      const auto rule = rules_.find(take_field(classes, ' '));
      if (rule != rules_.end())
        style.apply(is_text ? rule->second : TextStyle{.background = rule->second.background});
    }
    if (const std::string colour = attribute_of(element, "color"); !colour.empty())
      style.colour = css_colour(colour);
    if (const std::string colour = attribute_of(element, "bgcolor"); !colour.empty())
      style.background = css_colour(colour);
    style.apply(css_style(attribute_of(element, "style")));
    if (gumbo_get_attribute(&element.attributes, "hidden") != nullptr) style.hidden = true;
    if (!is_text) style.points.reset();
  }

  // A picture need not state its size. If it is stored in the page, its bytes then show whether it is large.
  void add_picture(const GumboElement& image) {
    constexpr double pixels_per_inch = 96;
    constexpr std::size_t min_large_bytes = 50'000;
    constexpr double assumed_inches = 4.5;
    const auto inches = [&](const char* side) {
      const std::string pixels = attribute_of(image, side);
      if (whole_number(pixels) > 0 && !pixels.ends_with('%')) return whole_number(pixels) / pixels_per_inch;
      return attribute_of(image, "src").size() >= min_large_bytes ? assumed_inches : 0;
    };
    text_.add_picture(inches("width"), inches("height"));
  }

  // Keeps the rules for a single class. Any other rule that sets a background makes the page's unknown.
  void add_rules(std::string_view css) {
    while (!css.empty()) {
      std::string_view selector = take_field(css, '{');
      // Word processors write comments before their rules, and put the whole sheet in an HTML comment.
      for (const std::string_view mark : {"<!--", "*/"}) {
        if (const std::size_t at = selector.rfind(mark); at != npos) selector.remove_prefix(at + mark.size());
      }
      selector = take_field(selector, '{');
      const std::size_t end = end_of_block(css);
      const TextStyle style = css_style(css.substr(0, end));
      const std::size_t dot = selector.find('.');
      if (dot != npos && selector.find_first_of(" ,>+~:[#@") == npos && dot == selector.rfind('.')) {
        rules_[std::string(selector.substr(dot + 1))].apply(style);
      } else if (style.background.value_or(white) != white) {
        page_background_ = any_colour;
      }
      css.remove_prefix(std::min(css.size(), end + 1));
    }
  }

  // The place of the brace that closes a block, which may hold others, as `@media` does.
  static std::size_t end_of_block(std::string_view css) {
    std::size_t at = 0;
    for (std::size_t depth = 1; at < css.size(); ++at) {
      if (css[at] == '{') ++depth;
      if (css[at] == '}' && --depth == 0) break;
    }
    return at;
  }

  // The elements that may stand inside a word or a line. All others begin and end a paragraph.
  static constexpr std::string_view inline_elements =
      "span a b i br em strong font u s sub sup small big mark code tt kbd samp var cite q dfn abbr acronym "
      "ins del strike nobr wbr img label time data bdi bdo ruby rb math mrow mi mn mo";

  VisibleText& text_;
  std::map<std::string, TextStyle, std::less<>> rules_;  // The key is the class.
  Colour page_background_ = white;
};

// XHTML may write an empty element as <title/>. An HTML parser takes that for a start tag, and the rest of
// the page for its content, so this adds the end tags.
std::string with_end_tags(std::string_view page) {
  std::string closed;
  for (std::size_t end = 0; (end = page.find("/>")) != npos; page.remove_prefix(end + 2)) {
    closed += page.substr(0, end + 2);
    const std::size_t open = page.rfind('<', end);
    if (open == npos || page.find('>', open) < end) continue;
    const std::string_view name = page.substr(open + 1, page.find_first_of(" \t\r\n/", open) - open - 1);
    if (name != "br") closed.append("</").append(name).append(">");  // An end tag would be a second break.
  }
  return closed.append(page);
}

// A CDATA section is text in XHTML, and a comment to an HTML parser. This escapes its content in its place.
std::string without_cdata(std::string_view page) {
  constexpr std::string_view start = "<![CDATA[";
  std::string plain;
  for (std::size_t at = 0, end = 0; (at = page.find(start)) != npos && (end = page.find("]]>", at)) != npos;
       page.remove_prefix(end + 3)) {
    plain += page.substr(0, at);
    for (at += start.size(); at < end; ++at)
      plain += page[at] == '<' ? "&lt;" : page[at] == '&' ? "&amp;" : page.substr(at, 1);
  }
  return plain.append(page);
}

}  // namespace

Text read_html(std::vector<std::string> pages) {
  std::size_t size = 0;
  for (std::string& page : pages) {
    if (dowse::find(page, "http://www.w3.org/1999/xhtml") != npos) page = with_end_tags(without_cdata(page));
    size += page.size();
  }
  HtmlParser parser(size);
  VisibleText text;
  for (const std::string& page : pages) HtmlReader(text).read(parser.parse(page));
  return text.finish();
}

}  // namespace dowse::overlap
