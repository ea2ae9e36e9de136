// Runs Gumbo on a page that may be hostile, so that one student's file cannot stop the class's run.
//
// Gumbo has no limits of its own, and no way to fail. It takes quadratic time over deep nesting or countless
// attributes, can build a tree of quadratic size, frees the tree by recursion, and on a few malformed pages
// fails an assertion. So all its memory comes from an arena of ours, which is freed at once. The allocator
// checks the limits, and it and a handler for SIGABRT leave the parser by `siglongjmp`, which skips only C
// frames.
#pragma once

#include <gumbo.h>

#include <csetjmp>
#include <csignal>
#include <ctime>
#include <span>
#include <utility>

#include "tools/overlap/read/limits.hpp"

namespace dowse::overlap {

class HtmlTree {
 public:
  /// Parses `page`, which is UTF-8. Throws `os::FileError` if that fails or passes a limit.
  explicit HtmlTree(std::string_view page)
      : deadline_(cpu_seconds() + 1 + seconds_per_byte * static_cast<double>(page.size())),
        room_(std::min(usable_memory() / 2, max_expanded_bytes(page.size()))) {
    [[maybe_unused]] static const auto previous = std::signal(SIGABRT, on_abort);
    parse(page);
    parsing = nullptr;
    if (output_ == nullptr)
      throw Unreadable(
          "its markup is damaged, or too complex to read within the limits; save it as plain text");
  }

  [[nodiscard]] const GumboNode& root() const { return *output_->root; }

 private:
  /// Gumbo gets one second, and this much for each byte, which is several times what an honest page takes.
  static constexpr double seconds_per_byte = 1e-6;
  /// The clock is read each time that the arena needs another slab.
  static constexpr std::size_t slab_size = std::size_t{32} << 10;

  /// The time that this thread has run, which does not depend on how busy the machine is.
  static double cpu_seconds() {
    timespec time{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
  }

  /// When a handler returns, `abort` ends the program as usual.
  static void on_abort(int /*signal*/) {
    if (parsing != nullptr) siglongjmp(parsing->exit_, 1);
  }

  void parse(std::string_view page) {
    GumboOptions options = kGumboDefaultOptions;
    options.allocator = [](void* /*data*/, std::size_t size) { return parsing->allocate(size); };
    options.deallocator = [](void* /*data*/, void* /*memory*/) {};
    options.max_errors = 0;  // Each error would keep a copy of the stack of open elements.
    if (sigsetjmp(exit_, 1) != 0) return;
    parsing = this;
    output_ = gumbo_parse_with_options(&options, page.data(), page.size());
  }

  void* allocate(std::size_t size) {
    size += -size % alignof(void*);
    if (size > free_.size() && !add_slab(std::max(size, slab_size))) siglongjmp(exit_, 1);
    return std::exchange(free_, free_.subspan(size)).data();
  }

  bool add_slab(std::size_t size) {
    if (size > room_ || cpu_seconds() > deadline_) return false;
    try {
      slabs_.emplace_back().resize(size);
    } catch (const std::bad_alloc&) {
      return false;
    }
    free_ = {slabs_.back().data(), size};
    room_ -= size;
    return true;
  }

  static inline thread_local HtmlTree* parsing = nullptr;

  double deadline_;
  std::uint64_t room_;  // The bytes that the arena may still take.
  std::vector<Buffer> slabs_;
  std::span<char> free_;  // The rest of the last slab.
  sigjmp_buf exit_;
  const GumboOutput* output_ = nullptr;
};

}  // namespace dowse::overlap
