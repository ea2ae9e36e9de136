// The text that a reader of a formatted document sees. Every format's reader builds it in the same way, so
// one essay gives the same words whatever it was saved as.
#pragma once

#include <charconv>
#include <cmath>
#include <cstdlib>
#include <optional>
#include <utility>

#include "tools/overlap/read/text.hpp"

namespace dowse::overlap {

/// 0xRRGGBB, or `any_colour`.
using Colour = std::uint32_t;
inline constexpr Colour white = 0xFFFFFF;
/// Word's automatic colour, or a background that is a picture or is not known. Text always shows against it.
inline constexpr Colour any_colour = 0x1000000;

inline constexpr double points_per_inch = 72;

/// How many letters and digits `text` has, where every character beyond ASCII counts.
inline std::size_t count_letters(std::string_view text) {
  return std::ranges::count_if(text, [](char c) {
    return is_ascii_letter(c) || is_digit(c) || static_cast<unsigned char>(c) >= 0xC3;
  });
}

/// These two characters stand where unseen letters were, until `VisibleText::finish` resolves them.
inline constexpr char absent_mark = '\1';
inline constexpr char blank_mark = '\2';

inline bool look_the_same(Colour a, Colour b) {
  constexpr int max_difference = 16;  // Out of 255, in each of red, green and blue.
  if (a == any_colour || b == any_colour) return false;
  const auto close = [&](unsigned shift) {
    return std::abs(static_cast<int>(a >> shift & 0xFF) - static_cast<int>(b >> shift & 0xFF)) <=
           max_difference;
  };
  return close(0) && close(8) && close(16);
}

/// Unseen letters may stand inside words or in place of spaces. The length of the words that removing them
/// would leave tells which: two English words together have nine letters on average.
inline void resolve_marks(std::string& text, char mark, std::size_t max_mean_letters) {
  std::size_t words = 0;
  std::size_t letters = 0;
  for (std::size_t at = text.find(mark); at != std::string::npos;) {
    const std::size_t begin = text.find_last_of(" \t\n", at) + 1;
    const std::size_t end = std::min(text.size(), text.find_first_of(" \t\n", at));
    const std::string_view word = std::string_view(text).substr(begin, end - begin);
    if (word.find(mark, 1) < word.size() - 1) {
      ++words;
      letters += count_letters(word);
    }
    at = text.find(mark, end);
  }
  if (letters > words * max_mean_letters) {
    std::replace(text.begin(), text.end(), mark, ' ');
  } else {
    std::erase(text, mark);
  }
}

inline void close_paragraph(std::string& text) {
  if (!text.empty() && !text.ends_with("\n\n")) text += "\n\n";
}

/// Parses the integer that `digits` begin with, or returns 0.
inline double whole_number(std::string_view digits) {
  std::int64_t value = 0;
  std::from_chars(digits.data(), digits.data() + digits.size(), value);
  return static_cast<double>(value);
}

/// Parses six hexadecimal digits, with or without `#`.
inline std::optional<Colour> parse_colour(std::string_view text) {
  constexpr std::size_t digits = 6;
  if (text.starts_with('#')) text.remove_prefix(1);
  Colour colour = 0;
  if (text.size() != digits ||
      std::from_chars(text.data(), text.data() + digits, colour, 16).ptr != text.data() + digits)
    return std::nullopt;
  return colour;
}

/// Parses a length as CSS and ODF write it, such as "2.5cm", and returns it in inches.
inline std::optional<double> parse_inches(std::string_view text) {
  static constexpr std::pair<std::string_view, double> units_per_inch[] = {
      {"in", 1}, {"cm", 2.54}, {"mm", 25.4}, {"pt", points_per_inch}, {"pc", 6}, {"px", 96}};
  const std::size_t unit = std::min(text.size(), text.find_first_not_of("0123456789."));
  if (unit == 0) return std::nullopt;
  // libc++ has no `from_chars` for double.
  const double number = std::strtod(std::string(text.substr(0, unit)).c_str(), nullptr);
  if (number == 0) return 0;
  for (const auto& [name, per_inch] : units_per_inch) {
    if (text.substr(unit).starts_with(name)) return number / per_inch;
  }
  return std::nullopt;
}

/// The formatting that decides whether text can be seen. What is not set is inherited.
struct TextStyle {
  enum class Visibility {
    visible,
    blank,   ///< The text has its background's colour, and so looks like a space.
    absent,  ///< The text is hidden or tiny, and takes no room.
  };

  std::optional<bool> hidden{};
  std::optional<Colour> colour{};
  std::optional<Colour> background{};
  std::optional<double> points{};

