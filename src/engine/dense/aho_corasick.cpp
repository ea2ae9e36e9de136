#include "engine/dense/aho_corasick.hpp"

#include <algorithm>
#include <bit>
#include <chrono>
#include <cstring>

namespace dowse::detail {

// Adds a level of all patterns at a time. A new state's failure link leads to a shallower state, whose own
// fields and edges are complete by then.
AhoCorasick::AhoCorasick(const PatternSet& set)
    : set_(set),
      bytes_(simd::bytes_of(set.patterns()[0])),
      multiplier_(
          static_cast<std::uint32_t>(mix(std::chrono::steady_clock::now().time_since_epoch().count()) >> 32) |
          1),
      state_bits_(static_cast<unsigned>(std::bit_width(set.patterns().bytes()))),
      pattern_bits_(static_cast<unsigned>(std::bit_width(set.patterns().size()))),
      fields_size_((state_bits_ + pattern_bits_ + 2 + 7) / 8),
      fields_((set.patterns().bytes() + 1) * fields_size_ + sizeof(__uint128_t)),
      prefixes_(set.options().mode == Mode::leftmost_longest && !set.has_rules() ? 0
                                                                                 : set.patterns().size()) {
  struct Growing {
    std::uint32_t id;
    State state;
  };
  const PatternList& patterns = set.patterns();
  std::vector<Growing> growing;
  for (std::uint32_t id = 0; id < patterns.size(); ++id) {
    if (!patterns[id].empty()) growing.push_back({id, root});
  }
  for (std::size_t depth = 1; !growing.empty(); ++depth) {
    std::size_t kept = 0;
    for (const auto [id, parent] : growing) {
      const std::size_t left = patterns[id].size() - depth;
      const auto fresh = static_cast<State>(simd::bytes_of(patterns[id]) - bytes_ + left + 1);
      const State state = add_child(parent, fresh, left > 0);
      left > 0 ? void(growing[kept++] = {id, state}) : end_pattern(state, id);
    }
    growing.resize(kept);
  }
}

inline AhoCorasick::Fields AhoCorasick::fields(State state) const {
  const simd::Byte* const at = &fields_[state * fields_size_];
  const auto low = simd::load<std::uint64_t>(at);
  const unsigned skipped = state_bits_ + 2;
  const std::uint64_t longest = simd::load<std::uint64_t>(at + skipped / 8) >> skipped % 8;
  return {static_cast<State>(low >> 2 & simd::low_bits(state_bits_)),
          static_cast<std::uint32_t>(longest & simd::low_bits(pattern_bits_)) - 1, (low & 1) != 0,
          (low & 2) != 0};
}

void AhoCorasick::set_fields(State state, Fields fields) {
  const __uint128_t packed = (__uint128_t{fields.longest + 1} << state_bits_ | fields.failure) << 2 |
                             (fields.branches ? 2U : 0U) | (fields.goes_on ? 1U : 0U);
  std::memcpy(&fields_[state * fields_size_], &packed, fields_size_);
}

// For one byte, no two states have the same hash. So the hash and the child's own byte tell an edge.
inline std::uint32_t AhoCorasick::edge_hash(State state, simd::Byte byte) const {
  const std::uint32_t mixed = state * multiplier_ + byte * 0x85EBCA6BU;
  return (mixed ^ mixed >> 15) * 0xC2B2AE35U;
}

// Gives `none` if there is no such edge, except from the root, which then stays where it is.
inline AhoCorasick::State AhoCorasick::child(State state, Fields fields, simd::Byte byte) const {
  if (state == root) return root_edges_[byte];
  if (fields.goes_on && bytes_[state - 2] == byte) return state - 1;
  if (!fields.branches) return none;
  return edges_.find(edge_hash(state, byte), [&](State other) { return bytes_[other - 1] == byte; });
}

inline AhoCorasick::State AhoCorasick::step(State state, simd::Byte byte, std::uint64_t& steps) const {
  for (;; state = fields(state).failure) {
    ++steps;
    if (const State next = child(state, fields(state), byte); next != none) return next;
  }
}

// Returns the child of `parent` by the byte of `fresh`, which is `fresh` itself unless an earlier pattern has
// it.
AhoCorasick::State AhoCorasick::add_child(State parent, State fresh, bool goes_on) {
  const simd::Byte byte = bytes_[fresh - 1];
  Fields above = fields(parent);
  const State known = child(parent, above, byte);
  if (known != none && known != root && known != fresh) return known;
  std::uint64_t steps = 0;
  const State failure = parent == root ? root : step(above.failure, byte, steps);
  set_fields(fresh, {failure, fields(failure).longest, goes_on, false});
  if (parent == root) {
    root_edges_[byte] = fresh;
  } else if (known == none) {
    edges_.find_or_add(edge_hash(parent, byte), fresh, [](State /*other*/) { return false; });
    above.branches = true;
    set_fields(parent, above);
  }
  return fresh;
}

void AhoCorasick::end_pattern(State state, std::uint32_t id) {
  const PatternList& patterns = set_.patterns();
  Fields own = fields(state);
  const std::uint32_t shorter = own.longest;
  if (shorter != none && patterns[shorter].size() == patterns[id].size())
    return;  // an equal pattern was first
  own.longest = id;
  set_fields(state, own);
  if (prefixes_.empty()) return;
  const auto can_end = [&](std::size_t at) {
    return set_.boundaries().can_end(patterns[id], at) &&
           !(set_.boundaries().whole_letters && is_attached_mark(patterns[id], at));
  };
  std::uint32_t allowed = shorter;
  while (allowed != none && !can_end(patterns[allowed].size())) allowed = prefixes_[allowed].unchecked;
  prefixes_[id] = {allowed, allowed == none ? id : std::min(id, prefixes_[allowed].earliest), shorter};
}

std::uint64_t AhoCorasick::find_longest(std::string_view text, std::uint32_t* longest) const {
  std::uint64_t steps = 0;
  State state = root;
  State last = none;  // the state before the last step, which in a run of one byte leads to the same again
  std::uint32_t pattern = none;
  for (std::size_t at = text.size(); at-- > 0; longest[at] = pattern) {
    if (state == last && text[at] == text[at + 1]) continue;
    last = state;
    state = step(state, simd::bytes_of(text)[at], steps);
    pattern = fields(state).longest;
  }
  return steps + text.size();
}

std::size_t AhoCorasick::list_matches(std::string_view text, std::size_t from,
                                      std::span<const std::uint32_t> longest, MatchBuffer& found,
                                      std::uint64_t& work) const {
  const std::size_t to = from + longest.size();
  for (std::size_t at = from; at < to;) {
    if (longest[at - from] == none || !found.edges.can_begin(set_.boundaries(), text, at)) {
      ++at;
      continue;
    }
    const std::size_t next = list_at(text, at, longest[at - from], found, work);
    if (next == at || found.full()) return std::min(next, to);
    at = next;
  }
  return to;
}

// Lists pattern `id` and its prefixes. Returns the next position to look at: the same, unless the buffer has
// taken all that begins there.
std::size_t AhoCorasick::list_at(std::string_view text, std::size_t position, std::uint32_t id,
                                 MatchBuffer& found, std::uint64_t& work) const {
  const auto match = [&](std::uint32_t each) {
    return Match{position, position + set_.patterns()[each].size(), each};
  };
  // A normalised text may have other words than the pattern shows, and then each prefix must be tested.
  const bool misleading = found.edges.has_verdict_in(position + 1, match(id).end);
  const auto link = misleading ? &Prefixes::unchecked : &Prefixes::longest;
  const auto can_end = [&](std::uint32_t each) {
    return found.edges.can_end(set_.boundaries(), text, match(each).end);
  };
  // Otherwise this loop ends within four steps: the links leave out every prefix that the longer pattern
  // shows to fail, and only a character that the pattern cuts short, or a ligature, can hide a failure.
  const auto first_allowed = [&](std::uint32_t each) {
    for (++work; each != none && !can_end(each); ++work) each = prefixes_[each].*link;
    return each;
  };
  const auto shorter = [&](std::uint32_t each) { return first_allowed(prefixes_[each].*link); };
  id = first_allowed(id);
  if (id == none) return position + 1;

  if (set_.options().mode == Mode::overlapping) {
    // The links lead from the longest pattern down, and the matches are wanted from the shortest up.
    std::size_t left = 0;
    for (auto each = id; each != none && set_.patterns()[each].size() > found.given_length;
         each = shorter(each))
      ++left;
    const std::size_t count = std::min(left, found.room());
    if (count < left && !found.empty()) return position;
    for (std::size_t later = left - count; later > 0; --later) id = shorter(id);
    for (std::size_t index = count; index-- > 0; id = shorter(id)) found.end()[index] = match(id);
    found.set_end(found.end() + count);
    found.given_length = count < left ? found.back().end - position : 0;
    return count < left ? position : position + 1;
  }
  if (set_.options().mode == Mode::leftmost_first) {
    if (!misleading && can_end(prefixes_[id].earliest)) {
      id = prefixes_[id].earliest;
    } else {
      for (auto each = id; each != none; each = shorter(each)) id = std::min(id, each);
    }
  }
  found.push_back(match(id));
  return set_.may_skip_overlaps() ? found.back().end : position + 1;
}

}  // namespace dowse::detail
