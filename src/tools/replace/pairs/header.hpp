// Where the pairs of a table begin, and in which order its columns stand. Any two strings can be a pair, so
// nothing is skipped without --header, and a first row that could be a header or a title is asked about.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "io/table.hpp"

namespace dowse::replace {

struct Layout {
  /// The rows of the title and the header.
  std::size_t rows_above = 0;
  bool new_comes_first = false;
  /// The cells of the header, if there is one.
  std::vector<std::string> headings{};
};

/// `has_header` is what --header or --no-header says. Throws `os::FileError` where the table is ambiguous.
Layout find_layout(const io::Table& table, std::optional<bool> has_header);

}  // namespace dowse::replace
