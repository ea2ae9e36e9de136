// Runs the automaton over blocks of a text, and turns what it finds into the occurrences that a mode needs.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "engine/automaton.hpp"
#include "engine/engine.hpp"
#include "engine/plan.hpp"

namespace dowse::detail {

class AutomatonScan final : public Engine {
 public:
  /// The plan's automaton is built, if need be, by the first `scan`.
  explicit AutomatonScan(const Plan& plan)
      : plan_(plan), blocks_(planner::Ramp::of_bytes(plan.overrides())) {}

  void start(std::string_view text) override;
  std::size_t scan(std::size_t from, std::size_t to, std::vector<Match>& found) override;
  [[nodiscard]] std::uint64_t work() const override { return work_; }
  [[nodiscard]] std::string methods() const override { return "aho-corasick"; }

 private:
  std::uint32_t longest_allowed(const Automaton& automaton, std::size_t position);

  const Plan& plan_;
  std::string_view text_;
  planner::Ramp blocks_;
  std::vector<std::uint32_t> longest_;  // for each position of the block
  std::size_t block_begin_ = 0;
  std::size_t block_end_ = 0;
  std::uint64_t work_ = 0;
};

}  // namespace dowse::detail
