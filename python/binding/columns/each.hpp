// Runs `contains_each`, `count_each`, `matches_each` and `replace_each` on a column.
#pragma once

#include "columns/column.hpp"
#include "text.hpp"

namespace dowse::python {

struct EachRequest {
  const Patterns& patterns;
  TextKind kind;
  Operation operation;
  py::sequence replacements;
  /// The number of threads, where 0 stands for one for each CPU.
  unsigned threads;
};

/// Searches Python's own texts, and returns a list.
py::object search_objects(const EachRequest& request, py::tuple texts, py::handle also_missing);
/// Searches an Arrow array or stream, and returns an `ArrowResult`.
py::object search_arrow(const EachRequest& request, py::handle texts);

}  // namespace dowse::python
