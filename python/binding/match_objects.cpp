#include "match_objects.hpp"

#include <cstddef>
#include <utility>

namespace dowse::python {
namespace {

constexpr Py_ssize_t match_fields = 3;
PyTypeObject* match_type = nullptr;

// The garbage collector does not track the tuple, since it will hold only numbers.
py::object unfilled_match() {
  py::object tuple =
      checked(reinterpret_cast<PyObject*>(PyObject_GC_NewVar(PyTupleObject, match_type, match_fields)));
  std::fill_n(reinterpret_cast<PyTupleObject*>(tuple.ptr())->ob_item, match_fields, nullptr);
  return tuple;
}

// Fills a tuple to which there is no other reference. `to_number` gives the Python object for a field's
// value.
template <class ToNumber>
void fill(py::handle object, Match match, ToNumber to_number) {
  auto* const tuple = reinterpret_cast<PyTupleObject*>(object.ptr());
#if PY_VERSION_HEX >= 0x030E0000
  tuple->ob_hash = -1;  // From Python 3.14 on, a tuple remembers its hash.
#endif
  PyObject** field = tuple->ob_item;
  for (const std::size_t value : {match.begin, match.end, match.pattern})
    Py_XDECREF(std::exchange(*field++, to_number(value).release().ptr()));
}

constexpr auto new_number = [](std::size_t value) { return checked(PyLong_FromSize_t(value)); };

}  // namespace

void import_match_type() {
  py::object type = py::module_::import("dowse._match").attr("Match");
  match_type = reinterpret_cast<PyTypeObject*>(type.release().ptr());
}

py::object to_python(Match match) {
  py::object tuple = unfilled_match();
  fill(tuple, match, new_number);
  return tuple;
}

py::object MatchMaker::make(std::size_t begin, std::size_t end, std::size_t pattern) {
  py::object tuple = unfilled_match();
  fill(tuple, {begin, end, pattern}, [this](std::size_t value) { return number(value); });
  return tuple;
}

py::object MatchMaker::number(std::size_t value) {
  if (value >= numbers_.size()) return new_number(value);
  if (!numbers_[value]) numbers_[value] = new_number(value);
  return numbers_[value];
}

py::list to_python(std::span<const Match> matches) {
  py::list list;
  for (const Match match : matches) list.append(to_python(match));
  return list;
}

py::object MatchRecycler::make(Match match) {
  std::swap(last_[0], last_[1]);
  if (last_[0] && last_[0].ref_count() == 1) {
    fill(last_[0], match, new_number);
  } else {
    last_[0] = to_python(match);
  }
  return last_[0];
}

}  // namespace dowse::python
