// The contract for a list whose patterns have rules of their own, written plainly: each pattern occurs where
// it would under options that had its rule. This file also says what `rfind` and `match_whole` make of the
// occurrences, and when an eager stream owes each one.
#pragma once

#include <map>

#include <dowse/pattern.hpp>

#include "engine/normal_oracle.hpp"
#include "engine/oracle.hpp"
#include "engine/spacing_oracle.hpp"

namespace dowse::oracle {

using Table = std::vector<Pattern>;

inline Options options_for(const Pattern& pattern, Options options) {
  options.ignore_case = pattern.ignore_case.value_or(options.ignore_case);
  options.whole_words = pattern.whole_words.value_or(options.whole_words || pattern.words == Words::host ||
                                                     options.words == Words::host);
  options.words = pattern.words.value_or(options.words);
  return options;
}

/// The occurrences under one rule. The empty pattern matches as it does where spacing counts.
inline std::vector<Match> rule_occurrences(std::string_view text, Patterns patterns, const Options& options) {
  const auto search = options.normalize == Normalize::none ? occurrences : normalized_occurrences;
  if (!options.ignore_spacing) return search(text, patterns, options);
  for (std::string& pattern : patterns) pattern = Collapsed(pattern, true).text;
  const Collapsed collapsed(text, false);
  std::vector<Match> found;
  for (const auto& [begin, end, id] : search(collapsed.text, patterns, options)) {
    if (begin < end) found.push_back({collapsed.begins[begin], collapsed.ends[end - 1], id});
  }
  for (std::size_t id = 0; id < patterns.size(); ++id) {
    if (!patterns[id].empty()) continue;
    for (const Match& match : occurrences(text, {""}, options)) found.push_back({match.begin, match.end, id});
  }
  return in_order(std::move(found));
}

/// Every occurrence of every pattern, in order, whatever `options.duplicates` is.
inline std::vector<Match> table_occurrences(std::string_view text, const Table& table, Options options) {
  options.duplicates = Duplicates::all;
  // The patterns of one rule are taken together only so that the text is decoded once for them all.
  std::map<std::tuple<Case, bool, Words>, std::vector<std::size_t>> ids_by_rule;
  for (std::size_t id = 0; id < table.size(); ++id) {
    const Options own = options_for(table[id], options);
    ids_by_rule[{own.ignore_case, own.whole_words, own.words}].push_back(id);
  }
  std::vector<Match> found;
  for (const auto& [rule, ids] : ids_by_rule) {
    const Options own = options_for(table[ids.front()], options);
    Patterns patterns;
    for (const std::size_t id : ids) patterns.push_back(table[id].text);
    for (const Match& match : rule_occurrences(text, patterns, own))
      found.push_back({match.begin, match.end, ids[match.pattern]});
  }
  return ids_by_rule.size() > 1 ? in_order(std::move(found)) : found;
}

/// What `rfind` gives.
inline std::optional<Match> last_match(const std::vector<Match>& all, Mode mode, std::size_t from) {
  const auto last =
      std::find_if(all.rbegin(), all.rend(), [&](const Match& each) { return each.begin <= from; });
  return last == all.rend() ? std::nullopt : best_at(all, mode, last->begin);
}

/// What `match_whole` gives.
inline std::optional<Match> whole_match(const std::vector<Match>& all, std::string_view text,
                                        const Options& options) {
  std::size_t begin = 0;
  std::size_t end = text.size();
  for (const Run& run : options.ignore_spacing ? runs_of(text) : std::vector<Run>()) {
    if (run.begin == 0 && !run.is_long()) begin = std::min(run.end, run.first_white);
    if (run.end == text.size() && run.vanishes()) end = std::max(begin, run.begin);
  }
  for (const Match& match : all) {
    if (match.begin == begin && match.end == end) return match;
  }
  return std::nullopt;
}

/// What an eager stream needs to see after an occurrence. Each value includes those before it.
enum class Wait { nothing, own_character, next_character, host, ipv6_host };

/// The wait of each pattern. Under `Duplicates::first`, a pattern waits as long as any earlier one that
/// equals it under the loosest case of the list.
inline std::vector<Wait> waits_of(const Table& table, const Options& options) {
  Options loosest{.normalize = options.normalize};
  for (const Pattern& pattern : table)
    loosest.ignore_case = std::max(loosest.ignore_case, options_for(pattern, options).ignore_case);
  std::vector<Wait> waits;
  std::map<std::u32string, Wait> longest_waits;
  for (Pattern pattern : table) {
    if (options.ignore_spacing) pattern.text = Collapsed(pattern.text, true).text;
    const Options own = options_for(pattern, options);
    Wait wait = own.ignore_case == Case::unicode || own.ignore_spacing ? Wait::own_character : Wait::nothing;
    if (own.whole_words || own.normalize != Normalize::none) wait = Wait::next_character;
    if (own.whole_words && own.words == Words::host)
      wait = is_ipv6(pattern.text) ? Wait::ipv6_host : Wait::host;

    std::u32string key;
    if (options.normalize != Normalize::none) {
      key = key_of(pattern.text, loosest);
    } else {
      for (const Unit& unit : units_of(pattern.text, loosest.ignore_case)) key += unit.code;
    }
    Wait& longest = longest_waits[key];
    longest = std::max(longest, wait);
    waits.push_back(options.duplicates == Duplicates::first ? longest : wait);
  }
  return waits;
}

/// Whether more bytes could make one character of `bytes`.
inline bool is_incomplete(std::string_view bytes) {
  for (char next = '\x80'; (bytes.front() & 0xC0) == 0xC0 && next != '\xC0'; next += 0x10) {
    if (unit_at(std::string(bytes) + next + "\x80\x80", 0).size > bytes.size()) return true;
  }
  return false;
}

/// Whether a stream that has seen only `seen` is certain of an occurrence that ends at `end`.
inline bool is_certain(std::string_view seen, std::size_t end, Wait wait, const Options& options) {
  if (wait == Wait::nothing) return true;
  for (std::size_t size = std::min<std::size_t>(3, seen.size()); size > 0; --size) {
    if (!is_incomplete(seen.substr(seen.size() - size))) continue;
    seen.remove_suffix(size);
    break;
  }
  const std::vector<Run> runs = options.ignore_spacing ? runs_of(seen) : std::vector<Run>();
  if (!runs.empty() && runs.back().end == seen.size()) {
    if (!runs.back().vanishes()) return end <= runs.back().begin;
    seen = seen.substr(0, runs.back().begin);
  }
  if (seen.size() <= end) return wait == Wait::own_character && seen.size() == end;
  if (options.ignore_spacing) end = vanishing_run_at(seen, end).end;

  Unit next = unit_at(seen, end);  // the character that holds the byte at `end`
  for (std::size_t back = 1; back <= std::min<std::size_t>(3, end); ++back) {
    if (unit_at(seen, end - back).size > back) next = unit_at(seen, end - back);
  }
  const bool may_go_on =
      (wait >= Wait::host && (next.code == '.' || (options.normalize != Normalize::none && next.size > 1))) ||
      (wait == Wait::ipv6_host && next.code == ':');
  return !may_go_on || seen.size() > next.begin + next.size;
}

/// A longer run of spacing may hold an eager stream's reports back until the run ends.
inline constexpr std::size_t longest_timed_run = 120;

/// How many bytes of `text` an eager stream needs to report `match`; more than there are if only `finish`
/// can.
inline std::size_t size_when_certain(std::string_view text, const Match& match, Wait wait,
                                     const Options& options) {
  std::size_t size = std::max<std::size_t>(match.end, 1);
  // Only a search that ignores spacing looks far back, and its runs are short here.
  const std::size_t base = match.end - std::min(match.end, longest_timed_run + 16);
  while (size <= text.size() && !is_certain(text.substr(base, size - base), match.end - base, wait, options))
    ++size;
  return size;
}

}  // namespace dowse::oracle
