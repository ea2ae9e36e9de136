#include "text.hpp"

#include <algorithm>
#include <string>

#include "errors.hpp"

namespace dowse::python {

namespace {

// NumPy's numbers have buffers, but they are not texts.
bool is_number(PyObject* object) {
  return PyNumber_Check(object) != 0 && PySequence_Check(object) == 0;
}

bool is_array_of_texts(py::handle object) {
  Py_buffer buffer;
  if (PyObject_GetBuffer(object.ptr(), &buffer, PyBUF_RECORDS_RO) != 0) {
    PyErr_Clear();
    return false;
  }
  const std::string_view format = buffer.format == nullptr ? "B" : buffer.format;
  // These are NumPy's formats for its kinds O, U and S. `array.array` has a plain "w" for characters.
  const bool texts = buffer.ndim > 0 && (format == "O" || (format.size() > 1 && format.ends_with('w')) ||
                                         (format.ends_with('s') && buffer.itemsize > 1));
  PyBuffer_Release(&buffer);
  return texts;
}

}  // namespace

Text::Text(py::handle object, TextKind wanted, const char* role)
    : object_(py::reinterpret_borrow<py::object>(object)),
      kind_(PyUnicode_Check(object.ptr()) ? TextKind::str : TextKind::bytes) {
  PyObject* const raw = object.ptr();
  if (kind_ == TextKind::bytes && !PyBytes_Check(raw) && is_number(raw))
    throw py::type_error(std::string(role) + " must be a text, not " + Py_TYPE(raw)->tp_name);
  if ((wanted != TextKind::either && wanted != kind_) ||
      (kind_ == TextKind::bytes && !PyObject_CheckBuffer(raw))) {
    const char* const kinds[] = {"str or bytes-like", "str", "bytes-like"};
    throw py::type_error(std::string(role) + " must be " + kinds[static_cast<int>(wanted)] + ", not " +
                         Py_TYPE(raw)->tp_name);
  }
  if (kind_ == TextKind::str) {
    const Py_ssize_t size = PyUnicode_GetLength(raw);  // This also readies a string of the old layout.
    if (size < 0) throw py::error_already_set();
    const std::size_t width = PyUnicode_KIND(raw);
    units_ = {
        {static_cast<const char*>(PyUnicode_DATA(raw)), size * width}, width, PyUnicode_IS_ASCII(raw) != 0};
    return;
  }
  if (!PyBytes_Check(raw) && is_array_of_texts(object))
    throw py::type_error(std::string(role) + " must be one text, not an array of them");
  if (PyObject_GetBuffer(raw, &buffer_, PyBUF_SIMPLE) != 0) {
    if (PyErr_ExceptionMatches(PyExc_BufferError))
      py::raise_from(PyExc_TypeError, (std::string(role) + " must be contiguous").c_str());
    throw py::error_already_set();
  }
  units_.bytes = {buffer_.len == 0 ? "" : static_cast<const char*>(buffer_.buf),
                  static_cast<std::size_t>(buffer_.len)};
}

Text::~Text() {
  if (kind_ == TextKind::bytes) PyBuffer_Release(&buffer_);
}

std::size_t Text::position(py::handle start) const {
  if (start.is_none()) return 0;
  const Py_ssize_t at = PyNumber_AsSsize_t(start.ptr(), nullptr);
  if (at == -1 && PyErr_Occurred() != nullptr) throw py::error_already_set();
  const auto size = static_cast<Py_ssize_t>(units_.size());
  return at < 0 ? std::max<Py_ssize_t>(0, at + size) : std::min(at, size + 1);
}

py::object make_text(std::string_view bytes, bool is_str) {
  return checked(is_str ? PyUnicode_DecodeUTF8(bytes.data(), std::ssize(bytes), "surrogatepass")
                        : PyBytes_FromStringAndSize(bytes.data(), std::ssize(bytes)));
}

}  // namespace dowse::python
