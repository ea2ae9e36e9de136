// Words that are hyphenated at a line's end. "recom-/mended" is one word, but "well-/known" is two, as it is
// within a line. There is no dictionary to tell which, and none is needed: joining two halves can only make a
// match if some document has the whole word, or breaks it at another place. So exactly those are joined.
#pragma once

#include <span>
#include <unordered_map>

#include "tools/overlap/lists.hpp"
#include "tools/overlap/words/vocabulary.hpp"

namespace dowse::overlap {

inline bool is_line_end_hyphen(std::string_view between) {
  for (const std::string_view hyphen : {"-", "\u00AD", "\u2010", "\u2011"}) {
    if (!between.starts_with(hyphen)) continue;
    const std::string_view blanks = between.substr(hyphen.size());
    return blanks.find_first_not_of(" \t\r\n\f") == blanks.npos &&
           blanks.find_first_of("\r\n") != blanks.npos;
  }
  return false;
}

/// Finds the words that only a hyphen and a line's end separate from the next word. `own` are the words of
/// `text`, and the results count from the first of them.
inline std::vector<Position> find_hyphenated(std::string_view text, const Words& words, Range own) {
  std::vector<Position> hyphenated;
  for (Position at = own.begin; at + 1 < own.end; ++at) {
    const std::uint32_t end = words.bytes(at).end;
    // A hyphen begins with one of these bytes, in UTF-8.
    if (end == text.size() || (text[end] != '-' && text[end] != '\xC2' && text[end] != '\xE2')) continue;
    const std::uint32_t next = words.bytes(at + 1).begin;
    if (next > end && !is_digit(text[end - 1]) && !is_digit(text[next]) &&
        is_line_end_hyphen(text.substr(end, next - end)))
      hyphenated.push_back(at - own.begin);
  }
  return hyphenated;
}

/// Once every document has been read, call `note` for each one, and then `join` for each one.
class Hyphenation {
 public:
  Hyphenation(Vocabulary& vocabulary, Words& words) : vocabulary_(vocabulary), words_(words) {}

  void note(Range document, std::span<const Position> hyphenated) {
    for (const Position at : hyphenated) {
      const Word half = words_.data()[document.begin + at];
      const std::string spelling = whole_spelling(document.begin + at);
      Whole& whole = wholes_.try_emplace(spelling, Whole{half, vocabulary_.contains(spelling)}).first->second;
      if (whole.first_half != half) whole.is_word = true;
    }
  }

  /// Joins the halves that make a word, and returns the document's new range. Gaps fill the room that is
  /// left.
  Range join(Range document, std::span<const Position> hyphenated) {
    Position kept = document.begin;
    for (Position at = document.begin; at < document.end; ++at, ++kept) {
      while (!hyphenated.empty() && document.begin + hyphenated[0] < at) hyphenated = hyphenated.subspan(1);
      const bool is_half = !hyphenated.empty() && document.begin + hyphenated[0] == at;
      if (is_half && wholes_.at(whole_spelling(at)).is_word) {
        words_.set(kept, vocabulary_.number(whole_spelling(at)), words_.bytes(Range{at, at + 2}));
        ++at;
      } else if (kept != at) {
        words_.set(kept, words_.data()[at], words_.bytes(at));
      }
    }
    words_.disregard({kept, document.end});
    return {document.begin, kept};
  }

 private:
  struct Whole {
    Word first_half;
    bool is_word;
  };

  std::string whole_spelling(Position first_half) {
    std::string whole(vocabulary_.spelling(words_.data()[first_half]));
    return whole.append(vocabulary_.spelling(words_.data()[first_half + 1]));
  }

  Vocabulary& vocabulary_;
  Words& words_;
  std::unordered_map<std::string, Whole> wholes_;  // The key is the spelling of the two halves together.
};

}  // namespace dowse::overlap
