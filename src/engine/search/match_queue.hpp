// The last stage of a search whose list has mixed rules, or whose equal patterns are each to be reported. The
// stage takes the engine's results, keeps what the patterns' own rules allow (core/mixed_rules.hpp), and
// applies the mode. One match may stand for any number of equal patterns, so the matches wait in a queue, and
// each is repeated for those patterns only as it leaves.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string_view>
#include <vector>

#include "engine/core/budget.hpp"
#include "engine/core/engine.hpp"
#include "engine/planner/plan.hpp"

namespace dowse::detail {

class PartSearch;

class MatchQueue {
 public:
  MatchQueue(const Plan& plan, const Selection& selection);
  ~MatchQueue();

  /// Starts on the matches of `text` that begin before `limit`.
  void reset(std::string_view text, std::size_t limit);

  /// Whether the rest of the text is searched in parts, and not by the plan's engine.
  [[nodiscard]] bool searches_parts() const { return searches_parts_; }

  /// Fills the empty queue with matches that begin at `from` or later, and returns where the search goes on.
  /// Unless the queue `searches_parts`, it takes the engine's results for [from, reached) out of `found`.
  std::size_t refill(std::size_t from, std::size_t reached, MatchBuffer& found);

  /// Moves as many matches as fit.
  void move_to(MatchBuffer& found);

  void skip_to(std::size_t at) {
    while (!empty() && front().begin < at) ++next_;
  }
  [[nodiscard]] bool empty() const { return next_ == size_; }
  [[nodiscard]] const Match& front() const { return matches_[next_]; }
  [[nodiscard]] std::uint64_t work() const;

 private:
  void add_equal_matches_of_other_parts();

  const Plan& plan_;
  Selection selection_;
  Budget budget_;
  std::string_view text_;
  std::size_t limit_ = 0;
  bool searches_parts_ = false;
  std::unique_ptr<PartSearch> parts_;  // made on first need
  std::vector<Match> matches_;         // the queue is [next_, size_)
  std::size_t next_ = 0;
  std::size_t size_ = 0;
};

}  // namespace dowse::detail
