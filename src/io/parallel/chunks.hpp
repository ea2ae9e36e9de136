// Cuts one input into cache-sized chunks, works on them in parallel and delivers them in order.
// Each thread reads its own chunks of a plain file. From a pipe or a decoder the threads take turns to read,
// so decoding overlaps the work, and a chunk is whatever has arrived.
//
//   io::Chunks<std::size_t> chunks(threads);
//   chunks.run(input, {.cut = io::Cut::lines},
//              [&](const io::Chunk& chunk, std::size_t& n, io::Turn&) { n = finder.count(chunk.text); },
//              [&](const io::Chunk&, std::size_t& n) { total += n; return true; });
#pragma once

#include <functional>
#include <limits>
#include <vector>

#include "containers/buffer.hpp"
#include "io/input.hpp"
#include "io/parallel/ordered.hpp"
#include "text/utf8.hpp"

namespace dowse::io {

/// Where a chunk may end.
enum class Cut {
  anywhere,     ///< At any byte. Memory is bounded.
  lines,        ///< Only after a line end. Memory grows with the longest line, up to `max_line`.
  short_lines,  ///< After a line end, but a line longer than `size` may come in several chunks. Memory is
                ///< bounded.
};

struct ChunkOptions {
  Cut cut = Cut::lines;
  char line_end = '\n';
  /// Under `Cut::lines` a longer line is an error, which says what the limit is for. The limit bounds what
  /// each thread holds.
  std::size_t max_line = std::size_t{64} << 20;
  std::string_view max_line_is_for = "conditions on lines; --per-file applies them to the whole file";
  /// The usual size of a chunk: small enough to stay in a core's cache between reading and searching.
  std::size_t size = std::size_t{256} << 10;
  /// How many of the neighbouring bytes a chunk shows as its margins, where a cut is not at a line end.
  std::size_t margin_before = 0;
  std::size_t margin_after = 0;
  /// For a margin that depends on the text: how far a text must reach for a cut at a position in it.
  /// `margin_after`, which must then not be 0, is doubled until it does.
  std::function<std::size_t(std::string_view text, std::size_t cut)> context_end{};
  /// Whether to read even a file from its start, as a pipe. Only then do chunks grow with their margins.
  bool in_order = false;
  /// The chunks cover only the bytes in [begin, end), or under a cut at lines, the lines that start there.
  /// Margins may reach outside that range.
  std::uint64_t begin = 0;
  std::uint64_t end = std::numeric_limits<std::uint64_t>::max();
  /// Whether to leave out the chunks that lie, with their margins, inside a hole of a sparse file.
  /// Under `Cut::lines` a hole is part of a line, and is read.
  bool skips_holes = false;
  /// Whether chunks of a large file may be `Chunk::in_place`. If so, `process` returns a `bool`.
  bool allows_in_place = false;
  /// Called when all that has arrived is delivered and a pipe has no more yet, which is the time to flush the
  /// output. It never runs beside `deliver`.
  std::function<void()> on_idle{};
};

/// A piece of the text, which is never empty. Its bytes stay valid until its `deliver` returns.
struct Chunk {
  /// The bytes that belong to this chunk and no other. Only the text's last line can lack its end.
  std::string_view text;
  /// The offset of `text` in the input. The first chunk's is `Input::text_begin()`.
  std::uint64_t offset = 0;
  /// `text` with its margins, which are shorter than asked only at the two ends of the input.
  std::string_view with_margins;
  /// Under `Cut::short_lines`: whether `text` begins inside a line.
  bool continued = false;
  /// Under `Cut::short_lines`: whether the last line goes on in the next chunk.
  bool continues = false;
  /// The bytes after `text` that happen to have been read already. There may be none.
  std::string_view ahead{};
  /// If set, no chunk follows.
  bool last = false;
  /// Whether the bytes are those of an `os::MappedFile`, and so may change or turn into NULs.
  bool in_place = false;

  /// Where `text` begins in `with_margins`.
  [[nodiscard]] std::size_t lead() const noexcept { return text.data() - with_margins.data(); }

  /// `text`, with each end that cuts a character of UTF-8 moved back to where that character begins.
  [[nodiscard]] std::string_view whole_characters() const {
    const auto start = [this](std::size_t at) {
      return at < with_margins.size() ? detail::character_start(with_margins, at) : at;
    };
    return with_margins.substr(start(lead()), start(lead() + text.size()) - start(lead()));
  }
};

/// The part of `Chunks` that is no template. Its steps get a slot's number in place of a result.
class ChunkRunner {
 public:
  using Process = std::function<bool(const Chunk&, std::size_t slot, Turn&)>;
  using Deliver = std::function<bool(const Chunk&, std::size_t slot)>;

  explicit ChunkRunner(unsigned threads);
  [[nodiscard]] std::size_t slots() const noexcept { return slots_.size(); }
  bool run(Input& input, const ChunkOptions& options, const Process& process, const Deliver& deliver);

 private:
  struct alignas(64) Slot {
    Buffer buffer;
    Chunk chunk;
    std::uint64_t begin = 0;
    bool last = false;
  };

  bool run_seekable(Input& input, const ChunkOptions& options, const Process& process,
                    const Deliver& deliver);
  bool run_sequential(Input& input, const ChunkOptions& options, const Process& process,
                      const Deliver& deliver);

  unsigned threads_;
  std::vector<Slot> slots_;
  Buffer carry_;
};

/// Holds the buffers and the `Result`s, a few for each thread. Keep one object for many files: a run on a
/// small file then allocates no buffer and starts no thread. Results are reused, so `process` must clear
/// them.
template <class Result>
class Chunks {
 public:
  explicit Chunks(unsigned threads) : runner_(threads), results_(runner_.slots()) {}

  /// Reads `input`, which must be unread, and for each chunk calls
  ///  - `void process(const Chunk&, Result&, Turn&)`, in parallel. Under `allows_in_place` it returns whether
  ///    it needs a copy of the chunk, and if the chunk was in place, it is then called again with a copy;
  ///  - `bool deliver(const Chunk&, Result&)`, one at a time and in order. Returning false stops the run at
  ///    once, even on a pipe that stays open.
  /// Returns false if the run was stopped. Exceptions, also from a read, are handled as in `Ordered::run`.
  /// The cuts in a file do not depend on the number of threads.
  template <class Process, class Deliver>
  bool run(Input& input, const ChunkOptions& options, Process&& process, Deliver&& deliver) {
    return runner_.run(
        input, options,
        [&](const Chunk& chunk, std::size_t slot, Turn& turn) {
          const auto call = [&] { return process(chunk, results_[slot].value, turn); };
          if constexpr (std::is_void_v<decltype(call())>) {
            return call(), true;
          } else {
            return call();
          }
        },
        [&](const Chunk& chunk, std::size_t slot) { return deliver(chunk, results_[slot].value); });
  }

 private:
  // Threads must not share a cache line.
  struct alignas(64) Padded {
    Result value{};
  };

  ChunkRunner runner_;
  std::vector<Padded> results_;
};

}  // namespace dowse::io
