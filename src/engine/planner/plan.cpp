#include "engine/planner/plan.hpp"

#include <algorithm>
#include <utility>

#include "engine/planner/list_engine.hpp"
#include "engine/single/single_pattern_engine.hpp"
#include "simd/lines.hpp"
#include "text/offset_map.hpp"

namespace dowse::detail {
namespace {

// Whether a list gets the trie in place of the prefilters. A prefilter pays only while few positions pass it,
// and short patterns pass at many.
bool is_dense(const PatternSet& set) {
  constexpr std::size_t longest_short_pattern = 5;  // in characters
  constexpr std::size_t patterns_for_each_short_one = 100;
  std::size_t short_patterns = 0;
  for (std::size_t id = 0; id < set.patterns().size(); ++id) {
    const std::string_view pattern = set.patterns()[id];
    const bool is_short =
        pattern.size() <= longest_short_pattern ||
        (pattern.size() <= longest_short_pattern * longest_character && (pattern.back() & 0x80) != 0 &&
         simd::count_characters(pattern) <= longest_short_pattern && is_utf8(pattern));
    short_patterns += is_short && !pattern.empty() ? 1 : 0;
    if (short_patterns * patterns_for_each_short_one >= set.patterns().size()) return true;
  }
  return false;
}

}  // namespace

Plan::Plan(PatternList patterns, Options options, const Rule& rule, std::unique_ptr<MixedRules> mixed,
           const Overrides& overrides, const OtherEngine& other, Spacing spacing)
    : PatternSet(std::move(patterns), options, rule, overrides, spacing),
      selection_(Selection::of(options)),
      other_(other),
      mixed_(std::move(mixed)) {
  if (mixed_) {
    next_equal_.get([&] { return mixed_->link(*this); });
    lookahead_ += 2 * BoundaryRule::context;
    for (const Rule& each : mixed_->rules()) wait_ = std::max(wait_, each.wait(options));
  }
  queues_matches_ = mixed_ || (options.duplicates == Duplicates::all && !next_equal().empty());
  plain_ = plain_ && !queues_matches_;
  matching_bytes_.back() = empty_pattern().has_value();
  if (mixed_ && mixed_->needs_parts()) {
    // A pattern's normal form may be longer in its own case than it is when folded.
    for (const Part& part : parts()) lookahead_ = std::max(lookahead_, part.plan->lookahead());
    return;
  }
  plan_engine();
  if (!queues_matches_) plan_shortcuts();
}

void Plan::plan_engine() {
  if (other_) {
    other_engine_ = other_(*this);
  } else if (const auto id = only_pattern()) {
    engine_applies_rules_ = !has_rules() && !empty_pattern();
    if (!searches_bytes() && !rewrites() && !empty_pattern())
      anchor_ = CaselessAnchor::of(patterns()[*id], options().ignore_case);
  } else if (longest() > 0) {
    engine_applies_rules_ = !empty_pattern();
    plan_list();
  }
}

// Chooses the code that answers a call without a search, or without listing the matches.
void Plan::plan_shortcuts() {
  if (const auto id = only_pattern(); id && !other_) {
    const std::string_view pattern = patterns()[*id];
    // A match at the end of one block may overlap an occurrence in the next, unless the pattern forbids that.
    counts_by_block_ = !boundaries().any() && !empty_pattern() &&
                       (searches_bytes() || options().mode == Mode::overlapping ||
                        (pattern.size() <= simd::block && !may_overlap_itself(pattern)));
    if (searches_bytes()) {
      line_test_ = plain() ? LineTest::plain_pattern : LineTest::pattern;
    } else if (!rewrites()) {
      line_test_ = anchor_ ? LineTest::anchor : LineTest::folded_pattern;
    }
  } else if ((trie_ || prefilters_) && !has_rules() && !ignores_spacing()) {
    if (searches_bytes()) line_test_ = trie_ ? LineTest::trie : LineTest::prefilters;
    if (trie_) tiny_patterns_ = TinyPatterns(patterns());
  }
  if (empty_pattern()) line_test_ = LineTest::none;
  for (std::size_t id = 0; shortest() == 1 && !has_rules() && !ignores_spacing() && id < patterns().size();
       ++id) {
    if (patterns()[id].size() == 1) matching_bytes_[simd::bytes_of(patterns()[id])[0]] = true;
  }
}

void Plan::plan_list() {
  const Overrides::Method method = overrides().method;
  if (method == Overrides::Method::planned ? is_dense(*this) : method >= Overrides::Method::trie)
    trie_ = Trie::build(*this, may_prune());
  if (!trie_) prefilters_ = std::make_unique<const Prefilters>(*this);
  if (method == Overrides::Method::none || overrides().alternate) (void)automaton();
  prepare_for_repetitive_texts();
}

// The search of a short text may not allocate, so it cannot build the automaton. But a text is slow only
// where many long candidates overlap, and then the longest of them is a slow text itself. So the long
// patterns are searched here as short texts, and the automaton is built if one of them exhausts the budget.
void Plan::prepare_for_repetitive_texts() const {
  for (std::size_t id = 0; longest() > simd::block && id < patterns().size() && !has_automaton(); ++id) {
    if (patterns()[id].size() <= simd::block) continue;
    // Without its last byte the pattern does not match, so a leftmost mode does not pass over it.
    const std::string_view text =
        patterns()[id].substr(0, std::min(patterns()[id].size() - 1, longest_short_fold));
    const Selection selection = for_engine(selection_);
    ListEngine engine(*this, selection.mode, Memory::stack);
    engine.start(text);
    MatchStorage<4 * simd::block> storage;
    MatchBuffer found = storage.buffer();
    found.selection = selection;
    for (std::size_t at = 0; at < text.size() && !has_automaton(); found.set_end(found.begin())) {
      at = engine.scan(at, text.size(), found);
      // Listing all the occurrences of deeply nested patterns in each other would take cubic time.
      if (engine.lacks_automaton() || found.given_length > 0) (void)automaton();
    }
  }
}

std::span<const Plan::Part> Plan::parts() const {
  return parts_.get([&] {
    std::vector<Part> parts;
    if (!mixed_) parts.push_back({this});
    for (std::size_t index = 0; mixed_ && index < mixed_->rules().size(); ++index) {
      auto [patterns, ids] = mixed_->sublist(index);
      auto plan = std::make_unique<const Plan>(std::move(patterns),
                                               Options{.mode = Mode::overlapping,
                                                       .normalize = options().normalize,
                                                       .ignore_spacing = ignores_spacing()},
                                               mixed_->rules()[index], nullptr, overrides(), other_,
                                               folding().spacing);
      parts.push_back({plan.get(), std::move(plan), std::move(ids)});
    }
    return parts;
  });
}

std::size_t Plan::memory_usage() const {
  return heap_bytes(patterns(), tiny_patterns_, trie_, prefilters_, mixed_, whole_trie_, automaton_, forward_,
                    tail_bounds_, parts_, next_equal_);
}

Finder Plan::make_finder(PatternList patterns, Options options, const Overrides& overrides,
                         const OtherEngine& other, Spacing spacing) {
  Rule rule;
  std::unique_ptr<MixedRules> mixed = MixedRules::of(patterns, options, rule);
  patterns.forget_own_rules();
  return Finder(std::make_shared<const Plan>(std::move(patterns), options, rule, std::move(mixed), overrides,
                                             other, spacing));
}

}  // namespace dowse::detail
