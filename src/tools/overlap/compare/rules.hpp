// What counts as a passage, and which pairs are listed. Every default length is here, with its reason.
#pragma once

#include "tools/overlap/words/words.hpp"

namespace dowse::overlap {

/// The options of a whole comparison.
struct Rules {
  bool code = false;           ///< Tokens are weighted, and each is matched once.
  bool join = false;           ///< Matches are joined across small edits.
  bool long_passages = false;  ///< A long passage lists its pair, whatever the score.
  bool complete = false;       ///< The list has all `max_pairs`, however much work they take.
  double min_covered = 0;
  std::size_t max_pairs = 0;
};

/// A long passage lists no pair if more documents than this hold it: it is then a licence or the like.
inline constexpr std::size_t max_long_passage_holders = 100;

/// The lengths that apply to a document, in words. A pair takes the larger of each from its two documents.
struct Lengths {
  std::uint32_t seed = 0;          ///< The shortest exact match that is looked for.
  std::uint32_t passage = 0;       ///< The shortest passage, once matches are joined.
  std::uint32_t long_passage = 0;  ///< The shortest passage that is listed whatever its share.

  friend Lengths larger(const Lengths& a, const Lengths& b) {
    return {std::max(a.seed, b.seed), std::max(a.passage, b.passage),
            std::max(a.long_passage, b.long_passage)};
  }
};

/// The most words that may lie between two seeds of one passage of prose. With one word in six changed at
/// random, this many words seldom lack a seed.
constexpr std::uint32_t max_seed_distance(std::uint32_t seed) {
  return 4 * seed;
}

/// The shortest passage for a document of up to so many words. The longer a document is, the more short
/// phrases it shares with any other by chance: three-word passages catch a reworded short answer, but a book
/// holds a quarter of those of any essay.
inline constexpr std::uint32_t short_answer_words = 750;
inline constexpr std::uint32_t short_answer_passage = 3;
inline constexpr std::uint32_t essay_words = 3000;
inline constexpr std::uint32_t essay_passage = 5;
inline constexpr std::uint32_t long_document_passage = 8;

/// Among more documents than this, each has countless chance partners in three-word passages. They would fill
/// the list, and scoring them takes quadratic time.
inline constexpr std::size_t max_documents_for_short_passages = 2000;

/// Short answers on one subject that were written independently score up to about this much.
inline constexpr double chance_score = 0.15;

/// A passage of this many words, or tokens of a program, is listed however small its share.
inline constexpr std::uint32_t long_prose_passage = 50;
inline constexpr std::uint32_t long_code_passage = 100;

/// The longest seed, in a collection of so many words. Five words survive where one in six is changed. Four
/// survive one in five, but have so many chance matches that only a class can afford them.
constexpr std::uint32_t seed_words(std::size_t total_words) {
  return total_words <= 1'000'000 ? 4 : 5;
}

/// How many characters count as one word. About two ideographs or three syllables say what one word does.
inline std::uint32_t characters_per_word(const WordCounts& counts) {
  const std::uint32_t spaced = counts.words - counts.ideographs - counts.syllables;
  return counts.syllables > counts.words / 3 ? 3 : spaced < counts.words / 2 ? 2 : 1;
}

/// The shortest tile of a program with so many tokens: about one statement, two, or three.
constexpr std::uint32_t default_min_tokens(std::uint32_t tokens) {
  return tokens <= 500 ? 7 : tokens <= 2500 ? 12 : 18;
}

/// The shortest passage that means something in a document with these words, among so many `documents`.
inline std::uint32_t default_min_words(const WordCounts& counts, std::size_t documents) {
  const std::uint32_t spaced = counts.words - counts.ideographs - counts.syllables;
  const std::uint32_t length = spaced + counts.ideographs / 2 + counts.syllables / 3;
  const std::uint32_t scale = characters_per_word(counts);
  if (length <= short_answer_words && documents <= max_documents_for_short_passages)
    return scale * short_answer_passage;
  return scale * (length <= essay_words ? essay_passage : long_document_passage);
}

}  // namespace dowse::overlap
