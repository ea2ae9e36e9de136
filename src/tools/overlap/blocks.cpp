// One pass takes all the blocks of the greatest length, from left to right, as the recursion to the right
// would. The parts between them hold only shorter blocks, so a letter is in at most sqrt(2n) passes.
#include "tools/overlap/blocks.hpp"

#include <utility>
#include <vector>

#include "cli/console.hpp"
#include "cli/format.hpp"
#include "containers/id_table.hpp"
#include "io/output/output.hpp"
#include "text/utf8.hpp"
#include "tools/overlap/read/loading.hpp"

namespace dowse::overlap {
namespace {

constexpr std::uint32_t none = IdTable::absent;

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

struct MatchingBlock {
  std::uint32_t a;
  std::uint32_t b;
  std::uint32_t size;
};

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
      if (start == none) return;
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
    first_.assign(automaton_.states(), none);
    for (auto start = static_cast<std::uint32_t>(next_.size()); start-- > 0;) {
      next_[start] = std::exchange(first_[next_[start]], start);
    }
  }

  SuffixAutomaton automaton_;
  std::vector<std::uint32_t> first_;  // For each state, the first start in `b` that is still free.
  std::vector<std::uint32_t> next_;   // For each start, the next start of the same substring.
  std::vector<MatchingBlock> blocks_;
};

std::u32string characters_of(const std::string& path, const Settings& settings) {
  constexpr std::size_t max_characters = 10'000'000;  // The suffix automaton takes about 100 bytes for each.
  const Text text = load_text(path, settings);
  std::u32string characters;
  for (std::size_t at = 0; at < text.content.size(); at += detail::utf8_size(characters.back())) {
    if (characters.size() == max_characters)
      throw os::FileError(path, "--blocks takes at most " + cli::counted(max_characters, "character"));
    characters.push_back(detail::decode_utf8(text.content.view(), at).code);
  }
  return characters;
}

}  // namespace

int print_blocks(const Settings& settings) {
  const std::u32string a = characters_of(settings.works[0], settings);
  const std::u32string b = characters_of(settings.works[1], settings);
  struct Remainder {
    std::u32string_view a;
    std::u32string_view b;
  };
  std::vector<Remainder> parts{{a, b}};
  BlockMatcher matcher;
  std::vector<MatchingBlock> blocks;
  std::uint64_t steps = 0;  // The letters read, over all passes.
  while (!parts.empty()) {
    const Remainder part = parts.back();
    parts.pop_back();
    if (part.a.empty() || part.b.empty()) continue;
    steps += part.a.size() + part.b.size();
    MatchingBlock free{0, 0, 0};  // Where the last block ended.
    for (const auto [in_a, in_b, size] : matcher.longest_blocks(part.a, part.b)) {
      blocks.push_back({static_cast<std::uint32_t>(&part.a[in_a] - a.data()),
                        static_cast<std::uint32_t>(&part.b[in_b] - b.data()), size});
      parts.push_back({part.a.substr(free.a, in_a - free.a), part.b.substr(free.b, in_b - free.b)});
      free = {in_a + size, in_b + size, 0};
    }
    if (free.a > 0) parts.push_back({part.a.substr(free.a), part.b.substr(free.b)});
  }
  std::ranges::sort(blocks, {}, &MatchingBlock::a);
  for (const MatchingBlock block : blocks)
    io::standard_output().write(cli::format("{} {} {}\n", block.a, block.b, block.size));
  if (settings.stats) cli::print_to_stderr(cli::format("steps: {}\n", steps));
  return 0;
}

}  // namespace dowse::overlap
