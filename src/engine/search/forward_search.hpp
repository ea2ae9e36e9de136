// Keeps an eager stream linear while its tail is long and its chunks are tiny, as when "aaa…ab" is searched
// in "a"s that arrive one by one. Searching the tail again for each chunk would be quadratic, so for a while
// each part of the list follows the text with a forward automaton, which reads each byte once.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string_view>
#include <vector>

#include "engine/planner/plan.hpp"
#include "text/fold.hpp"

namespace dowse::detail {

/// The position in the folded text up to which it stands for the original's first `at` bytes, whatever
/// follows those. A letter is left out if the byte at `at` belongs to it, since its normal form may change.
/// So is a run of spacing.
inline std::size_t final_length(const Plan& plan, const FoldedView& folded, std::size_t at) {
  const std::string_view text = folded.text();
  const auto is_inside_letter = [&](std::size_t index) {
    return folded.original_edges(index).end > at || folded.edges().is_joined(index) ||
           (plan.normalizes() && index < text.size() && character_start(text, index) != index);
  };
  std::size_t length = folded.to_folded(at);
  while (length > 0 && is_inside_letter(length)) --length;
  return length;
}

class ForwardSearch {
 public:
  /// Starts at `from` in a stream's tail, and serves until the tail has grown to `last_size`.
  ForwardSearch(const Plan& plan, std::size_t from, std::size_t last_size) : last_size_(last_size) {
    for (const Plan::Part& part : plan.parts())
      lanes_.push_back({&part, std::make_unique<FoldedText>(), from, from});
  }

  [[nodiscard]] std::size_t last_size() const { return last_size_; }

  /// Reads on in one part, up to the occurrences that end just before `limit`. Returns the work.
  std::uint64_t advance(std::size_t part_index, std::string_view tail, std::size_t limit) {
    auto& [part, folded, read, next_empty, state, begins] = lanes_[part_index];
    const Plan& plan = *part->plan;
    for (; plan.empty_pattern() && next_empty < limit; ++next_empty) {
      if (plan.allows_empty_match(tail, next_empty))
        found_.push_back({next_empty, next_empty, part->id_in_list(*plan.empty_pattern())});
    }
    if (limit <= read + 1) return 1;
    const std::size_t base = plan.context_begin(tail, read);
    folded->assign(tail.substr(base), plan.folding(), plan.boundaries());
    const std::string_view text = folded->text();
    std::uint64_t work = tail.size() - base;
    const ForwardAutomaton& automaton = plan.forward_automaton();
    const std::size_t end = final_length(plan, *folded, limit - 1 - base);
    for (std::size_t at = folded->to_folded(read - base); at < end; ++at) {
      begins.push_back(folded->edges().can_begin(plan.boundaries(), text, at)
                           ? base + folded->original_edges(at).begin
                           : npos);
      std::uint32_t id = automaton.read(state, text[at], work);
      read = base + folded->original_edges(at + 1).end;
      if (id == AhoCorasick::none || !folded->edges().can_end(plan.boundaries(), text, at + 1)) continue;
      for (; id != AhoCorasick::none; id = automaton.suffix(id), ++work) {
        const std::size_t begin = begins[begins.size() - plan.patterns()[id].size()];
        if (begin != npos) found_.push_back({begin, read, part->id_in_list(id)});
      }
    }
    return work;
  }

  /// Returns the occurrences that have been found, and forgets those that end before `limit`.
  std::vector<Match> take(std::size_t limit) {
    std::vector<Match> all = found_;
    std::erase_if(found_, [&](const Match& match) { return match.end < limit; });
    return all;
  }

  std::size_t unsearched = 0;  ///< The last bytes of the tail, whose search the stream has put off.

 private:
  struct Lane {
    const Plan::Part* part;
    std::unique_ptr<FoldedText> folded;
    std::size_t read;        // the automaton has read the tail up to here
    std::size_t next_empty;  // the first position that has not been tried for the empty pattern
    AhoCorasick::State state = AhoCorasick::root;
    // For each folded byte that has been read, its offset in the tail, or `npos` if no match may begin there.
    std::vector<std::size_t> begins{};
  };

  std::size_t last_size_;
  std::vector<Lane> lanes_;
  std::vector<Match> found_;
};

}  // namespace dowse::detail
