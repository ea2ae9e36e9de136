#include "engine/core/mixed_rules.hpp"

#include <algorithm>

#include "simd/compare.hpp"
#include "text/normalize.hpp"

namespace dowse::detail {

std::unique_ptr<MixedRules> MixedRules::of(const PatternList& patterns, const Options& options,
                                           Rule& loosest) {
  loosest = Rule::of({}, {}, options);
  if (patterns.size() == 0 || (!patterns.has_own_rules() && !loosest.boundaries.whole_hosts()))
    return nullptr;
  auto mixed = std::make_unique<MixedRules>();
  std::vector<Rule>& rules = mixed->rules_;
  mixed->rule_indices_.resize(patterns.size());
  for (std::size_t id = 0; id < patterns.size(); ++id) {
    const Rule rule = Rule::of(patterns[id], patterns.own_rules(id), options);
    const std::size_t index = std::ranges::find(rules, rule) - rules.begin();
    if (index == rules.size()) rules.push_back(rule);
    mixed->rule_indices_[id] = static_cast<std::uint8_t>(index);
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
    if (rule_indices_[id] != rule_index) continue;
    sublist.patterns.add(patterns_[id]);
    sublist.ids.push_back(id);
  }
  return sublist;
}

std::vector<std::uint32_t> MixedRules::link(const PatternSet& loose) {
  std::vector<std::uint32_t> next_equal;
  std::vector<bool> is_repeat(patterns_.size());
  next_variants_ = link_equal_patterns(loose.patterns());
  for (std::size_t index = 0; index < rules_.size() && (loose.normalizes() || !next_variants_.empty());
       ++index) {
    auto [patterns, ids] = sublist(index);
    const std::vector<std::uint32_t> links = link_equal_patterns(
        normalize_and_fold(std::move(patterns), loose.options().normalize, rules_[index].ignore_case));
    for (std::size_t i = 0; i < links.size(); ++i) {
      if (links[i] == 0) continue;
      next_equal.resize(patterns_.size());
      is_repeat[next_equal[ids[i]] = ids[links[i]]] = true;
    }
  }

  needs_parts_ = loose.normalizes();
  next_variants_.resize(patterns_.size());
  tests_.resize(patterns_.size());
  waits_.resize(patterns_.size());
  for (std::size_t id = 0; id < patterns_.size(); ++id) {
    waits_[id] = std::max(waits_[id], rules_[rule_indices_[id]].wait(loose.normalizes()));
    if (next_variants_[id] != 0 && loose.options().duplicates == Duplicates::first)
      waits_[next_variants_[id]] = waits_[id];
  }
  for (std::size_t id = patterns_.size(); id-- > 0;) {
    std::uint32_t& next = next_variants_[id];
    if (is_repeat[next]) next = next_variants_[next];
    const auto& [ignore_case, boundaries] = rules_[rule_indices_[id]];
    const bool tests_case = ignore_case != loosest_.ignore_case;
    const bool tests_words = boundaries != loosest_.boundaries;
    const bool is_general =
        next != 0 || (tests_words && !boundaries.never_after_ascii_word()) ||
        (tests_case && (ignore_case == Case::ascii || patterns_[id].size() > simd::longest_short_prefix));
    tests_[id] = is_general ? general : (tests_words ? whole_word : 0) | (tests_case ? same_bytes : 0);
    const bool by_characters =
        (tests_case && loosest_.ignore_case == Case::unicode) || boundaries.words == Words::spaced;
    needs_parts_ = needs_parts_ || (by_characters && !is_utf8(patterns_[id]));
  }
  return next_equal;
}

bool MixedRules::allows(std::string_view text, const Match& match) const {
  const auto& [ignore_case, boundaries] = rules_[rule_indices_[match.pattern]];
  if (!boundaries.allow(text, match.begin, match.end)) return false;
  const std::string_view bytes = text.substr(match.begin, match.end - match.begin);
  if (ignore_case == loosest_.ignore_case || bytes == patterns_[match.pattern]) return true;
  const auto lower = [](char byte) { return byte >= 'A' && byte <= 'Z' ? byte - 'A' + 'a' : byte; };
  return ignore_case == Case::ascii && std::ranges::equal(bytes, patterns_[match.pattern], {}, lower, lower);
}

std::size_t MixedRules::keep_allowed(std::string_view text, std::span<const Match> occurrences,
                                     Budget& budget, std::vector<Match>& allowed) const {
  budget.spend(occurrences.size() * simd::longest_short_prefix);
  grow_to(allowed, occurrences.size());
  std::size_t count = 0;
  for (const Match& match : occurrences) {
    const unsigned tests = tests_[match.pattern];
    if (tests != general && match.begin > 0 && match.end + simd::longest_short_prefix <= text.size())
        [[likely]] {
      const char before = text[match.begin - 1];
      const char after = text[match.end];
      if ((tests & whole_word & static_cast<simd::Byte>(before | after) >> 7) == 0) [[likely]] {
        // Characters that fold alike may differ in length, but neither is a prefix of the other.
        const std::string_view pattern = patterns_[match.pattern];
        const bool same = simd::has_short_prefix(simd::bytes_of(text) + match.begin, simd::bytes_of(pattern),
                                                 std::min(pattern.size(), simd::longest_short_prefix));
        const unsigned failed =
            unsigned{is_ascii_word(before)} | unsigned{is_ascii_word(after)} | unsigned{!same} * same_bytes;
        allowed[count] = match;
        count += (failed & tests) == 0 ? 1 : 0;
        continue;
      }
    }
    Match variant = match;
    do {
      budget.spend(match.end - match.begin);
      if (budget.exhausted()) return count;
      if (!allows(text, variant)) continue;
      grow_to(allowed, count + 1 + (&occurrences.back() - &match));
      allowed[count++] = variant;
    } while ((variant.pattern = next_variants_[variant.pattern]) != 0);
  }
  return count;
}

}  // namespace dowse::detail
