// A copy of a text that touches an unreadable page, so that reading one byte too far is a crash.
#pragma once

#include <sys/mman.h>
#include <unistd.h>

#include <cstddef>
#include <new>
#include <stdexcept>
#include <string_view>

namespace dowse::test {

class GuardedText {
 public:
  explicit GuardedText(std::size_t capacity)
      : page_(static_cast<std::size_t>(sysconf(_SC_PAGESIZE))), size_((capacity / page_ + 1) * page_) {
    void* memory = mmap(nullptr, size_ + 2 * page_, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED) throw std::bad_alloc();  // NOLINT(performance-no-int-to-ptr)
    begin_ = static_cast<char*>(memory) + page_;
    if (mprotect(begin_, size_, PROT_READ | PROT_WRITE) != 0) throw std::bad_alloc();
  }
  GuardedText(const GuardedText&) = delete;
  GuardedText& operator=(const GuardedText&) = delete;
  ~GuardedText() { munmap(begin_ - page_, size_ + 2 * page_); }

  /// Copies `text` so that it ends at the page after, or else begins at the page before.
  std::string_view place(std::string_view text, bool at_end) {
    if (text.size() > size_) throw std::length_error("the text is longer than its guarded space");
    char* at = at_end ? begin_ + size_ - text.size() : begin_;
    return {at, text.copy(at, text.size())};
  }

 private:
  std::size_t page_;
  std::size_t size_;
  char* begin_;
};

}  // namespace dowse::test
