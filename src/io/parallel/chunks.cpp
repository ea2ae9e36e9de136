#include "io/parallel/chunks.hpp"

#include <algorithm>
#include <atomic>
#include <exception>

#include "os/memory.hpp"

namespace dowse::io {
namespace {

// How many undelivered chunks a thread may have. More lets it run on while another thread is held up, but
// with many threads, all the buffers together must stay well within the programs' memory bound.
std::size_t depth_for(unsigned threads) {
  constexpr std::size_t all_slots = 32;
  return threads == 1 ? 1 : std::clamp<std::size_t>(all_slots / threads, 2, 4);
}

// Starting a thread costs as much as a chunk or two, so an input gets a thread for each two chunks at most.
constexpr std::uint64_t chunks_per_thread = 2;
// On some machines, starting a thread costs as much as 16 chunks of a quick search. So in a file of no more
// chunks than that, the first ones are timed before any thread starts.
constexpr std::uint64_t few_chunks = 16;

// A smaller file is copied faster than it is mapped and unmapped.
constexpr std::uint64_t min_size_to_map = 2 << 20;
// A chunk that turns out to need a copy is processed twice, so chunks are tried in place only after a
// streak of them has needed no copy.
constexpr unsigned streak_to_work_in_place = 4;

[[noreturn]] void refuse_long_line(const Input& input, const ChunkOptions& options) {
  throw os::FileError(input.name(), "a line is longer than the limit of " +
                                        std::to_string(options.max_line >> 20) + " MiB for " +
                                        std::string(options.max_line_is_for));
}

// Whether the last `margin` bytes of `text` are too few to follow a cut.
bool needs_more_margin(const ChunkOptions& options, std::string_view text, std::size_t margin) {
  return options.context_end && margin > 0 && margin < text.size() &&
         options.context_end(text, text.size() - margin) > text.size();
}

// A read goes this far past a nominal cut, in the hope that the line ends there. A second read costs more.
constexpr std::size_t slack = 1024;
// Reads begin a whole number of cache lines before their nominal cut, which keeps the kernel's copy aligned.
constexpr std::size_t cache_line = 64;
constexpr std::uint64_t unlimited = std::numeric_limits<std::uint64_t>::max();

// A range of the text that is read into `buffer`, and grows at its end as more is needed. If `in_place` is
// given, it holds all that will be needed, and nothing is read.
class TextRange {
 public:
  TextRange(const Input& input, std::uint64_t begin, std::string_view in_place, Buffer& buffer)
      : input_(input), begin_(in_place.empty() ? begin : 0), bytes_(in_place), buffer_(buffer) {
    buffer_.clear();
  }

  [[nodiscard]] std::uint64_t end() const { return begin_ + bytes_.size(); }
  [[nodiscard]] bool ends_text() const { return ends_text_; }

  void extend_to(std::uint64_t offset) {
    if (ends_text_ || offset <= end()) return;
    const std::size_t wanted = offset - end();
    buffer_.reserve(buffer_.size() + wanted);
    const std::size_t count = input_.read_at(end(), {buffer_.data() + buffer_.size(), wanted});
    buffer_.resize(buffer_.size() + count);
    bytes_ = buffer_.view();
    ends_text_ = count < wanted;
  }

  // The part of [from, to) that has been read.
  [[nodiscard]] std::string_view view(std::uint64_t from, std::uint64_t to) const {
    return bytes_.substr(std::min(from, end()) - begin_, to - from);
  }

  // The first line start in [from, last], for which more is read as needed. The text's end counts as a start.
  std::optional<std::uint64_t> line_start(std::uint64_t from, std::uint64_t last, char line_end) {
    constexpr std::size_t longest_step = std::size_t{1} << 20;
    std::size_t step = slack;
    for (std::uint64_t at = from - 1;; step = std::min(4 * step, longest_step)) {
      const std::size_t found = view(at, last).find(line_end);
      if (found != std::string_view::npos) return at + found + 1;
      if (end() >= last) return std::nullopt;
      if (ends_text_) return end();
      at = std::max(at, end());
      extend_to(at + step);
    }
  }