  /// Overrides whatever `inner` sets.
  void apply(const TextStyle& inner) {
    if (inner.hidden) hidden = inner.hidden;
    if (inner.colour) colour = inner.colour;
    if (inner.background) background = inner.background;
    if (inner.points) points = inner.points;
  }

  [[nodiscard]] Visibility visibility() const {
    constexpr double max_tiny_points = 2;
    if (hidden.value_or(false) || (points && *points <= max_tiny_points)) return Visibility::absent;
    return look_the_same(colour.value_or(any_colour), background.value_or(white)) ? Visibility::blank
                                                                                  : Visibility::visible;
  }
};

/// Builds the text of a document. Text boxes and notes are anchored in the middle of sentences. So that they
/// do not cut those, a box follows its paragraph, and the notes follow the whole text.
class VisibleText {
 public:
  enum class Aside { box, note };

  void add(std::string_view text, const TextStyle& style) {
    ++additions_;
    std::string& flow = flows_.back().text;
    TextStyle::Visibility visibility = style.visibility();
    if (style.background == any_colour && visibility == TextStyle::Visibility::visible) {
      // On an unknown background white letters may show, but no one adds one or two of them to a dark word.
      constexpr std::size_t max_stray_letters = 2;
      const bool is_white = look_the_same(style.colour.value_or(any_colour), white);
      const std::size_t letters = count_letters(text);
      if (is_white && after_dark_ && is_in_word() && letters > 0 && letters <= max_stray_letters) {
        visibility = TextStyle::Visibility::blank;
      } else {
        after_dark_ = !is_white;
      }
    }
    if (visibility == TextStyle::Visibility::visible) {
      flow += text;
      return;
    }
    const std::size_t letters = count_letters(text);
    result_.hidden_letters += letters;
    const bool is_space = letters == 0 || text.find_first_of(" \t\n") != std::string_view::npos;
    const char mark = visibility == TextStyle::Visibility::absent ? absent_mark : is_space ? ' ' : blank_mark;
    has_marks_ = true;
    if (!flow.empty() && flow.back() != mark && flow.back() != ' ') flow += mark;
  }

  void end_paragraph() {
    std::string& flow = flows_.back().text;
    close_paragraph(flow);
    if (flows_.size() == 1) flow += std::exchange(boxes_, {});
  }

  void begin_aside(Aside kind) { flows_.push_back({.kind = kind}); }

  void end_aside() {
    Flow& aside = flows_.back();
    close_paragraph(aside.text);
    (aside.kind == Aside::note ? notes_ : boxes_) += aside.text;
    flows_.pop_back();
  }

  /// The sizes are in inches.
  void add_picture(double width, double height) {
    // The areas are in square inches. A logo or a formula is below the first, and a page within its margins
    // has about 58.
    constexpr double min_area = 6;
    constexpr double min_page_area = 42;
    ++additions_;
    const double area = width * height;
    if (area >= min_area) result_.picture_area += area;
    if (area >= min_page_area) result_.has_page_sized_picture = true;
  }

  void warn(std::string_view reason) {
    std::vector<std::string>& warnings = result_.warnings;
    if (std::find(warnings.begin(), warnings.end(), reason) == warnings.end()) warnings.emplace_back(reason);
  }

  /// Whether the text so far ends with something other than a space or a line's end.
  [[nodiscard]] bool is_in_word() const {
    const std::string& flow = flows_.back().text;
    return !flow.empty() && flow.back() != ' ' && flow.back() != '\n';
  }

  /// A count of the calls of `add` and `add_picture`.
  [[nodiscard]] std::size_t additions() const { return additions_; }

  Text finish() {
    while (flows_.size() > 1) end_aside();
    end_paragraph();
    std::string& text = flows_[0].text.append(notes_);
    if (has_marks_) {
      // The limits favour what a reader sees: a blank letter looks like a space, and an absent one like
      // nothing.
      resolve_marks(text, blank_mark, 7);
      resolve_marks(text, absent_mark, 13);
    }
    if (text.ends_with("\n\n")) text.pop_back();
    result_.content.append(text);
    return std::move(result_);
  }

 private:
  struct Flow {
    Aside kind = Aside::box;
    std::string text{};
  };

  std::vector<Flow> flows_{1};  // The body, then each open aside.
  std::string boxes_;           // The boxes of the body's current paragraph.
  std::string notes_;
  Text result_{.origin = Text::Origin::document};
  std::size_t additions_ = 0;
  bool after_dark_ = false;  // Whether the last letters on an unknown background were not white.
  bool has_marks_ = false;
};

}  // namespace dowse::overlap
