// Memory straight from the system. It reads as zeros, and takes space only where it is written.
#pragma once

#include <cstddef>
#include <string_view>

namespace dowse::os {

inline constexpr std::size_t huge_page = std::size_t{2} << 20;

/// Throws `std::bad_alloc`.
[[nodiscard]] void* map_memory(std::size_t size);
void unmap_memory(void* memory, std::size_t size) noexcept;

/// Grows a mapping without copying it, and returns its new address; or null if the system cannot.
[[nodiscard]] void* remap_memory(void* memory, std::size_t size, std::size_t new_size) noexcept;

/// A hint. Huge pages spare page faults and TLB misses.
void prefer_huge_pages(void* memory, std::size_t size) noexcept;

/// As `text.rfind(byte)`, with the C library's vector code where it has some.
[[nodiscard]] std::size_t find_last_byte(std::string_view text, char byte) noexcept;

}  // namespace dowse::os
