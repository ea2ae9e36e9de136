// The patterns as the engines see them: normalised and folded, with the options that say how they match.
#pragma once

#include <cstddef>
#include <optional>

#include <dowse/detail/pattern_list.hpp>
#include <dowse/find.hpp>
#include <dowse/options.hpp>

#include "simd/starts.hpp"
#include "text/boundary_rule.hpp"

namespace dowse::detail {

/// Lets tests force a method that the planner would not choose. No override changes a result.
struct Overrides {
  enum class Method {
    planned,
    teddy_or_probes,  ///< Only probes (one pattern) or the Teddy prefilter (a list).
    sample,           ///< Sample wherever the patterns are long enough.
    qgrams,           ///< As `sample`, but never with the word table.
    trie,             ///< Give a list a trie.
    levels,           ///< As `trie`, and walk it by levels however few the walks are.
    none,             ///< Go straight to Two-Way or Aho-Corasick.
  };
  Method method = Method::planned;
  std::size_t block = 0;   ///< Unless 0, the size of every block, and the matches that are wanted at a time.
  bool alternate = false;  ///< Hand a list over to Aho-Corasick and back after every block.

  [[nodiscard]] bool always_sample() const { return method == Method::sample || method == Method::qgrams; }
};

class PatternSet {
 public:
  PatternSet(PatternList patterns, Options options, const Overrides& overrides);
  PatternSet(const PatternSet&) = delete;  // The engines' tables refer to the set.
  PatternSet& operator=(const PatternSet&) = delete;

  [[nodiscard]] const PatternList& patterns() const { return patterns_; }
  [[nodiscard]] const Options& options() const { return options_; }
  [[nodiscard]] const Overrides& overrides() const { return overrides_; }
  [[nodiscard]] const BoundaryRule& boundaries() const { return boundaries_; }

  [[nodiscard]] bool normalizes() const { return options_.normalize != Normalize::none; }

  /// Whether an occurrence can fail to be a match because of where it begins or ends.
  [[nodiscard]] bool has_rules() const { return boundaries_.any() || normalizes(); }

  /// Whether the engines search the caller's bytes, and not a copy.
  [[nodiscard]] bool searches_bytes() const {
    return options_.ignore_case == Case::sensitive && !normalizes();
  }

  /// The length of the longest folded pattern.
  [[nodiscard]] std::size_t longest() const { return longest_; }

  /// The length of the shortest folded pattern that is not empty, or `npos`.
  [[nodiscard]] std::size_t shortest() const { return shortest_; }

  /// An upper bound on the number of non-empty patterns that can occur at one position.
  [[nodiscard]] std::size_t max_at_a_position() const;

  /// The most bytes of text, from a position on, that decide what matches there; at least 1.
  [[nodiscard]] std::size_t max_lookahead() const;

  /// The most bytes before a position that decide what matches there. The position may lie inside a character
  /// that is folded.
  static constexpr std::size_t max_lookbehind = 2 * BoundaryRule::context;

  /// The index of the first empty pattern, if there is one. `Search` matches that pattern, and the engines
  /// never see it.
  [[nodiscard]] std::optional<std::size_t> empty_pattern() const { return empty_; }

  /// The first non-empty pattern, if all non-empty patterns are equal.
  [[nodiscard]] std::optional<std::size_t> only_pattern() const { return only_; }

  /// Whether two non-empty patterns differ.
  [[nodiscard]] bool is_list() const { return longest_ > 0 && !only_; }

  /// Whether an engine that has found the best occurrence at a position may skip to its end.
  [[nodiscard]] bool may_skip_overlaps() const { return options_.mode != Mode::overlapping && !empty_; }

  /// Whether the matches are just one pattern's occurrences in the caller's bytes.
  [[nodiscard]] bool plain() const { return plain_; }

  /// The first control character that no pattern holds, if there is one.
  [[nodiscard]] std::optional<char> unused_control_character() const { return unused_control_character_; }

  /// The rule that tells where one of the non-empty patterns may begin.
  [[nodiscard]] simd::StartRule start_rule() const;

 private:
  PatternList patterns_;
  Options options_;
  Overrides overrides_;
  BoundaryRule boundaries_;
  std::size_t longest_ = 0;
  std::size_t shortest_ = npos;
  std::optional<std::size_t> empty_;
  std::optional<std::size_t> only_;
  std::optional<char> unused_control_character_;
  bool plain_ = false;
};

}  // namespace dowse::detail
