#include "io/buffer.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <cstring>
#include <limits>
#include <new>

namespace dowse::io {
namespace {

constexpr std::align_val_t buffer_alignment{64};

// From this size a buffer is its own mapping. It then grows without a copy, and huge pages spare most of
// the page faults, which cost more than the reading does.
constexpr std::size_t huge_page = std::size_t{2} << 20;

// ThreadSanitizer does not follow mremap, and would see races in reused addresses.
#ifdef __SANITIZE_THREAD__
constexpr bool can_remap = false;
#else
constexpr bool can_remap = true;
#endif

bool mapped(std::size_t capacity) {
  return capacity >= huge_page;
}

char* checked(void* mapping) {
  if (mapping == MAP_FAILED) throw std::bad_alloc();
  return static_cast<char*>(mapping);
}

}  // namespace

Buffer::~Buffer() {
  if (mapped(capacity_)) {
    ::munmap(data_, capacity_);
  } else {
    ::operator delete(data_, buffer_alignment);
  }
}

void Buffer::grow(std::size_t capacity) {
  if (capacity > std::numeric_limits<std::size_t>::max() / 2) throw std::bad_alloc();
  capacity = std::max(capacity, capacity_ + capacity_ / 2);
  if (mapped(capacity)) capacity = (capacity + huge_page - 1) / huge_page * huge_page;
  if (can_remap && mapped(capacity_)) {
    data_ = checked(::mremap(data_, capacity_, capacity, MREMAP_MAYMOVE));
    capacity_ = capacity;
    return;
  }
  Buffer larger;
  if (mapped(capacity)) {
    larger.data_ =
        checked(::mmap(nullptr, capacity, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
    ::madvise(larger.data_, capacity, MADV_HUGEPAGE);
  } else {
    larger.data_ = static_cast<char*>(::operator new(capacity, buffer_alignment));
  }
  larger.capacity_ = capacity;
  larger.size_ = view().copy(larger.data_, size_);
  swap(larger);
}

}  // namespace dowse::io
