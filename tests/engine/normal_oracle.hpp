// The contract under `Options::normalize`, written plainly: cut the text into letters with their marks,
// decompose each, and try every pattern at every letter. The library composes instead, and shares only the
// tables with this, which tests/text/normalize_test.cpp checks against Unicode's own test file.
#pragma once

#include "engine/oracle.hpp"
#include "text/unicode.hpp"

namespace dowse::oracle {

/// A character with its marks, and what is compared of it.
struct Letter {
  std::size_t begin;
  std::size_t end;
  std::u32string key;
  char32_t last = 0;  ///< Its last character, as it stands in the text.
};

inline bool within(char32_t code, char32_t first, char32_t last) {
  return code >= first && code <= last;
}

inline std::u32string decomposed(char32_t code, Normalize normalize) {
  if (within(code, 0xAC00, 0xD7A3)) {
    const char32_t index = code - 0xAC00;
    const std::u32string jamo{0x1100 + index / 588, 0x1161 + index % 588 / 28, 0x11A7 + index % 28};
    return jamo.substr(0, index % 28 == 0 ? 2 : 3);
  }
  const auto parts = decomposition(detail::normal_form(code), normalize != Normalize::canonical);
  return parts.empty() ? std::u32string{code} : std::u32string(parts.begin(), parts.end());
}

inline bool continues_syllable(const std::u32string& key, char32_t code) {
  if (within(code, 0x1161, 0x1175)) return within(key.back(), 0x1100, 0x1112);
  return within(code, 0x11A8, 0x11C2) && key.size() >= 2 && within(key.back(), 0x1161, 0x1175) &&
         within(key[key.size() - 2], 0x1100, 0x1112);
}

inline std::u32string finished_key(std::u32string codes, const Options& options) {
  const auto class_of = [](char32_t code) { return detail::normal_form(code).combining_class; };
  for (std::size_t i = 1; i < codes.size(); ++i) {
    for (std::size_t k = i; k > 0 && class_of(codes[k]) != 0 && class_of(codes[k - 1]) > class_of(codes[k]);
         --k)
      std::swap(codes[k - 1], codes[k]);
  }
  std::u32string key;
  bool sheds = false;
  for (char32_t code : codes) {
    if (options.normalize == Normalize::ignore_accents) {
      if (!is_mark(code))
        sheds =
            detail::is_word_character(code) && !detail::is_unspaced(code) && !within(code, 0x1100, 0x11FF);
      if (sheds && detail::is_accent(code)) continue;
      code = detail::without_stroke(code);
    }
    const bool folds =
        options.ignore_case == Case::unicode || (options.ignore_case == Case::ascii && code < 0x80);
    key += folds ? detail::simple_fold(code) : code;
  }
  return key;
}

inline std::vector<Letter> letters_of(std::string_view text, const Options& options) {
  std::vector<Letter> letters;
  for (std::size_t at = 0; at < text.size(); at = letters.back().end) {
    const Unit unit = unit_at(text, at);
    const std::u32string codes = decomposed(unit.code, options.normalize);
    const bool joins = !letters.empty() && letters.back().key.back() >= ' ' &&
                       (is_mark(codes[0]) || continues_syllable(letters.back().key, codes[0]));
    if (!joins) letters.push_back({at, at, {}});
    letters.back().end = at + unit.size;
    letters.back().last = unit.code;
    letters.back().key += codes;
  }
  for (Letter& letter : letters) letter.key = finished_key(letter.key, options);
  return letters;
}

/// A letter's key in the composed form, in which "=" with a stroke is one symbol, and has no mark.
inline std::u32string composed(const std::u32string& key) {
  std::u32string codes;
  std::size_t starter = 0;
  const auto class_of = [](char32_t code) { return detail::normal_form(code).combining_class; };
  for (const char32_t code : key) {
    const bool reaches_starter =
        !codes.empty() && (starter + 1 == codes.size() || class_of(codes.back()) < class_of(code));
    if (const char32_t pair = reaches_starter ? detail::compose(codes[starter], code) : 0) {
      codes[starter] = pair;
    } else {
      if (class_of(code) == 0) starter = codes.size();
      codes += code;
    }
  }
  return codes;
}

inline std::u32string key_of(std::string_view text, const Options& options) {
  std::u32string key;
  for (const Letter& letter : letters_of(text, options)) key += letter.key;
  return key;
}

/// As `occurrences`. Words are judged on the text's own characters, and hosts on its composed form. The empty
/// pattern has no letters, and matches as it does without a normal form.
inline std::vector<Match> normalized_occurrences(std::string_view text, const Patterns& patterns,
                                                 const Options& options) {
  const std::vector<Letter> letters = letters_of(text, options);
  const auto before = [&](std::size_t at) { return at == 0 ? U'\n' : letters[at - 1].last; };
  const auto after = [&](std::size_t at) {
    return at == letters.size() ? U'\n' : unit_at(text, letters[at].begin).code;
  };
  std::u32string codes;
  std::vector<std::size_t> starts{0};  // of each letter in `codes`
  for (const Letter& letter : letters) starts.push_back((codes += composed(letter.key)).size());
  const auto passes = [&](std::size_t first, std::size_t end, std::string_view pattern) {
    if (options.whole_words && options.words == Words::host)
      return is_whole_host(codes, starts[first], starts[end], pattern);
    return may_be_edge(before(first), before(first), after(first), options) &&
           may_be_edge(after(end), before(end), after(end), options);
  };
  std::vector<Match> found;
  for (std::size_t id = 0; id < patterns.size(); ++id) {
    const std::u32string wanted = key_of(patterns[id], options);
    if (wanted.empty()) {
      for (const Match& match : occurrences(text, {""}, options))
        found.push_back({match.begin, match.end, id});
      continue;
    }
    for (std::size_t first = 0; first < letters.size(); ++first) {
      std::size_t end = first;
      std::u32string_view rest = wanted;
      while (end < letters.size() && rest.starts_with(letters[end].key))
        rest.remove_prefix(letters[end++].key.size());
      if (rest.empty() && passes(first, end, patterns[id]))
        found.push_back({letters[first].begin, letters[end - 1].end, id});
    }
  }
  return with_duplicates(in_order(std::move(found)), options.duplicates);
}

}  // namespace dowse::oracle