 private:
  const Input& input_;
  std::uint64_t begin_;
  std::string_view bytes_;
  Buffer& buffer_;
  bool ends_text_ = false;
};

// Cuts a seekable input without reading it in order. The text is divided at nominal cuts, `size` bytes apart.
// A true cut lies at a nominal one or, for lines, at the first line start after it. So the two threads on
// either side of a cut each find it on their own.
class FileCutter {
 public:
  // `scratch` is used only during the call.
  FileCutter(const Input& input, const ChunkOptions& options, Buffer& scratch)
      : input_(input),
        options_(options),
        begin_(std::max(options.begin, input.text_begin())),
        end_(options.end) {
    if (options.cut != Cut::anywhere) {
      begin_ = next_line_start(begin_, scratch);
      end_ = next_line_start(end_, scratch);
    }
    // No file is longer than this limit, which keeps sums of offsets and sizes from overflowing.
    constexpr std::uint64_t max_offset = std::numeric_limits<std::int64_t>::max();
    begin_ = std::min(begin_, max_offset);
    end_ = std::clamp(end_, begin_, max_offset);
    if (options.skips_holes && options.cut != Cut::lines) hole_ = input.file().hole_from(begin_);
  }

  // The first nominal cut.
  [[nodiscard]] std::uint64_t begin() const noexcept { return begin_; }

  // The first nominal cut from `nominal` on whose chunk `ChunkOptions::skips_holes` does not leave out. One
  // thread at a time may call this, with ascending cuts.
  std::uint64_t past_hole(std::uint64_t nominal) {
    // A chunk may reach to the second nominal cut after its own, and its margin beyond that.
    const std::uint64_t reach = 2 * options_.size + options_.margin_after;
    while (hole_ && hole_->end < nominal + reach) hole_ = input_.file().hole_from(hole_->end);
    if (!hole_ || nominal <= hole_->begin + options_.margin_before) return nominal;
    return nominal + ((hole_->end - reach - nominal) / options_.size + 1) * options_.size;
  }

  // Reads the chunk that belongs to the cut at `nominal`, which may be empty, and returns whether the text
  // ends with it. A chunk that lies well within `in_place`, a mapping of the text, is not copied. Threads may
  // call this together.
  bool read(std::uint64_t nominal, std::string_view in_place, Buffer& buffer, Chunk& chunk) const {
    const std::uint64_t nominal_end = std::min(nominal + options_.size, end_);
    const bool by_lines = options_.cut != Cut::anywhere;
    const auto back = [this](std::uint64_t from, std::uint64_t count) {
      return from - std::min(count, from - input_.text_begin());
    };
    chunk = {.text = {}, .offset = nominal, .with_margins = {}};
    if (nominal >= end_) return true;
    chunk.in_place = options_.cut != Cut::lines &&
                     nominal_end + options_.size + options_.margin_after + slack < in_place.size();
    if (chunk.in_place) input_.note_consumed(nominal_end);
    TextRange range(input_, back(nominal, (options_.margin_before / cache_line + 1) * cache_line),
                    chunk.in_place ? in_place : "", buffer);
    range.extend_to(nominal_end + (by_lines ? slack : options_.margin_after));

    std::uint64_t begin = nominal;
    std::uint64_t end = nominal_end;
    if (by_lines && nominal > begin_) {
      const auto start = range.line_start(nominal, nominal + options_.size, options_.line_end);
      chunk.continued = !start && options_.cut == Cut::short_lines;
      begin = start.value_or(chunk.continued ? nominal : nominal_end);
    }
    if (begin >= nominal_end) {
      end = begin;  // No line starts here, so these bytes belong to an earlier chunk.
    } else if (by_lines && nominal_end < end_) {
      const std::uint64_t last =
          nominal_end + (options_.cut == Cut::lines ? options_.max_line : options_.size);
      const auto start = range.line_start(nominal_end, last, options_.line_end);
      if (!start && options_.cut == Cut::lines) refuse_long_line(input_, options_);
      chunk.continues = !start;
      end = start.value_or(nominal_end);
    }

    const std::size_t before = !by_lines || chunk.continued ? options_.margin_before : 0;
    std::size_t after = !by_lines || chunk.continues ? options_.margin_after : 0;
    range.extend_to(end + after);
    while (range.end() >= end + after &&
           needs_more_margin(options_, range.view(back(begin, before), end + after), after)) {
      after *= 2;
      range.extend_to(end + after);
    }
    end = std::min(end, range.end());
    begin = std::min(begin, end);
    chunk.offset = begin;
    chunk.text = range.view(begin, end);
    if (begin < end) chunk.with_margins = range.view(back(begin, before), end + after);
    return end >= end_ || (range.ends_text() && end == range.end());
  }

