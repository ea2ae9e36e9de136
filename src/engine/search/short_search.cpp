#include "engine/search/short_search.hpp"

#include <algorithm>
#include <array>

#include <dowse/find.hpp>

#include "engine/automaton/list_matches.hpp"
#include "engine/multi/prefilter_scan.hpp"
#include "engine/search/match_rules.hpp"
#include "engine/single/single_pattern_engine.hpp"
#include "text/normalize.hpp"

namespace dowse::detail {
namespace {

using States = std::array<ReverseAhoCorasick::State, longest_short_fold + simd::block>;

// Each `scan_` function does what `Engine::scan` does.

[[gnu::noinline]] std::size_t scan_with_pattern_engine(const Plan& plan, std::string_view text,
                                                       std::size_t from, std::size_t to, Batch& found,
                                                       std::uint64_t& work) {
  const std::size_t id = *plan.only_pattern();
  SinglePatternEngine scan(plan.patterns()[id], !plan.engine_applies_mode(), id, plan.overrides());
  scan.start(text);
  while (from < to && !found.full()) {
    Batch rest(found.end(), found.room(), found.wanted() - found.size());
    rest.edges = found.edges;
    from = scan.scan(from, to, rest);
    if (plan.boundaries().any()) drop_forbidden(plan.boundaries(), text, rest);
    found.set_end(rest.end());
  }
  work += scan.work();
  return from;
}

std::size_t scan_for_pattern(const Plan& plan, std::string_view text, std::size_t from, std::size_t to,
                             Batch& found, std::uint64_t& work) {
  const std::size_t id = *plan.only_pattern();
  const std::string_view pattern = plan.patterns()[id];
  for (std::size_t finds = 0; from < to && !found.full(); ++finds) {
    if (finds >= tuning::max_short_finds && to - from > simd::block)
      return scan_with_pattern_engine(plan, text, from, to, found, work);
    const std::size_t begin = find(text, pattern, from);
    work += std::min(begin, text.size()) - from + pattern.size();
    if (begin >= to) return to;
    const std::size_t end = begin + pattern.size();
    if (!plan.boundaries().any() || found.edges.allow(plan.boundaries(), text, begin, end))
      found.push_back({begin, end, id});
    from = plan.engine_applies_mode() ? end : begin + 1;
  }
  return std::min(from, to);
}

[[gnu::noinline]] std::size_t scan_with_automaton(const Plan& plan, std::string_view text, std::size_t from,
                                                  std::size_t to, Batch& found, std::uint64_t& work) {
  const ReverseAhoCorasick& automaton = plan.automaton().get();
  States states;
  ReverseAhoCorasick::Work done;
  // Windows double, so that states are not computed for much more text than fills the batch.
  for (std::size_t window = tuning::first_short_window(found.wanted(), plan.longest());; window *= 2) {
    const std::size_t size = std::min(text.size() - from, std::min(window, to - from) + plan.longest() - 1);
    const std::size_t end = from + size == text.size() ? to : std::min(to, from + window);
    from = automaton.compute_states({text.data() + from, size}, states.data(), done)
               ? list_matches(plan, automaton, text, states.data(), from, end, found, done.steps)
               : end;
    if (from == to || from < end || found.full()) break;
    if (plan.may_skip_overlaps() && !found.empty())
      from = std::clamp<std::size_t>(found.back().end, from, to);
    if (from == to) break;
  }
  work += done.steps;
  return from;
}

[[gnu::noinline]] std::size_t scan_with_filters(const Plan& plan, std::string_view text, std::size_t from,
                                                std::size_t to, Batch& found, std::uint64_t& work) {
  static_assert(longest_short_fold <= simd::filter_chunk);
  const std::vector<LengthGroup>& groups = plan.groups();
  std::array<GroupPass, max_groups> passes;
  for (std::size_t i = 0; i < groups.size(); ++i)
    passes[i].filter = groups[i].presumed_filter(plan.overrides());
  Budget budget(tuning::short_allowance, text.size());
  const std::size_t reached = scan_chunk(plan, text, from, to, passes.data(), budget, found);
  work += (to - from) * groups.size() + budget.spent();
  return reached;
}

inline std::size_t scan_short(const Plan& plan, std::string_view text, std::size_t from, std::size_t to,
                              Batch& found, std::uint64_t& work) {
  if (text.size() - from < plan.shortest()) return to;
  if (plan.only_pattern()) return scan_for_pattern(plan, text, from, to, found, work);
  const tuning::ShortTexts& choice = plan.short_texts();
  if (to - from > choice.longest_for_automaton && found.taken == 0) {
    from = to - from <= choice.longest_in_blocks ? scan_blocks(plan, text, from, to, found, work)
                                                 : scan_with_filters(plan, text, from, to, found, work);
    // The filters leave to the automaton what they cannot pay for or hold.
    if (from == to || 2 * found.size() >= found.wanted()) return from;
  }
  return scan_with_automaton(plan, text, from, to, found, work);
}

template <class Scan>
std::size_t fill_batch(const Plan& plan, std::string_view text, std::size_t at, std::size_t limit,
                       Batch& found, Scan scan) {
  while (at < limit && found.empty()) at = next_matches(plan, text, at, limit, found, scan);
  return at;
}

[[gnu::noinline]] std::size_t search_folded(const Plan& plan, std::string_view text, std::size_t from,
                                            std::size_t limit, Batch& found, std::uint64_t& work) {
  ShortFoldedText folded;
  folded.assign(text, plan.options().ignore_case);
  work += text.size();
  const auto scan = [&](std::size_t begin, std::size_t end, Batch& batch) {
    return scan_short(plan, folded.text(), begin, end, batch, work);
  };
  return fill_batch(plan, text, from, limit, found, [&](std::size_t begin, std::size_t end, Batch& batch) {
    return scan_folded(folded.offsets(), 0, begin, end, batch, scan);
  });
}

// ASCII is its own normal form.
bool needs_normalizing(const Plan& plan, std::string_view text) {
  return plan.normalizes() && !is_ascii(text);
}

[[gnu::noinline]] std::size_t search_normalized(const Plan& plan, std::string_view text, std::size_t from,
                                                std::size_t limit, Batch& found, std::uint64_t& work) {
  ShortNormalizedText normalized;
  normalized.assign(text, plan.options().normalize, plan.options().ignore_case, plan.boundaries());
  work += text.size();
  const auto scan = [&](std::size_t begin, std::size_t end, Batch& batch) {
    return scan_short(plan, normalized.text(), begin, end, batch, work);
  };
  return fill_batch(plan, text, from, limit, found, [&](std::size_t begin, std::size_t end, Batch& batch) {
    batch.edges = normalized.edges();
    return scan_folded(normalized.offsets(), 0, begin, end, batch, scan);
  });
}

[[gnu::noinline]] std::size_t search_by_rules(const Plan& plan, std::string_view text, std::size_t from,
                                              std::size_t limit, Batch& found, std::uint64_t& work) {
  if (needs_normalizing(plan, text)) return search_normalized(plan, text, from, limit, found, work);
  if (plan.options().ignore_case != Case::sensitive)
    return search_folded(plan, text, from, limit, found, work);
  return fill_batch(plan, text, from, limit, found, [&](std::size_t begin, std::size_t end, Batch& batch) {
    return scan_short(plan, text, begin, end, batch, work);
  });
}

[[gnu::noinline]] bool automaton_finds_any(const Plan& plan, std::string_view text, std::uint64_t& work) {
  States scratch;
  ReverseAhoCorasick::Work done;
  const bool any = plan.automaton().get().finds_any(text, scratch.data(), done);
  work += done.steps;
  return any;
}

[[gnu::noinline]] bool scan_finds_any(const Plan& plan, std::string_view text, std::uint64_t& work) {
  StackBatch<tuning::matches_at_first> storage;
  Batch found = storage.batch(1);
  for (std::size_t at = 0; at < text.size() && found.empty();)
    at = scan_short(plan, text, at, text.size(), found, work);
  return !found.empty();
}

// For a text that needs no folding, or has been folded.
inline bool contains_bytes(const Plan& plan, std::string_view text, std::uint64_t& work) {
  if (text.size() < plan.shortest()) return false;
  if (plan.boundaries().any()) return scan_finds_any(plan, text, work);
  if (plan.only_pattern()) {
    const std::size_t begin = find(text, plan.patterns()[*plan.only_pattern()]);
    work += std::min(begin, text.size());
    return begin != npos;
  }
  return text.size() <= plan.short_texts().longest_for_automaton ? automaton_finds_any(plan, text, work)
                                                                 : scan_finds_any(plan, text, work);
}

[[gnu::noinline]] bool contains_folded(const Plan& plan, std::string_view text, std::uint64_t& work) {
  ShortFoldedText folded;
  folded.assign(text, plan.options().ignore_case);
  work += text.size();
  return plan.tiny_patterns().found_in(folded.text()) || contains_bytes(plan, folded.text(), work);
}

[[gnu::noinline]] std::size_t count_folded_pattern(const Plan& plan, std::string_view text,
                                                   std::uint64_t& work) {
  ShortFoldedText folded;
  folded.assign(text, plan.options().ignore_case);
  work += text.size();
  StackBatch<tuning::matches_a_short_count> storage;
  Batch found = storage.batch();
  std::size_t matches = 0;
  for (std::size_t at = 0, size = folded.text().size(); at < size; found.set_end(found.begin())) {
    at = resume_at(plan, scan_for_pattern(plan, folded.text(), at, size, found, work), found);
    matches += found.size();
  }
  return matches;
}

[[gnu::noinline]] bool contains_by_rules(const Plan& plan, std::string_view text, std::uint64_t& work) {
  StackBatch<tuning::matches_at_first> storage;
  Batch found = storage.batch(1);
  search_short(plan, text, 0, text.size() + 1, found, work);
  return !found.empty();
}

}  // namespace

bool normal_form_is_short(const Plan& plan, std::string_view text) {
  constexpr std::size_t max_growth = 11;  // U+FDFA has 3 bytes, and its compatible form 33
  ShortNormalizedText normalized;
  return text.size() * max_growth <= longest_short_fold || is_ascii(text) ||
         normalized.assign(text, plan.options().normalize, plan.options().ignore_case);
}

std::size_t search_short(const Plan& plan, std::string_view text, std::size_t from, std::size_t limit,
                         Batch& found, std::uint64_t& work) {
  if (!plan.engine_gives_matches()) return search_by_rules(plan, text, from, limit, found, work);
  const std::size_t to = std::min(limit, text.size());
  if (from >= to) return limit;
  const std::size_t reached = scan_short(plan, text, from, to, found, work);
  return resume_at(plan, reached == to ? limit : reached, found);
}

std::optional<Match> find_folded_pattern(const Plan& plan, std::string_view text, std::size_t from,
                                         std::uint64_t& work) {
  ShortFoldedText folded;
  folded.assign(text, plan.options().ignore_case);
  const std::size_t id = *plan.only_pattern();
  const std::string_view pattern = plan.patterns()[id];
  const std::size_t begin = find(folded.text(), pattern, folded.offsets().to_folded(from));
  work += text.size() + std::min(begin, text.size());
  if (begin == npos) return std::nullopt;
  return Match{folded.offsets().to_original(begin), folded.offsets().to_original(begin + pattern.size()), id};
}

std::size_t count_short(const Plan& plan, std::string_view text, std::uint64_t& work) {
  if (plan.options().ignore_case != Case::sensitive && plan.bare_pattern())
    return count_folded_pattern(plan, text, work);
  StackBatch<tuning::matches_a_short_count> storage;
  Batch found = storage.batch();
  std::size_t matches = 0;
  for (std::size_t at = 0; at <= text.size(); found.set_end(found.begin())) {
    at = search_short(plan, text, at, text.size() + 1, found, work);
    matches += found.size();
  }
  return matches;
}

bool contains_short(const Plan& plan, std::string_view text, std::uint64_t& work) {
  if (plan.empty_pattern() || needs_normalizing(plan, text)) return contains_by_rules(plan, text, work);
  if (plan.options().ignore_case != Case::sensitive) return contains_folded(plan, text, work);
  return contains_bytes(plan, text, work);
}

}  // namespace dowse::detail
