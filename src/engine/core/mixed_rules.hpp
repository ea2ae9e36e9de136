// A list whose patterns differ in their rules, such as a gazetteer with an exact "US" and a caseless
// "france".
//
// The engines know only one rule, so they search under the *loosest*: they ignore case if any pattern does,
// and ask for whole words only if all do. They report every occurrence, and `keep_allowed` tests each against
// its pattern's own rule, on the caller's bytes. The mode is applied to what is left.
//
//   patterns   0 "US" exact     1 "us" caseless      text   us   US
//   the engine finds, under the loosest rule                0    0
//   the rules allow                                         1    0, 1
//
// Patterns that are equal only under the loosest rule are *variants* of each other. An engine reports the
// first, and a chain leads to the others.
//
// That is one pass over the text, but it is not linear: "A", "AA", "AAA"… all occur everywhere in a text of
// "a"s, and none is a match. So the tests are paid from a budget. When that runs out, the list is searched in
// *parts*, one for each rule (search/match_queue.cpp).
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include <dowse/match.hpp>

#include "containers/memory_usage.hpp"
#include "engine/core/budget.hpp"
#include "engine/core/pattern_set.hpp"

namespace dowse::detail {

class MixedRules {
 public:
  /// The patterns that have one rule, and their indices in the whole list.
  struct Sublist {
    PatternList patterns;
    std::vector<std::uint32_t> ids;
  };

  /// Sets `loosest`, and returns null if that is the rule of all the patterns.
  static std::unique_ptr<MixedRules> of(const PatternList& patterns, const Options& options, Rule& loosest);

  /// Completes the object, given the patterns under the loosest rule. Returns what `link_equal_patterns`
  /// does, for patterns that have one rule and are equal under it.
  std::vector<std::uint32_t> link(const PatternSet& loose);

  /// The distinct rules, and the patterns that have one of them.
  [[nodiscard]] std::span<const Rule> rules() const { return rules_; }
  [[nodiscard]] Sublist sublist(std::size_t rule_index) const;

  /// Under `Duplicates::first`, a pattern also waits until it is certain that no earlier variant hides it.
  [[nodiscard]] Wait wait(std::size_t id) const { return entries_[id].wait; }

  /// Whether the list must always be searched in parts. Under a normal form, or if spacing is ignored, a
  /// match's bytes do not show whether its case is right. And a pattern that is not UTF-8 may match inside a
  /// character that is folded.
  [[nodiscard]] bool needs_parts() const { return needs_parts_; }

  /// Writes the allowed variants of the `occurrences` to the front of `allowed`, in order, and returns their
  /// number. The result is incomplete if the budget runs out.
  std::size_t keep_allowed(std::string_view text, std::span<const Match> occurrences, Budget& budget,
                           std::vector<Match>& allowed) const;

  [[nodiscard]] std::size_t memory_usage() const { return heap_bytes(patterns_, rules_, entries_); }

 private:
  // An occurrence is first tested without a branch, on its neighbours and its first eight bytes. That decides
  // it, unless the pattern's `Entry::tests` share a bit above `whole_word` with the neighbours.
  enum Test : std::uint8_t { whole_word = 1, beside_non_ascii = 2, always_in_full = 4 };

  struct Entry {
    std::uint64_t bytes = 0;  // the pattern's first bytes
    std::uint64_t exact = 0;  // a mask of those that must be just as they are here
    std::uint32_t next_variant = 0;
    std::uint8_t rule_index = 0;
    std::uint8_t tests = 0;
    Wait wait = Wait::nothing;
    bool has_two_more_variants = false;
  };

  void plan_tests(std::size_t id);
  std::span<const Match> list_variants(std::span<const Match> occurrences, Budget& budget,
                                       std::vector<Match>& variants) const;
  [[nodiscard]] bool allows(std::string_view text, const Match& match) const;

  PatternList patterns_;  // as the caller gave them
  std::vector<Rule> rules_;
  Rule loosest_;
  bool needs_parts_ = false;
  bool has_variants_ = false;
  std::vector<Entry> entries_;  // for each pattern
};

}  // namespace dowse::detail
