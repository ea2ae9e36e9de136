#include "tools/seq/pipe_pair.hpp"

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <exception>
#include <mutex>
#include <optional>
#include <thread>

#include "io/output/spill_buffer.hpp"
#include "os/error.hpp"
#include "os/file.hpp"

namespace dowse::seq {
namespace {

constexpr std::size_t transfer_bytes = std::size_t{256} << 10;
constexpr std::size_t full_queue_bytes = std::size_t{2} << 20;

// A consumer that is only slow takes something in this time, and then causes no temporary file.
constexpr std::chrono::milliseconds stall_time{200};

}  // namespace

class PipePair::Queues {
 public:
  void push(std::size_t side, std::string_view bytes) {
    std::unique_lock lock(mutex_);
    Queue& queue = queues_[side];
    while (!queue.ended && queue.size() >= full_queue_bytes &&
           (queue.stalled_at != queue.taken || !queues_[1 - side].may_be_awaited())) {
      const std::uint64_t taken = queue.taken;
      if (queue.stalled_at == taken) {
        changed_.wait(lock);
      } else if (!changed_.wait_for(lock, stall_time, [&] { return queue.taken != taken; })) {
        queue.stalled_at = taken;
      }
    }
    if (queue.failure) std::rethrow_exception(queue.failure);
    queue.bytes.append(bytes);
    changed_.notify_all();
  }

  std::size_t pop(std::size_t side, std::span<char> into) {
    std::unique_lock lock(mutex_);
    Queue& queue = queues_[side];
    changed_.wait(lock, [&] { return queue.ended || queue.size() > 0; });
    if (queue.size() == 0 && queue.failure) std::rethrow_exception(queue.failure);
    const std::uint64_t end = std::min<std::uint64_t>(queue.bytes.end(), queue.taken + into.size());
    const std::size_t count = queue.bytes.read(queue.taken, end).copy(into.data(), into.size());
    queue.bytes.drop_before(queue.taken = end);
    changed_.notify_all();
    return count;
  }

  // Each thread runs one of these two.
  void fill(std::size_t side, const std::string& path) {
    os::File file(path);
    std::string block(transfer_bytes, '\0');
    while (const std::size_t count = file.read(block)) push(side, {block.data(), count});
  }
  void drain(std::size_t side, const std::string& path) {
    const os::Descriptor pipe =
        path == "-" ? os::Descriptor(os::standard_output) : os::open_to_overwrite(path.c_str());
    if (!pipe) throw io::WriteError(path, errno);
    std::string block(transfer_bytes, '\0');
    while (const std::size_t count = pop(side, block)) {
      if (const int error = os::write_all(pipe.get(), {block.data(), count}))
        throw io::WriteError(path, error);
    }
  }

  void begin(std::size_t side) {
    const std::lock_guard lock(mutex_);
    queues_[side].begun = true;
    changed_.notify_all();
  }

  void end(std::size_t side, const std::exception_ptr& failure = nullptr) {
    const std::lock_guard lock(mutex_);
    queues_[side].ended = true;
    if (failure) queues_[side].failure = failure;
    changed_.notify_all();
  }

 private:
  struct Queue {
    [[nodiscard]] std::uint64_t size() const { return bytes.end() - taken; }
    [[nodiscard]] bool may_be_awaited() const { return begun && size() == 0; }

    io::SpillBuffer bytes{4 * full_queue_bytes};
    std::uint64_t taken = 0;
    std::optional<std::uint64_t> stalled_at;
    bool begun = false;
    bool ended = false;
    std::exception_ptr failure;
  };

  std::mutex mutex_;
  std::condition_variable changed_;
  std::array<Queue, 2> queues_;
};

PipePair::PipePair(std::span<const std::string> paths, Direction direction)
    : queues_(std::make_shared<Queues>()) {
  const int stream = direction == Direction::in ? os::standard_input : os::standard_output;
  for (std::size_t side = 0; paths.size() == 2 && side < 2; ++side) {
    const auto status = os::status_of(paths[side], stream);
    if (!status || status->type != os::FileType::fifo) continue;
    queues_->begin(side);
    ends_[side].queues = queues_.get();
    ends_[side].side = side;
    std::packaged_task<void()> relay([queues = queues_, side, path = paths[side], direction] {
      try {
        direction == Direction::in ? queues->fill(side, path) : queues->drain(side, path);
        queues->end(side);
      } catch (...) {
        queues->end(side, std::current_exception());
        throw;
      }
    });
    results_[side] = relay.get_future();
    std::thread(std::move(relay)).detach();
  }
}

void PipePair::finish() {
  for (std::size_t side = 0; side < 2; ++side) queues_->end(side);
  for (std::future<void>& result : results_) {
    if (result.valid()) result.get();
  }
}

std::size_t PipePair::End::read(std::span<char> into) {
  return queues->pop(side, into);
}

void PipePair::End::deliver(std::string_view bytes) {
  queues->push(side, bytes);
}

}  // namespace dowse::seq
