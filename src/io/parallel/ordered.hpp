// Works on a sequence of items in parallel, and delivers the results in order with bounded memory.
//
//   struct Job { io::Entry entry; std::string output; };
//   io::Ordered<Job> jobs(threads, 64);
//   jobs.run([&](Job& job) { return walk.next(job.entry); },
//            [&](Job& job, io::Turn& turn) { job.output = search(job.entry, cursors[turn.thread()]); },
//            [&](Job& job) { print(job.output); return true; });
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

namespace dowse::io {

class Schedule;

/// Thrown by `Turn` to unwind work whose result is no longer wanted. It is not a `std::exception`, and
/// callers must not catch it.
struct Stopped {};

/// An item's place in the order.
class Turn {
 public:
  /// The turn of a lone item, which never waits and is never stopped.
  Turn() = default;

  /// Which thread this is, from 0 (the caller's) to `threads` - 1. It indexes per-thread state.
  [[nodiscard]] unsigned thread() const noexcept { return thread_; }

  /// Waits until every earlier item has been delivered. From then on this item may do what `deliver` does,
  /// such as print, so a result that grows too large need not be held. Throws `Stopped` if the run stops.
  void wait();

  /// The sum of what all earlier items passed here, such as their counts of lines. The call waits only
  /// for those calls, so make it early, and at most once. An item that makes no call counts 0. Throws
  /// `Stopped`.
  [[nodiscard]] std::uint64_t sum_before(std::uint64_t own);
  /// Replaces `sum_before` for an item that does not need the sum, and never waits.
  void add_to_sum(std::uint64_t own);

  /// Whether the run has stopped, so that long work can give up.
  [[nodiscard]] bool stopped() const noexcept;

 private:
  friend Schedule;
  Turn(Schedule& schedule, unsigned thread, std::uint64_t index)
      : schedule_(&schedule), thread_(thread), index_(index) {}

  Schedule* schedule_ = nullptr;
  unsigned thread_ = 0;
  std::uint64_t index_ = 0;
};

/// The steps of `run_ordered`, on slots numbered below `threads * depth`.
struct Steps {
  std::function<bool(std::size_t slot, Turn&)> take;
  std::function<void(std::size_t slot, Turn&)> process;
  std::function<bool(std::size_t slot)> deliver;
  /// How many items the caller finishes alone before the other threads start. With 0, the caller takes
  /// the second item before it processes the first, which is wrong if `take` can wait for input.
  std::uint64_t alone = 0;
  /// Whether the caller also stays alone for as long as `take` costs far more than the other steps. Threads
  /// that take turns at a decoder would then lose more in cache misses than they gain.
  bool alone_while_taking_dominates = false;
  /// The number of items if they are known to be few, and otherwise 0. Threads then start only once an item
  /// has shown that the rest will take long.
  std::uint64_t few_items = 0;
};

/// The part of `Ordered::run` that is no template.
bool run_ordered(unsigned threads, std::size_t depth, const Steps& steps);

/// Holds the `Slot`s that items travel in. Slots are default-constructed on first use and then reused, from
/// item to item and run to run, so they keep their buffers and must be cleared by whoever fills them.
template <class Slot>
class Ordered {
 public:
  /// Each thread may have `depth` items undelivered. A greater depth evens out items of unequal cost, and
  /// takes memory.
  explicit Ordered(unsigned threads, std::size_t depth = 4)
      : threads_(threads), depth_(depth), slots_(threads * depth) {}

  /// For each item, calls
  ///  - `bool take(Slot&)`, one at a time, to fill a slot with the next item. It returns false at the end;
  ///  - `void process(Slot&, Turn&)`, in parallel;
  ///  - `bool deliver(Slot&)`, one at a time and in order, on any thread. Returning false stops the run.
  /// Returns false if the run was stopped. An exception from a step takes its item's place in the order: all
  /// before it is delivered, nothing after, and `run` rethrows it. The caller is one of the threads; the
  /// others start when a second item appears, and have ended on return.
  template <class Take, class Process, class Deliver>
  bool run(Take&& take, Process&& process, Deliver&& deliver) {
    return run_ordered(threads_, depth_,
                       {[&](std::size_t slot, Turn&) {
                          if (!slots_[slot]) slots_[slot] = std::make_unique<Slot>();
                          return take(*slots_[slot]);
                        },
                        [&](std::size_t slot, Turn& turn) { process(*slots_[slot], turn); },
                        [&](std::size_t slot) { return deliver(*slots_[slot]); }});
  }

 private:
  unsigned threads_;
  std::size_t depth_;
  std::vector<std::unique_ptr<Slot>> slots_;
};

}  // namespace dowse::io
