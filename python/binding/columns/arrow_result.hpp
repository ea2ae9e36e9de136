// Results as an Arrow array, for any library that knows the PyCapsule interface.
#pragma once

#include <cstdint>
#include <memory>

#include "columns/column.hpp"
#include "errors.hpp"

namespace dowse::python {

enum class TextLayout : std::uint8_t { offsets32, offsets64, views };

class ArrowResult {
 public:
  /// Texts are `strings` or bytes, with 32-bit offsets if those are wanted and suffice. Under `extract`, the
  /// result is an array of structs, which is how Arrow passes a table.
  ArrowResult(ColumnResults results, Operation operation, bool strings, TextLayout layout);

  [[nodiscard]] std::size_t size() const;

  /// Each of these functions makes new capsules over the same memory, which lives until the last is released.
  [[nodiscard]] py::tuple array_capsules() const;
  [[nodiscard]] py::object stream_capsule() const;

  struct Node;

 private:
  std::shared_ptr<const Node> root_;
};

}  // namespace dowse::python
