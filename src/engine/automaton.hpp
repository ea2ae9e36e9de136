// The linear fallback for lists: Aho-Corasick on the reversed patterns, run backwards over the text.
//
// Run forwards, an automaton learns what ends at each position, and the leftmost modes must then go back
// and rescan. Run backwards, it learns the longest pattern that begins at each position, and the others
// that begin there are that one's prefixes. So every mode is a single pass in order of begin.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include <dowse/detail/pattern_list.hpp>

#include "text/words.hpp"

namespace dowse::detail {

class Automaton {
 public:
  static constexpr std::uint32_t none = ~0U;

  /// O(patterns) time and memory. Empty patterns are left out.
  Automaton(const PatternList& patterns, const Edges& edges);

  /// Sets `longest[i]` to the longest pattern that begins at `text[i]`, or `none`, and returns the steps
  /// that this took. `longest` is no longer than `text`.
  std::uint64_t find_longest(std::string_view text, std::span<std::uint32_t> longest) const;

  /// The longest pattern that is a proper prefix of `id` and whose end, as far as `id` shows, the edge rule
  /// allows; or `none`. Where `id` itself passes the rule, it shows all there is to know.
  [[nodiscard]] std::uint32_t shorter(std::uint32_t id) const { return links_[id].shorter; }

  /// The lowest of `id` and all that `shorter` leads to.
  [[nodiscard]] std::uint32_t earliest(std::uint32_t id) const { return links_[id].earliest; }

 private:
  // States are numbered breadth first, so a state's children lie side by side and its failure before it.
  struct State {
    std::uint32_t first_child = 0;
    std::uint32_t failure = 0;
  };
  struct Links {
    std::uint32_t shorter = none;
    std::uint32_t earliest = none;
  };

  void build_trie(const PatternList& patterns);
  void link_states(const PatternList& patterns, const Edges& edges);
  void link_pattern(const PatternList& patterns, const Edges& edges, std::uint32_t id,
                    const std::vector<std::uint32_t>& prefixes);
  std::uint32_t step(std::uint32_t state, std::uint8_t byte, std::uint64_t& steps) const;

  std::vector<State> states_;  // and one more, which ends the last one's children
  std::vector<std::uint8_t> labels_;
  std::vector<std::uint32_t> longest_;
  std::vector<Links> links_;
  // The shallowest states have a full row each, with a column for each byte that some pattern holds.
  std::array<std::uint8_t, 256> columns_{};
  unsigned row_bits_ = 0;
  std::uint32_t dense_states_ = 0;
  std::vector<std::uint32_t> rows_;
};

}  // namespace dowse::detail
