// The steps that build a searcher's tables, in the order in which a textbook builds them. Every value that
// stays in a table is read from the library's searcher, so no table has a second implementation here.
#pragma once

#include "tools/explain/run/trace.hpp"

namespace dowse::explain {

/// The letters that a step is about.
struct Focus {
  /// The letter in use, if there is one.
  std::size_t letter = npos;
  /// The letters that have been used before it, or the suffix that the step looks at.
  std::size_t begin = 0;
  std::size_t end = 0;
  /// Whether the indices are the text's, and not the pattern's.
  bool in_text = false;
};

/// A step is described by a chain of calls: `step.reads(row, 2).writes(row, 5, "1").looks_at({4})`.
struct TableStep : Step {
  /// The entries of `tables_to_build` that the step sets, each with its value.
  std::vector<std::pair<TableEntry, std::string>> written = {};
  /// What predict mode asks before it shows the step, if anything.
  std::string question = {};
  std::string answer = {};
  std::optional<Focus> focus = {};

  TableStep& reads(std::string row, std::size_t column) {
    entries.push_back({std::move(row), column});
    return *this;
  }

  TableStep& writes(std::string row, std::size_t column, std::string value) {
    kind = Kind::entry;
    written.emplace_back(TableEntry{std::move(row), column}, std::move(value));
    return *this;
  }

  TableStep& asks(std::string its_question, std::string its_answer) {
    question = std::move(its_question);
    answer = std::move(its_answer);
    return *this;
  }

  TableStep& looks_at(const Focus& letters, std::size_t of_pattern = 0) {
    focus = letters;
    pattern = of_pattern;
    return *this;
  }
};

/// There are no steps for an algorithm without tables, or for one empty pattern.
std::vector<TableStep> record_tables(const Trace& trace);

}  // namespace dowse::explain
