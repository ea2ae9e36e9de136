#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>

#include "engine/core/overrides.hpp"

namespace dowse::detail {

/// Work is done in blocks that double from a small one, so that a near match comes back at once.
class BlockSizes {
 public:
  /// By default they count bytes of text, of which the largest block fills about a third of the L1 cache.
  explicit BlockSizes(const Overrides& overrides, std::size_t first = 256, std::size_t largest = 16384)
      : size_(overrides.block != 0 ? overrides.block : first),
        largest_(overrides.block != 0 ? overrides.block : largest) {}

  std::size_t next() { return std::exchange(size_, std::min(2 * size_, largest_)); }

 private:
  std::size_t size_;
  std::size_t largest_;
};

}  // namespace dowse::detail
