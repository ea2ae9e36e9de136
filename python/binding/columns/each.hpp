// Runs the calls that take a column: the four that end in `_each`, `extract` and `count_by_pattern`.
#pragma once

#include "columns/column.hpp"
#include "text.hpp"

namespace dowse::python {

struct EachRequest {
  const Patterns& patterns;
  TextKind kind;
  Operation operation;
  /// A sequence of texts, or a function that takes a row and the list of its matches, and returns the new
  /// row.
  py::object replacements;
  /// The number of threads, where 0 stands for one for each CPU.
  unsigned threads;
};

/// Searches Python's own texts, and returns a list, or under `extract` a list for each field.
py::object search_objects(const EachRequest& request, py::tuple texts, py::handle also_missing);
/// Searches an Arrow array or stream, and returns an `ArrowResult`. But `count_by_pattern` always gives a
/// list, and `extract` gives lists unless the caller `wants_arrow`.
py::object search_arrow(const EachRequest& request, py::handle texts, bool wants_arrow);

}  // namespace dowse::python
