#include "columns/arrow_column.hpp"

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <stdexcept>
#include <string>

#include "gil.hpp"
#include "simd/bytes.hpp"

namespace dowse::python {
namespace {

template <class Struct>
Struct& in_capsule(py::handle capsule, const char* name) {
  auto* const content = static_cast<Struct*>(PyCapsule_GetPointer(capsule.ptr(), name));
  if (content == nullptr) throw py::error_already_set();
  if (content->release == nullptr) throw py::value_error("the Arrow data has already been consumed");
  return *content;
}

const char* buffer_of(const ArrowArray& array, std::size_t number) {
  // An empty buffer may be null, but a null pointer would stand for a missing row.
  return array.buffers[number] == nullptr ? "" : static_cast<const char*>(array.buffers[number]);
}

// `row` includes the array's offset.
bool is_null(const ArrowArray& array, std::size_t row) {
  return array.null_count != 0 && array.buffers[0] != nullptr &&
         (buffer_of(array, 0)[row / 8] >> row % 8 & 1) == 0;
}

template <class Offset>
std::string_view between_offsets(const ArrowArray& array, std::size_t row) {
  const auto begin = simd::load<Offset>(buffer_of(array, 1) + row * sizeof(Offset));
  const auto end = simd::load<Offset>(buffer_of(array, 1) + (row + 1) * sizeof(Offset));
  return {buffer_of(array, 2) + begin, static_cast<std::size_t>(end - begin)};
}

// A view has 16 bytes: the size, and then either up to 12 bytes of text, or a prefix, a buffer's number and
// an offset in it.
std::string_view viewed(const ArrowArray& array, std::size_t row) {
  const char* const view = buffer_of(array, 1) + 16 * row;
  const auto size = simd::load<std::uint32_t>(view);
  if (size <= 12) return {view + 4, size};
  return {buffer_of(array, 2 + simd::load<std::uint32_t>(view + 8)) + simd::load<std::uint32_t>(view + 12),
          size};
}

}  // namespace

ArrowColumn::ArrowColumn(py::handle object, TextKind wanted) {
  if (py::hasattr(object, "__arrow_c_array__")) {
    const py::tuple capsules = object.attr("__arrow_c_array__")();
    schema_.take(in_capsule<ArrowSchema>(capsules[0], "arrow_schema"));
    chunks_.emplace_back().take(in_capsule<ArrowArray>(capsules[1], "arrow_array"));
    read_type(wanted);
  } else {
    const py::object capsule = object.attr("__arrow_c_stream__")();
    read_stream(in_capsule<ArrowArrayStream>(capsule, "arrow_array_stream"), wanted);
  }
  for (const ArrowArray& chunk : chunks_) ends_.push_back((ends_.empty() ? 0 : ends_.back()) + chunk.length);
}

void ArrowColumn::read_stream(ArrowArrayStream& stream, TextKind wanted) {
  const auto call = [&stream](auto function, auto* out) {
    const GilRelease without_gil;  // The producer may run Python on threads of its own.
    if (function(&stream, out) == 0) return;
    const char* const cause = stream.get_last_error(&stream);
    throw std::runtime_error(std::string("the Arrow stream failed: ") +
                             (cause != nullptr ? cause : "no cause given"));
  };
  call(stream.get_schema, static_cast<ArrowSchema*>(&schema_));
  read_type(wanted);
  for (;; check_signals()) {
    call(stream.get_next, static_cast<ArrowArray*>(&chunks_.emplace_back()));
    if (chunks_.back().release == nullptr) return chunks_.pop_back();
  }
}

void ArrowColumn::read_type(TextKind wanted) {
  std::string_view format = schema_.format;
  if (schema_.dictionary != nullptr) {
    index_size_ = std::size_t{1} << std::string_view("cCsSiIlL").find(format[0]) / 2 % 4;
    format = schema_.dictionary->format;
  }
  holds_strings_ =
      format == "u" || format == "U" || format == "vu" || (format == "n" && wanted != TextKind::bytes);
  if (format == "u" || format == "z") {
    layout_ = Layout::offsets32;
  } else if (format == "U" || format == "Z") {
    layout_ = Layout::offsets64;
  } else if (format == "vu" || format == "vz") {
    layout_ = Layout::views;
  } else if (format.starts_with("w:")) {
    layout_ = Layout::fixed;
    fixed_size_ = std::strtoull(format.data() + 2, nullptr, 10);
  } else if (format != "n") {
    throw py::type_error(format == "+s"
                             ? "give one column, not a table"
                             : "row 0 must be a string or bytes, but the column's Arrow format is '" +
                                   std::string(format) + "'");
  }
  if (wanted != TextKind::either && holds_strings_ != (wanted == TextKind::str))
    throw py::type_error(holds_strings_
                             ? "like the patterns, row 0 must be bytes, but the column holds strings"
                             : "like the patterns, row 0 must be a string, but the column holds bytes");
}

std::string_view ArrowColumn::value(const ArrowArray& array, std::size_t row) const {
  row += array.offset;
  if (layout_ == Layout::nulls || is_null(array, row)) return {};
  if (layout_ == Layout::views) return viewed(array, row);
  if (layout_ == Layout::fixed) return {buffer_of(array, 1) + row * fixed_size_, fixed_size_};
  return layout_ == Layout::offsets32 ? between_offsets<std::int32_t>(array, row)
                                      : between_offsets<std::int64_t>(array, row);
}

std::string_view ArrowColumn::looked_up(const ArrowArray& array, std::size_t row) const {
  row += array.offset;
  if (is_null(array, row)) return {};
  std::size_t index = 0;  // The machine is little-endian, and no index is negative.
  std::memcpy(&index, buffer_of(array, 1) + row * index_size_, index_size_);
  if (index >= static_cast<std::size_t>(array.dictionary->length))
    throw std::invalid_argument("an index lies outside the Arrow dictionary");
  return value(*array.dictionary, index);
}

void ArrowColumn::get(std::size_t first, std::span<CodeUnits> rows) const {
  std::size_t chunk = std::upper_bound(ends_.begin(), ends_.end(), first) - ends_.begin();
  for (; !rows.empty(); ++chunk) {
    const ArrowArray& array = chunks_[chunk];
    const std::size_t count = std::min(rows.size(), ends_[chunk] - first);
    const std::size_t start = first - (ends_[chunk] - array.length);
    for (std::size_t i = 0; i < count; ++i)
      rows[i] = {index_size_ == 0 ? value(array, start + i) : looked_up(array, start + i)};
    rows = rows.subspan(count);
    first += count;
  }
}

}  // namespace dowse::python
