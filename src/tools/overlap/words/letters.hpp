// What a character counts as, once case, normal form and typography are set aside, and which letters of
// other scripts it can pass for.
#pragma once

#include <utf8proc.h>

#include <array>
#include <span>
#include <vector>

#include "text/unicode.hpp"
#include "tools/overlap/words/words.hpp"

namespace dowse::overlap {

/// A set of the values in `script`.
using Scripts = std::uint8_t;

namespace script {
inline constexpr Scripts latin = 1;
inline constexpr Scripts greek = 2;
inline constexpr Scripts cyrillic = 4;
/// The three alphabets that a disguised word is restored to.
inline constexpr Scripts alphabets = latin | greek | cyrillic;
/// A letter of another script that looks like a letter of those three, as in Armenian or Cherokee.
inline constexpr Scripts rare = 8;
inline constexpr Scripts unrelated = 16;
}  // namespace script

/// A letter, and the letter of each alphabet that looks like it, or 0.
struct LookAlike {
  char32_t code;
  char32_t latin;
  char32_t greek;
  char32_t cyrillic;

  [[nodiscard]] char32_t in(Scripts alphabet) const {
    return alphabet == script::latin ? latin : alphabet == script::greek ? greek : cyrillic;
  }
};

inline constexpr LookAlike look_alike_table[] = {
#include "tools/overlap/words/look_alikes.inc"
};

/// Returns null if `letter` looks like no other.
inline const LookAlike* find_look_alike(char32_t letter) {
  const LookAlike* const found = std::ranges::lower_bound(look_alike_table, letter, {}, &LookAlike::code);
  return found != std::end(look_alike_table) && found->code == letter ? found : nullptr;
}

struct Letter {
  enum class Kind : std::uint8_t {
    separator,
    spaced,     ///< A letter or digit of a script that parts its words with spaces.
    ideograph,  ///< A word by itself.
    syllable,   ///< A word by itself too, in a script that spells sounds without spaces: kana, Thai.
    mark,       ///< A combining mark, which belongs to the word before it.
  };

  char32_t code;
  Kind kind;
  std::uint8_t combining_class;
  Scripts script;      ///< Empty for a digit or a mark.
  Scripts looks_like;  ///< The alphabets that have a letter like it.
};

/// The script of a letter that has no decomposition, or is a look-alike.
inline Scripts script_of(char32_t letter) {
  if (letter < 0x80) return script::latin;
  if (letter >= 0x370 && letter <= 0x3FF) return script::greek;
  if (letter >= 0x400 && letter <= 0x52F) return script::cyrillic;
  // The letter may have been folded, and only its capital be a look-alike.
  const auto capital = static_cast<char32_t>(utf8proc_toupper(static_cast<utf8proc_int32_t>(letter)));
  if (find_look_alike(letter) != nullptr || (capital >= 0x80 && find_look_alike(capital) != nullptr))
    return script::rare;
  return letter <= 0x2AF || (letter >= 0x1E00 && letter <= 0x1EFF) ? script::latin : script::unrelated;
}

inline Letter::Kind kind_of(char32_t code) {
  using Kind = Letter::Kind;
  const char category = utf8proc_category_string(static_cast<utf8proc_int32_t>(code))[0];
  if (category == 'M') return Kind::mark;
  if (category != 'L' && category != 'N') return Kind::separator;
  const auto in = [code](char32_t first, char32_t last) { return code >= first && code <= last; };
  if (in(0x02B9, 0x02BF)) return Kind::separator;  // Unicode calls these apostrophes and primes letters.
  if (!detail::is_unspaced(code)) return Kind::spaced;
  const bool is_han = in(0x3005, 0x303C) || in(0x3400, 0x9FFF) || in(0xF900, 0xFAFF) || code >= 0x20000;
  return is_han ? Kind::ideograph : Kind::syllable;
}

inline Letter letter_of(utf8proc_int32_t part) {
  const auto code = static_cast<char32_t>(part);
  Letter letter{code, kind_of(code), static_cast<std::uint8_t>(utf8proc_get_property(part)->combining_class),
                0, 0};
  if (letter.kind == Letter::Kind::separator || utf8proc_category_string(part)[0] != 'L') return letter;
  letter.script = script_of(code);
  if (const LookAlike* alike = find_look_alike(code)) {
    for (const Scripts alphabet : {script::latin, script::greek, script::cyrillic}) {
      if (alike->in(alphabet) != 0) letter.looks_like |= alphabet;
    }
  }
  return letter;
}

/// Whether `code` is a letter or symbol that shows as a blank, and so parts words as a space does.
constexpr bool is_filler(char32_t code) {
  return code == 0x115F || code == 0x1160 || code == 0x2800 || code == 0x3164 || code == 0xFFA0;
}

/// A cache of utf8proc's answers. Each thread has its own.
class Letters {
 public:
  enum class Form {
    folded,
    as_it_looks,  ///< Case is kept, and a look-alike is not decomposed.
  };

  explicit Letters(Form form = Form::folded) : form_(form) {}

  /// The compatibility decomposition of `code`, which is valid until the next call. It is empty for a filler,
  /// and for an invisible character such as a soft hyphen.
  std::span<const Letter> of(char32_t code) {
    if (code >= known_.size() || known_[code] == 0) learn(code);
    return {letters_.data() + (known_[code] >> size_bits) - 1, known_[code] & ((1U << size_bits) - 1)};
  }

 private:
  static constexpr unsigned size_bits = 5;  // The longest decomposition, of U+FDFA, has 18 characters.

  void learn(char32_t code) {
    const auto options =
        static_cast<utf8proc_option_t>(UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT | UTF8PROC_IGNORE |
                                       (form_ == Form::folded ? UTF8PROC_CASEFOLD : 0));
    std::array<utf8proc_int32_t, (1U << size_bits) - 1> parts{static_cast<utf8proc_int32_t>(code)};
    std::size_t size = 1;
    // Unicode does not call the marks of an annotation ignorable, but few programs show them.
    if (is_filler(code) || (code >= 0xFFF9 && code <= 0xFFFB)) {
      size = 0;
    } else if (form_ == Form::folded || find_look_alike(code) == nullptr) {
      int boundary_class = 0;
      size = static_cast<std::size_t>(std::clamp<utf8proc_ssize_t>(
          utf8proc_decompose_char(parts[0], parts.data(), parts.size(), options, &boundary_class), 0,
          parts.size()));
    }
    if (code >= known_.size()) known_.resize(code + 1);
    known_[code] = static_cast<std::uint32_t>((letters_.size() + 1) << size_bits | size);
    for (const utf8proc_int32_t part : std::span(parts).first(size)) letters_.push_back(letter_of(part));
  }

  Form form_;
  std::vector<std::uint32_t> known_;  // By character: one more than its place in `letters_`, then its size.
  std::vector<Letter> letters_;
};

}  // namespace dowse::overlap
