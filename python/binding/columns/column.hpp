// Many texts, and what a search makes of them. Nothing here touches Python.
#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "code_units.hpp"
#include "scan.hpp"

namespace dowse::python {

class Column {
 public:
  Column() = default;
  Column(const Column&) = delete;
  Column& operator=(const Column&) = delete;
  virtual ~Column() = default;

  [[nodiscard]] virtual std::size_t size() const = 0;
  /// Whether offsets count characters.
  [[nodiscard]] virtual bool holds_strings() const = 0;
  /// Fills `rows` from the row `first` on. A missing row has no data. Threads may call it together.
  virtual void get(std::size_t first, std::span<CodeUnits> rows) const = 0;
};

inline bool is_missing(CodeUnits row) {
  return row.bytes.data() == nullptr;
}

enum class Operation : std::uint8_t { contains, count, matches, replace };

/// In the layout that Arrow wants, but for `present`.
struct ColumnResults {
  std::vector<std::uint8_t> present;
  /// For each row, its count of matches; under `contains` it only tells whether there is any.
  std::vector<std::int64_t> counts;
  /// Under `matches` and `replace`: where each row begins in `matches` or `replaced`, and then the end.
  std::vector<std::int64_t> offsets;
  /// All begins, all ends, and all patterns.
  std::array<std::vector<std::int64_t>, 3> matches;
  std::string replaced;
};

struct ColumnJob {
  const Patterns& patterns;
  const Column& column;
  Operation operation;
  /// As UTF-8 or bytes.
  Replacements<std::string> replacements;
  unsigned threads = 1;
  /// Once this is set, the search soon ends, with its results incomplete.
  std::atomic<bool> cancelled = false;
};

/// The size of all rows together, from a sample of them.
std::size_t estimated_bytes(const Column& column);

/// Whether the search is sure to take only moments.
bool is_small(const Column& column);

ColumnResults search_column(const ColumnJob& job);

}  // namespace dowse::python
