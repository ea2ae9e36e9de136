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
// A state is named by where its string lies in the list's bytes, in the first pattern that has that suffix.
// The byte before it there leads to the state before it, so most edges take no memory; a hash table has the
// at most one further edge for each pattern. Building takes O(patterns) time, and a search O(text + matches).
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "containers/id_table.hpp"
#include "engine/core/match_buffer.hpp"
#include "engine/core/pattern_set.hpp"

namespace dowse::detail {

class AhoCorasick {
 public:
  static constexpr std::uint32_t none = ~0U;

  explicit AhoCorasick(const PatternSet& set);

  /// Sets `longest[i]` to the longest pattern that `text.substr(i)` begins with, or to `none`. Returns the
  /// steps that it took.
  std::uint64_t find_longest(std::string_view text, std::uint32_t* longest) const;

  /// As `Engine::scan`, for the positions from `from` on whose `longest` patterns are given.
  std::size_t list_matches(std::string_view text, std::size_t from, std::span<const std::uint32_t> longest,
                           MatchBuffer& found, std::uint64_t& work) const;

 private:
  // 1 more than an offset in the list's bytes.
  using State = std::uint32_t;
  static constexpr State root = 0;

  struct Fields {
    State failure;
    std::uint32_t longest;  // the longest pattern that the state's string begins with, or `none`
    bool goes_on;           // whether the byte before the string belongs to its pattern
    bool branches;          // whether the state has an edge in the hash table
  };

  // What else begins where a pattern does: the patterns that are its prefixes, and whose end the boundary
  // rule allows as far as the pattern shows. Where the pattern itself passes the rule, it shows all there is
  // to know.
  struct Prefixes {
    std::uint32_t longest;    // the longest proper one, or `none`
    std::uint32_t earliest;   // the first in the list, of these and the pattern itself
    std::uint32_t unchecked;  // as `longest`, whatever the boundary rule says
  };

  [[nodiscard]] Fields fields(State state) const;
  void set_fields(State state, Fields fields);
  [[nodiscard]] std::uint32_t edge_hash(State state, simd::Byte byte) const;
  [[nodiscard]] State child(State state, Fields fields, simd::Byte byte) const;
  State step(State state, simd::Byte byte, std::uint64_t& steps) const;
  State add_child(State parent, State fresh, bool goes_on);
  void end_pattern(State state, std::uint32_t id);
  std::size_t list_at(std::string_view text, std::size_t position, std::uint32_t id, MatchBuffer& found,
                      std::uint64_t& work) const;

  const PatternSet& set_;
  const simd::Byte* bytes_;
  std::uint32_t
      multiplier_;  // odd, and random so that no list can be made to fill one stretch of the hash table
  // A state's fields are packed into as few bytes as the list's size allows.
  unsigned state_bits_;
  unsigned pattern_bits_;
  std::size_t fields_size_;
  std::vector<simd::Byte> fields_;
  std::array<State, 256> root_edges_{};
  IdTable edges_;
  std::vector<Prefixes> prefixes_;  // empty if the longest pattern is always the match
};

}  // namespace dowse::detail
