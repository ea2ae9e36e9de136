// The bound that makes a prefilter with verification linear. Each byte of text earns a fixed allowance, and
// each comparison spends from it. When the budget is exhausted, the engine turns to an algorithm that is
// linear on any input. So verification costs at most the allowance times the text, plus the starting budget.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>

namespace dowse::detail {

class Budget {
 public:
  /// Work is counted in bytes compared. `allowance` is what a byte of text earns.
  Budget(std::int64_t allowance, std::size_t longest_pattern)
      : allowance_(allowance),
        start_(starting_budget + 2 * static_cast<std::int64_t>(longest_pattern)),
        left_(start_) {}

  /// A budget for searching a line, whose length already bounds the work.
  static Budget unlimited() { return {0, std::size_t{1} << 59}; }

  /// Adds the allowance for `bytes` of text.
  void earn(std::size_t bytes) {
    left_ = std::min(left_ + allowance_ * static_cast<std::int64_t>(bytes), start_ + max_savings);
  }

  /// Charges for one step that read `bytes`.
  void spend(std::size_t bytes) {
    const auto work = step_work + static_cast<std::int64_t>(bytes);
    left_ -= work;
    spent_ += work;
  }

  /// Records work that is a constant for each byte of text. Such work is linear already, and is not charged.
  void count(std::size_t work) { spent_ += work; }

  [[nodiscard]] bool exhausted() const { return left_ < 0; }

  /// Restores the starting budget, and returns how much had to be added.
  std::int64_t refill() { return start_ - std::exchange(left_, start_); }

  /// Makes the budget so large that no short text can exhaust it.
  void lift() { left_ = start_ = std::int64_t{1} << 60; }

  /// All work counted so far.
  [[nodiscard]] std::uint64_t spent() const { return spent_; }

 private:
  // The work that a candidate or a table lookup costs, besides the bytes that it compares.
  static constexpr std::int64_t step_work = 16;
  // A search starts with this budget, plus twice the length of its longest pattern.
  static constexpr std::int64_t starting_budget = 4096;
  // The most that a search may save beyond its starting budget. Easy text then pays for a burst of
  // candidates, but not for a long run of them.
  static constexpr std::int64_t max_savings = 1 << 20;

  std::int64_t allowance_;
  std::int64_t start_;
  std::int64_t left_;
  std::uint64_t spent_ = 0;
};

}  // namespace dowse::detail
