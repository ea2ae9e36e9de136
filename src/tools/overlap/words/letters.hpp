// What a character counts as, once case, normal form and typography are set aside, and which letters of
// other scripts it can pass for.
#pragma once

#include <span>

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

/// Returns null if `letter` looks like no other.
const LookAlike* find_look_alike(char32_t letter);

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

  void learn(char32_t code);

  Form form_;
  std::vector<std::uint32_t> known_;  // By character: one more than its place in `letters_`, then its size.
  std::vector<Letter> letters_;
};

}  // namespace dowse::overlap
