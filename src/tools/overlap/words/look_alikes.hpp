// Sees through letters that were swapped for look-alikes of another script, as in "pаnel" with a Cyrillic а.
//
// Unicode's skeletons (UTS #39) would map every such letter to one prototype. That merges honest words, and
// it does not survive case folding: Cyrillic Н looks like H, but н is no h. So honest text is left as it is,
// and only a disguised word is respelled, in the alphabet that it seems to be in:
//
//  - "pаnel" can be written wholly in Latin letters, and not in Cyrillic, which has no n. That decides it.
//  - "сор" could be either. If the text is disguised, it follows the nearest words that are decided.
//
// Respelling takes linear time, and none if the tokenizer saw no sign.
#pragma once

#include <bit>

#include "text/utf8.hpp"
#include "tools/overlap/words/tokenizer.hpp"

namespace dowse::overlap {

/// A word of more bytes than this is not respelled. No language has one, and its letters would take much
/// memory.
inline constexpr std::size_t max_respelled_bytes = 256;

/// Whether `code` is a small Greek letter that science uses as a symbol.
inline bool is_greek_symbol(char32_t code) {
  return code >= U'α' && code <= U'ω' && code != U'ο';
}

inline bool is_capital_letter(Letter letter) {
  return (letter.code >= 'A' && letter.code <= 'Z') || (letter.code >= U'Α' && letter.code <= U'Ω') ||
         (letter.code >= U'Ѐ' && letter.code <= U'Я');
}

inline bool is_small_letter(Letter letter) {
  return (letter.script & script::alphabets) != 0 && !is_capital_letter(letter);
}

inline Scripts first_of(Scripts scripts) {
  return static_cast<Scripts>(scripts & -scripts);
}

/// Each thread has its own instance.
class LookAlikes {
 public:
  /// Renumbers the disguised words among `own`, the words of `text`. Returns how many there were, or 0 if
  /// they are too few to be deliberate.
  std::size_t respell(std::string_view text, const DisguiseSigns& signs, Range own, Tokenizer& tokenizer,
                      Words& words) {
    if (signs.mixed_words == 0 && (signs.foreign_words == 0 || signs.foreign_words > own.size() / 2))
      return 0;
    const auto spell_word = [&](Position index) {
      const Position at = own.begin + index;
      const Range bytes = words.bytes(at);
      spell(text.substr(bytes.begin, bytes.size()), index > 0 && words.bytes(at - 1).end > bytes.begin);
    };
    std::vector<WordScripts> all(own.size());
    Scripts decided_scripts = 0;  // The scripts that some word can only be in.
    for (Position i = 0; i < own.size(); ++i) {
      spell_word(i);
      all[i] = classify();
      const Scripts scripts = all[i].possible != 0 ? all[i].possible : all[i].used;
      if (all[i].possible == 0 || (std::has_single_bit(scripts) && (scripts & all[i].used) != 0))
        decided_scripts |= scripts;
    }
    choose_targets(all);

    std::size_t evidence = 0;
    std::array<Scripts, script::alphabets> swapped_in{};  // For each alphabet, the scripts that disguise it.
    for (Position i = 0; i < own.size(); ++i) {
      if (all[i].target == 0) continue;
      spell_word(i);
      all[i].is_evidence = is_evidence(all[i], decided_scripts);
      if (!all[i].is_evidence) continue;
      ++evidence;
      swapped_in[all[i].target] |= all[i].used;
    }

    const bool disguised = is_deliberate(evidence, all.size());
    std::size_t count = 0;
    for (Position i = 0; i < own.size(); ++i) {
      const WordScripts& word = all[i];
      const bool same_trick = disguised && (word.used & ~word.target & swapped_in[word.target]) != 0;
      // A slip of the keyboard is put right too, but only in a word that mixes scripts.
      const bool slip = word.is_evidence && !std::has_single_bit(word.used);
      if (word.target == 0 || !(same_trick || slip)) continue;
      spell_word(i);
      const Word respelled = tokenizer.number_of(spelling_in(word.target));
      if (respelled != gap) words.set(own.begin + i, respelled, words.bytes(own.begin + i));
      ++count;
    }
    return disguised ? count : 0;
  }

 private:
  struct WordScripts {
    Scripts used = 0;      // The scripts of its letters.
    Scripts possible = 0;  // The alphabets that it could be written in, and look the same.
    Scripts target = 0;    // The alphabet to respell it in, if any.
    bool is_evidence = false;
  };

