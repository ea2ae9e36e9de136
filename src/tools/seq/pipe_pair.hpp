// Two pipes that carry the mates of paired reads, both coming in or both going out. The program at their
// other ends may open them in either order, and may finish with one before it turns to the other.
//
// So each pipe has a thread of its own, which alone waits for it, and a queue between that thread and the
// search. A full queue holds its producer back, as a pipe does, unless the consumer has stopped taking from
// it and the other queue is empty. The consumer may then be waiting for that other queue, so the full one
// grows on, in a temporary file.
#pragma once

#include <array>
#include <cerrno>
#include <condition_variable>
#include <future>
#include <optional>
#include <thread>
#include <vector>

#include "io/output/output.hpp"
#include "io/output/spill_buffer.hpp"
#include "io/source.hpp"
#include "os/file.hpp"

namespace dowse::seq {

enum class Direction : bool { in, out };

/// The search reads a queue as a `Source`, or writes it as an `Output`. Both throw what opening, reading or
/// writing the pipe has thrown.
class PipeQueue final : public io::Source, public io::Output {
 public:
  /// What the two queues of a pair share. A queue is absent where the path is no pipe.
  struct Pair {
    std::mutex mutex;
    std::condition_variable changed;
    std::array<std::unique_ptr<PipeQueue>, 2> queues;
  };

  PipeQueue(Pair& pair, std::size_t side) : pair_(pair), other_(pair.queues[1 - side]) {}

  std::size_t read(std::span<char> into) override {
    std::unique_lock lock(pair_.mutex);
    pair_.changed.wait(lock, [this] { return ended_ || size() > 0; });
    if (size() == 0 && failure_) std::rethrow_exception(failure_);
    const std::uint64_t end = std::min<std::uint64_t>(bytes_.end(), taken_ + into.size());
    const std::size_t count = bytes_.read(taken_, end).copy(into.data(), into.size());
    bytes_.drop_before(taken_ = end);
    pair_.changed.notify_all();
    return count;
  }

  /// The work of the queue's own thread: opens the pipe, and copies between it and the queue until one ends.
  void relay(const std::string& path, Direction direction) try {
    std::string chunk(std::size_t{256} << 10, '\0');
    if (direction == Direction::in) {
      os::File file(path);
      while (const std::size_t count = file.read(chunk)) deliver({chunk.data(), count});
    } else {
      const os::Descriptor pipe =
          path == "-" ? os::Descriptor(os::standard_output) : os::open_to_overwrite(path.c_str());
      if (!pipe) throw io::WriteError(path, errno);
      while (const std::size_t count = read(chunk)) {
        if (const int error = os::write_all(pipe.get(), {chunk.data(), count}))
          throw io::WriteError(path, error);
      }
    }
    end();
  } catch (...) {
    end(std::current_exception());
    throw;
  }

  void end(const std::exception_ptr& failure = nullptr) {
    const std::lock_guard lock(pair_.mutex);
    ended_ = true;
    if (failure) failure_ = failure;
    pair_.changed.notify_all();
  }

 private:
  static constexpr std::size_t full_size = std::size_t{2} << 20;
  // A consumer that is only slow takes something in this time, and then causes no temporary file.
  static constexpr std::chrono::milliseconds stall_time{200};

  [[nodiscard]] std::uint64_t size() const { return bytes_.end() - taken_; }

  void deliver(std::string_view bytes) override {
    std::unique_lock lock(pair_.mutex);
    while (!ended_ && size() >= full_size && !(stalled_at_ == taken_ && other_ && other_->size() == 0)) {
      const std::uint64_t taken = taken_;
      if (stalled_at_ == taken) {
        pair_.changed.wait(lock);
      } else if (!pair_.changed.wait_for(lock, stall_time, [&] { return taken_ != taken; })) {
        stalled_at_ = taken;
      }
    }
    if (failure_) std::rethrow_exception(failure_);
    bytes_.append(bytes);
    pair_.changed.notify_all();
  }

  Pair& pair_;
  const std::unique_ptr<PipeQueue>& other_;
  io::SpillBuffer bytes_{4 * full_size};
  std::uint64_t taken_ = 0;
  std::optional<std::uint64_t> stalled_at_;  // the value of `taken_` when the consumer last stalled
  bool ended_ = false;
  std::exception_ptr failure_;
};

class PipePair {
 public:
  /// If there are two `paths`, starts to open each that is a pipe, and does not wait for that. "-" is
  /// standard input or output. After a failure, a thread that still waits for its pipe ends with the program.
  PipePair(std::span<const std::string> paths, Direction direction) {
    const int stream = direction == Direction::in ? os::standard_input : os::standard_output;
    for (std::size_t side = 0; paths.size() == 2 && side < 2; ++side) {
      const auto status = os::status_of(paths[side], stream);
      if (status && status->type == os::FileType::fifo)
        pair_->queues[side] = std::make_unique<PipeQueue>(*pair_, side);
    }
    for (std::size_t side = 0; side < 2; ++side) {
      if (queue(side) == nullptr) continue;
      std::packaged_task<void()> relay([pair = pair_, side, path = paths[side], direction] {
        pair->queues[side]->relay(path, direction);
      });
      relays_.push_back(relay.get_future());
      std::thread(std::move(relay)).detach();
    }
  }

  /// The queue for that path. Where there is none, the caller opens the path as usual.
  [[nodiscard]] PipeQueue* queue(std::size_t side) const { return pair_->queues[side].get(); }

  /// For pipes that go out: closes each once it has taken all that was flushed, and waits for that.
  void finish() {
    for (const std::unique_ptr<PipeQueue>& queue : pair_->queues) {
      if (queue) queue->end();
    }
    for (std::future<void>& relay : relays_) relay.get();
  }

 private:
  std::shared_ptr<PipeQueue::Pair> pair_ = std::make_shared<PipeQueue::Pair>();
  std::vector<std::future<void>> relays_;
};

}  // namespace dowse::seq
