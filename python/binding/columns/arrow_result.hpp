// Results as an Arrow array, for any library that knows the PyCapsule interface.
#pragma once

#include <memory>

#include "columns/column.hpp"
#include "errors.hpp"

namespace dowse::python {

class ArrowResult {
 public:
  /// Under `replace`, the type is of strings or bytes, with 32-bit offsets if they are wanted and suffice.
  ArrowResult(ColumnResults results, Operation operation, bool strings, bool small_offsets);

  [[nodiscard]] std::size_t size() const;

  /// Each of these functions makes new capsules over the same memory, which lives until the last is released.
  [[nodiscard]] py::tuple array_capsules() const;
  [[nodiscard]] py::object stream_capsule() const;

  struct Node;

 private:
  std::shared_ptr<const Node> root_;
};

}  // namespace dowse::python
