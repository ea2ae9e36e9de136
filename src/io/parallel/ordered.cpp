// No thread is set aside to deliver, and none waits for its turn unless it asks to. The thread that finishes
// the oldest item delivers it, and all finished items after it. Each thread reuses its own most recent slot,
// whose buffers are still in its cache.
#include "io/parallel/ordered.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <optional>
#include <thread>

namespace dowse::io {
namespace {

// Sleeping and waking cost about as long as a chunk takes, so waits first spin for some microseconds.
constexpr int spins = 400;

// `take` dominates while it costs at least four times as much as the other steps.
constexpr int dominance = 4;
// Threads start only for more work than a chance delay would explain.
constexpr std::chrono::milliseconds min_work_for_threads{1};

// Tells the CPU that this thread is spinning.
void relax() {
#if defined(__x86_64__) || defined(__i386__)
  __builtin_ia32_pause();
#elif defined(__aarch64__)
  asm volatile("yield");
#endif
}

using Lock = std::unique_lock<std::mutex>;

void relock(Lock& lock) {
  for (int i = 0; i < spins; ++i, relax()) {
    if (lock.try_lock()) return;
  }
  lock.lock();
}

Lock acquire(std::mutex& mutex) {
  Lock lock(mutex, std::defer_lock);
  relock(lock);
  return lock;
}

}  // namespace

// The state of one run. Items are numbered in the order in which they are taken, and each undelivered item
// has a cell in a ring.
class Schedule {
 public:
  Schedule(unsigned threads, std::size_t depth, const Steps& steps)
      : steps_(steps),
        threads_(threads),
        depth_(depth),
        ring_(threads * depth),
        free_(threads * depth),
        free_count_(threads, depth) {
    for (std::size_t slot = 0; slot < free_.size(); ++slot) free_[slot] = slot;
  }

  bool run() {
    std::optional<Item> item = take(0);
    for (; item && item->index < steps_.alone; item = take(0)) complete(*item);
    if (threads_ > 1 && steps_.alone_while_taking_dominates) work_while_taking_dominates(item);
    if (threads_ > 1 && steps_.few_items > 0) work_while_little_is_left(item);
    std::vector<std::thread> helpers;
    // Threads start only if there is a second item. The first of them begins with that item.
    std::optional<Item> second;
    if (item && threads_ > 1 && (steps_.alone > 0 || steps_.few_items > 0 || (second = take(1)))) {
      try {
        helpers.reserve(threads_ - 1);
        for (unsigned thread = 1; thread < threads_; ++thread, second.reset()) {
          helpers.emplace_back([this, thread, second] { work(thread, second ? second : take(thread)); });
        }
      } catch (const std::exception&) {
        // The system allows no more threads, so the ones that have started do the work.
        if (second) {
          complete(*item);
          item = second;
          item->thread = 0;
        }
      }
    }
    work(0, item);
    for (std::thread& helper : helpers) helper.join();
    if (failure_) std::rethrow_exception(failure_);
    return !stopped();
  }

  [[nodiscard]] bool stopped() const noexcept { return stopped_.load(std::memory_order_relaxed); }

 private:
  friend Turn;

  struct Item {
    std::uint64_t index;
    std::size_t slot;
    unsigned thread;
    std::exception_ptr failure{};
  };

  // What is known of an item that has been taken and not yet delivered.
  struct Cell {
    std::optional<Item> finished;
    std::optional<std::uint64_t> count;
    std::uint64_t sum_before = 0;
  };

  Cell& cell(std::uint64_t index) { return ring_[index % ring_.size()]; }

  void work(unsigned thread, std::optional<Item> item) {
    for (; item; item = take(thread)) complete(*item);
  }

  // Works alone until the other steps have exceeded their share of the time by `min_work_for_threads`.
  void work_while_taking_dominates(std::optional<Item>& item) {
    using Clock = std::chrono::steady_clock;
    Clock::duration excess{};
    for (auto start = Clock::now(); item && excess < min_work_for_threads;) {
      complete(*item);
      const auto completed = Clock::now();
      const auto work_time = completed - start;
      item = take(0);
      start = Clock::now();
      excess = std::max(Clock::duration{}, excess + work_time - (start - completed) / dominance);
    }
  }

  // Works alone until the time of one item predicts that the rest will take `min_work_for_threads`.
  void work_while_little_is_left(std::optional<Item>& item) {
    using Clock = std::chrono::steady_clock;
    for (Clock::duration left{}; item && left < min_work_for_threads; item = take(0)) {
      const auto start = Clock::now();
      complete(*item);
      left = (Clock::now() - start) * (steps_.few_items - std::min(steps_.few_items, item->index + 1));
    }
  }

