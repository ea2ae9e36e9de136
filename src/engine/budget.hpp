// The bound that makes filtering linear: verification may cost only so much for each byte of text.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "engine/planner.hpp"

namespace dowse::detail {

class Budget {
 public:
  Budget(std::int64_t allowance, std::size_t longest_pattern)
      : allowance_(allowance),
        start_(planner::starting_budget + 2 * static_cast<std::int64_t>(longest_pattern)),
        left_(start_) {}

  /// Pays for `bytes` of text.
  void earn(std::size_t bytes) {
    left_ = std::min(left_ + allowance_ * static_cast<std::int64_t>(bytes), start_ + planner::most_savings);
  }

  /// Counts one step that read `bytes`.
  void spend(std::size_t bytes) {
    const auto work = planner::step_work + static_cast<std::int64_t>(bytes);
    left_ -= work;
    spent_ += work;
  }

  [[nodiscard]] bool exhausted() const { return left_ < 0; }

  /// Starts over, and returns what that cost.
  std::int64_t refill() { return start_ - std::exchange(left_, start_); }

  /// All work counted so far.
  [[nodiscard]] std::uint64_t spent() const { return spent_; }

 private:
  std::int64_t allowance_;
  std::int64_t start_;
  std::int64_t left_;
  std::uint64_t spent_ = 0;
};

}  // namespace dowse::detail
