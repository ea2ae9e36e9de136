// `Match`, the result of a search.
#pragma once

#include <cstddef>
#include <cstdint>

namespace dowse {

/// One occurrence: the bytes [begin, end) of the caller's text.
struct Match {
  std::uint64_t begin = 0;
  std::uint64_t end = 0;
  /// The pattern's index in the caller's list. For equal patterns, see `Duplicates`.
  std::size_t pattern = 0;

  friend bool operator==(const Match&, const Match&) = default;
};

}  // namespace dowse
