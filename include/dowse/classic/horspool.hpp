// Horspool (1980). Compare from right to left; then, whatever happened, shift by the text's letter under the
// pattern's end, until the nearest earlier copy of it in the pattern lies there.
// About n / m comparisons over a large alphabet, m n at worst. One table entry for each byte value.
#pragma once

#include <array>
#include <cstddef>
#include <dowse/classic/detail/searcher.hpp>
#include <string_view>

namespace dowse::classic {

/// Letters are bytes. The text needs random-access iterators.
class Horspool : public detail::PatternSearcher<Horspool> {
 public:
  using PatternSearcher::PatternSearcher;

  /// The distance to the pattern's end from the last `letter` among its first m - 1; m if there is none.
  [[nodiscard]] std::size_t shift(unsigned char letter) const { return shifts_[letter]; }

 private:
  friend Searcher;
  using Table = std::array<std::size_t, detail::byte_values>;

  static Table shift_table(std::string_view pattern) {
    const std::size_t m = pattern.size();
    Table shifts;
    shifts.fill(m);
    for (std::size_t j = 0; j + 1 < m; ++j) shifts[detail::to_byte(pattern[j])] = m - 1 - j;
    return shifts;
  }

  void run(auto first, auto last, auto report, auto& observer) const {
    const detail::IndexedBytes text(first, last);
    const std::size_t m = pattern().size();
    for (std::size_t at = 0; at + m <= text.size();) {
      if (detail::match_leftwards(observer, text, at, pattern(), m) == 0 && !report(at)) return;
      const unsigned char letter = text[at + m - 1];
      at = detail::move_pattern(observer, {at, at + shifts_[letter], Rule::last_letter, letter});
    }
  }

  Table shifts_ = shift_table(pattern());
};

}  // namespace dowse::classic
