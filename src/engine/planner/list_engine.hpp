// The engine for lists. It runs the plan's strategy, which is the prefilters or the trie, while that keeps
// within a budget of a fixed amount of work for each byte. When the budget runs out, Aho-Corasick, which is
// linear on any input, takes a *turn*: a part of the text that has at least as many bytes as the budget needs
// to be refilled. So a search takes O(text + patterns + matches) time.
//
// Invariant: all three methods give the same matches in the same order, and none keeps state that another
// needs, so the engine may change method at any position.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "engine/core/budget.hpp"
#include "engine/core/engine.hpp"
#include "engine/planner/plan.hpp"
#include "engine/sparse/prefilter_scan.hpp"
#include "text/offset_map.hpp"

namespace dowse::detail {

class ListEngine final : public Engine {
 public:
  ListEngine(const Plan& plan, Mode mode, Memory memory)
      : plan_(plan),
        trie_(mode != plan.options().mode && plan.is_pruned() ? plan.whole_trie() : plan.trie()),
        memory_(memory),
        budget_(allowance,
                memory == Memory::stack ? std::min(plan.longest(), longest_short_fold) : plan.longest()),
        automaton_bytes_(plan.overrides().method == Overrides::Method::none ||
                                 (trie_ == nullptr && plan.prefilters() == nullptr)
                             ? npos
                             : 0) {}

  void start(std::string_view text) override {
    text_ = text;
    known_end_ = 0;
  }
  std::size_t scan(std::size_t from, std::size_t to, MatchBuffer& found) override;
  [[nodiscard]] std::uint64_t work() const override { return budget_.spent() + automaton_work_; }
  [[nodiscard]] std::string engine_names() const override;

  /// Whether the budget has run out in a search on the stack, for which the plan has no automaton.
  [[nodiscard]] bool lacks_automaton() const { return lacks_automaton_; }

 private:
  // The work that a byte of text earns. It is about what Aho-Corasick costs, and more than any walk of a
  // trie's levels.
  static constexpr std::int64_t allowance = 48;
  // Each turn of Aho-Corasick is twice as long as the last, within these limits. After a turn, the plan's
  // strategy gets another try.
  static constexpr std::size_t shortest_turn = 1 << 16;
  static constexpr std::size_t longest_turn = 1 << 23;

  void hand_over();
  std::size_t scan_with_automaton(std::size_t from, std::size_t to, MatchBuffer& found);

  const Plan& plan_;
  const Trie* trie_;
  Memory memory_;
  bool lacks_automaton_ = false;
  std::string_view text_;
  Budget budget_;
  Prefilters::State prefilters_;
  std::size_t automaton_bytes_;  // the bytes that are left of Aho-Corasick's turn
  std::size_t next_turn_ = shortest_turn;
  std::uint64_t automaton_work_ = 0;
  // On the heap, the longest pattern at each position from `known_begin_` up to `known_end_`.
  std::vector<std::uint32_t> longest_;
  std::size_t known_begin_ = 0;
  std::size_t known_end_ = 0;
};

}  // namespace dowse::detail
