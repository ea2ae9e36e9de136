#include "engine/automaton.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "engine/planner.hpp"

namespace dowse::detail {
namespace {

// A pattern on its way down the trie.
struct Walker {
  std::uint32_t id;
  std::uint32_t state;
  std::uint8_t byte;
};

// Keeps the order of equal bytes.
void sort_by_byte(std::span<Walker> walkers, std::vector<Walker>& spare) {
  if (walkers.size() <= 32) {
    for (auto next = walkers.begin() + 1; next < walkers.end(); ++next) {
      for (auto at = next; at != walkers.begin() && at[-1].byte > at->byte; --at) std::swap(at[-1], *at);
    }
    return;
  }
  std::array<std::size_t, 256> starts{};
  for (const Walker& walker : walkers) ++starts[walker.byte];
  std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), std::size_t{0});
  spare.assign(walkers.begin(), walkers.end());
  for (const Walker& walker : spare) walkers[starts[walker.byte]++] = walker;
}

}  // namespace

Automaton::Automaton(const PatternList& patterns, const Edges& edges) : links_(patterns.size()) {
  build_trie(patterns);

  std::array<bool, 256> used{};
  for (std::size_t state = 1; state < labels_.size(); ++state) used[labels_[state]] = true;
  std::size_t columns = std::count(used.begin(), used.end(), false) > 0 ? 1 : 0;  // column 0 is for the rest
  for (std::size_t byte = 0; byte < used.size(); ++byte) {
    if (used[byte]) columns_[byte] = static_cast<std::uint8_t>(columns++);
  }
  row_bits_ = static_cast<unsigned>(std::bit_width(columns - 1));
  dense_states_ =
      static_cast<std::uint32_t>(std::min(labels_.size(), planner::dense_automaton_entries >> row_bits_));
  rows_.resize(std::size_t{dense_states_} << row_bits_);

  link_states(patterns, edges);
}

// Takes all patterns down one level at a time, which numbers the states breadth first.
void Automaton::build_trie(const PatternList& patterns) {
  const auto add_state = [&](std::uint8_t label) {
    states_.emplace_back();
    labels_.push_back(label);
    longest_.push_back(none);
  };
  add_state(0);
  std::vector<Walker> walkers;
  std::vector<Walker> spare;
  for (std::uint32_t id = 0; id < patterns.size(); ++id) {
    if (!patterns[id].empty()) walkers.push_back({id, 0, 0});
  }
  std::uint32_t parent = 0;
  for (std::size_t depth = 1; parent < states_.size(); ++depth) {
    for (Walker& walker : walkers) {
      const std::string_view pattern = patterns[walker.id];
      walker.byte = static_cast<std::uint8_t>(pattern[pattern.size() - depth]);
    }
    std::size_t kept = 0;
    std::size_t begin = 0;
    for (const std::size_t level_end = states_.size(); parent < level_end; ++parent) {
      states_[parent].first_child = static_cast<std::uint32_t>(states_.size());
      std::size_t end = begin;
      while (end < walkers.size() && walkers[end].state == parent) ++end;
      if (end - begin > 1) sort_by_byte(std::span(walkers).subspan(begin, end - begin), spare);
      for (; begin < end; ++begin) {
        const Walker walker = walkers[begin];
        if (states_.size() == states_[parent].first_child || labels_.back() != walker.byte)
          add_state(walker.byte);
        if (patterns[walker.id].size() > depth) {
          walkers[kept++] = {walker.id, static_cast<std::uint32_t>(states_.size() - 1), 0};
        } else if (longest_.back() == none) {
          longest_.back() = walker.id;
        }
      }
    }
    walkers.resize(kept);
  }
  states_.push_back({static_cast<std::uint32_t>(states_.size()), 0});
  states_.shrink_to_fit();
  labels_.shrink_to_fit();
  longest_.shrink_to_fit();
}

void Automaton::link_states(const PatternList& patterns, const Edges& edges) {
  std::vector<std::uint32_t> prefixes(patterns.size(), none);  // each pattern's longest proper one
  std::uint64_t steps = 0;
  for (std::uint32_t state = 0; state < labels_.size(); ++state) {
    const std::uint32_t failure = states_[state].failure;
    std::uint32_t* row = state < dense_states_ ? &rows_[std::size_t{state} << row_bits_] : nullptr;
    if (row != nullptr && state > 0)
      std::copy_n(&rows_[std::size_t{failure} << row_bits_], 1U << row_bits_, row);
    for (std::uint32_t child = states_[state].first_child; child < states_[state + 1].first_child; ++child) {
      if (state > 0) states_[child].failure = step(failure, labels_[child], steps);
      if (row != nullptr) row[columns_[labels_[child]]] = child;
    }
    if (const std::uint32_t id = longest_[state]; id != none) {
      prefixes[id] = longest_[failure];
      link_pattern(patterns, edges, id, prefixes);
    } else {
      longest_[state] = longest_[failure];
    }
  }
}

void Automaton::link_pattern(const PatternList& patterns, const Edges& edges, std::uint32_t id,
                             const std::vector<std::uint32_t>& prefixes) {
  std::uint32_t prefix = prefixes[id];
  while (prefix != none && !edges.can_end(patterns[id], patterns[prefix].size())) prefix = prefixes[prefix];
  links_[id] = {prefix, prefix == none ? id : std::min(id, earliest(prefix))};
}

inline std::uint32_t Automaton::step(std::uint32_t state, std::uint8_t byte, std::uint64_t& steps) const {
  for (; state >= dense_states_; state = states_[state].failure, ++steps) {
    for (std::uint32_t child = states_[state].first_child; child < states_[state + 1].first_child; ++child) {
      if (labels_[child] == byte) return child;
    }
  }
  return rows_[(std::size_t{state} << row_bits_) + columns_[byte]];
}

std::uint64_t Automaton::find_longest(std::string_view text, std::span<std::uint32_t> longest) const {
  std::uint64_t steps = text.size();
  std::uint32_t state = 0;
  std::size_t at = text.size();
  while (at > longest.size()) state = step(state, static_cast<std::uint8_t>(text[--at]), steps);
  while (at > 0) {
    state = step(state, static_cast<std::uint8_t>(text[--at]), steps);
    longest[at] = longest_[state];
  }
  return steps;
}

}  // namespace dowse::detail
