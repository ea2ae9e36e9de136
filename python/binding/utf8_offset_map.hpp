// Holds part of a `str` as UTF-8, and maps byte offsets in it back to code point indexes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "code_units.hpp"
#include "match_lengths.hpp"

namespace dowse::python {

/// Offsets count from the last restart. Callers must give them in ascending order, so that each byte is
/// counted once.
class Utf8OffsetMap {
 public:
  /// Empties the map. The text that is appended next begins at the code point `index`.
  void restart(std::uint64_t index);

  /// Returns the added bytes.
  std::string_view append(CodeUnits units);

  [[nodiscard]] std::string_view bytes() const { return bytes_; }

  /// The index of the code point that begins at `offset`, or nothing if `offset` is inside a character.
  std::optional<std::uint64_t> index_at(std::uint64_t offset);

  /// How many code points begin in [begin, end).
  std::size_t characters_between(std::uint64_t begin, std::uint64_t end) {
    return lengths_.of(bytes_, begin, end);
  }

 private:
  std::string bytes_;
  MatchLengths lengths_;
  std::size_t counted_ = 0;  // How many of `bytes_` have been counted.
  std::uint64_t index_ = 0;  // The index of the first code point that begins after the counted bytes.
};

}  // namespace dowse::python
