#include "containers/buffer.hpp"

#include <algorithm>
#include <limits>
#include <new>
#include "os/memory.hpp"

namespace dowse {
namespace {

constexpr std::align_val_t buffer_alignment{64};

// A buffer as large as a huge page gets a memory mapping of its own. Such a buffer grows without a copy, and
// its huge pages avoid most of the page faults, which would cost more than reading a file does.
bool mapped(std::size_t capacity) {
  return capacity >= os::huge_page;
}

}  // namespace

Buffer::~Buffer() {
  if (mapped(capacity_)) {
    os::unmap_memory(data_, capacity_);
  } else {
    ::operator delete(data_, buffer_alignment);
  }
}

void Buffer::grow(std::size_t capacity) {
  if (capacity > std::numeric_limits<std::size_t>::max() / 2) throw std::bad_alloc();
  capacity = std::max(capacity, capacity_ + capacity_ / 2);
  if (mapped(capacity)) capacity = (capacity + os::huge_page - 1) / os::huge_page * os::huge_page;
  if (void* moved = mapped(capacity_) ? os::remap_memory(data_, capacity_, capacity) : nullptr) {
    data_ = static_cast<char*>(moved);
    capacity_ = capacity;
    return;
  }
  Buffer larger;
  if (mapped(capacity)) {
    larger.data_ = static_cast<char*>(os::map_memory(capacity));
    os::prefer_huge_pages(larger.data_, capacity);
  } else {
    larger.data_ = static_cast<char*>(::operator new(capacity, buffer_alignment));
  }
  larger.capacity_ = capacity;
  larger.size_ = view().copy(larger.data_, size_);
  swap(larger);
}

}  // namespace dowse
