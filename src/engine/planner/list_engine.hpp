// The engine for lists. It runs the plan's strategy, the prefilters or the trie, while that keeps within a
// budget of so much work for each byte. When the budget runs out, Aho-Corasick, which is linear on any input,
// takes a stretch of text at least as long as the overdraft. O(text + patterns + matches) time.
//
// Invariant: all three give the same matches in the same order, and none keeps state that another needs, so
// they may change at any position.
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
  ListEngine(const Plan& plan, Memory memory)
      : plan_(plan),
        memory_(memory),
        budget_(allowance,
                memory == Memory::stack ? std::min(plan.longest(), longest_short_fold) : plan.longest()),
        automaton_bytes_(plan.overrides().filter == Overrides::Filter::none ? npos : 0) {}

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
  // What a byte of text earns: about what Aho-Corasick costs, and more than any walk of a trie's levels.
  static constexpr std::int64_t allowance = 48;
  // Aho-Corasick's stretch doubles each time, between these, before the strategy gets another try.
  static constexpr std::size_t first_stretch = 1 << 16;
  static constexpr std::size_t longest_stretch = 1 << 23;

  void hand_over();
  std::size_t scan_with_automaton(std::size_t from, std::size_t to, MatchBuffer& found);

  const Plan& plan_;
  Memory memory_;
  bool lacks_automaton_ = false;
  std::string_view text_;
  Budget budget_;
  Prefilters::State prefilters_;
  std::size_t automaton_bytes_;  // what is left of its stretch
  std::size_t next_stretch_ = first_stretch;
  std::uint64_t automaton_work_ = 0;
  // On the heap, the longest pattern at each position from `known_begin_` up to `known_end_`.
  std::vector<std::uint32_t> longest_;
  std::size_t known_begin_ = 0;
  std::size_t known_end_ = 0;
};

}  // namespace dowse::detail
