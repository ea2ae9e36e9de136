// Boyer-Moore (1977) in full. Compare from right to left, and on a mismatch take the longer of two shifts:
// the bad-character rule's, and the strong good-suffix rule's, which brings under the matched letters their
// next copy in the pattern that has a different letter before it. After an occurrence, shift by the period
// and do not compare again the letters that are known to match (Galil, 1979).
// About n / m comparisons over a large alphabet, and O(n) at worst. The tables take O(m + 256) time and
// space.
#pragma once

#include <algorithm>
#include <cstddef>
#include <dowse/classic/bad_character.hpp>
#include <string_view>
#include <vector>

namespace dowse::classic {
namespace detail {

/// For each shift s from 1 to m - 1: in how many letters, counting leftwards from its end, the pattern agrees
/// with itself moved s places right. This is the Z algorithm, from the right, and makes under 2 m
/// comparisons.
std::vector<std::size_t> suffix_agreements(const auto& pattern) {
  const std::size_t m = pattern.size();
  std::vector<std::size_t> agree(m);
  std::size_t best = 0;   // the shift whose agreement reaches furthest left
  std::size_t reach = 0;  // how far from the end that agreement reaches
  for (std::size_t s = 1; s < m; ++s) {
    std::size_t length = s < reach ? std::min(agree[s - best], reach - s) : 0;
    while (s + length < m && pattern[m - 1 - length] == pattern[m - 1 - s - length]) ++length;
    agree[s] = length;
    if (s + length > reach) {
      best = s;
      reach = s + length;
    }
  }
  return agree;
}

/// For each index j, the least shift that keeps pattern(j..m) matched and changes the letter at j.
inline std::vector<std::size_t> good_suffix_table(std::string_view pattern) {
  const std::size_t m = pattern.size();
  const std::vector<std::size_t> agree = suffix_agreements(pattern);
  std::vector<std::size_t> shifts(m, m);
  std::size_t covered = 0;
  for (std::size_t s = 1; s < m; ++s) {
    if (s + agree[s] == m) {
      // A period: it suits every mismatch that the pattern's start moves past.
      for (; covered < s; ++covered) shifts[covered] = std::min(shifts[covered], s);
    } else {
      // A copy of the suffix with a different letter before it: it suits a mismatch at just that letter.
      const std::size_t j = m - 1 - agree[s];
      shifts[j] = std::min(shifts[j], s);
    }
  }
  return shifts;
}

}  // namespace detail

/// Letters are bytes. The text needs random-access iterators. This class also has the tables of
/// `BadCharacter`.
class BoyerMoore : public detail::BadCharacterSearcher<BoyerMoore> {
 public:
  using BadCharacterSearcher::BadCharacterSearcher;

  /// How far the strong good-suffix rule moves the pattern after a mismatch at `index`, which is below m.
  [[nodiscard]] std::size_t good_suffix(std::size_t index) const { return good_suffix_.at(index); }

  /// The same table as Boyer and Moore wrote it: how far the index into the text moves.
  [[nodiscard]] std::size_t delta2(std::size_t index) const {
    return good_suffix(index) + (pattern().size() - 1 - index);
  }

  /// The least shift at which the pattern agrees with itself.
  [[nodiscard]] std::size_t period() const { return good_suffix_.empty() ? 1 : good_suffix_.front(); }

 private:
  friend Searcher;

  void run(auto first, auto last, auto report, auto& observer) const {
    const detail::IndexedBytes text(first, last);
    const std::size_t m = pattern().size();
    std::size_t known = 0;
    for (std::size_t at = 0; at + m <= text.size();) {
      const std::size_t unmatched = detail::match_leftwards(observer, text, at, pattern(), m, known);
      if (unmatched == known) {
        if (!report(at)) return;
        known = m - period();
        at = detail::move_pattern(observer, {at, at + period(), Rule::period, 0, known});
      } else {
        const std::size_t j = unmatched - 1;
        const unsigned char bad = text[at + j];
        const Shift by_letter{at, at + bad_character_shift(j, bad), Rule::bad_character, bad};
        const Shift by_suffix{at, at + good_suffix_[j], Rule::good_suffix, j};
        known = 0;
        at = detail::move_pattern(observer, by_letter.to > by_suffix.to ? by_letter : by_suffix);
      }
    }
  }

  std::vector<std::size_t> good_suffix_ = detail::good_suffix_table(pattern());
};

}  // namespace dowse::classic
