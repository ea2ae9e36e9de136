// A searcher's tables, laid out for people to read. The terminal and the page draw the same rows, and a step
// points at an entry by its row's label and its column.
#pragma once

#include "tools/explain/run/searcher.hpp"

namespace dowse::explain {

struct Row {
  /// A label is unique among all of a searcher's rows, apart from the headings.
  std::string label;
  std::vector<std::string> cells;
  bool heading = false;
};

struct Table {
  std::string title;
  std::string caption;
  std::vector<Row> rows;
};

std::vector<Table> tables_of(const Searcher& searcher);

/// The searcher's `tables`, with the rows that are needed only while they are built.
std::vector<Table> tables_to_build(std::vector<Table> tables, const Searcher& searcher,
                                   const Example& example);

/// What a cell shows if it has no value.
inline constexpr const char* no_entry = "-";

/// The labels by which steps point at rows.
namespace rows {
inline constexpr const char* border = "border";
inline constexpr const char* last = "last";
inline constexpr const char* delta1 = "delta1";
inline constexpr const char* delta2 = "delta2";
inline constexpr const char* restart = "restart x";
inline constexpr const char* shift = "shift";
inline constexpr const char* good_suffix = "good_suffix";
inline constexpr const char* pattern_hash = "pattern's hash";
inline constexpr const char* weight = "weight";
inline constexpr const char* pattern_prefix = "p so far";
inline constexpr const char* window_prefix = "h so far";
inline constexpr const char* weights = "weight so far";
inline constexpr const char* left_part = "left part";
inline constexpr const char* right_part = "right part";
inline constexpr const char* cut = "cut";
inline constexpr const char* period = "period";
inline constexpr const char* parent = "parent";
inline constexpr const char* edge = "reached by";
inline constexpr const char* failure = "failure";
inline constexpr const char* output = "output";
inline constexpr const char* ends = "ends pattern";
}  // namespace rows

/// The pattern's letters in order, then one letter that it lacks, if there is one, to stand for all the
/// others.
std::vector<unsigned char> letters_and_other(std::string_view pattern);

/// The column of `byte` in a table that is indexed by letter: the pattern's letters come in order, then one
/// column for all others.
std::size_t letter_column(std::string_view pattern, unsigned char byte);

/// The label of the automaton's row for `byte`.
std::string dfa_row(std::string_view pattern, unsigned char byte);

}  // namespace dowse::explain
