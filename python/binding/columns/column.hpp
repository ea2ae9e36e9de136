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
#include "containers/buffer.hpp"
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

/// The first four operations give a result for each row.
enum class Operation : std::uint8_t { contains, count, matches, replace, extract, count_by_pattern };

/// A text in Arrow's view layout. A text of up to 12 bytes lies in the view itself. For a longer one, the
/// view has its first four bytes, the number of a buffer, and an offset in that.
struct TextView {
  static constexpr std::size_t max_inline = 12;
  /// Offsets have 31 bits, so `ColumnResults::texts` is exported as several buffers, which begin this far
  /// apart.
  static constexpr std::size_t buffer_step = std::size_t{1} << 30;

  std::uint32_t size;
  std::uint32_t prefix;
  std::uint32_t buffer;
  std::uint32_t offset;
};

/// The results, which are in Arrow's layout except for `present`.
struct ColumnResults {
  std::vector<std::uint8_t> present;
  /// For each row, its count of matches. Under `contains`, the count only tells whether there is a match.
  /// Under `count_by_pattern`, the counts are those of the patterns.
  std::vector<std::int64_t> counts;
  /// Under `matches` and `replace`: where each row begins in `matches` or `texts`, and then the end. Under
  /// `extract`: where each match begins in `texts`, and then the end, unless there are `views`.
  Array<std::int64_t> offsets;
  /// The fields `begin`, `end` and `pattern` of the matches, each in an array of its own.
  std::array<Array<std::int64_t>, 3> matches;
  /// The replaced rows, or the texts of the extracted matches.
  Buffer texts;
  /// Under `extract`: each match's row, and its text if the job asks for views.
  Array<std::int64_t> rows;
  Array<TextView> views;

  [[nodiscard]] std::string_view text(std::size_t index) const {
    return texts.view().substr(offsets[index], offsets[index + 1] - offsets[index]);
  }
};

struct ColumnJob {
  const Patterns& patterns;
  const Column& column;
  Operation operation;
  /// The replacements, as UTF-8 or bytes.
  Replacements<std::string> replacements;
  /// Whether `extract` gives the matches' texts as views.
  bool wants_views = false;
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
