// The normal form of one segment: a character with the marks that follow it, or the letters of one Hangul
// syllable. The steps are those of UAX #15, with case folded between them, as canonical caseless matching
// asks: decompose, sort the marks, fold, compose. Accents are dropped while decomposing.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <utility>

#include <dowse/options.hpp>

#include "text/offset_map.hpp"
#include "text/unicode.hpp"
#include "text/utf8.hpp"

namespace dowse::detail {

/// Under `Normalize::ignore_accents`, at most this many accents are dropped from one letter, and further ones
/// stand apart from it. The number is that of Unicode's Stream-Safe Text Format. The limit bounds a match's
/// length, and so a stream's memory.
inline constexpr std::size_t max_dropped_accents = 30;

/// The options, and the flags of `NormalForm` that matter under them.
struct NormalRule {
  NormalRule() = default;
  NormalRule(Normalize form, Case folding)
      : normalize(form),
        ignore_case(folding),
        changes(static_cast<std::uint8_t>(
            (form == Normalize::canonical ? NormalForm::changes_canonical : NormalForm::changes_compatible) |
            (form == Normalize::ignore_accents ? NormalForm::changes_without_accents : 0) |
            (folding == Case::ascii ? NormalForm::changes_with_ascii_case : 0) |
            (folding == Case::unicode ? NormalForm::changes_with_unicode_case : 0))),
        marks(form == Normalize::canonical ? NormalForm::mark : NormalForm::mark_if_compatible) {}

  Normalize normalize;
  Case ignore_case;
  std::uint8_t changes;  ///< The flags of the characters that may change.
  std::uint8_t marks;    ///< The flag of the characters that belong to the one before.
};

template <class Storage>
class Segment {
 public:
  /// Normalises the segment that begins with the valid character at `begin`, and returns where it ends. The
  /// time is linear in the segment's length. `stands_apart` is what `cut_short` returned for the segment
  /// before.
  [[gnu::noinline]] std::size_t assign(std::string_view text, std::size_t begin, const NormalRule& rule,
                                       bool stands_apart) {
    size_ = 0;
    cut_short_ = false;
    grow_to(items_, 2 * longest_decomposition);
    if (stands_apart) items_.data()[size_++] = accent_separator;
    const std::size_t end = decompose(text, begin, rule);
    if (size_ > 1) sort_marks();
    if (rule.ignore_case != Case::sensitive) fold(rule.ignore_case);
    if (size_ > 1) compose();
    return end;
  }

  /// The result. The top byte of each code point is to be ignored.
  [[nodiscard]] std::span<const std::uint32_t> items() const { return {items_.data(), size_}; }
  static constexpr char32_t code_of(std::uint32_t item) { return item & 0xFFFFFF; }

  /// Whether the segment ends only because `max_dropped_accents` have been dropped from its letter.
  [[nodiscard]] bool cut_short() const { return cut_short_; }

 private:
  static constexpr int class_shift = 24;
  static constexpr std::uint32_t class_of(std::uint32_t item) { return item >> class_shift; }

  // One more than the most characters that one decomposes to, which are the 18 of U+FDFA.
  static constexpr std::size_t longest_decomposition = 19;

  // A no-break space goes before the accents that were too many to drop. No text in NFKC holds one, so no
  // ordinary pattern can match there.
  static constexpr char32_t accent_separator = 0xA0;

  // An accent is dropped only from a letter that may have them. Elsewhere it may change a symbol, as in "≠";
  // and to drop it would change which words its neighbours make.
  static bool takes_accents(char32_t code) {
    return is_word_character(code) && !is_unspaced(code) && !hangul::is_jamo(code) &&
           !hangul::is_syllable(code);
  }

