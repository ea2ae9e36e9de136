// A table that is built by the first search that needs it. The table is published whole and without a lock,
// so a child process that is forked meanwhile can search. Threads that race each build one, and one is kept.
#pragma once

#include <atomic>
#include <memory>

namespace dowse {

template <class Table>
class Lazy {
 public:
  Lazy() = default;
  ~Lazy() { delete get(); }

  /// The table, or null if it has not been built.
  [[nodiscard]] const Table* get() const { return table_.load(std::memory_order_acquire); }

  /// The table, which is `build()` at the first call.
  template <class Build>
  const Table& get(Build build) const {
    const Table* known = get();
    if (known != nullptr) return *known;
    std::unique_ptr<const Table> built(new Table(build()));
    return table_.compare_exchange_strong(known, built.get(), std::memory_order_acq_rel) ? *built.release()
                                                                                         : *known;
  }

 private:
  mutable std::atomic<const Table*> table_ = nullptr;
};

}  // namespace dowse