  /// Puts the letters of `word` in `word_`. One character, such as ℅, may end one word and begin the next,
  /// which then `shares_first`.
  void spell(std::string_view word, bool shares_first) {
    word_.clear();
    for (std::size_t at = 0; at < word.size() && word.size() <= max_respelled_bytes;) {
      const auto [code, size] = detail::decode_utf8(word, at);
      for (const Letter letter : letters_.of(code)) {
        if (letter.kind != Letter::Kind::separator) {
          word_.push_back(letter);
        } else if (at == 0 && (shares_first || word_.empty())) {
          word_.clear();
        } else {
          return;
        }
      }
      at += std::max<std::size_t>(size, 1);
    }
  }

  /// Finds the scripts of the word in `word_`.
  [[nodiscard]] WordScripts classify() const {
    WordScripts word{.possible = script::alphabets};
    for (const Letter letter : word_) {
      if (letter.script == 0) continue;
      word.used |= letter.script;
      word.possible &= letter.script | letter.looks_like;
    }
    if (word.used == 0) word.possible = 0;
    return word;
  }

  /// Whether the word in `word_`, which has a target, would be odd in an honest text.
  [[nodiscard]] bool is_evidence(const WordScripts& word, Scripts decided_scripts) const {
    const auto capitals = std::count_if(word_.begin(), word_.end(), is_capital_letter);
    // A text with no Russian in it has no use for a Cyrillic "а". It may have a Greek variable, or "СССР".
    if (std::has_single_bit(word.used))
      return (word.used & (script::latin | script::greek | decided_scripts)) == 0 && capitals <= 1;
    if ((word.used & script::greek) == 0) return true;
    // Science mixes Greek with Latin: ΔT, IκBα, ρgh, γray, μo. It has little use for omicron.
    const auto is_swapped_o = [&](Letter letter) {
      return letter.code == (word.target == script::greek ? U'o' : U'ο');
    };
    const std::size_t min_letters = std::ranges::any_of(word_, is_swapped_o) ? 3 : 4;
    if (word_.size() < min_letters || capitals > 1) return false;
    for (std::size_t i = 0; i < word_.size(); ++i) {
      const bool swapped = word_[i].script != 0 && word_[i].script != word.target;
      if (swapped && (!is_greek_symbol(word_[i].code) || (i > 0 && i + 1 < word_.size()))) return true;
    }
    return false;
  }

  /// A word is decided if only one alphabet is possible, and it has a letter of that. Any other takes the
  /// alphabet of the decided word before it, or else of the one after it; but one in a single script keeps
  /// that if either of them shares it.
  static void choose_targets(std::vector<WordScripts>& words) {
    const auto is_decided = [](const WordScripts& word) {
      return std::has_single_bit(word.possible) && (word.possible & word.used) != 0;
    };
    Scripts before = 0;
    for (auto first = words.begin(); first != words.end();) {
      const auto decided = std::find_if(first, words.end(), is_decided);
      const Scripts after = decided == words.end() ? 0 : decided->possible;
      for (; first != decided; ++first) {
        const bool mixed = !std::has_single_bit(first->used);
        if (!mixed && (first->used & (before | after)) != 0) continue;
        for (const Scripts choice : {before, after, mixed ? first->used : Scripts{0}}) {
          if (first->target == 0) first->target = first_of(first->possible & choice);
        }
      }
      if (decided == words.end()) break;
      if (decided->used != after) decided->target = after;
      before = after;
      ++first;
    }
  }

  /// The word in `word_`, with the letters of `alphabet` in place of their look-alikes.
  [[nodiscard]] std::string spelling_in(Scripts alphabet) const {
    std::string spelling;
    for (const Letter letter : word_) {
      const bool swapped = letter.script != alphabet && (letter.looks_like & alphabet) != 0;
      char32_t code = swapped ? find_look_alike(letter.code)->in(alphabet) : letter.code;
      // A plain vertical stroke among small letters is an l.
      if (swapped && code == 'I' && !spelling.empty() && std::ranges::any_of(word_, is_small_letter))
        code = 'l';
      spelling.resize(spelling.size() + detail::utf8_size(code));
      detail::encode_utf8(code, &spelling[spelling.size() - detail::utf8_size(code)]);
    }
    return spelling;
  }

  Letters letters_{Letters::Form::as_it_looks};
  std::vector<Letter> word_;
};

}  // namespace dowse::overlap
