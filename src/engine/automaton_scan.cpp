#include "engine/automaton_scan.hpp"

#include <algorithm>

namespace dowse::detail {

void AutomatonScan::start(std::string_view text) {
  text_ = text;
  block_begin_ = block_end_ = 0;
}

// The loop ends within four steps: the links leave out every prefix that the longer pattern shows to
// fail, and only a character that the pattern cuts short can hide a failure.
inline std::uint32_t AutomatonScan::longest_allowed(const Automaton& automaton, std::size_t position) {
  std::uint32_t id = longest_[position - block_begin_];
  const Edges& edges = plan_.edges();
  if (id == Automaton::none || !edges.any()) return id;
  if (!edges.can_begin(text_, position)) return Automaton::none;
  for (; id != Automaton::none && !edges.can_end(text_, position + plan_.patterns()[id].size()); ++work_) {
    id = automaton.shorter(id);
  }
  return id;
}

std::size_t AutomatonScan::scan(std::size_t from, std::size_t to, std::vector<Match>& found) {
  const Automaton& automaton = plan_.automaton();
  if (from >= block_end_) {
    // The automaton starts one pattern's length past the block, so a block is several times as long, even
    // where the caller asks for less.
    const std::size_t size = std::min(text_.size() - from, std::max(blocks_.next(), 4 * plan_.longest()));
    if (longest_.size() < size) longest_.resize(size);
    block_begin_ = from;
    block_end_ = from + size;
    work_ += automaton.find_longest(text_.substr(from, size + plan_.longest() - 1), {longest_.data(), size});
  }

  const Mode mode = plan_.options().mode;
  const std::size_t end = std::min(to, block_end_);
  std::size_t position = from;
  for (; position < end && found.size() < planner::most_matches_a_block; ++position) {
    std::uint32_t id = longest_allowed(automaton, position);
    if (id == Automaton::none) continue;
    const auto add = [&](std::uint32_t pattern) {
      found.push_back({position, position + plan_.patterns()[pattern].size(), pattern});
    };
    if (mode == Mode::overlapping) {
      const std::size_t first = found.size();
      for (; id != Automaton::none; id = automaton.shorter(id)) add(id);
      std::reverse(found.begin() + static_cast<std::ptrdiff_t>(first), found.end());
    } else {
      add(mode == Mode::leftmost_first ? automaton.earliest(id) : id);
      if (plan_.may_skip_overlaps()) position = found.back().end - 1;
    }
  }
  work_ += found.size();
  return std::min(position, to);
}

}  // namespace dowse::detail
