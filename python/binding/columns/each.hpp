// `contains_each` and its like.
#pragma once

#include "columns/column.hpp"
#include "text.hpp"

namespace dowse::python {

struct EachRequest {
  const Patterns& patterns;
  TextKind kind;
  Operation operation;
  py::sequence replacements;
  /// 0 stands for as many as there are CPUs.
  unsigned threads;
};

/// Gives a list.
py::object search_objects(const EachRequest& request, py::tuple texts, py::handle also_missing);
/// Gives an `ArrowResult`.
py::object search_arrow(const EachRequest& request, py::handle texts);

}  // namespace dowse::python
