// Each algorithm's pseudocode: first the lines that build its tables, then those of its search. A line lists
// the actions that it stands for, and so each step finds the line that the page lights up for it.
#pragma once

#include <string_view>
#include <vector>

#include "engine/textbook/catalogue.hpp"

namespace dowse::explain {

/// What a step does. Each algorithm has one line for each action that it takes.
enum class Action {
  // These are the actions of a search.
  compare,
  compare_left_part,
  shift,
  shift_by_period,
  match,
  output_match,
  read,
  fail,
  first_hash,
  rolled_hash,
  spurious,
  // These actions build tables.
  initialise,
  border_loop,
  border_compare,
  border_fall_back,
  set_border,
  set_first_transition,
  copy_column,
  set_transition,
  set_restart,
  set_letter,
  consider_suffix,
  set_good_suffix,
  hash_pattern,
  raise_weight,
  hash_window,
  greatest_suffix,
  smallest_suffix,
  set_cut,
  set_period,
  add_edge,
  follow_edge,
  mark_end,
  begin_link,
  link_fall_back,
  set_failure,
  set_output,
};

struct Pseudocode {
  struct Line {
    std::string_view text;
    std::vector<Action> actions = {};
  };
  using Lines = std::vector<Line>;

  /// The text of all lines. The search's lines are numbered on from those that build the tables.
  [[nodiscard]] std::vector<std::string_view> lines() const;

  /// Throws `std::logic_error` if the algorithm has no such line.
  [[nodiscard]] std::size_t line_of(Action action) const;

  Lines building;
  Lines search;
};

Pseudocode pseudocode_of(Algorithm algorithm);

}  // namespace dowse::explain
