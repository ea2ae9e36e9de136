#include "columns/object_column.hpp"

#include <algorithm>
#include <cmath>
#include <string>

#include "gil.hpp"
#include "match_objects.hpp"

namespace dowse::python {
namespace {

constexpr std::size_t items_between_signal_checks = 1 << 16;

// Millions of new lists would trigger the garbage collector again and again, although none of them is
// garbage.
class CollectorPause {
 public:
  CollectorPause() = default;
  CollectorPause(const CollectorPause&) = delete;
  CollectorPause& operator=(const CollectorPause&) = delete;
  ~CollectorPause() {
    if (was_on_) PyGC_Enable();
  }

 private:
  bool was_on_ = PyGC_Disable() != 0;
};

}  // namespace

ObjectColumn::ObjectColumn(py::tuple objects, TextKind wanted, py::handle also_missing)
    : objects_(std::move(objects)), kind_(wanted) {
  rows_.reserve(objects_.size());
  for (const py::handle object : objects_) {
    if (rows_.size() % items_between_signal_checks == 0) check_signals();
    PyObject* const raw = object.ptr();
    if ((PyUnicode_Check(raw) && kind_ == TextKind::str) ||
        (PyBytes_Check(raw) && kind_ == TextKind::bytes)) {
      rows_.push_back(Text(object, kind_, "").units());
    } else if (object.is_none() || object.is(also_missing) ||
               (PyFloat_Check(raw) && std::isnan(PyFloat_AS_DOUBLE(raw)))) {
      rows_.emplace_back();
    } else {
      const std::string role =
          (wanted == TextKind::either ? "row " : "like the patterns, row ") + std::to_string(rows_.size());
      const Text& text = buffers_.emplace_back(object, kind_, role.c_str());
      kind_ = text.kind();
      rows_.push_back(text.units());
    }
  }
}

void ObjectColumn::get(std::size_t first, std::span<CodeUnits> rows) const {
  std::copy_n(&rows_[first], rows.size(), rows.begin());
}

py::object ObjectColumn::replaced_row(const ColumnResults& results, std::size_t row) const {
  PyObject* const original = PyTuple_GET_ITEM(objects_.ptr(), row);
  if (results.counts[row] == 0 && (PyUnicode_CheckExact(original) || PyBytes_CheckExact(original)))
    return py::reinterpret_borrow<py::object>(original);
  return make_text(results.text(row), holds_strings());
}

py::list ObjectColumn::to_list(const ColumnResults& results, Operation operation) const {
  const CollectorPause pause;
  MatchMaker maker(results.matches[0].size());
  const auto matches_of = [&](std::size_t row) {
    py::list list(results.counts[row]);
    for (std::int64_t i = 0, at = results.offsets[row]; i < results.counts[row]; ++i, ++at) {
      if (at % items_between_signal_checks == 0) check_signals();
      PyList_SET_ITEM(
          list.ptr(), i,
          maker.make(results.matches[0][at], results.matches[1][at], results.matches[2][at]).release().ptr());
    }
    return list;
  };
  const auto result_for = [&](std::size_t row) -> py::object {
    if (results.present[row] == 0) return py::none();
    if (operation == Operation::contains) return py::bool_(results.counts[row] != 0);
    if (operation == Operation::count) return py::int_(results.counts[row]);
    return operation == Operation::matches ? py::object(matches_of(row)) : replaced_row(results, row);
  };
  py::list list(rows_.size());
  for (std::size_t row = 0; row < rows_.size(); ++row) {
    if (row % items_between_signal_checks == 0) check_signals();
    PyList_SET_ITEM(list.ptr(), row, result_for(row).release().ptr());
  }
  return list;
}

py::tuple extracted_lists(const ColumnResults& results, bool strings) {
  py::list texts(results.rows.size());
  for (std::size_t i = 0; i < results.rows.size(); ++i) {
    if (i % items_between_signal_checks == 0) check_signals();
    PyList_SET_ITEM(texts.ptr(), i, make_text(results.text(i), strings).release().ptr());
  }
  const auto& [begins, ends, patterns] = results.matches;
  return py::make_tuple(list_of_numbers(results.rows), list_of_numbers(begins), list_of_numbers(ends), texts,
                        list_of_numbers(patterns));
}

}  // namespace dowse::python
