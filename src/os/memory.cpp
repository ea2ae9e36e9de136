#include "os/memory.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <csignal>
#include <new>

#include "os/config.hpp"

namespace dowse::os {
namespace {

// A mapped file is unmapped in steps of this size. Each step interrupts the other threads, and the pages that
// are not yet unmapped count as resident memory.
constexpr std::size_t release_step = 2 * huge_page;

// The mapping that this thread may touch. A fault anywhere else ends the program as usual.
constinit thread_local std::string_view guarded_bytes;
std::uintptr_t page_size = 0;

void replace_lost_page(int signal, siginfo_t* cause, void* /*context*/) {
  char* const at = static_cast<char*>(cause->si_addr);
  const auto address = reinterpret_cast<std::uintptr_t>(at);
  if (address - reinterpret_cast<std::uintptr_t>(guarded_bytes.data()) < guarded_bytes.size() &&
      ::mmap(at - address % page_size, page_size, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1,
             0) != MAP_FAILED)  // NOLINT(performance-no-int-to-ptr)
    return;
  (void)std::signal(signal, SIG_DFL);
  (void)std::raise(signal);
}

// Returns whether the handler will run. It will not if SIGBUS is blocked: a fault then ends the process.
bool install_handler() {
  page_size = static_cast<std::uintptr_t>(::sysconf(_SC_PAGESIZE));
  struct sigaction action {};
  action.sa_sigaction = replace_lost_page;
  action.sa_flags = SA_SIGINFO;
  sigset_t blocked;
  return ::pthread_sigmask(SIG_BLOCK, nullptr, &blocked) == 0 && sigismember(&blocked, SIGBUS) == 0 &&
         ::sigaction(SIGBUS, &action, nullptr) == 0;
}

}  // namespace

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

MappedFile::MappedFile(const File& file) {
  static const bool is_guarded = install_handler();
  if (!is_guarded || !file.regular() || file.origin() >= file.size()) return;
  void* const data = ::mmap(nullptr, file.size(), PROT_READ, MAP_SHARED, file.fd(), 0);
  if (data == MAP_FAILED) return;  // NOLINT(performance-no-int-to-ptr)
  data_ = static_cast<char*>(data);
  size_ = file.size();
  origin_ = file.origin();
  ::posix_madvise(data_, size_, POSIX_MADV_SEQUENTIAL);
}

MappedFile::~MappedFile() {
  if (released_ < size_) unmap_memory(data_ + released_, size_ - released_);
}

std::string_view MappedFile::bytes() const noexcept {
  return guarded_bytes = {data_ + origin_, size_ - origin_};
}

void MappedFile::release_before(std::size_t offset) noexcept {
  const std::size_t end = (origin_ + offset) / release_step * release_step;
  if (end <= released_ || end > size_) return;
  unmap_memory(data_ + released_, end - released_);
  released_ = end;
}

}  // namespace dowse::os
