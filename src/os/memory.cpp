#include "os/memory.hpp"

#include <sys/mman.h>

#include <cstring>
#include <new>

#include "os/config.hpp"

namespace dowse::os {

void* map_memory(std::size_t size) {
  void* memory = ::mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) throw std::bad_alloc();  // NOLINT(performance-no-int-to-ptr)
  return memory;
}

void unmap_memory(void* memory, std::size_t size) noexcept {
  ::munmap(memory, size);
}

void* remap_memory([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t size,
                   [[maybe_unused]] std::size_t new_size) noexcept {
  // ThreadSanitizer does not follow mremap, and would see races in reused addresses.
#if DOWSE_LINUX && !defined(__SANITIZE_THREAD__)
  void* moved = ::mremap(memory, size, new_size, MREMAP_MAYMOVE);
  if (moved != MAP_FAILED) return moved;  // NOLINT(performance-no-int-to-ptr)
#endif
  return nullptr;
}

void prefer_huge_pages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t size) noexcept {
#if DOWSE_LINUX
  ::madvise(memory, size, MADV_HUGEPAGE);
#endif
}

std::size_t find_last_byte(std::string_view text, char byte) noexcept {
#if DOWSE_LINUX
  const void* found = text.empty() ? nullptr : ::memrchr(text.data(), byte, text.size());
  return found == nullptr ? std::string_view::npos : static_cast<const char*>(found) - text.data();
#else
  return text.rfind(byte);
#endif
}

}  // namespace dowse::os
