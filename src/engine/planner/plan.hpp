// A `Plan` is the state behind a `Finder`: its patterns, the one strategy that suits them, and that
// strategy's tables. The strategy is the engine for one pattern, the prefilters for a sparse list, the trie
// for a dense list, or an engine that the caller brings. All of this is fixed when the finder is made. Only a
// list's Aho-Corasick automaton may be built later, by the first search that needs it. The automaton is
// published whole and without a lock, so a child process that is forked meanwhile can search.
#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <optional>

#include <dowse/finder.hpp>

#include "engine/core/engine.hpp"
#include "engine/core/pattern_set.hpp"
#include "engine/dense/aho_corasick.hpp"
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

  Plan(PatternList patterns, Options options, const Overrides& overrides, const OtherEngine& other);
  ~Plan() { delete automaton_.load(std::memory_order_acquire); }

  static const Plan& of(const Finder& finder) { return *finder.plan_; }
  static const std::shared_ptr<const Plan>& shared(const Finder& finder) { return finder.plan_; }
  static Finder make_finder(PatternList patterns, Options options, const Overrides& overrides = {},
                            const OtherEngine& other = {});

  /// The tables of the plan's strategy. Those of the other strategies are null or empty.
  [[nodiscard]] const Trie* trie() const { return trie_.get(); }
  [[nodiscard]] const Prefilters* prefilters() const { return prefilters_.get(); }
  [[nodiscard]] const std::optional<CaselessAnchor>& anchor() const { return anchor_; }
  [[nodiscard]] const MakeEngine& other_engine() const { return other_engine_; }

  /// A list's automaton. The first call builds it; threads that race each build one, and one is kept.
  [[nodiscard]] const AhoCorasick& automaton() const;
  [[nodiscard]] bool has_automaton() const { return automaton_.load(std::memory_order_acquire) != nullptr; }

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

 private:
  void plan_list();
  void prepare_for_repetitive_texts() const;

  LineTest line_test_ = LineTest::none;
  bool engine_applies_rules_ = false;
  bool counts_by_block_ = false;
  TinyPatterns tiny_patterns_;
  std::unique_ptr<const Trie> trie_;
  std::unique_ptr<const Prefilters> prefilters_;
  std::optional<CaselessAnchor> anchor_;
  MakeEngine other_engine_;
  mutable std::atomic<const AhoCorasick*> automaton_ = nullptr;
  std::array<bool, 257> matching_bytes_{};
};

}  // namespace dowse::detail
