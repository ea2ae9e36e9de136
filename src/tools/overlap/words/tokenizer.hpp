// Cuts text into words: runs of letters, digits and marks, compared under NFKD with case folded. In scripts
// without spaces each character, with its marks, is a word.
#pragma once

#include "tools/overlap/words/letters.hpp"
#include "tools/overlap/words/vocabulary.hpp"

namespace dowse::overlap {

/// Whether `count` odd words among so many are more than slips of the keyboard, or leftovers of pasting.
constexpr bool is_deliberate(std::size_t count, std::size_t words) {
  return (count >= 2 && count * 20 >= words) || (count >= 3 && count * 500 >= words);
}

/// What the tokenizer notices, on its way through a text, of tricks that make a copy look different to a
/// program.
struct DisguiseSigns {
  std::uint32_t mixed_words = 0;    ///< Words with letters of two scripts that can pass for each other.
  std::uint32_t foreign_words = 0;  ///< Words wholly in one of those scripts, other than Latin.
  std::uint32_t styled_words = 0;   ///< Words with full-width or mathematical letters, or Roman numerals.
  std::uint32_t invisible = 0;      ///< Invisible characters inside words, and fillers in place of spaces.
  std::uint32_t trailing = 0;       ///< Invisible characters after words, where editors leave some too.
  std::uint32_t hair_spaces = 0;    ///< Hair spaces between two letters.
  /// Letters of scripts such as Hebrew or Georgian that stand between two small Latin letters.
  std::uint32_t distant_letters = 0;
  bool reversed = false;  ///< Whether Latin letters are forced to run from right to left.

  [[nodiscard]] bool has_invisible_characters(std::size_t words) const {
    constexpr std::size_t trailing_per_sign = 10;
    return is_deliberate(invisible + trailing / trailing_per_sign, words) ||
           (trailing >= 3 && trailing * 4 >= words);
  }
};

/// Each thread has its own tokenizer.
class alignas(64) Tokenizer {
 public:
  /// What hair spaces and invisible characters do to words.
  enum class Spacing {
    usual,  ///< A hair space separates words, and an invisible character does not.
    join,   ///< Neither does.
    split,  ///< Both do.
  };

  explicit Tokenizer(Vocabulary& vocabulary) : vocabulary_(&vocabulary) {}

  /// Appends the words of `text`, which is under 4 GB, to `words`. Splitting may stop early once there are
  /// more than `max_words`.
  WordCounts split(std::string_view text, Words& words, std::uint64_t max_words,
                   Spacing spacing = Spacing::usual);
  /// The signs in the text that was split last.
  [[nodiscard]] const DisguiseSigns& signs() const { return signs_; }

  /// The number of one word, or `gap` if `spelling` is not one. Call it after `split`.
  Word number_of(std::string_view spelling);

 private:
  /// A spelling of up to 12 bytes, padded with zeros, and its number.
  struct CachedWord {
    std::uint64_t head = 0;
    std::uint32_t tail = 0;
    Word word = gap;
  };

  static CachedWord short_key(std::string_view text, Range token);
  void add_any_token(std::string_view text, Range token, Words& words);
  void note_invisible(std::string_view text, char32_t code, std::uint32_t next);
  Word take_letters();
  void finish_word(Range bytes, Words& words);
  Word number(const CachedWord& key, std::size_t size);

  Vocabulary* vocabulary_;
  std::vector<CachedWord> cache_;  // Most words are found here, without the vocabulary's lock.
  Letters letters_;
  std::vector<Letter> word_;
  Letter::Kind word_kind_ = Letter::Kind::separator;
  // A very long word is numbered in parts, and spelled as the list of their numbers. That keeps it exact,
  // without holding all of its letters at eight bytes each.
  std::string earlier_parts_;
  std::string spelling_;
  WordCounts counts_;
  Scripts word_scripts_ = 0;
  Spacing spacing_ = Spacing::usual;
  std::size_t styled_letters_ = 0;  // In the current word.
  std::size_t letter_variants_ = 0;
  DisguiseSigns signs_;
};

}  // namespace dowse::overlap
