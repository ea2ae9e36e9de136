// The default for --min-words. The longer a document, the more short phrases it shares with any other by
// chance: three-word runs catch a reworded short answer, but a book holds a quarter of any essay's.
#pragma once

#include <cstddef>
#include <cstdint>

#include "tools/overlap/words.hpp"

namespace dowse::overlap {

inline constexpr std::uint32_t short_answer_words = 750;
inline constexpr std::uint32_t short_answer_run = 3;
inline constexpr std::uint32_t essay_words = 3000;
inline constexpr std::uint32_t essay_run = 5;
inline constexpr std::uint32_t long_document_run = 8;

/// Among more documents than this, each has countless chance partners in three-word runs. They would fill the
/// list, and scoring them takes quadratic time.
inline constexpr std::size_t crowd = 2000;

/// Short answers on one subject that were written apart score up to about this.
inline constexpr double chance_score = 0.15;

/// The shortest passage that means something in a document with these words, among so many `documents`.
inline std::uint32_t default_min_words(const Census& census, std::size_t documents = 1) {
  // It takes about two ideographs or three syllables to say what one word does.
  const std::uint32_t spaced = census.words - census.ideographs - census.syllables;
  const std::uint32_t length = spaced + census.ideographs / 2 + census.syllables / 3;
  const std::uint32_t scale = census.syllables > census.words / 3 ? 3 : spaced < census.words / 2 ? 2 : 1;
  if (length <= short_answer_words && documents <= crowd) return scale * short_answer_run;
  return scale * (length <= essay_words ? essay_run : long_document_run);
}

}  // namespace dowse::overlap
