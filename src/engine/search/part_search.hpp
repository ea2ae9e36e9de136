// Searches a list with mixed rules in parts, one for each rule, and merges their results. That takes a pass
// over the text for each part, but is linear on any input: there are at most 21 parts, and in a leftmost mode
// each gives only its best occurrence at a position.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "engine/planner/plan.hpp"
#include "engine/search/search.hpp"

namespace dowse::detail {

class PartSearch {
 public:
  PartSearch(const Plan& plan, Mode mode)
      : plan_(plan), blocks_(plan.overrides(), first_block, largest_block) {
    for (const Plan::Part& part : plan.parts()) lanes_.push_back({&part, Cursor(*part.plan, {mode, false})});
  }

  /// Forgets the text, so that `next` may be given another.
  void forget() { block_end_ = 0; }

  /// Sets `found` to the parts' results in [from, reached), in order, and returns `reached`, which is after
  /// `from` and at most `limit`. `from` never goes back within a text.
  std::size_t next(std::string_view text, std::size_t from, std::size_t limit, std::vector<Match>& found) {
    // The parts search a block at a time, so that one without matches does not read on to the text's end.
    const bool starts_block = from >= block_end_;
    if (starts_block) block_end_ = plan_.block_at(text, from, blocks_.next(), limit).limit;
    std::size_t reached = block_end_;
    for (Lane& lane : lanes_) {
      if (starts_block) lane.cursor.reset(text, from, block_end_);
      lane.cursor.skip_to(from);
      if (starts_block || lane.ahead.empty() || lane.ahead.back().begin < from)
        lane.ahead = lane.cursor.next();
      reached = std::min(reached, lane.cursor.position());
    }
    found.clear();
    for (auto& [part, cursor, ahead] : lanes_) {
      const auto merged = static_cast<std::ptrdiff_t>(found.size());
      for (; !ahead.empty() && ahead[0].begin < reached; ahead = ahead.subspan(1)) {
        if (ahead[0].begin >= from)
          found.push_back({ahead[0].begin, ahead[0].end, part->id_in_list(ahead[0].pattern)});
      }
      std::inplace_merge(found.begin(), found.begin() + merged, found.end(), InOrder());
    }
    return reached;
  }

  [[nodiscard]] std::uint64_t work() const {
    std::uint64_t work = 0;
    for (const Lane& lane : lanes_) work += lane.cursor.work();
    return work;
  }

 private:
  // All parts read a block while it is in the L2 cache.
  static constexpr std::size_t first_block = 2048;
  static constexpr std::size_t largest_block = 1 << 16;

  struct Lane {
    const Plan::Part* part;
    Cursor cursor;
    std::span<const Match> ahead{};  // the cursor's results that have not been merged
  };

  const Plan& plan_;
  BlockSizes blocks_;
  std::size_t block_end_ = 0;
  std::vector<Lane> lanes_;
};

}  // namespace dowse::detail
