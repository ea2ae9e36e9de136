// Borrows the contents of a `str` or a bytes-like object.
#pragma once

#include <pybind11/pybind11.h>

#include <cstddef>
#include <string_view>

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

/// A new `str` from UTF-8 in which a lone surrogate takes three bytes, or else a new `bytes`.
py::object make_text(std::string_view bytes, bool is_str);

}  // namespace dowse::python
