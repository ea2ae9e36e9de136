// Cuts one input into cache-sized chunks, works on them in parallel and delivers them in order.
// Each thread reads its own chunks of a plain file. From a pipe or a decoder the threads take turns to read,
// so decoding overlaps the work, and a chunk is whatever has arrived.
//
//   io::Chunks<std::size_t> chunks(threads);
//   chunks.run(input, {.cut = io::Cut::lines},
//              [&](const io::Chunk& chunk, std::size_t& n, io::Turn&) { n = finder.count(chunk.text); },
//              [&](const io::Chunk&, std::size_t& n) { total += n; return true; });
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <string_view>
#include <type_traits>
#include <vector>

#include "containers/buffer.hpp"
#include "io/input.hpp"
#include "io/parallel/ordered.hpp"

namespace dowse::io {

/// Under `Cut::lines` a longer line than this is an error, which bounds what each thread holds.
inline constexpr std::size_t max_whole_line = std::size_t{64} << 20;

/// Throws the `os::FileError` for such a line.
[[noreturn]] void refuse_long_line(const Input& input);

/// Where a chunk may end.
enum class Cut {
  anywhere,     ///< At any byte. Memory is bounded.
  lines,        ///< Only after a line end. Memory grows with the longest line, up to `max_whole_line`.
  short_lines,  ///< After a line end, but a line longer than `size` may come in several chunks. Memory is
                ///< bounded.
};

struct ChunkOptions {
  Cut cut = Cut::lines;
  char line_end = '\n';
  /// The usual size of a chunk: small enough to stay in a core's cache between reading and searching.
  std::size_t size = std::size_t{256} << 10;
  /// How many of the neighbouring bytes `Chunk::window` shows, where a cut is not at a line end.
  std::size_t margin_before = 0;
  std::size_t margin_after = 0;
  /// Only the bytes (`Cut::anywhere`), or the lines that start, in [begin, end). Margins reach outside.
  std::uint64_t begin = 0;
  std::uint64_t end = std::numeric_limits<std::uint64_t>::max();
  /// Leave out the chunks that lie deep in a hole of a sparse file, with nothing but NUL in their windows.
  /// Under `Cut::lines` a hole is part of a line, and is read.
  bool skips_holes = false;
  /// Lets chunks of a large file be `Chunk::in_place`. Then `process` returns a `bool`.
  bool allows_in_place = false;
  /// Called in `deliver`'s stead when all that has arrived is delivered and a pipe has no more yet: flush.
  std::function<void()> on_idle{};
};

/// A stretch of the text, never empty. It stays valid until its `deliver` returns.
struct Chunk {
  /// The bytes that belong to this chunk and no other. Only the text's last line can lack its end.
  std::string_view text;
  /// The offset of `text` in the input. The first chunk's is `Input::text_begin()`.
  std::uint64_t offset = 0;
  /// `text` with its margins, which are shorter than asked only at the two ends of the input.
  std::string_view window;
  /// Under `Cut::short_lines`: `text` begins inside a line; its last line goes on in the next chunk.
  bool continued = false;
  bool continues = false;
  /// What has already been read of the text after `text`; it may be nothing.
  std::string_view ahead{};
  /// If set, no chunk follows.
  bool last = false;
  /// Whether the bytes are no copy, and so may change, or turn into NULs (os/mapped_file.hpp).
  bool in_place = false;

  /// Where `text` begins in `window`.
  [[nodiscard]] std::size_t lead() const noexcept { return text.data() - window.data(); }
};

/// `Chunks` without the results' type: the steps get a slot's number instead.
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

/// Holds the buffers and the `Result`s, a few for each thread. Keep one for many files: a run on a small
/// file then allocates no buffer and starts no thread. Results are reused, so `process` must clear them.
template <class Result>
class Chunks {
 public:
  explicit Chunks(unsigned threads) : runner_(threads), results_(runner_.slots()) {}

  /// Reads `input`, which must be unread, and for each chunk calls
  ///  - `void process(const Chunk&, Result&, Turn&)`, in parallel. Under `allows_in_place` it returns whether
  ///    it needs a copy of the chunk. If it was given none, it is then called again with one;
  ///  - `bool deliver(const Chunk&, Result&)`, one at a time and in order; false stops the run, at once even
  ///    on a pipe that stays open.
  /// Returns false if it was stopped. Exceptions, a failed read's too, are as for `Ordered::run`. The cuts
  /// in a file do not depend on the number of threads.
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
  struct alignas(64) Padded {
    Result value{};
  };

  ChunkRunner runner_;
  std::vector<Padded> results_;
};

}  // namespace dowse::io
