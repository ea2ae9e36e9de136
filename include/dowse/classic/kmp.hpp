// Knuth-Morris-Pratt (1977), by border table. A border of a string is a shorter string that both begins and
// ends it. After a mismatch, the longest border of what has matched is still matched, so the pattern slides
// to keep it and the text is never read again.
// At most 2 n comparisons, after at most 2 m to build the table of m + 1 entries.
#pragma once

#include <cstddef>
#include <dowse/classic/detail/searcher.hpp>
#include <iterator>
#include <vector>

namespace dowse::classic {
namespace detail {

/// Given that the text before `i` ends with `j` letters of the pattern, slides the pattern to their longest
/// border.
std::ptrdiff_t fall_back(const std::vector<std::ptrdiff_t>& borders, std::size_t i, std::ptrdiff_t j,
                         auto& observer) {
  const auto matched = static_cast<std::size_t>(j);
  const std::ptrdiff_t border = borders[matched];
  const std::size_t known = border < 0 ? 0 : static_cast<std::size_t>(border);
  notify(observer, Shift{i - matched, border < 0 ? i + 1 : i - known, Rule::border, matched, known});
  return border;
}

/// Given that the text before `i` ends with `j` letters of the pattern, returns how many it ends with after
/// `letter`.
std::ptrdiff_t extend_match(const auto& pattern, const std::vector<std::ptrdiff_t>& borders, std::size_t i,
                            const auto& letter, std::ptrdiff_t j, auto& observer) {
  while (j >= 0) {
    const auto index = static_cast<std::size_t>(j);
    if (compare(observer, letter, i, pattern[index], index)) break;
    j = fall_back(borders, i, j, observer);
  }
  return j + 1;
}

/// The table is built by the search itself, with the pattern from its second letter as the text.
template <class Watcher = NoObserver>
std::vector<std::ptrdiff_t> border_table(const auto& pattern, Watcher&& observer = {}) {
  std::vector<std::ptrdiff_t> borders(pattern.size() + 1, -1);
  for (std::size_t i = 0; i < pattern.size(); ++i) {
    borders[i + 1] = extend_match(pattern, borders, i, pattern[i], borders[i], observer);
  }
  return borders;
}

}  // namespace detail

/// Letters are of any type that has `==`. The text is read once, so input iterators will do, and a search
/// that stops at an occurrence has read nothing after it.
template <class Letter = char>
class Kmp : public detail::PatternSearcher<Kmp<Letter>, Letter> {
 public:
  using detail::PatternSearcher<Kmp, Letter>::PatternSearcher;

  /// The length of the longest border of the pattern's first `length` letters (0 to m); -1 for none of them.
  [[nodiscard]] std::ptrdiff_t border(std::size_t length) const { return borders_.at(length); }

  /// The failure or prefix function: `border(index + 1)`, for an index below m.
  [[nodiscard]] std::size_t failure(std::size_t index) const {
    return static_cast<std::size_t>(border(index + 1));
  }

 private:
  friend detail::Searcher<Kmp, std::size_t>;

  void run(auto letter, auto last, auto report, auto& observer) const {
    const auto& pattern = this->pattern();
    std::ptrdiff_t j = 0;
    for (std::size_t i = 0; letter != last; ++letter, ++i) {
      j = detail::extend_match(pattern, borders_, i, *letter, j, observer);
      if (j == std::ssize(pattern)) {
        if (!report(i + 1 - pattern.size())) return;
        j = detail::fall_back(borders_, i + 1, j, observer);
      }
    }
  }

  std::vector<std::ptrdiff_t> borders_ = detail::border_table(this->pattern());
};

template <detail::Sequence Text>
Kmp(Text&&) -> Kmp<detail::LetterOf<Text>>;
template <std::input_iterator Iterator, class End>
Kmp(Iterator, End) -> Kmp<std::iter_value_t<Iterator>>;

}  // namespace dowse::classic