  // Sorts `marks` by their class, keeping the order within a class. `spare` has as much room.
  static void sort_by_class(std::span<std::uint32_t> marks, std::uint32_t* spare) {
    constexpr std::size_t longest_for_insertion = 32;
    if (marks.size() <= longest_for_insertion) {
      for (std::size_t next = 1; next < marks.size(); ++next) {
        for (std::size_t at = next; at > 0 && class_of(marks[at - 1]) > class_of(marks[at]); --at)
          std::swap(marks[at - 1], marks[at]);
      }
      return;
    }
    std::array<std::size_t, 257> starts{};
    for (const std::uint32_t mark : marks) ++starts[class_of(mark) + 1];
    for (std::size_t i = 1; i < starts.size(); ++i) starts[i] += starts[i - 1];
    for (const std::uint32_t mark : marks) spare[starts[class_of(mark)]++] = mark;
    std::copy_n(spare, marks.size(), marks.begin());
  }

  std::size_t decompose(std::string_view text, std::size_t begin, const NormalRule& rule) {
    const bool drops_accents = rule.normalize == Normalize::ignore_accents;
    std::size_t dropped = 0;
    char32_t letter = 0;  // the last character that is no mark
    const auto drops = [&](char32_t part) {
      return drops_accents && is_accent(part) && takes_accents(letter);
    };
    std::size_t at = begin;
    while (at < text.size()) {
      const Character character = decode_utf8(text, at);
      if (character.size == 0 || (at > begin && character.size == 1)) break;
      const NormalForm& form = normal_form(character.code);
      std::span<const char32_t> parts = decomposition(form, rule.normalize != Normalize::canonical);
      if (parts.empty()) parts = {&character.code, 1};
      if (at > begin && (form.flags & rule.marks) == 0 &&
          hangul::compose(items_.data()[size_ - 1], parts[0]) == 0)
        break;
      cut_short_ = dropped + parts.size() > max_dropped_accents && drops(parts[0]);
      if (cut_short_) break;
      grow_to(items_, 2 * (size_ + longest_decomposition));
      std::uint32_t* const items = items_.data();
      for (const char32_t part : parts) {
        if (drops(part)) {
          ++dropped;
        } else if (const NormalForm& its = normal_form(part); (its.flags & NormalForm::mark) != 0) {
          items[size_++] = std::uint32_t{its.combining_class} << class_shift | part;
        } else if (const char32_t syllable = size_ > 0 ? hangul::compose(items[size_ - 1], part) : 0) {
          items[size_ - 1] = letter = syllable;
        } else {
          items[size_++] = letter = drops_accents ? without_stroke(part) : part;
        }
      }
      at += character.size;
    }
    return at;
  }

  [[gnu::noinline]] void sort_marks() {
    std::uint32_t* const end = items_.data() + size_;
    for (std::uint32_t* run = items_.data(); run < end;) {
      std::uint32_t* const starter = std::find_if(run, end, [](auto item) { return class_of(item) == 0; });
      sort_by_class({run, starter}, end);
      run = starter + 1;
    }
  }

  void fold(Case ignore_case) {
    for (std::uint32_t& item : std::span(items_.data(), size_)) {
      if (ignore_case == Case::ascii && item >= 0x80) continue;
      // A character that folds becomes a starter. That also holds for the one mark that folds, which becomes
      // an iota.
      if (const char32_t folded = simple_fold(code_of(item)); folded != code_of(item)) item = folded;
    }
  }

  // A character composes with the last starter, unless one between them has a class as high as its own.
  [[gnu::noinline]] void compose() {
    std::uint32_t* const items = items_.data();
    std::uint32_t* starter = class_of(items[0]) == 0 ? items : nullptr;
    std::uint32_t* last = items;
    for (const std::uint32_t item : std::span(items + 1, size_ - 1)) {
      const bool may_compose = starter != nullptr && (last == starter || class_of(*last) < class_of(item)) &&
                               (normal_form(code_of(item)).flags & NormalForm::combines_back) != 0;
      if (const char32_t composed = may_compose ? detail::compose(*starter, code_of(item)) : 0) {
        *starter = composed;
      } else {
        *++last = item;
        if (class_of(item) == 0) starter = last;
      }
    }
    size_ = last + 1 - items;
  }

  std::size_t size_;
  bool cut_short_;
  // Each code point has its combining class in the top byte. The second half is room to sort them.
  typename Storage::template Scratch<std::uint32_t, if_rewriting<Storage, 2 * (longest_short_text + 64)>>
      items_;
};

}  // namespace dowse::detail