 private:
  [[nodiscard]] std::uint64_t next_line_start(std::uint64_t offset, Buffer& scratch) const {
    if (offset <= input_.text_begin() || offset == unlimited) return offset;
    scratch.resize(options_.size);
    for (std::uint64_t at = offset - 1;; at += scratch.size()) {
      // No line ends in a hole, unless lines end in NUL.
      const auto hole = options_.line_end != '\0' ? input_.file().hole_from(at) : std::nullopt;
      if (hole && hole->begin == at) at = hole->end;
      const std::size_t count = input_.read_at(at, {scratch.data(), scratch.size()});
      const std::size_t found = scratch.view().substr(0, count).find(options_.line_end);
      if (found != std::string_view::npos) return at + found + 1;
      if (count < scratch.size()) return std::max(offset, at + count);
    }
  }

  const Input& input_;
  const ChunkOptions& options_;
  std::uint64_t begin_;
  std::uint64_t end_;
  std::optional<os::Hole> hole_;  // The first hole in which later chunks may be skipped.
};

// Cuts an input that is read in order. A chunk is as much as can be cut off what one read of a pipe has
// brought, or off the next `size` bytes of a file.
class StreamCutter {
 public:
  // `carry` holds the bytes that pass from one chunk to the next.
  StreamCutter(Input& input, const ChunkOptions& options, Buffer& carry)
      : input_(input), options_(options), carry_(carry), offset_(input.text_begin()) {
    carry_.clear();
  }

  // Reads the next chunk into `buffer`, and returns false at the end. A failed read ends the text, and its
  // error is thrown once the chunks before it have been returned.
  bool next(Buffer& buffer, Chunk& chunk) {
    const bool by_lines = options_.cut != Cut::anywhere;
    while (!done_ && (offset_ < options_.end || (inside_line_ && in_range_))) {
      buffer.clear();
      buffer.append(carry_.view());
      chunk.continued = inside_line_;
      const std::size_t size = fill(buffer);
      if (size == 0) {
        if (failure_) std::rethrow_exception(failure_);
        break;
      }
      chunk.continues = inside_line_;
      chunk.text = buffer.view().substr(lead_, size);
      chunk.ahead = buffer.view().substr(lead_ + size);
      chunk.last = input_ended_;
      chunk.offset = offset_;
      offset_ += size;

      const std::size_t cut = lead_ + size;
      lead_ = !by_lines || inside_line_ ? std::min(cut, options_.margin_before) : 0;
      carry_.clear();
      carry_.append(buffer.view().substr(cut - lead_));

      clip(chunk);
      if (chunk.text.empty()) continue;
      const std::size_t at = chunk.text.data() - buffer.data();
      const std::size_t before = !by_lines || chunk.continued ? std::min(at, options_.margin_before) : 0;
      const std::size_t margin = options_.context_end ? buffer.size() : options_.margin_after;
      const std::size_t after = !by_lines || chunk.continues ? margin : 0;
      chunk.with_margins = buffer.view().substr(at - before, before + chunk.text.size() + after);
      return true;
    }
    return false;
  }

 private:
  // Reads until a chunk can be cut off, and returns its size, which is 0 at the end.
  std::size_t fill(Buffer& buffer) {
    inside_line_ = false;
    for (std::size_t margin = options_.margin_after;;) {
      const std::size_t seen = buffer.size();
      read_more(buffer);
      const std::size_t own = buffer.size() - lead_;
      if (input_ended_) return own;
      // The margins are copied and searched again with each chunk, so a chunk that is smaller than they are
      // is cut only to avoid a wait, and only while they are small.
      const auto may_cut = [&] {
        if (options_.cut != Cut::anywhere) return own > std::max(options_.size, margin) + margin;
        return own > 2 * margin + options_.margin_before ||
               (own > margin && margin <= options_.size && !input_.file().ready());
      };
      bool cuts = false;
      while ((cuts = may_cut()) && needs_more_margin(options_, buffer.view(), margin)) margin *= 2;
      if (options_.cut == Cut::anywhere) {
        if (cuts) return own - margin;
      } else if (const std::size_t last = os::find_last_byte(buffer.view().substr(seen), options_.line_end);
                 last != std::string_view::npos) {
        return seen + last + 1 - lead_;
      } else if (options_.cut == Cut::lines && own > options_.max_line) {
        refuse_long_line(input_, options_);
      } else if (options_.cut == Cut::short_lines && cuts) {
        // At least one byte is held back, so that a line which is said to continue does.
        inside_line_ = true;
        return own - std::max<std::size_t>(margin, 1);
      }
    }
  }

