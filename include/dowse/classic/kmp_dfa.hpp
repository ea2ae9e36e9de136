// Knuth-Morris-Pratt as a deterministic automaton. In state j, the longest start of the pattern that the text
// ends with has j letters. Every fall-back is worked out beforehand, so a letter costs one look-up.
// Exactly n look-ups, in a table of (m + 1) (k + 1) entries for a pattern with k different letters.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <dowse/classic/detail/searcher.hpp>
#include <string_view>
#include <vector>

namespace dowse::classic {

/// Letters are bytes. The text is read once, so input iterators will do.
class KmpDfa : public detail::PatternSearcher<KmpDfa> {
 public:
  using PatternSearcher::PatternSearcher;

  /// The state after reading `letter` in `state`. States run from 0 to m, which is an occurrence.
  [[nodiscard]] std::size_t next(std::size_t state, unsigned char letter) const {
    return table_.next.at(table_.entry(state, letter));
  }

 private:
  friend Searcher;

  /// A row for each state. Each letter of the pattern has a column, and all others share column 0.
  struct Table {
    explicit Table(std::string_view pattern) {
      for (const char letter : pattern) {
        std::uint16_t& own = column[detail::to_byte(letter)];
        if (own == 0) own = columns++;
      }
      next.resize((pattern.size() + 1) * columns);
      std::size_t restart = 0;  // The state after reading pattern[1..j): on a mismatch, state j acts like it.
      for (std::size_t j = 0; j <= pattern.size(); ++j) {
        if (j > 0) std::copy_n(&next[restart * columns], columns, &next[j * columns]);
        if (j == pattern.size()) break;
        const unsigned char letter = detail::to_byte(pattern[j]);
        restart = next[entry(restart, letter)];
        next[entry(j, letter)] = j + 1;
      }
    }

    [[nodiscard]] std::size_t entry(std::size_t state, unsigned char letter) const {
      return state * columns + column[letter];
    }

    std::array<std::uint16_t, detail::byte_values> column{};
    std::uint16_t columns = 1;
    std::vector<std::size_t> next;
  };

  void run(auto letter, auto last, auto report, auto& observer) const {
    const std::size_t m = pattern().size();
    std::size_t state = 0;
    for (std::size_t i = 0; letter != last; ++letter, ++i) {
      const std::size_t to = table_.next[table_.entry(state, detail::to_byte(*letter))];
      detail::notify(observer, Transition{i, state, to});
      if (to != state + 1) detail::notify(observer, Shift{i - state, i + 1 - to, Rule::automaton, state, to});
      state = to;
      if (state == m && !report(i + 1 - m)) return;
    }
  }

  Table table_{pattern()};
};

}  // namespace dowse::classic
