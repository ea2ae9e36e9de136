// Two-Way (Crochemore and Perrin, 1991). Cut the pattern at a critical position. Compare the right part from
// left to right, and on a mismatch shift past what matched. Only if it all matches, compare the left part
// from right to left, and shift by the period; a periodic pattern then remembers the letters that still
// match. At most 2 n - m comparisons, with two numbers for tables.
#pragma once

#include <algorithm>
#include <cstddef>
#include <dowse/classic/detail/critical_factorization.hpp>
#include <dowse/classic/detail/searcher.hpp>

namespace dowse::classic {

/// Letters are bytes. The text needs random-access iterators.
class TwoWay : public detail::PatternSearcher<TwoWay> {
 public:
  using PatternSearcher::PatternSearcher;

  /// The length of the left part.
  [[nodiscard]] std::size_t critical_position() const { return cut_.position; }

  /// Whether the right part's period is also the whole pattern's.
  [[nodiscard]] bool periodic() const { return cut_.periodic; }

  /// The shift once the right part has matched: the period if `periodic()`, else one more than the longer
  /// part.
  [[nodiscard]] std::size_t period() const { return cut_.period; }

 private:
  friend Searcher;

  void run(auto first, auto last, auto report, auto& observer) const {
    const detail::IndexedBytes text(first, last);
    const std::size_t m = pattern().size();
    const auto [cut, period, periodic] = cut_;
    std::size_t known = 0;
    for (std::size_t at = 0; at + m <= text.size();) {
      const std::size_t j = detail::match_rightwards(observer, text, at, pattern(), std::max(cut, known));
      if (j < m) {
        known = 0;
        at = detail::move_pattern(observer, {at, at + (j - cut) + 1, Rule::right_part, j});
      } else {
        if (detail::match_leftwards(observer, text, at, pattern(), cut, known) <= known && !report(at))
          return;
        known = periodic ? m - period : 0;
        at = detail::move_pattern(observer, {at, at + period, Rule::period, 0, known});
      }
    }
  }

  detail::Factorization cut_ = detail::critical_factorization(pattern());
};

}  // namespace dowse::classic
