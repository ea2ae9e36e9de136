// Borrows the contents of a `str` or a bytes-like object.
#pragma once

#include <pybind11/pybind11.h>

#include <cstddef>

#include "code_units.hpp"

namespace dowse::python {

namespace py = pybind11;

enum class TextKind { either, str, bytes };

/// While a `Text` lives, its Python object lives too, and cannot be resized or closed. Hold the GIL to make
/// or destroy one.
class Text {
 public:
  /// Raises `TypeError`, naming the object by `role`, unless it is of the wanted kind.
  Text(py::handle object, TextKind wanted, const char* role);
  Text(const Text&) = delete;
  Text& operator=(const Text&) = delete;
  ~Text();

  [[nodiscard]] TextKind kind() const { return kind_; }
  [[nodiscard]] CodeUnits units() const { return units_; }

  /// Converts a `start` argument as `str.find` does: a negative one counts from the end.
  [[nodiscard]] std::size_t position(py::handle start) const;

 private:
  py::object object_;
  TextKind kind_;
  Py_buffer buffer_;  // Used only for bytes-like objects.
  CodeUnits units_;
};

}  // namespace dowse::python
