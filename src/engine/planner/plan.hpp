// A `Plan` is the state behind a `Finder`: its patterns, the one strategy that suits them, and that
// strategy's tables. The strategy is the engine for one pattern, the prefilters for a sparse list, the trie
// for a dense list, or an engine that the caller brings. All of this is fixed when the finder is made. Tables
// that few searches need, such as a list's Aho-Corasick automaton, are built by the first that does.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include <dowse/finder.hpp>

#include "containers/lazy.hpp"
#include "engine/core/engine.hpp"
#include "engine/core/mixed_rules.hpp"
#include "engine/core/pattern_set.hpp"
#include "engine/dense/aho_corasick.hpp"
#include "engine/dense/tail_tables.hpp"
#include "engine/dense/tiny_patterns.hpp"
#include "engine/dense/trie.hpp"
#include "engine/single/caseless_anchor.hpp"
#include "engine/sparse/prefilter_scan.hpp"

namespace dowse::detail {

/// The straight-line code that comes before the search of a line (see `decide_line` in engine/finder.cpp).
enum class LineTest { none, plain_pattern, pattern, folded_pattern, anchor, prefilters, trie };

class Plan : public PatternSet {
 public:
  /// Makes the state for one search.
  using MakeEngine = std::function<std::unique_ptr<Engine>()>;
  /// Prepares an engine in place of the planner's. That engine reports every occurrence of the non-empty
  /// patterns. Only a `Cursor` can search with such a plan.
  using OtherEngine = std::function<MakeEngine(const PatternSet&)>;

  /// The patterns that have one rule. A list without mixed rules is its own only part.
  struct Part {
    const Plan* plan;
    std::unique_ptr<const Plan> owned{};
    std::vector<std::uint32_t>
        ids{};  ///< Each pattern's index in the whole list, unless the part is all of it.

    [[nodiscard]] std::size_t id_in_list(std::size_t id) const { return owned ? ids[id] : id; }
    [[nodiscard]] std::size_t memory_usage() const { return heap_bytes(owned, ids); }
  };

  /// With `mixed` rules, `rule` is the loosest of them.
  Plan(PatternList patterns, Options options, const Rule& rule, std::unique_ptr<MixedRules> mixed,
       const Overrides& overrides, const OtherEngine& other, Spacing spacing);

  static const Plan& of(const Finder& finder) { return *finder.plan_; }
  static const std::shared_ptr<const Plan>& shared(const Finder& finder) { return finder.plan_; }
  /// `spacing` is what `options.ignore_spacing` means.
  static Finder make_finder(PatternList patterns, Options options, const Overrides& overrides = {},
                            const OtherEngine& other = {}, Spacing spacing = Spacing::ignored);

  /// The tables of the plan's strategy. Those of the other strategies are null or empty.
  [[nodiscard]] const Trie* trie() const { return trie_.get(); }
  [[nodiscard]] const Prefilters* prefilters() const { return prefilters_.get(); }
  [[nodiscard]] const std::optional<CaselessAnchor>& anchor() const { return anchor_; }
  [[nodiscard]] const MakeEngine& other_engine() const { return other_engine_; }

  /// Whether the trie lacks the patterns that leftmost-first never reports. A search in another mode then
  /// takes the `whole_trie`, which is null if that is too large.
  [[nodiscard]] bool is_pruned() const { return trie_ && may_prune(); }
  [[nodiscard]] const Trie* whole_trie() const {
    return whole_trie_.get([&] { return Trie::build(*this, false); }).get();
  }

  /// The first call of each of these functions builds its result.
  [[nodiscard]] const AhoCorasick& automaton() const {
    return automaton_.get([&] { return AhoCorasick(*this); });
  }
  [[nodiscard]] const ForwardAutomaton& forward_automaton() const {
    return forward_.get([&] { return ForwardAutomaton(*this); });
  }
  [[nodiscard]] const TailBounds& tail_bounds() const {
    return tail_bounds_.get([&] { return TailBounds(*this); });
  }
  [[nodiscard]] std::span<const Part> parts() const;
  /// As `link_equal_patterns`. Equal patterns have the same rule, so they have the same matches.
  [[nodiscard]] const std::vector<std::uint32_t>& next_equal() const {
    return next_equal_.get([&] { return link_equal_patterns(patterns()); });
  }

  [[nodiscard]] bool has_automaton() const { return automaton_.get() != nullptr; }

  /// Null if all patterns have one rule.
  [[nodiscard]] const MixedRules* mixed() const { return mixed_.get(); }

  /// Whether the engine's results are not yet the matches, because rules are mixed or duplicates are wanted.
  [[nodiscard]] bool queues_matches() const { return queues_matches_; }

  /// What the finder's options select.
  [[nodiscard]] const Selection& selection() const { return selection_; }

  /// What the engine must report so that a search can select what is `wanted`.
  [[nodiscard]] Selection for_engine(const Selection& wanted) const {
    return mixed_ ? every_occurrence : wanted;
  }

  /// Whether the engine gives matches. Otherwise it gives occurrences, and the search applies the boundary
  /// rule, the empty pattern and the mode to those.
  [[nodiscard]] bool engine_applies_rules() const { return engine_applies_rules_; }

  /// Whether there is one pattern, and its engine can count the matches of each block without joined
  /// positions.
  [[nodiscard]] bool counts_by_block() const { return counts_by_block_; }

  [[nodiscard]] LineTest line_test() const { return line_test_; }
  [[nodiscard]] const TinyPatterns& tiny_patterns() const { return tiny_patterns_; }

  /// For each byte, whether a text that begins with it has a match; and last, whether the empty text has one.
  [[nodiscard]] const std::array<bool, 257>& matching_bytes() const { return matching_bytes_; }

  [[nodiscard]] std::size_t memory_usage() const;

 private:
  [[nodiscard]] bool may_prune() const {
    return options().mode == Mode::leftmost_first && !has_rules() && !mixed_;
  }
  void plan_engine();
  void plan_shortcuts();
  void plan_list();
  void prepare_for_repetitive_texts() const;

  LineTest line_test_ = LineTest::none;
  bool engine_applies_rules_ = false;
  bool counts_by_block_ = false;
  bool queues_matches_ = false;
  Selection selection_;
  TinyPatterns tiny_patterns_;
  std::unique_ptr<const Trie> trie_;
  std::unique_ptr<const Prefilters> prefilters_;
  std::optional<CaselessAnchor> anchor_;
  MakeEngine other_engine_;
  OtherEngine other_;
  std::unique_ptr<MixedRules> mixed_;
  Lazy<std::unique_ptr<const Trie>> whole_trie_;
  Lazy<AhoCorasick> automaton_;
  Lazy<ForwardAutomaton> forward_;
  Lazy<TailBounds> tail_bounds_;
  Lazy<std::vector<Part>> parts_;
  Lazy<std::vector<std::uint32_t>> next_equal_;
  std::array<bool, 257> matching_bytes_{};
};

}  // namespace dowse::detail
