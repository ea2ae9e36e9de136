// The patterns as the engines see them: normalised and folded, with the options that say how they match.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include <dowse/detail/pattern_list.hpp>
#include <dowse/find.hpp>
#include <dowse/options.hpp>

#include "simd/starts.hpp"
#include "text/boundary_rule.hpp"
#include "text/fold.hpp"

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

/// What must follow an occurrence before it is certain to be one. Each value includes those before it.
enum class Wait : std::uint8_t {
  nothing,
  end_of_character,  ///< A stray byte at its end may yet become part of a character.
  next_character,
  character_after_dot,    ///< A host may go on after a dot.
  character_after_colon,  ///< An IPv6 address may go on after a colon too.
};

/// What decides where one pattern matches, once its own rules have been joined with the finder's options.
struct Rule {
  Case ignore_case = Case::sensitive;
  BoundaryRule boundaries{};

  static Rule of(std::string_view pattern, const OwnRules& own, const Options& options);
  [[nodiscard]] Wait wait(const Options& options) const {
    if (boundaries.whole_hosts())
      return boundaries.host == Host::ipv6 ? Wait::character_after_colon : Wait::character_after_dot;
    if (boundaries.whole_words || options.normalize != Normalize::none) return Wait::next_character;
    return ignore_case == Case::unicode || options.ignore_spacing ? Wait::end_of_character : Wait::nothing;
  }
  friend bool operator==(const Rule&, const Rule&) = default;
};

/// Which occurrences a search reports. This need not be what the finder's options say: `rfind`, for one,
/// needs the best occurrence at every position.
struct Selection {
  Mode mode = Mode::leftmost_longest;
  bool skips_overlaps = true;  ///< Whether a match hides those that begin inside it; never if overlapping.
  Duplicates duplicates = Duplicates::first;

  static Selection of(const Options& options) {
    return {options.mode, options.mode != Mode::overlapping, options.duplicates};
  }
};

inline constexpr Selection every_occurrence{Mode::overlapping, false};
inline constexpr Selection longest_at_each_position{Mode::leftmost_longest, false};

class PatternSet {
 public:
  /// `rule` takes the place of what `options` say of case and words. `spacing` is what their
  /// `ignore_spacing` means.
  PatternSet(PatternList patterns, Options options, const Rule& rule, const Overrides& overrides,
             Spacing spacing = Spacing::ignored);
  PatternSet(const PatternSet&) = delete;  // The engines' tables refer to the set.
  PatternSet& operator=(const PatternSet&) = delete;

  [[nodiscard]] const PatternList& patterns() const { return patterns_; }
  [[nodiscard]] const Options& options() const { return options_; }
  [[nodiscard]] const Overrides& overrides() const { return overrides_; }
  [[nodiscard]] const BoundaryRule& boundaries() const { return boundaries_; }
  [[nodiscard]] const FoldRule& folding() const { return folding_; }

  [[nodiscard]] bool normalizes() const { return options_.normalize != Normalize::none; }
  [[nodiscard]] bool ignores_spacing() const { return options_.ignore_spacing; }

  /// Whether a match may have other characters than its pattern has, apart from their case.
  [[nodiscard]] bool rewrites() const { return normalizes() || ignores_spacing(); }

  /// The longest wait of any pattern.
  [[nodiscard]] Wait wait() const { return wait_; }

  /// Whether an occurrence can fail to be a match because of where it begins or ends.
  [[nodiscard]] bool has_rules() const { return boundaries_.any() || normalizes(); }

  /// Whether the engines search the caller's bytes, and not a copy.
  [[nodiscard]] bool searches_bytes() const { return options_.ignore_case == Case::sensitive && !rewrites(); }

  /// The length of the longest folded pattern.
  [[nodiscard]] std::size_t longest() const { return longest_; }

  /// The length of the shortest folded pattern that is not empty, or `npos`.
  [[nodiscard]] std::size_t shortest() const { return shortest_; }

  /// An upper bound on the number of non-empty patterns that can occur at one position.
  [[nodiscard]] std::size_t max_at_a_position() const;

  // The *context* of a position is the text around it that decides what matches there. It is measured in
  // steps. A step is a byte or, if spacing is ignored, a visible character with the run before it.

