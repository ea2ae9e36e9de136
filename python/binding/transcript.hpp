// A stretch of a `str` as UTF-8, and the way from its byte offsets back to code points.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "units.hpp"

namespace dowse::python {

/// Offsets count from the last restart, and each that is given is at least as large as the one before.
class Transcript {
 public:
  /// Empties it. What is appended next begins at the code point `index`.
  void restart(std::uint64_t index);

  /// Returns the added bytes.
  std::string_view append(Units units);

  /// The bytes that have not been forgotten.
  [[nodiscard]] std::string_view bytes() const { return bytes_; }

  /// The code point that begins at `offset`; none inside a character.
  std::optional<std::uint64_t> index_at(std::uint64_t offset);

  /// Lets go of the bytes before `offset`.
  void forget(std::uint64_t offset);

 private:
  std::string bytes_;
  std::uint64_t forgotten_ = 0;
  std::size_t counted_ = 0;  // of `bytes_`
  std::uint64_t index_ = 0;  // of the first code point that begins after those
};

}  // namespace dowse::python
