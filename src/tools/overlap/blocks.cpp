// One pass takes all the blocks of the greatest length, from left to right, as the recursion to the right
// would. The parts between them hold only shorter blocks, so a letter is in at most sqrt(2n) passes.
#include "tools/overlap/blocks.hpp"

#include <cstdint>
#include <string_view>
#include <utility>
#include <vector>

#include "containers/id_table.hpp"
#include "tools/overlap/words/words.hpp"

namespace dowse::overlap {
namespace {

// The suffix automaton of Blumer and others: the smallest automaton that accepts every substring of a text.
// The automaton has O(n) states, and is built in O(n) time. The alphabet is all of Unicode, so edges lie in a
// hash table.

std::uint32_t edge_hash(std::uint32_t from, char32_t letter) {
  return static_cast<std::uint32_t>(mix(mix(std::uint64_t{from} << 32 | letter)) >> 32);
}

class SuffixAutomaton {
 public:
  // The longest substring of the text that ends at the last letter read. Two of one length are equal exactly
  // if their states are.
  struct Suffix {
    std::uint32_t state = 0;
    std::uint32_t length = 0;
  };

  // Replaces the automaton, reusing its memory.
  void build(std::u32string_view text) {
    states_.assign(1, {0, none});
    edges_.clear();
    edge_table_.reset(2 * text.size());
    std::uint32_t whole = 0;
    for (const char32_t letter : text) {
      std::uint32_t from = whole;
      whole = add_state(states_[whole].length + 1, 0);
      std::uint32_t edge = none;
      for (; from != none && (edge = find_edge(from, letter)) == none; from = states_[from].link) {
        add_edge(from, letter, whole);
      }
      if (from == none) continue;
      const std::uint32_t target = edges_[edge].to;
      const std::uint32_t link =
          states_[target].length == states_[from].length + 1 ? target : split(from, letter, target);
      states_[whole].link = link;
    }
  }

  [[nodiscard]] std::size_t states() const { return states_.size(); }

  // Reads one more letter, and keeps a suffix of at most `longest` letters, which is not 0. The cost is
  // amortised O(1).
  [[nodiscard]] Suffix advance(Suffix suffix, char32_t letter, std::uint32_t longest) const {
    std::uint32_t edge = none;
    while ((edge = find_edge(suffix.state, letter)) == none) {
      if (suffix.state == 0) return {};
      suffix.state = states_[suffix.state].link;
      suffix.length = states_[suffix.state].length;
    }
    const std::uint32_t state = edges_[edge].to;
    if (suffix.length < longest) return {state, suffix.length + 1};
    const std::uint32_t shorter = states_[state].link;
    return {states_[shorter].length >= longest ? shorter : state, longest};
  }

 private:
  static constexpr std::uint32_t none = IdTable::absent;

  struct State {
    std::uint32_t length;  // The length of its longest substring.
    std::uint32_t link;    // The state of the longest suffix that occurs elsewhere too.
    std::uint32_t last_edge = none;
  };
  struct Edge {
    std::uint32_t from;
    char32_t letter;
    std::uint32_t to;
    std::uint32_t previous;  // The edge that was added to the same state before this one.
  };

  [[nodiscard]] std::uint32_t find_edge(std::uint32_t from, char32_t letter) const {
    return edge_table_.find(edge_hash(from, letter), [&](std::uint32_t edge) {
      return edges_[edge].from == from && edges_[edge].letter == letter;
    });
  }

  void add_edge(std::uint32_t from, char32_t letter, std::uint32_t to) {
    const auto edge = static_cast<std::uint32_t>(edges_.size());
    edges_.push_back({from, letter, to, std::exchange(states_[from].last_edge, edge)});
    edge_table_.find_or_add(edge_hash(from, letter), edge, [](std::uint32_t) { return false; });
  }

  std::uint32_t add_state(std::uint32_t length, std::uint32_t link) {
    states_.push_back({length, link});
    return static_cast<std::uint32_t>(states_.size() - 1);
  }

