#include "engine/core/mixed_rules.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "text/fold.hpp"

namespace dowse::detail {
namespace {

// What the budget is charged for the quick test of one occurrence.
constexpr std::size_t work_of_a_test = 16;

int to_lower(char byte) {
  return byte >= 'A' && byte <= 'Z' ? byte - 'A' + 'a' : byte;
}

}  // namespace

std::unique_ptr<MixedRules> MixedRules::of(const PatternList& patterns, const Options& options,
                                           Rule& loosest) {
  loosest = Rule::of({}, {}, options);
  if (patterns.size() == 0 || (!patterns.has_own_rules() && !loosest.boundaries.whole_hosts()))
    return nullptr;
  auto mixed = std::make_unique<MixedRules>();
  std::vector<Rule>& rules = mixed->rules_;
  mixed->entries_.resize(patterns.size());
  for (std::size_t id = 0; id < patterns.size(); ++id) {
    const Rule rule = Rule::of(patterns[id], patterns.own_rules(id), options);
    const std::size_t index = std::ranges::find(rules, rule) - rules.begin();
    if (index == rules.size()) rules.push_back(rule);
    mixed->entries_[id].rule_index = static_cast<std::uint8_t>(index);
  }
  loosest = rules.front();
  if (rules.size() == 1) return nullptr;
  for (const auto& [ignore_case, boundaries] : rules) {
    loosest.ignore_case = std::max(loosest.ignore_case, ignore_case);
    if (boundaries.host != loosest.boundaries.host) loosest.boundaries.host = Host::name;
    if (!boundaries.whole_words || boundaries.words != loosest.boundaries.words) loosest.boundaries = {};
  }
  mixed->loosest_ = loosest;
  mixed->patterns_ = patterns;
  mixed->patterns_.forget_own_rules();
  mixed->patterns_.seal();
  return mixed;
}

MixedRules::Sublist MixedRules::sublist(std::size_t rule_index) const {
  Sublist sublist;
  for (std::uint32_t id = 0; id < patterns_.size(); ++id) {
    if (entries_[id].rule_index != rule_index) continue;
    sublist.patterns.add(patterns_[id]);
    sublist.ids.push_back(id);
  }
  return sublist;
}

std::vector<std::uint32_t> MixedRules::link(const PatternSet& loose) {
  std::vector<std::uint32_t> next_equal;
  std::vector<bool> is_repeat(patterns_.size());
  const std::vector<std::uint32_t> variants = link_equal_patterns(loose.patterns());
  for (std::size_t index = 0; index < rules_.size() && (loose.rewrites() || !variants.empty()); ++index) {
    auto [patterns, ids] = sublist(index);
    FoldRule folding = loose.folding();
    folding.ignore_case = rules_[index].ignore_case;
    const std::vector<std::uint32_t> links = link_equal_patterns(fold(std::move(patterns), folding));
    for (std::size_t i = 0; i < links.size(); ++i) {
      if (links[i] == 0) continue;
      next_equal.resize(patterns_.size());
      is_repeat[next_equal[ids[i]] = ids[links[i]]] = true;
    }
  }

  needs_parts_ = loose.rewrites();
  for (std::size_t id = 0; id < patterns_.size(); ++id) {
    plan_tests(id);
    Entry& entry = entries_[id];
    entry.wait = std::max(entry.wait, rules_[entry.rule_index].wait(loose.options()));
    if (variants.empty() || is_repeat[id]) continue;
    for (entry.next_variant = variants[id]; is_repeat[entry.next_variant];)
      entry.next_variant = variants[entry.next_variant];
    if (entry.next_variant != 0 && loose.options().duplicates == Duplicates::first)
      entries_[entry.next_variant].wait = entry.wait;
  }
  for (Entry& entry : entries_) {
    has_variants_ = has_variants_ || entry.next_variant != 0;
    entry.has_two_more_variants = entry.next_variant != 0 && entries_[entry.next_variant].next_variant != 0;
  }
  return next_equal;
}

void MixedRules::plan_tests(std::size_t id) {
  Entry& entry = entries_[id];
  const std::string_view pattern = patterns_[id];
  const auto& [ignore_case, boundaries] = rules_[entry.rule_index];
  if (boundaries != loosest_.boundaries) {
    entry.tests = boundaries.words == Words::ascii ? whole_word : whole_word | beside_non_ascii;
    if (!boundaries.never_after_ascii_word()) entry.tests |= always_in_full;
  }
  const bool folds_unicode = loosest_.ignore_case == Case::unicode;
  const auto is_letter = [](char byte) { return to_lower(byte) >= 'a' && to_lower(byte) <= 'z'; };
  if (ignore_case != loosest_.ignore_case && (folds_unicode || std::ranges::any_of(pattern, is_letter))) {
    // Characters that fold alike may differ in length, but neither is a prefix of the other.
    entry.bytes = simd::load<std::uint64_t>(pattern.data());
    entry.exact = pattern.empty() ? 0 : simd::low_bits(8 * std::min(pattern.size(), sizeof entry.bytes));
    if (ignore_case == Case::ascii || pattern.size() > sizeof entry.bytes) entry.tests |= always_in_full;
  }
  const bool by_characters =
      (folds_unicode && ignore_case != Case::unicode) || boundaries.words == Words::spaced;
  needs_parts_ = needs_parts_ || (by_characters && !is_utf8(pattern));
}

[[gnu::noinline]] bool MixedRules::allows(std::string_view text, const Match& match) const {
  const auto& [ignore_case, boundaries] = rules_[entries_[match.pattern].rule_index];
  if (!boundaries.allow(text, match.begin, match.end)) return false;
  const std::string_view bytes = text.substr(match.begin, match.end - match.begin);
  if (ignore_case == loosest_.ignore_case || bytes == patterns_[match.pattern]) return true;
  return ignore_case == Case::ascii &&
         std::ranges::equal(bytes, patterns_[match.pattern], {}, to_lower, to_lower);
}

// Where a list has "e" and "E", every other occurrence has a second variant, so that one takes no branch.
std::span<const Match> MixedRules::list_variants(std::span<const Match> occurrences, Budget& budget,
                                                 std::vector<Match>& variants) const {
  grow_to(variants, 2 * occurrences.size());
  Match* out = variants.data();
  for (const Match& occurrence : occurrences) {
    const Entry& entry = entries_[occurrence.pattern];
    out[0] = occurrence;
    out[1] = {occurrence.begin, occurrence.end, entry.next_variant};
    out += entry.next_variant != 0 ? 2 : 1;
    if (!entry.has_two_more_variants) [[likely]]
      continue;
    for (std::uint32_t id = entry.next_variant;
         (id = entries_[id].next_variant) != 0 && !budget.exhausted();) {
      budget.spend(0);
      const std::size_t count = out - variants.data();
      grow_to(variants, count + 1 + 2 * (&occurrences.back() - &occurrence));
      variants[count] = {occurrence.begin, occurrence.end, id};
      out = variants.data() + count + 1;
    }
  }
  return {variants.data(), out};
}

std::size_t MixedRules::keep_allowed(std::string_view text, std::span<const Match> occurrences,
                                     Budget& budget, std::vector<Match>& allowed) const {
  static constexpr auto tests_of_neighbour = [] {
    std::array<std::uint8_t, 256> tests{};
    for (std::size_t byte = 0; byte < tests.size(); ++byte)
      tests[byte] = always_in_full | (byte >= 0x80                             ? beside_non_ascii
                                      : is_ascii_word(static_cast<char>(byte)) ? whole_word
                                                                               : 0);
    return tests;
  }();
  const simd::Byte* const bytes = simd::bytes_of(text);
  const auto passes = [&, size = text.size(), entries = entries_.data()](const Match& match) {
    const Entry& entry = entries[match.pattern];
    if (match.begin > 0 && match.end + sizeof entry.bytes <= size) [[likely]] {
      const unsigned failed =
          entry.tests & (tests_of_neighbour[bytes[match.begin - 1]] | tests_of_neighbour[bytes[match.end]]);
      if (failed <= whole_word) [[likely]]
        return (failed | ((simd::load<std::uint64_t>(bytes + match.begin) ^ entry.bytes) & entry.exact)) == 0;
    }
    if (budget.exhausted()) return false;
    budget.spend(match.end - match.begin);
    return allows(text, match);
  };
  budget.spend(occurrences.size() * work_of_a_test);
  if (has_variants_) occurrences = list_variants(occurrences, budget, allowed);
  grow_to(allowed, occurrences.size());
  Match* out = allowed.data();
  for (std::size_t base = 0; base < occurrences.size(); base += simd::block) {
    // The verdicts gather in a register, so that no store waits for one test's loads before the next begins.
    std::uint64_t verdicts = 0;
    for (std::size_t index = std::min(base + simd::block, occurrences.size()); index-- > base;)
      verdicts = 2 * verdicts + (passes(occurrences[index]) ? 1 : 0);
    for (; verdicts != 0; verdicts &= verdicts - 1) *out++ = occurrences[base + std::countr_zero(verdicts)];
  }
  return out - allowed.data();
}

}  // namespace dowse::detail
