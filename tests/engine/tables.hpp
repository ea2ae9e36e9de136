// Makes seeded random options, and lists whose patterns have rules of their own.
#pragma once

#include "engine/contract.hpp"
#include "engine/inputs.hpp"

namespace dowse::test {

inline Overrides random_overrides(Dice& dice) {
  return {dice.pick(all_methods), dice.below(3) == 0 ? dice.scale(9) : 0, dice.below(4) == 0};
}

/// Any options but a normal form.
inline Options any_options(Dice& dice) {
  return {.mode = dice.pick(all_modes),
          .ignore_case = dice.pick(all_cases),
          .whole_words = dice.below(2) == 0,
          .words = dice.pick(all_words),
          .duplicates = dice.pick(all_duplicates)};
}

/// Gives each pattern one of a few rules, and repeats some patterns under another. With few rules to a list,
/// the loosest of them is not always the loosest that there is.
inline Table with_random_rules(const Patterns& patterns, Dice& dice) {
  Table rules(1 + dice.scale(3));
  for (Pattern& rule : rules) {
    if (dice.below(2) == 0) rule.ignore_case = dice.pick(all_cases);
    if (dice.below(2) == 0) rule.whole_words = dice.below(3) != 0;
    if (dice.below(3) == 0) rule.words = dice.pick(all_words);
  }
  Table table;
  for (std::size_t next = 0; next < patterns.size();) {
    Pattern& row = table.emplace_back(dice.pick(rules));
    row.text = dice.below(4) == 0 ? dice.pick(patterns) : patterns[next++];
  }
  return table;
}

/// A list of nearly equal long patterns, and a text that keeps an eager stream's tail long: the patterns
/// repeat one piece, and so does most of the text.
struct LongTail {
  LongTail(Dice& dice, const Strings& letters) {
    const std::string piece = dice.string(letters, 1 + dice.below(3));
    const std::size_t times = 300 / piece.size() + dice.scale(8);
    for (std::size_t count = 1 + dice.below(3); count > 0; --count)
      patterns.push_back(repeated(piece, times + dice.below(9)) + dice.string(letters, dice.below(3)));
    for (std::size_t count = dice.below(5); count > 0; --count)
      patterns.push_back(dice.string(letters, dice.below(4)));
    for (std::size_t count = 2 + dice.below(3); count > 0; --count) {
      text += repeated(piece, dice.below(times)) + dice.pick(patterns);
      text += dice.string(letters, dice.scale(3));
    }
  }

  Patterns patterns;
  std::string text;
};

}  // namespace dowse::test