  // Gives the substrings of `target` that come by way of `from` a state of their own.
  std::uint32_t split(std::uint32_t from, char32_t letter, std::uint32_t target) {
    const std::uint32_t copy = add_state(states_[from].length + 1, states_[target].link);
    for (std::uint32_t edge = states_[target].last_edge; edge != none; edge = edges_[edge].previous) {
      add_edge(copy, edges_[edge].letter, edges_[edge].to);
    }
    for (; from != none; from = states_[from].link) {
      Edge& edge = edges_[find_edge(from, letter)];
      if (edge.to != target) break;
      edge.to = copy;
    }
    return states_[target].link = copy;
  }

  std::vector<State> states_;
  std::vector<Edge> edges_;
  IdTable edge_table_;
};

constexpr std::uint32_t nowhere = ~std::uint32_t{0};

// One pass over a part of the two texts. It keeps its memory for the next pass.
class BlockMatcher {
 public:
  // Finds all the blocks of the greatest length. A first walk over `a` finds that length, and a second takes
  // each substring of that length which `b` has after the last block.
  const std::vector<MatchingBlock>& longest_blocks(std::u32string_view a, std::u32string_view b) {
    blocks_.clear();
    automaton_.build(b);
    std::uint32_t size = 0;
    walk(a, static_cast<std::uint32_t>(a.size()),
         [&](std::uint32_t, Suffix suffix) { size = std::max(size, suffix.length); });
    if (size == 0) return blocks_;
    list_occurrences(b, size);
    MatchingBlock free{0, 0, 0};  // Where the last block ended.
    walk(a, size, [&](std::uint32_t end, Suffix suffix) {
      if (suffix.length < size || end - size < free.a) return;
      std::uint32_t& start = first_[suffix.state];
      while (start < free.b) start = next_[start];
      if (start == nowhere) return;
      blocks_.push_back({end - size, start, size});
      free = {end, start + size, 0};
    });
    return blocks_;
  }

 private:
  using Suffix = SuffixAutomaton::Suffix;

  template <class Visit>
  void walk(std::u32string_view text, std::uint32_t longest, Visit visit) const {
    Suffix suffix;
    std::uint32_t end = 0;
    for (const char32_t letter : text) {
      suffix = automaton_.advance(suffix, letter, longest);
      visit(++end, suffix);
    }
  }

  // Chains the starts of equal substrings of `size` letters, in ascending order.
  void list_occurrences(std::u32string_view b, std::uint32_t size) {
    next_.clear();
    walk(b, size, [&](std::uint32_t end, Suffix suffix) {
      if (end >= size) next_.push_back(suffix.state);
    });
    first_.assign(automaton_.states(), nowhere);
    for (auto start = static_cast<std::uint32_t>(next_.size()); start-- > 0;) {
      next_[start] = std::exchange(first_[next_[start]], start);
    }
  }

  SuffixAutomaton automaton_;
  std::vector<std::uint32_t> first_;  // For each state, the first start in `b` that is still free.
  std::vector<std::uint32_t> next_;   // For each start, the next start of the same substring.
  std::vector<MatchingBlock> blocks_;
};

}  // namespace

MatchingBlocks matching_blocks(std::u32string_view a, std::u32string_view b) {
  struct Part {
    Range a;
    Range b;
  };
  std::vector<Part> parts{
      {{0, static_cast<std::uint32_t>(a.size())}, {0, static_cast<std::uint32_t>(b.size())}}};
  BlockMatcher matcher;
  MatchingBlocks result;
  while (!parts.empty()) {
    const Part part = parts.back();
    parts.pop_back();
    if (part.a.size() == 0 || part.b.size() == 0) continue;
    result.steps += part.a.size() + part.b.size();
    const std::vector<MatchingBlock>& found =
        matcher.longest_blocks(a.substr(part.a.begin, part.a.size()), b.substr(part.b.begin, part.b.size()));
    Part rest = part;
    for (const MatchingBlock relative : found) {
      const MatchingBlock block{part.a.begin + relative.a, part.b.begin + relative.b, relative.size};
      result.blocks.push_back(block);
      parts.push_back({{rest.a.begin, block.a}, {rest.b.begin, block.b}});
      rest.a.begin = block.a + block.size;
      rest.b.begin = block.b + block.size;
    }
    if (!found.empty()) parts.push_back(rest);
  }
  std::sort(result.blocks.begin(), result.blocks.end(),
            [](MatchingBlock x, MatchingBlock y) { return x.a < y.a; });
  return result;
}

}  // namespace dowse::overlap
