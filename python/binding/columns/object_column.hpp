// Python's own strings and bytes as a column, and the results for them as a list.
#pragma once

#include <deque>
#include <vector>

#include "columns/column.hpp"
#include "text.hpp"

namespace dowse::python {

class ObjectColumn final : public Column {
 public:
  /// None, NaN and `also_missing` are missing rows. Raises `TypeError`, which names the row, for any other
  /// row that is not of the wanted kind.
  ObjectColumn(py::tuple objects, TextKind wanted, py::handle also_missing);

  [[nodiscard]] std::size_t size() const override { return rows_.size(); }
  [[nodiscard]] bool holds_strings() const override { return kind_ != TextKind::bytes; }
  void get(std::size_t first, std::span<CodeUnits> rows) const override;

  /// A missing row gives None.
  [[nodiscard]] py::list to_list(const ColumnResults& results, Operation operation) const;

 private:
  [[nodiscard]] py::object replaced_row(const ColumnResults& results, std::size_t row) const;

  py::tuple objects_;
  TextKind kind_;
  std::vector<CodeUnits> rows_;
  std::deque<Text> buffers_;  // Keeps mutable buffers from being resized.
};

/// The results of `extract` as five lists: `row`, `begin`, `end`, `text` and `pattern`.
py::tuple extracted_lists(const ColumnResults& results, bool strings);

}  // namespace dowse::python
