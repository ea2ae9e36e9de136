// Aho-Corasick on the reversed patterns, run backwards over the text. It is slow beside the other engines for
// lists, but linear on any input, so it takes the text on which they have run out of budget.
//
// Run forwards, an automaton learns what ends at each position, so its matches must be sorted, and the
// leftmost modes must go back and rescan. Run backwards, it learns the longest pattern that begins at each
// position, and the others that begin there are that one's prefixes. So every mode is one pass in order.
//
//   patterns he, hers, she      text              u   s    h     e    r   s     read from the right
//                               state             -   she  hers  ers  rs  s
//                               what begins here      she  hers, he
//
// Invariant: the state at a position is the longest suffix of a pattern that begins there.
//
// A state is numbered by where its string lies in the list's bytes, in the first pattern that has that
// suffix. Reading the preceding byte of that pattern leads to the preceding state, so most edges take no
// memory. Each pattern adds at most one other edge, which goes in a hash table. Building takes O(patterns)
// time, and a search O(text + matches).
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <string_view>
#include <vector>

#include "containers/id_table.hpp"
#include "containers/memory_usage.hpp"
#include "engine/core/engine.hpp"
#include "engine/core/pattern_set.hpp"

namespace dowse::detail {

class AhoCorasick {
 public:
  static constexpr std::uint32_t none = ~0U;

  /// A state is 1 more than an offset in the list's bytes.
  using State = std::uint32_t;
  static constexpr State root = 0;

