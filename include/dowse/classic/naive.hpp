// The naive search: try every place, and compare from left to right until a letter differs. Up to m (n - m +
// 1) comparisons, but little over n on ordinary text. The search needs no tables, but backs up in the text.
#pragma once

#include <cstddef>
#include <dowse/classic/detail/searcher.hpp>
#include <iterator>

namespace dowse::classic {

/// Letters are of any type that has `==`. The text needs forward iterators.
template <class Letter = char>
class Naive : public detail::PatternSearcher<Naive<Letter>, Letter> {
 public:
  using detail::PatternSearcher<Naive, Letter>::PatternSearcher;

 private:
  friend detail::Searcher<Naive, std::size_t>;

  template <std::forward_iterator Iterator>
  void run(Iterator window, auto last, auto report, auto& observer) const {
    const auto& pattern = this->pattern();
    const std::size_t m = pattern.size();
    Iterator window_end = window;
    for (std::size_t j = 0; j < m; ++j, ++window_end) {
      if (window_end == last) return;
    }
    for (std::size_t at = 0;; ++window, ++window_end) {
      std::size_t j = 0;
      for (Iterator letter = window; j < m && detail::compare(observer, *letter, at + j, pattern[j], j);
           ++j) {
        ++letter;
      }
      if (j == m && !report(at)) return;
      at = detail::move_pattern(observer, {at, at + 1, Rule::next});
      if (window_end == last) return;
    }
  }
};

template <detail::Sequence Text>
Naive(Text&&) -> Naive<detail::LetterOf<Text>>;
template <std::input_iterator Iterator, class End>
Naive(Iterator, End) -> Naive<std::iter_value_t<Iterator>>;

}  // namespace dowse::classic