  std::optional<Item> take(unsigned thread) {
    Item item{0, 0, thread};
    {
      Lock lock = acquire(mutex_);
      if (!await(lock, [&] { return free_count_[thread] > 0; })) return std::nullopt;
      item.slot = free_[thread * depth_ + --free_count_[thread]];
    }
    const Lock lock = acquire(taking_);
    if (exhausted_ || stopped()) return std::nullopt;
    item.index = taken_++;
    Turn turn(*this, thread, item.index);
    try {
      exhausted_ = !steps_.take(item.slot, turn);
      if (exhausted_) return std::nullopt;
    } catch (...) {
      exhausted_ = true;
      item.failure = std::current_exception();
    }
    return item;
  }

  void complete(Item& item) {
    Turn turn(*this, item.thread, item.index);
    try {
      if (!item.failure) steps_.process(item.slot, turn);
    } catch (...) {
      item.failure = std::current_exception();
    }
    Lock lock = acquire(mutex_);
    if (!cell(item.index).count) count(item.index, 0);
    cell(item.index).finished = std::move(item);
    if (delivering_) return;
    delivering_ = true;
    while (!stopped() && cell(delivered_).finished) deliver_next(lock);
    delivering_ = false;
  }

  void deliver_next(Lock& lock) {
    Item item = std::move(*cell(delivered_).finished);
    lock.unlock();
    bool go_on = false;
    try {
      go_on = !item.failure && steps_.deliver(item.slot);
    } catch (...) {
      item.failure = std::current_exception();
    }
    relock(lock);
    if (go_on) {
      cell(delivered_++) = {};
      const std::size_t owner = item.slot / depth_;
      free_[owner * depth_ + free_count_[owner]++] = item.slot;
    } else {
      failure_ = std::move(item.failure);
      stopped_.store(true, std::memory_order_relaxed);
    }
    announce();
  }

  // Records an item's count, and extends the prefix sums over all items whose predecessors have counted.
  void count(std::uint64_t index, std::uint64_t own) {
    cell(index).count = own;
    for (; summed_ < delivered_ + ring_.size() && cell(summed_).count; ++summed_) {
      cell(summed_).sum_before = sum_;
      sum_ += *cell(summed_).count;
    }
    announce();
  }

  void announce() {
    changes_.fetch_add(1, std::memory_order_relaxed);
    changed_.notify_all();
  }

  // Waits until `condition` holds, first spinning and then asleep. Returns false if the run has stopped.
  template <class Condition>
  bool await(Lock& lock, Condition condition) {
    for (int spun = 0; !stopped() && !condition();) {
      if (spun >= spins) {
        changed_.wait(lock);
        continue;
      }
      const std::uint64_t seen = changes_.load(std::memory_order_relaxed);
      lock.unlock();
      while (++spun < spins && changes_.load(std::memory_order_relaxed) == seen) relax();
      relock(lock);
    }
    return !stopped();
  }

  const Steps& steps_;
  const unsigned threads_;
  const std::size_t depth_;

  std::mutex taking_;  // Guards the next two members, and the calls of `Steps::take`.
  std::uint64_t taken_ = 0;
  bool exhausted_ = false;

  alignas(64) std::mutex mutex_;  // Guards the remaining members.
  std::condition_variable changed_;
  std::vector<Cell> ring_;
  std::vector<std::size_t> free_;  // A stack of free slots for each thread.
  std::vector<std::size_t> free_count_;
  std::uint64_t delivered_ = 0;
  std::uint64_t summed_ = 0;
  std::uint64_t sum_ = 0;
  bool delivering_ = false;
  std::exception_ptr failure_;
  std::atomic<std::uint64_t> changes_ = 0;
  std::atomic<bool> stopped_ = false;
};

void Turn::wait() {
  if (schedule_ == nullptr) return;
  Lock lock = acquire(schedule_->mutex_);
  if (!schedule_->await(lock, [&] { return schedule_->delivered_ == index_; })) throw Stopped{};
}

std::uint64_t Turn::sum_before(std::uint64_t own) {
  if (schedule_ == nullptr) return 0;
  Lock lock = acquire(schedule_->mutex_);
  schedule_->count(index_, own);
  if (!schedule_->await(lock, [&] { return schedule_->summed_ > index_; })) throw Stopped{};
  return schedule_->cell(index_).sum_before;
}

void Turn::add_to_sum(std::uint64_t own) {
  if (schedule_ == nullptr) return;
  const Lock lock = acquire(schedule_->mutex_);
  schedule_->count(index_, own);
}

bool Turn::stopped() const noexcept {
  return schedule_ != nullptr && schedule_->stopped();
}

bool run_ordered(unsigned threads, std::size_t depth, const Steps& steps) {
  return Schedule(threads, depth, steps).run();
}

}  // namespace dowse::io