  // A file is read up to the next multiple of the chunk size, so its cuts do not depend on its compression.
  void read_more(Buffer& buffer) {
    const bool live = input_.file().live();
    const std::uint64_t read_so_far = offset_ + buffer.size() - lead_;
    const std::size_t goal = buffer.size() + options_.size - (live ? 0 : read_so_far % options_.size);
    buffer.reserve(goal);
    while (!input_ended_ && buffer.size() < goal) {
      std::size_t count = 0;
      try {
        count = input_.read({buffer.data() + buffer.size(), goal - buffer.size()});
      } catch (const os::FileError&) {
        failure_ = std::current_exception();
      }
      buffer.resize(buffer.size() + count);
      input_ended_ = count == 0;
      if (live) break;
    }
  }

  // Narrows the chunk to the range of the options.
  void clip(Chunk& chunk) {
    // The first place in the chunk, at or after `offset`, where a range may begin or end.
    const auto edge = [&](std::uint64_t offset) -> std::size_t {
      const std::size_t at = std::clamp(offset, chunk.offset, offset_) - chunk.offset;
      if (options_.cut == Cut::anywhere || at == chunk.text.size() || (at == 0 && !chunk.continued))
        return at;
      const std::size_t found = chunk.text.find(options_.line_end, at == 0 ? 0 : at - 1);
      return found == std::string_view::npos ? chunk.text.size() : found + 1;
    };
    const std::size_t begin = in_range_ ? 0 : edge(options_.begin);
    const std::size_t end = std::max(begin, edge(options_.end));
    in_range_ = begin < chunk.text.size();
    done_ = end < chunk.text.size();
    if (begin > 0) chunk.continued = false;
    if (done_) chunk.continues = false;
    chunk.text = chunk.text.substr(begin, end - begin);
    chunk.offset += begin;
  }

  Input& input_;
  const ChunkOptions& options_;
  Buffer& carry_;
  std::size_t lead_ = 0;  // How much of `carry_` is a margin, and belongs to the previous chunk.
  std::uint64_t offset_;
  bool inside_line_ = false;
  bool in_range_ = false;
  bool input_ended_ = false;
  bool done_ = false;
  std::exception_ptr failure_;
};

}  // namespace

ChunkRunner::ChunkRunner(unsigned threads) : threads_(threads), slots_(threads * depth_for(threads)) {}

bool ChunkRunner::run(Input& input, const ChunkOptions& options, const Process& process,
                      const Deliver& deliver) {
  // A chunk no smaller than its margins keeps the whole run linear.
  ChunkOptions adjusted = options;
  if (options.cut == Cut::lines) adjusted.margin_before = adjusted.margin_after = 0;
  adjusted.size = std::max({options.size, adjusted.margin_before + adjusted.margin_after, std::size_t{1}});
  if (const std::string_view text = input.head(); input.head_is_all() && text.size() <= adjusted.size &&
                                                  options.begin == 0 &&
                                                  options.end >= input.text_begin() + text.size()) {
    if (text.empty()) return true;
    const Chunk chunk{.text = text, .offset = input.text_begin(), .with_margins = text, .last = true};
    Turn turn;
    process(chunk, 0, turn);
    return deliver(chunk, 0);
  }
  return input.seekable() && input.file().size() > adjusted.size && !options.in_order
             ? run_seekable(input, adjusted, process, deliver)
             : run_sequential(input, adjusted, process, deliver);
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
  // In a file that grows, a thread may read a chunk after the one that met the end. The run stops at that
  // end, and so drops the later chunk.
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
  const std::uint64_t useful_threads = input.file().size() / options.size / chunks_per_thread;
  run_ordered(static_cast<unsigned>(std::clamp<std::uint64_t>(useful_threads, 1, threads_)),
              depth_for(threads_), steps);
  return !stopped;
}

bool ChunkRunner::run_sequential(Input& input, const ChunkOptions& options, const Process& process,
                                 const Deliver& deliver) {
  StreamCutter cutter(input, options, carry_);
  Turn* reader = nullptr;
  // Nothing could wake a thread that waits on a pipe, so the thread first waits for its turn, which
  // ends in `Stopped` if an earlier chunk stops the run.
  input.before_waiting([&] {
    reader->wait();
    if (options.on_idle) options.on_idle();
  });
  // The hook refers to this function's variables, so it is removed however the function ends.
  const auto remove_hook = [](Input* hooked) { hooked->before_waiting(nullptr); };
  const std::unique_ptr<Input, decltype(remove_hook)> guard(&input, remove_hook);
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
