// Aho-Corasick (1975): Knuth-Morris-Pratt for many patterns. The patterns form a trie, and the search stands
// at the deepest node whose string the text ends with. Where that node has no edge for the next letter, a
// failure link leads to the node of its longest proper suffix. Output links chain the suffixes that are
// patterns. At most 2 n look-ups, plus one step for each occurrence. The trie has at most one node for each
// pattern letter.
#pragma once

#include <algorithm>
#include <cstddef>
#include <dowse/classic/detail/searcher.hpp>
#include <string>
#include <vector>

namespace dowse::classic {

/// Letters are bytes. The text is read once, so input iterators will do.
class AhoCorasick : public detail::SetSearcher<AhoCorasick> {
 public:
  using SetSearcher::SetSearcher;

  struct Edge {
    unsigned char letter;
    std::size_t to;
  };

  /// A node stands for the string that is spelt on the way from the root.
  struct Node {
    std::size_t depth = 0;
    /// The node of the longest proper suffix that has one; for the root, the root.
    std::size_t failure = 0;
    /// The node of the longest proper suffix that is a pattern, or `npos`.
    std::size_t output = npos;
    /// The index of the pattern that the string is, or `npos`.
    std::size_t pattern = npos;
    /// In order of letter.
    std::vector<Edge> edges = {};
  };

  /// The trie, whose indices are the states. Node 0 is the root; the rest are in order of insertion.
  [[nodiscard]] const std::vector<Node>& nodes() const { return nodes_; }

 private:
  friend Searcher;
  static constexpr std::size_t root = 0;

  static std::vector<Edge>::const_iterator place_of(const Node& node, unsigned char letter) {
    return std::partition_point(node.edges.begin(), node.edges.end(),
                                [letter](const Edge& edge) { return edge.letter < letter; });
  }

  static std::size_t child(const Node& node, unsigned char letter) {
    const auto edge = place_of(node, letter);
    return edge != node.edges.end() && edge->letter == letter ? edge->to : npos;
  }

  /// The state after reading `letter`, the text's letter at `i`.
  static std::size_t step(const std::vector<Node>& nodes, std::size_t state, std::size_t i,
                          unsigned char letter, auto&& observer) {
    std::size_t to = child(nodes[state], letter);
    while (to == npos && state != root) {
      const std::size_t failure = nodes[state].failure;
      const std::size_t known = nodes[failure].depth;
      detail::notify(observer, Transition{i, state, failure, true});
      detail::notify(observer, Shift{i - nodes[state].depth, i - known, Rule::automaton, state, known});
      state = failure;
      to = child(nodes[state], letter);
    }
    detail::notify(observer, Transition{i, state, to == npos ? root : to});
    if (to != npos) return to;
    detail::notify(observer, Shift{i, i + 1, Rule::automaton, root});
    return root;
  }

  static std::vector<Node> build_trie(const std::vector<std::string>& patterns) {
    std::vector<Node> nodes(1);
    for (std::size_t index = 0; index < patterns.size(); ++index) {
      std::size_t state = root;
      for (const char character : patterns[index]) {
        const unsigned char letter = detail::to_byte(character);
        if (child(nodes[state], letter) == npos) {
          nodes[state].edges.insert(place_of(nodes[state], letter), {letter, nodes.size()});
          nodes.push_back({.depth = nodes[state].depth + 1});
        }
        state = child(nodes[state], letter);
      }
      if (nodes[state].pattern == npos) nodes[state].pattern = index;
    }
    return nodes;
  }

  /// Breadth first, since a link leads to a shallower node, whose own links must be ready.
  static std::vector<Node> with_links(std::vector<Node> nodes) {
    std::vector<std::size_t> queue{root};
    for (std::size_t head = 0; head < queue.size(); ++head) {
      const std::size_t parent = queue[head];
      for (const auto [letter, to] : nodes[parent].edges) {
        const std::size_t failure =
            parent == root ? root : step(nodes, nodes[parent].failure, 0, letter, detail::NoObserver{});
        nodes[to].failure = failure;
        nodes[to].output = nodes[failure].pattern != npos ? failure : nodes[failure].output;
        queue.push_back(to);
      }
    }
    return nodes;
  }

  /// Reports the patterns that end at `end`. Returns false to stop the search.
  bool report_outputs(std::size_t state, std::size_t end, auto& report) const {
    for (; state != npos; state = nodes_[state].output) {
      const Node& node = nodes_[state];
      if (node.pattern != npos && !report(Match{end - node.depth, end, node.pattern})) return false;
    }
    return true;
  }

  void run(auto letter, auto last, auto report, auto& observer) const {
    std::size_t state = root;
    if (!report_outputs(state, 0, report)) return;
    for (std::size_t i = 0; letter != last; ++letter, ++i) {
      state = step(nodes_, state, i, detail::to_byte(*letter), observer);
      if (!report_outputs(state, i + 1, report)) return;
    }
  }

  std::vector<Node> nodes_ = with_links(build_trie(patterns()));
};

}  // namespace dowse::classic
