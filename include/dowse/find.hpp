// Finding one pattern in one text, with no preparation.
#pragma once

#include <cstddef>
#include <string_view>

namespace dowse {

/// What `find` and `rfind` return when the pattern does not occur.
inline constexpr std::size_t npos = std::string_view::npos;

/// The first occurrence that begins at or after `from`, as `std::string_view::find`.
/// O(text + pattern) time; uses no heap.
[[nodiscard]] std::size_t find(std::string_view text, std::string_view pattern,
                               std::size_t from = 0) noexcept;

/// The last occurrence that begins at or before `from`, as `std::string_view::rfind`.
/// O(text + pattern) time; uses no heap.
[[nodiscard]] std::size_t rfind(std::string_view text, std::string_view pattern,
                                std::size_t from = npos) noexcept;

}  // namespace dowse