  // Builds the automaton breadth first, one byte of every pattern at a time. A new state's failure link leads
  // to a shallower state, whose own fields and edges are complete by then.
  explicit AhoCorasick(const PatternSet& set)
      : set_(set),
        bytes_(simd::bytes_of(set.patterns()[0])),
        state_bits_(static_cast<unsigned>(std::bit_width(set.patterns().bytes()))),
        pattern_bits_(static_cast<unsigned>(std::bit_width(set.patterns().size()))),
        fields_size_((state_bits_ + pattern_bits_ + 2 + 7) / 8),
        fields_((set.patterns().bytes() + 1) * fields_size_ + sizeof(__uint128_t)),
        prefixes_(set.patterns().size()) {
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

  /// Sets `longest[i]` to the longest pattern that `text.substr(i)` begins with, or to `none`. Returns the
  /// steps that it took.
  [[gnu::noinline]] std::uint64_t find_longest(std::string_view text, std::uint32_t* longest) const {
    std::uint64_t steps = 0;
    State state = root;
    // The state before the last step. If that step led back to it, so will every further step in a run of the
    // same byte.
    State last = none;
    std::uint32_t pattern = none;
    for (std::size_t at = text.size(); at-- > 0; longest[at] = pattern) {
      if (state == last && text[at] == text[at + 1]) continue;
      last = state;
      pattern = read(state, simd::bytes_of(text)[at], steps);
    }
    return steps + text.size();
  }

  /// As `Engine::scan`, for the positions from `from` on whose `longest` patterns are given.
  [[gnu::noinline]] std::size_t list_matches(std::string_view text, std::size_t from,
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

  /// Reads the byte before those that led to `state`, and returns the longest pattern that begins there, or
  /// `none`.
  std::uint32_t read(State& state, simd::Byte byte, std::uint64_t& steps) const {
    state = step(state, byte, steps);
    return fields(state).longest;
  }

  /// The longest pattern that is a proper prefix of pattern `id`, or `none`.
  [[nodiscard]] std::uint32_t longest_prefix(std::uint32_t id) const { return prefixes_[id].unchecked; }

  [[nodiscard]] std::size_t memory_usage() const { return heap_bytes(fields_, edges_, prefixes_); }

 private:
  struct Fields {
    State failure;
    std::uint32_t longest;  // the longest pattern that the state's string begins with, or `none`
    bool goes_on;           // whether the byte before the string belongs to its pattern
    bool branches;          // whether the state has an edge in the hash table
  };

  // The other patterns that begin where a pattern does are its prefixes. These links lead to the prefixes
  // whose end the boundary rule allows, judged by the pattern's own bytes. Where the pattern itself passes
  // the rule, its bytes are all that the rule needs.
  struct Prefixes {
    std::uint32_t longest = none;    // the longest proper prefix
    std::uint32_t earliest = none;   // the first in the list, of the pattern and its prefixes
    std::uint32_t unchecked = none;  // as `longest`, whatever the boundary rule says
  };

  [[nodiscard]] Fields fields(State state) const {
    const simd::Byte* const at = &fields_[state * fields_size_];
    const auto low = simd::load<std::uint64_t>(at);
    const unsigned skipped = state_bits_ + 2;
    const std::uint64_t longest = simd::load<std::uint64_t>(at + skipped / 8) >> skipped % 8;
    return {static_cast<State>(low >> 2 & simd::low_bits(state_bits_)),
            static_cast<std::uint32_t>(longest & simd::low_bits(pattern_bits_)) - 1, (low & 1) != 0,
            (low & 2) != 0};
  }

  void set_fields(State state, Fields fields) {
    const __uint128_t packed = (__uint128_t{fields.longest + 1} << state_bits_ | fields.failure) << 2 |
                               (fields.branches ? 2U : 0U) | (fields.goes_on ? 1U : 0U);
    std::memcpy(&fields_[state * fields_size_], &packed, fields_size_);
  }

  // For any one byte, no two states have the same hash. So the hash and the child's own byte identify an
  // edge.
  [[nodiscard]] std::uint32_t edge_hash(State state, simd::Byte byte) const {
    const std::uint32_t mixed = state * multiplier_ + byte * 0x85EBCA6BU;
    return (mixed ^ mixed >> 15) * 0xC2B2AE35U;
  }

  // Follows an edge, or returns `none` if there is no such edge. A missing edge of the root leads to the
  // root.
  [[nodiscard]] State child(State state, Fields fields, simd::Byte byte) const {
    if (state == root) return root_edges_[byte];
    if (fields.goes_on && bytes_[state - 2] == byte) return state - 1;
    if (!fields.branches) return none;
    return edges_.find(edge_hash(state, byte), [&](State other) { return bytes_[other - 1] == byte; });
  }

  State step(State state, simd::Byte byte, std::uint64_t& steps) const {
    for (;; state = fields(state).failure) {
      ++steps;
      if (const State next = child(state, fields(state), byte); next != none) return next;
    }
  }

  // Returns the child of `parent` for the byte of `fresh`. That child is `fresh` itself, unless an earlier
  // pattern has added one.
  State add_child(State parent, State fresh, bool goes_on) {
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

  void end_pattern(State state, std::uint32_t id) {
    const PatternList& patterns = set_.patterns();
    Fields own = fields(state);
    const std::uint32_t shorter = own.longest;
    if (shorter != none && patterns[shorter].size() == patterns[id].size())
      return;  // an equal pattern was first
    own.longest = id;
    set_fields(state, own);
    const auto can_end = [&](std::size_t at) {
      return set_.boundaries().can_end(patterns[id], at) &&
             !(set_.boundaries().whole_letters && is_attached_mark(patterns[id], at));
    };
    std::uint32_t allowed = shorter;
    while (allowed != none && !can_end(patterns[allowed].size())) allowed = prefixes_[allowed].unchecked;
    prefixes_[id] = {allowed, allowed == none ? id : std::min(id, prefixes_[allowed].earliest), shorter};
  }

  // Lists pattern `id` and its prefixes as matches at `position`. Returns the next position to try, or
  // `position` itself if its matches did not all fit the buffer.
  std::size_t list_at(std::string_view text, std::size_t position, std::uint32_t id, MatchBuffer& found,
                      std::uint64_t& work) const {
    const auto match = [&](std::uint32_t each) {
      return Match{position, position + set_.patterns()[each].size(), each};
    };
    // The words of a normalised text may differ from those that the pattern's bytes show. Each prefix must
    // then be tested.
    const bool has_verdicts = found.edges.has_verdict_in(position + 1, match(id).end);
    const auto link = has_verdicts ? &Prefixes::unchecked : &Prefixes::longest;
    const auto can_end = [&](std::uint32_t each) {
      return found.edges.can_end(set_.boundaries(), text, match(each).end);
    };
    // Without such verdicts, this loop ends within four steps: the links leave out every prefix that the
    // longer pattern shows to fail, and only a character that the pattern cuts short, or a ligature, can hide
    // a failure.
    const auto first_allowed = [&](std::uint32_t each) {
      for (++work; each != none && !can_end(each); ++work) each = prefixes_[each].*link;
      return each;
    };
    const auto shorter = [&](std::uint32_t each) { return first_allowed(prefixes_[each].*link); };
    id = first_allowed(id);
    if (id == none) return position + 1;

    if (found.selection.mode == Mode::overlapping) {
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
    if (found.selection.mode == Mode::leftmost_first) {
      if (!has_verdicts && can_end(prefixes_[id].earliest)) {
        id = prefixes_[id].earliest;
      } else {
        for (auto each = id; each != none; each = shorter(each)) id = std::min(id, each);
      }
    }
    found.push_back(match(id));
    return found.selection.skips_overlaps ? found.back().end : position + 1;
  }

  const PatternSet& set_;
  const simd::Byte* bytes_;
  std::uint32_t multiplier_ = static_cast<std::uint32_t>(random_seed() >> 32) | 1;
  // A state's fields are packed into as few bytes as the list's size allows.
  unsigned state_bits_;
  unsigned pattern_bits_;
  std::size_t fields_size_;
  std::vector<simd::Byte> fields_;
  std::array<State, 256> root_edges_{};
  IdTable edges_;
  std::vector<Prefixes> prefixes_;
};

}  // namespace dowse::detail
