#include "tools/explain/run/pseudocode.hpp"

#include <algorithm>
#include <stdexcept>

namespace dowse::explain {
namespace {

using Lines = Pseudocode::Lines;

Lines operator+(Lines first, const Lines& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Lines last_occurrence_lines() {
  return {{"last[c] ← −1 for every letter c", {Action::initialise}},
          {"for j ← 0 to m − 1"},
          {"  last[P[j]] ← j", {Action::set_letter}}};
}

Lines hashing_lines() {
  return {{"p ← 0; h ← 0; weight ← 1", {Action::initialise}},          {"for j ← 0 to m − 1"},
          {"  p ← (p × radix + P[j]) mod q", {Action::hash_pattern}},  {"for j ← 1 to m − 1"},
          {"  weight ← weight × radix mod q", {Action::raise_weight}}, {"for j ← 0 to m − 1"},
          {"  h ← (h × radix + T[j]) mod q", {Action::hash_window}}};
}

Lines rolling_lines() {
  return {{"for s ← 0 to n − m", {Action::shift, Action::shift_by_period}},
          {"  if s > 0"},
          {"    h ← h − T[s − 1] × weight"},
          {"    h ← (h × radix + T[s + m − 1]) mod q", {Action::rolled_hash}},
          {"  if h = p", {Action::first_hash}}};
}

Lines leftward_lines() {
  return {{"s ← 0"},
          {"while s ≤ n − m"},
          {"  j ← m − 1"},
          {"  while j ≥ 0 and T[s + j] = P[j]", {Action::compare}},
          {"    j ← j − 1"}};
}

}  // namespace

Pseudocode pseudocode_of(Algorithm algorithm) {
  switch (algorithm) {
    case Algorithm::naive:
      return {.building = {},
              .search = {{"for s ← 0 to n − m", {Action::shift, Action::shift_by_period}},
                         {"  j ← 0"},
                         {"  while j < m and T[s + j] = P[j]", {Action::compare}},
                         {"    j ← j + 1"},
                         {"  if j = m: report s", {Action::match}}}};
    case Algorithm::kmp:
      return {.building = {{"border[0] ← −1; border[1] ← 0; j ← 0", {Action::initialise}},
                           {"for i ← 1 to m − 1", {Action::border_loop}},
                           {"  while j ≥ 0 and P[i] ≠ P[j]", {Action::border_compare}},
                           {"    j ← border[j]", {Action::border_fall_back}},
                           {"  j ← j + 1"},
                           {"  border[i + 1] ← j", {Action::set_border}}},
              .search = {{"j ← 0"},
                         {"for i ← 0 to n − 1"},
                         {"  while j ≥ 0 and T[i] ≠ P[j]", {Action::compare}},
                         {"    j ← border[j]", {Action::shift}},
                         {"  j ← j + 1"},
                         {"  if j = m"},
                         {"    report i − m + 1", {Action::match}},
                         {"    j ← border[m]", {Action::shift_by_period}}}};
    case Algorithm::kmp_dfa:
      return {.building = {{"dfa[c][0] ← 0 for every letter c", {Action::initialise}},
                           {"dfa[P[0]][0] ← 1; x ← 0", {Action::set_first_transition}},
                           {"for j ← 1 to m"},
                           {"  dfa[c][j] ← dfa[c][x] for every c", {Action::copy_column}},
                           {"  if j < m"},
                           {"    dfa[P[j]][j] ← j + 1", {Action::set_transition}},
                           {"    x ← dfa[P[j]][x]", {Action::set_restart}}},
              .search = {{"j ← 0"},
                         {"for i ← 0 to n − 1"},
                         {"  j ← dfa[T[i]][j]", {Action::read, Action::shift, Action::shift_by_period}},
                         {"  if j = m: report i − m + 1", {Action::match}}}};
    case Algorithm::bad_character:
      return {
          .building = last_occurrence_lines(),
          .search = leftward_lines() + Lines{{"  if j < 0"},
                                             {"    report s", {Action::match}},
                                             {"    s ← s + 1", {Action::shift_by_period}},
                                             {"  else"},
                                             {"    s ← s + max(1, j − last[T[s + j]])", {Action::shift}}}};
    case Algorithm::horspool:
      return {.building = {{"shift[c] ← m for every letter c", {Action::initialise}},
                           {"for j ← 0 to m − 2"},
                           {"  shift[P[j]] ← m − 1 − j", {Action::set_letter}}},
              .search = leftward_lines() +
                        Lines{{"  if j < 0: report s", {Action::match}},
                              {"  s ← s + shift[T[s + m − 1]]", {Action::shift, Action::shift_by_period}}}};
    case Algorithm::boyer_moore:
      return {
          .building = last_occurrence_lines() + Lines{{"for j ← m − 1 down to 0", {Action::consider_suffix}},
                                                      {"  d ← the least shift of P that agrees"},
                                                      {"      with P after j, but not at j"},
                                                      {"  good_suffix[j] ← d", {Action::set_good_suffix}}},
          .search = {{"s ← 0; known ← 0"},
                     {"while s ≤ n − m"},
                     {"  j ← m − 1"},
                     {"  while j ≥ known and T[s + j] = P[j]", {Action::compare}},
                     {"    j ← j − 1"},
                     {"  if j < known"},
                     {"    report s", {Action::match}},
                     {"    known ← m − good_suffix[0]"},
                     {"    s ← s + good_suffix[0]", {Action::shift_by_period}},
                     {"  else"},
                     {"    known ← 0; bad ← j − last[T[s + j]]"},
                     {"    s ← s + max(bad, good_suffix[j])", {Action::shift}}}};
    case Algorithm::rabin_karp:
      return {.building = hashing_lines(),
              .search = rolling_lines() + Lines{{"    if T[s + j] = P[j] for every j", {Action::compare}},
                                                {"      report s", {Action::match}},
                                                {"    else it is a spurious hit", {Action::spurious}}}};
    case Algorithm::monte_carlo:
      return {.building = hashing_lines(),
              .search = rolling_lines() + Lines{{"    report s", {Action::match}}}};
    case Algorithm::two_way:
      return {.building = {{"a ← start of P's greatest suffix", {Action::greatest_suffix}},
                           {"b ← the same, in reversed letter order", {Action::smallest_suffix}},
                           {"cut ← max(a, b)", {Action::set_cut}},
                           {"periodic ← the right part's period is P's"},
                           {"period ← that period if periodic,", {Action::set_period}},
                           {"    else max(cut, m − cut) + 1"}},
              .search = {{"s ← 0; known ← 0"},
                         {"while s ≤ n − m"},
                         {"  j ← max(cut, known)"},
                         {"  while j < m and T[s + j] = P[j]", {Action::compare}},
                         {"    j ← j + 1"},
                         {"  if j < m"},
                         {"    s ← s + j − cut + 1; known ← 0", {Action::shift}},
                         {"  else"},
                         {"    j ← cut − 1"},
                         {"    while j ≥ known and T[s + j] = P[j]", {Action::compare_left_part}},
                         {"      j ← j − 1"},
                         {"    if j < known: report s", {Action::match}},
                         {"    known ← m − period if periodic"},
                         {"    s ← s + period", {Action::shift_by_period}}}};
    case Algorithm::aho_corasick:
      break;
  }
  return {.building = {{"make the root, state 0", {Action::initialise}},
                       {"for each pattern P, from state ← 0"},
                       {"  for each letter c of P"},
                       {"    if edge(state, c) exists, follow it", {Action::follow_edge}},
                       {"    else add it, to a new state", {Action::add_edge}},
                       {"  mark state as the end of P", {Action::mark_end}},
                       {"for each state, breadth first"},
                       {"  c ← its letter; x ← failure[parent]", {Action::begin_link}},
                       {"  while x ≠ 0 and no edge(x, c)"},
                       {"    x ← failure[x]", {Action::link_fall_back}},
                       {"  failure[state] ← edge(x, c), or 0", {Action::set_failure}},
                       {"      if that is missing or is state"},
                       {"  output[state] ← the first end of a", {Action::set_output}},
                       {"      pattern along the failure links"}},
          .search = {{"state ← 0"},
                     {"for i ← 0 to n − 1"},
                     {"  while state ≠ 0 and no edge(state, T[i])"},
                     {"    state ← failure[state]", {Action::fail}},
                     {"  state ← edge(state, T[i]), or 0 if none", {Action::read}},
                     {"  if a pattern ends at state: report it", {Action::match}},
                     {"  report those along its output links", {Action::output_match}}}};
}

std::vector<std::string_view> Pseudocode::lines() const {
  std::vector<std::string_view> texts;
  for (const Line& line : building + search) texts.push_back(line.text);
  return texts;
}

std::size_t Pseudocode::line_of(Action action) const {
  for (std::size_t number = 0; number < building.size() + search.size(); ++number) {
    const Line& line = number < building.size() ? building[number] : search[number - building.size()];
    if (std::ranges::count(line.actions, action) > 0) return number;
  }
  throw std::logic_error("the pseudocode has no line for a step");
}

}  // namespace dowse::explain
