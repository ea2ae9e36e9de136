#include "os/mapped_file.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <csignal>
#include <cstdint>

#include "os/memory.hpp"

namespace dowse::os {
namespace {

// Each release interrupts the other threads, and what waits for one counts as resident.
constexpr std::size_t release_step = 2 * huge_page;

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

// Returns whether it will run: a fault ends a process that has blocked its signal.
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
