// Errors across Python's C interface, in both directions.
#pragma once

#include <pybind11/pybind11.h>

#include <exception>
#include <new>

namespace dowse::python {

namespace py = pybind11;

/// Takes a new reference, or throws the error that a null one stands for.
inline py::object checked(PyObject* object) {
  if (object == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::object>(object);
}

/// Turns C++ exceptions into Python's, as pybind11 does. This wrapper is for `find` and the iterator's
/// `__next__`, which bypass pybind11 because its dispatch would cost more than their work.
template <class Call>
PyObject* translate_exceptions(Call call) {
  try {
    return call().release().ptr();
  } catch (py::error_already_set& error) {
    error.restore();
  } catch (const py::builtin_exception& error) {
    error.set_error();
  } catch (const std::bad_alloc&) {
    PyErr_NoMemory();
  } catch (const std::exception& error) {
    PyErr_SetString(PyExc_RuntimeError, error.what());
  }
  return nullptr;
}

}  // namespace dowse::python
