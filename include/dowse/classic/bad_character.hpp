// Boyer-Moore with the bad-character rule alone. Compare from right to left; on a mismatch, slide the pattern
// until its last copy of the text's letter lies under that letter, or by one if that would move it backwards.
// About n / m comparisons over a large alphabet, m n at worst. One table entry for each byte value.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <dowse/classic/detail/searcher.hpp>
#include <string_view>

namespace dowse::classic {
namespace detail {

/// The bad-character rule, which `BoyerMoore` uses too.
template <class Algorithm>
class BadCharacterSearcher : public PatternSearcher<Algorithm> {
 public:
  using PatternSearcher<Algorithm>::PatternSearcher;

  /// The greatest index at which the pattern has `letter`, or -1.
  [[nodiscard]] std::ptrdiff_t last_occurrence(unsigned char letter) const { return last_[letter]; }

  /// The same table as Boyer and Moore wrote it: the distance from there to the pattern's last index.
  [[nodiscard]] std::size_t delta1(unsigned char letter) const {
    return static_cast<std::size_t>(std::ssize(this->pattern()) - 1 - last_[letter]);
  }

 protected:
  /// The shift that the rule allows when the text has `letter` where the pattern's index `j` mismatched.
  [[nodiscard]] std::size_t bad_character_shift(std::size_t j, unsigned char letter) const {
    return static_cast<std::size_t>(
        std::max<std::ptrdiff_t>(1, static_cast<std::ptrdiff_t>(j) - last_[letter]));
  }

 private:
  using Table = std::array<std::ptrdiff_t, byte_values>;

  static Table last_occurrences(std::string_view pattern) {
    Table last;
    last.fill(-1);
    for (std::size_t j = 0; j < pattern.size(); ++j)
      last[to_byte(pattern[j])] = static_cast<std::ptrdiff_t>(j);
    return last;
  }

  Table last_ = last_occurrences(this->pattern());
};

}  // namespace detail

/// Letters are bytes. The text needs random-access iterators. The tables are `last_occurrence` and `delta1`.
class BadCharacter : public detail::BadCharacterSearcher<BadCharacter> {
 public:
  using BadCharacterSearcher::BadCharacterSearcher;

 private:
  friend Searcher;

  void run(auto first, auto last, auto report, auto& observer) const {
    const detail::IndexedBytes text(first, last);
    const std::size_t m = pattern().size();
    for (std::size_t at = 0; at + m <= text.size();) {
      const std::size_t unmatched = detail::match_leftwards(observer, text, at, pattern(), m);
      if (unmatched == 0) {
        if (!report(at)) return;
        at = detail::move_pattern(observer, {at, at + 1, Rule::next});
      } else {
        const std::size_t j = unmatched - 1;
        const unsigned char bad = text[at + j];
        at = detail::move_pattern(observer, {at, at + bad_character_shift(j, bad), Rule::bad_character, bad});
      }
    }
  }
};

}  // namespace dowse::classic
