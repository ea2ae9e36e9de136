// A column of texts, and the results of searching it. Nothing here touches Python.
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

/// The results, which are in Arrow's layout except for `present`.
struct ColumnResults {
  std::vector<std::uint8_t> present;
  /// For each row, its count of matches. Under `contains`, the count only tells whether there is a match.
  std::vector<std::int64_t> counts;
  /// Under `matches` and `replace`: where each row begins in `matches` or `replaced`, and then the end.
  std::vector<std::int64_t> offsets;
  /// The fields `begin`, `end` and `pattern` of the matches, each in an array of its own.
  std::array<std::vector<std::int64_t>, 3> matches;
  std::string replaced;
};

struct ColumnJob {
  const Patterns& patterns;
  const Column& column;
  Operation operation;
  /// The replacements, as UTF-8 or bytes.
  Replacements<std::string> replacements;
  unsigned threads = 1;
  /// Once this flag is set, the search soon ends, with its results incomplete.
  std::atomic<bool> cancelled = false;
};

/// Estimates the size of all rows together from a sample.
std::size_t estimated_bytes(const Column& column);

/// Whether the search is so small that it needs neither threads nor checks for signals.
bool is_small(const Column& column);

ColumnResults search_column(const ColumnJob& job);

}  // namespace dowse::python
