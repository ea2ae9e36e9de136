// Words that are hyphenated at a line's end. "recom-/mended" is one word, but "well-/known" is two, as it is
// within a line. There is no dictionary to tell which, and none is needed: joining two halves can only make a
// match if some document has the whole word, or breaks it at another place. So exactly those are joined.
#pragma once

#include <span>
#include <unordered_map>

#include <dowse/find.hpp>
#include <dowse/finder.hpp>

#include "tools/overlap/words/vocabulary.hpp"

namespace dowse::overlap {

inline constexpr std::string_view hyphens[] = {"-", "\u00AD", "\u2010", "\u2011"};

/// Finds the last byte of a hyphen at a line's end.
inline const Finder& line_end_hyphens() {
  static const Finder finder = [] {
    std::vector<std::string> patterns;
    for (const std::string_view hyphen : hyphens) {
      for (const char* end : {"\n", "\r", " \n", " \r", "  ", "\t"})
        patterns.push_back(hyphen.back() + std::string(end));
    }
    return Finder::any_of(patterns);
  }();
  return finder;
}

inline bool is_line_end_hyphen(std::string_view between) {
  return std::any_of(std::begin(hyphens), std::end(hyphens), [between](std::string_view hyphen) {
    return between.starts_with(hyphen) && between.find_first_not_of(" \t\r\n\f", hyphen.size()) == npos &&
           between.find_first_of("\r\n") != npos;
  });
}

/// Finds the words that only a hyphen and a line's end separate from the next word. `own` are the words of
/// `text`, and the results count from the first of them.
inline std::vector<Position> find_hyphenated(std::string_view text, const Words& words, Range own) {
  const auto is_digit = [text](std::size_t at) { return text[at] >= '0' && text[at] <= '9'; };
  std::vector<Position> hyphenated;
  Position next = own.begin;
  for (const Match match : line_end_hyphens().matches(text)) {
    // Most matches are the ends of rules and dashes.
    if (match.begin == 0 || text[match.begin - 1] == '-' || text[match.begin - 1] == ' ') continue;
    while (next < own.end && words.bytes(next).begin <= match.begin) ++next;
    if (next == own.begin || next == own.end) continue;
    const std::uint32_t end = words.bytes(next - 1).end;
    const std::uint32_t begin = words.bytes(next).begin;
    const bool adjoins = end <= match.begin && match.begin - end < hyphens[2].size();
    if (adjoins && !is_digit(end - 1) && !is_digit(begin) &&
        is_line_end_hyphen(text.substr(end, begin - end)))
      hyphenated.push_back(next - 1 - own.begin);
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
    Words joined;
    Position copied = document.begin;
    for (const Position offset : hyphenated) {
      const Position at = document.begin + offset;
      const std::string spelling = whole_spelling(at);
      if (at < copied || !wholes_.at(spelling).is_word) continue;
      joined.append(words_, {copied, at}, 0);
      joined.push_back(vocabulary_.number(spelling), words_.bytes(Range{at, at + 2}));
      copied = at + 2;
    }
    if (copied == document.begin) return document;
    joined.append(words_, {copied, document.end}, 0);
    words_.replace(document, joined);
    return {document.begin, document.begin + joined.size()};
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
