#include "io/parallel/chunks.hpp"

#include <algorithm>
#include <atomic>
#include <optional>

#include "io/parallel/file_cutter.hpp"
#include "io/parallel/stream_cutter.hpp"
#include "os/mapped_file.hpp"

namespace dowse::io {
namespace {

// Chunks that a thread may have undelivered. More lets it run on while another is held up; but with many
// threads, all the buffers together must stay well within the programs' memory bound.
std::size_t depth_for(unsigned threads) {
  constexpr std::size_t all_slots = 32;
  return threads == 1 ? 1 : std::clamp<std::size_t>(all_slots / threads, 2, 4);
}

// Starting a thread costs as much as a chunk or two, so a shorter input gets none.
constexpr std::uint64_t chunks_per_thread = 2;
// On some machines it costs as much as this many chunks of a quick search, so those are timed first.
constexpr std::uint64_t few_chunks = 16;

// A smaller file is copied sooner than it is mapped and unmapped.
constexpr std::uint64_t min_size_to_map = 2 << 20;
// A chunk that turns out to need a copy is processed twice, so it is tried in place only after this many in a
// row have needed none.
constexpr unsigned streak_to_work_in_place = 4;

// Removes an input's hook at the end of a scope.
class WaitHook {
 public:
  WaitHook(Input& input, std::function<void()> hook) : input_(input) {
    input_.before_waiting(std::move(hook));
  }
  WaitHook(const WaitHook&) = delete;
  WaitHook& operator=(const WaitHook&) = delete;
  ~WaitHook() { input_.before_waiting(nullptr); }

 private:
  Input& input_;
};

}  // namespace

void refuse_long_line(const Input& input) {
  throw os::FileError(input.name(),
                      "a line is longer than the limit of " + std::to_string(max_whole_line >> 20) +
                          " MiB for conditions on lines; --per-file applies them to the whole file");
}

ChunkRunner::ChunkRunner(unsigned threads) : threads_(threads), slots_(threads * depth_for(threads)) {}

bool ChunkRunner::run(Input& input, const ChunkOptions& options, const Process& process,
                      const Deliver& deliver) {
  // A chunk no smaller than its margins keeps the whole run linear.
  ChunkOptions settled = options;
  if (options.cut == Cut::lines) settled.margin_before = settled.margin_after = 0;
  settled.size = std::max({options.size, settled.margin_before + settled.margin_after, std::size_t{1}});
  if (const std::string_view text = input.head(); input.head_is_all() && text.size() <= settled.size &&
                                                  options.begin == 0 &&
                                                  options.end >= input.text_begin() + text.size()) {
    if (text.empty()) return true;
    const Chunk chunk{.text = text, .offset = input.text_begin(), .window = text, .last = true};
    Turn turn;
    process(chunk, 0, turn);
    return deliver(chunk, 0);
  }
  return input.seekable() && input.file().size() > settled.size
             ? run_seekable(input, settled, process, deliver)
             : run_sequential(input, settled, process, deliver);
}

bool ChunkRunner::run_seekable(Input& input, const ChunkOptions& options, const Process& process,
                               const Deliver& deliver) {
  FileCutter cutter(input, options, carry_);
  std::uint64_t next = cutter.begin();
  std::atomic<bool> end_seen = false;
  bool stopped = false;
  const std::uint64_t chunks = (input.file().size() - 1) / options.size + 1;
  std::optional<os::MappedFile> mapping;
  if (options.allows_in_place && input.file().size() >= min_size_to_map) mapping.emplace(input.file());
  std::atomic<unsigned> streak = 0;
  // A file that grows can have a chunk after the one that met its end. Stopping there drops it.
  const Steps steps{
      .take =
          [&](std::size_t index, Turn&) {
            slots_[index].begin = cutter.past_hole(next);
            next = slots_[index].begin + options.size;
            return !end_seen.load(std::memory_order_relaxed);
          },
      .process =
          [&](std::size_t index, Turn& turn) {
            Slot& slot = slots_[index];
            const auto attempt = [&](std::string_view in_place) {
              slot.last = slot.chunk.last = cutter.read(slot.begin, in_place, slot.buffer, slot.chunk);
              if (slot.last) end_seen.store(true, std::memory_order_relaxed);
              return !slot.chunk.text.empty() && process(slot.chunk, index, turn);
            };
            const unsigned earlier = streak.load(std::memory_order_relaxed);
            const bool needs_copy =
                attempt(mapping && earlier == streak_to_work_in_place ? mapping->bytes() : "");
            if (needs_copy && slot.chunk.in_place) attempt("");
            if (needs_copy || earlier < streak_to_work_in_place)
              streak.store(needs_copy ? 0 : earlier + 1, std::memory_order_relaxed);
          },
      .deliver =
          [&](std::size_t index) {
            const Slot& slot = slots_[index];
            if (slot.last) input.leave_at(slot.chunk.offset + slot.chunk.text.size());
            stopped = !slot.chunk.text.empty() && !deliver(slot.chunk, index);
            if (mapping) mapping->release_before(slot.begin);
            return !stopped && !slot.last;
          },
      .few_items = chunks <= few_chunks ? chunks : 0,
  };
  const std::uint64_t worth = input.file().size() / options.size / chunks_per_thread;
  run_ordered(static_cast<unsigned>(std::clamp<std::uint64_t>(worth, 1, threads_)), depth_for(threads_),
              steps);
  return !stopped;
}

bool ChunkRunner::run_sequential(Input& input, const ChunkOptions& options, const Process& process,
                                 const Deliver& deliver) {
  StreamCutter cutter(input, options, carry_);
  Turn* reader = nullptr;
  // Nothing could wake a thread that waits on a pipe, so it first makes sure that the run goes on.
  const WaitHook hook(input, [&] {
    reader->wait();
    if (options.on_idle) options.on_idle();
  });
  const Steps steps{
      .take =
          [&](std::size_t index, Turn& turn) {
            reader = &turn;
            return cutter.next(slots_[index].buffer, slots_[index].chunk);
          },
      .process = [&](std::size_t index, Turn& turn) { process(slots_[index].chunk, index, turn); },
      .deliver = [&](std::size_t index) { return deliver(slots_[index].chunk, index); },
      .alone = chunks_per_thread,
      .alone_while_taking_dominates = true,
  };
  return run_ordered(threads_, depth_for(threads_), steps);
}

}  // namespace dowse::io
