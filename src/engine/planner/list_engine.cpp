#include "engine/planner/list_engine.hpp"

#include <array>

#include "engine/dense/trie_scan.hpp"

namespace dowse::detail {
namespace {

// Aho-Corasick takes at least this many positions at a time. The longest patterns at those positions stay in
// the L1 cache.
constexpr std::size_t automaton_block = 2048;

}  // namespace

std::size_t ListEngine::scan(std::size_t from, std::size_t to, MatchBuffer& found) {
  if (automaton_bytes_ > 0) [[unlikely]] {
    return scan_with_automaton(from, to, found);
  }
  if (const std::size_t block = plan_.overrides().block; block != 0) to = std::min(to, from + block);
  const std::size_t reached = trie_ != nullptr
                                  ? scan_trie(plan_, *trie_, text_, from, to, budget_, found)
                                  : plan_.prefilters()->scan(text_, from, to, prefilters_, budget_, found);
  if (budget_.exhausted() || plan_.overrides().alternate) hand_over();
  return reached;
}

void ListEngine::hand_over() {
  const std::int64_t debt = budget_.refill();
  if (memory_ == Memory::stack && !plan_.has_automaton()) {
    // A search on the stack cannot build the automaton. But none of the list's own patterns exhausts the
    // budget as a text (see `Plan::prepare_for_repetitive_texts`), so this short text cannot be much slower.
    lacks_automaton_ = true;
    budget_.lift();
  } else if (plan_.overrides().alternate) {
    automaton_bytes_ = 1;
  } else {
    automaton_bytes_ = std::max(next_turn_, static_cast<std::size_t>(debt));
    next_turn_ = std::min(2 * next_turn_, longest_turn);
  }
}

[[gnu::noinline]] std::size_t ListEngine::scan_with_automaton(std::size_t from, std::size_t to,
                                                              MatchBuffer& found) {
  const AhoCorasick& automaton = plan_.automaton();
  // A search on the stack runs the automaton again for each buffer of matches. Its text is short, so those
  // buffers are few.
  std::array<std::uint32_t, longest_short_fold> on_stack;
  const auto longest = [&] { return memory_ == Memory::stack ? on_stack.data() : longest_.data(); };
  if (from >= known_end_ || memory_ == Memory::stack) {
    // The automaton starts one pattern's length past the block, so a block is made several times as long as a
    // pattern, even where the caller asks for less.
    const std::size_t block = plan_.overrides().block != 0 ? plan_.overrides().block : automaton_block;
    const std::size_t size = std::max(block, 3 * plan_.longest());
    const std::string_view read = text_.substr(from, size + plan_.longest() - 1);
    if (memory_ == Memory::heap) grow_to(longest_, read.size());
    automaton_work_ += automaton.find_longest(read, longest());
    known_begin_ = from;
    known_end_ = from + read.size() == text_.size() ? text_.size() : from + size;
  }
  const std::size_t reached = automaton.list_matches(
      text_, from, {longest() + (from - known_begin_), std::min(to, known_end_) - from}, found,
      automaton_work_);
  automaton_bytes_ -= std::min(automaton_bytes_, reached - from);
  return reached;
}

std::string ListEngine::engine_names() const {
  const std::string names = plan_.trie() != nullptr ? "trie" : plan_.prefilters()->names(prefilters_);
  return automaton_work_ > 0 ? names + ", aho-corasick" : names;
}

}  // namespace dowse::detail