  /// The steps of context from a position on, which are at least 1, and the steps before it. The position may
  /// lie inside a character that is folded.
  [[nodiscard]] std::size_t lookahead() const { return lookahead_; }
  static constexpr std::size_t lookbehind = 2 * BoundaryRule::context;

  /// The most bytes that the context can have on each side, in any text.
  [[nodiscard]] std::size_t max_lookahead() const { return lookahead_ * longest_step(); }
  [[nodiscard]] std::size_t max_lookbehind() const { return lookbehind * longest_step(); }

  /// The position that lies some steps after or before `at`, or the text's edge.
  [[nodiscard]] std::size_t step_forward(std::string_view text, std::size_t at, std::size_t steps) const {
    return std::min(text.size(),
                    ignores_spacing() ? skip_forward(text, at, steps, folding_.spacing) : at + steps);
  }
  [[nodiscard]] std::size_t step_back(std::string_view text, std::size_t at, std::size_t steps) const {
    return ignores_spacing() ? skip_back(text, at, steps, folding_.spacing) : at - std::min(at, steps);
  }

  /// Where the context of the positions from `at` on begins, and where that of those before `limit` ends.
  [[nodiscard]] std::size_t context_begin(std::string_view text, std::size_t at) const {
    // `at` may cut a character, and the first one may look different without the byte before it (`look_at`).
    return step_back(text, at, lookbehind + (ignores_spacing() ? 2 : 0));
  }
  [[nodiscard]] std::size_t context_end(std::string_view text, std::size_t limit) const {
    return step_forward(text, limit, lookahead_ - 1);
  }

  /// The positions before this one have all their context in `text`, whatever follows it.
  [[nodiscard]] std::size_t decided_limit(std::string_view text) const {
    return step_back(text, text.size(), lookahead_ - 1);
  }

  /// A block of positions that begins at `from`, and the end of its context. The block has at least `size`
  /// bytes, unless it ends at `limit`. It is longer than the context after it, which the next block reads
  /// again.
  struct Block {
    std::size_t limit;
    std::size_t context_end;
  };
  [[nodiscard]] Block block_at(std::string_view text, std::size_t from, std::size_t size,
                               std::size_t limit) const {
    // Counting steps takes longer than searching them, so it is done for a small part of each block.
    Block block{0, from + std::max(size, (ignores_spacing() ? 8 : 2) * lookahead_)};
    do {
      block.limit = std::min(limit, block.context_end);
      block.context_end = context_end(text, block.limit);
    } while (block.limit < limit && block.context_end - block.limit > block.limit - from);
    return block;
  }

  /// The index of the first empty pattern, if there is one. `Search` matches that pattern, and the engines
  /// never see it.
  [[nodiscard]] std::optional<std::size_t> empty_pattern() const { return empty_; }

  /// Whether the empty pattern may match at a position of the caller's text, which may be inside a character.
  [[nodiscard]] bool allows_empty_match(std::string_view text, std::size_t at) const {
    return BoundaryRule{boundaries_.whole_words, boundaries_.words}.allow(text, at, at);
  }

  /// The first non-empty pattern, if all non-empty patterns are equal.
  [[nodiscard]] std::optional<std::size_t> only_pattern() const { return only_; }

  /// Whether the matches are just one pattern's occurrences in the caller's bytes.
  [[nodiscard]] bool plain() const { return plain_; }

  /// The first control character that no pattern holds and that is not collapsed, if there is one.
  [[nodiscard]] std::optional<char> unused_control_character() const { return unused_control_character_; }

  /// The rule that tells where one of the non-empty patterns may begin.
  [[nodiscard]] simd::StartRule start_rule() const;

 protected:
  std::size_t lookahead_;
  Wait wait_;
  bool plain_ = false;

 private:
  [[nodiscard]] std::size_t longest_step() const {
    return ignores_spacing() ? longest_run + longest_character : 1;
  }

  FoldRule folding_;
  PatternList patterns_;
  Options options_;
  Overrides overrides_;
  BoundaryRule boundaries_;
  std::size_t longest_ = 0;
  std::size_t shortest_ = npos;
  std::optional<std::size_t> empty_;
  std::optional<std::size_t> only_;
  std::optional<char> unused_control_character_;
};

/// For each pattern, the index of the next equal one, or 0. The result is empty if all patterns differ.
std::vector<std::uint32_t> link_equal_patterns(const PatternList& patterns);

}  // namespace dowse::detail
