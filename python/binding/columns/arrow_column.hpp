// Reads an Arrow array or stream of strings or bytes in place.
#pragma once

#include <deque>
#include <string_view>
#include <vector>

#include "columns/arrow_abi.hpp"
#include "columns/column.hpp"
#include "text.hpp"

namespace dowse::python {

class ArrowColumn final : public Column {
 public:
  /// `object` has `__arrow_c_array__` or `__arrow_c_stream__`. Raises `TypeError` unless its rows are of the
  /// wanted kind.
  ArrowColumn(py::handle object, TextKind wanted);

  [[nodiscard]] std::size_t size() const override { return ends_.empty() ? 0 : ends_.back(); }
  [[nodiscard]] bool holds_strings() const override { return holds_strings_; }
  void get(std::size_t first, std::span<CodeUnits> rows) const override;

  /// Whether the column's type has 32-bit offsets.
  [[nodiscard]] bool has_small_offsets() const { return layout_ == Layout::offsets32; }
  [[nodiscard]] bool has_views() const { return layout_ == Layout::views; }

 private:
  enum class Layout : std::uint8_t { offsets32, offsets64, views, fixed, nulls };

  void read_stream(ArrowArrayStream& stream, TextKind wanted);
  void read_type(TextKind wanted);
  [[nodiscard]] std::string_view value(const ArrowArray& array, std::size_t row) const;
  [[nodiscard]] std::string_view looked_up(const ArrowArray& array, std::size_t row) const;

  Owned<ArrowSchema> schema_;
  std::deque<Owned<ArrowArray>> chunks_;
  std::vector<std::size_t> ends_;  // The row at which each chunk ends.
  Layout layout_ = Layout::nulls;
  std::size_t fixed_size_ = 0;
  std::size_t index_size_ = 0;  // The bytes of an index into the dictionary, or 0 if there is none.
  bool holds_strings_ = false;
};

}  // namespace dowse::python
