// Which letters each state of Aho-Corasick's trie spells. The trie stores only edges, but the notes call a
// state by its string, and the page draws a pattern that begins with that string.
#pragma once

#include "tools/explain/run/searcher.hpp"

namespace dowse::explain {

class TriePaths {
 public:
  /// The trie must outlive this object.
  explicit TriePaths(const classic::AhoCorasick& trie)
      : trie_(trie), through_(trie.nodes().size()), names_(through_.size()) {
    // A child's number is above its parent's, so going downwards visits each child first.
    for (std::size_t state = through_.size(); state-- > 0;) {
      through_[state] =
          node(state).pattern != npos ? node(state).pattern : through_[node(state).edges.front().to];
      names_[state] = state == 0 ? "the root" : cli::format("state {} ({})", state, spelling(state));
    }
  }

  [[nodiscard]] const classic::AhoCorasick::Node& node(std::size_t state) const {
    return trie_.nodes()[state];
  }

  /// The index of a pattern whose path passes through the state.
  [[nodiscard]] std::size_t pattern_through(std::size_t state) const { return through_[state]; }

  /// The state's string, in quotes.
  [[nodiscard]] std::string spelling(std::size_t state) const {
    return in_quotes(std::string_view(trie_.patterns()[through_[state]]).substr(0, node(state).depth));
  }

  /// The state, for a sentence: `the root`, or `state 3 ("she")`.
  [[nodiscard]] const std::string& name(std::size_t state) const { return names_[state]; }

  /// Where the state's edge for `letter` leads, or `npos` if it has no such edge.
  [[nodiscard]] std::size_t child(std::size_t state, unsigned char letter) const {
    for (const auto& edge : node(state).edges) {
      if (edge.letter == letter) return edge.to;
    }
    return npos;
  }

 private:
  const classic::AhoCorasick& trie_;
  std::vector<std::size_t> through_;
  std::vector<std::string> names_;
};

}  // namespace dowse::explain
