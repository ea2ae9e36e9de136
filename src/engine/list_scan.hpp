// The engine for lists. It runs each group's cheaper filter over a block and merges what they find; when
// verification exceeds its budget, it hands a stretch of text to the automaton.
// O(text + patterns + matches) time.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "engine/automaton_scan.hpp"
#include "engine/budget.hpp"
#include "engine/engine.hpp"
#include "engine/filter_choice.hpp"
#include "engine/group.hpp"
#include "engine/plan.hpp"

namespace dowse::detail {

class ListScan final : public Engine {
 public:
  explicit ListScan(const Plan& plan);

  void start(std::string_view text) override;
  std::size_t scan(std::size_t from, std::size_t to, std::vector<Match>& found) override;
  [[nodiscard]] std::uint64_t work() const override { return filtered_ + budget_.spent() + fallback_.work(); }
  [[nodiscard]] std::string methods() const override;

 private:
  // Each of these returns how far it got.
  std::size_t scan_block(std::size_t from, std::size_t to, std::vector<Match>& found);
  std::size_t scan_group(std::size_t index, std::size_t from, std::size_t to, std::vector<Match>& found);
  std::size_t look_up(const Group& group, std::size_t from, std::size_t to,
                      const Group::Candidates& candidates, std::vector<Match>& found);

  void drop_inside_words(std::size_t from, Group::Candidates& candidates) const;
  bool borrow();

  const Plan& plan_;
  std::string_view text_;
  planner::Ramp blocks_;
  Budget budget_;
  std::array<FilterChoice, most_groups> choices_;  // for each group
  std::array<bool, 2> used_{};
  std::vector<Match> of_group_;
  std::vector<Match> merged_;
  std::uint64_t filtered_ = 0;
  AutomatonScan fallback_;
  std::size_t fallback_left_ = 0;
  std::size_t next_stretch_ = planner::first_fallback_stretch;
};

}  // namespace dowse::detail
