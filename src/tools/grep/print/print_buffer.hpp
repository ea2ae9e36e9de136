// Where a `Printer` writes. Threads print into buffers, which reach standard output in the order of the
// files.
#pragma once

#include <cstddef>
#include <cstring>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "cli/console.hpp"
#include "containers/buffer.hpp"
#include "io/output/output.hpp"
#include "io/parallel/ordered.hpp"

namespace dowse::grep {

/// A buffer of fixed size. Subclasses say what happens when it is full.
class PrintBuffer {
 public:
  explicit PrintBuffer(std::size_t capacity) : capacity_(capacity) {}
  virtual ~PrintBuffer() = default;

  void write(std::string_view bytes) {
    if (bytes.size() > capacity_ - size_) return overflow(bytes);
    std::memcpy(buffer_.data() + size_, bytes.data(), bytes.size());
    size_ += bytes.size();
  }
  void put(char byte) { write({&byte, 1}); }

  /// Begins a group of lines, with `separator` if any file has had one before. The separator must stay alive.
  virtual void begin_group(std::string_view separator) { write(separator); }

 protected:
  /// Empties the buffer. Subclasses must also call this before the first write.
  void clear() {
    buffer_.reserve(capacity_);
    size_ = 0;
  }
  [[nodiscard]] std::string_view held() const { return {buffer_.data(), size_}; }

 private:
  virtual void overflow(std::string_view bytes) = 0;

  Buffer buffer_;
  std::size_t size_ = 0;
  std::size_t capacity_;
};

/// One chunk's lines, which a thread formats ahead of the chunk's turn, while the text is in its cache.
class ChunkOutput final : public PrintBuffer {
 public:
  /// The buffer has room for all the lines of a chunk with ordinary prefixes.
  ChunkOutput() : PrintBuffer(512 << 10) {}

  void begin() {
    clear();
    overflowed_ = false;
  }

  /// The lines, or nothing if they did not fit. The chunk is then printed in its turn.
  [[nodiscard]] std::optional<std::string_view> text() const {
    return overflowed_ ? std::nullopt : std::optional(held());
  }

 private:
  void overflow(std::string_view /*bytes*/) override { overflowed_ = true; }

  bool overflowed_ = false;
};

/// The output and messages of a few files, held until the earlier files' output is written. Once the buffer
/// is full, it waits for its turn, and from then on writes to standard output.
class OrderedOutput final : public PrintBuffer {
 public:
  OrderedOutput() : PrintBuffer(capacity) {}

  /// Starts afresh. `earlier_group` tells, once it is this output's turn, whether an earlier file selected a
  /// line.
  void begin(io::Turn& turn, const bool& earlier_group) {
    clear();
    awaited_ = &turn;
    earlier_group_ = &earlier_group;
    separator_ = {};
    has_group_ = false;
    messages_.clear();
  }

  void begin_group(std::string_view separator) override {
    if (std::exchange(has_group_, true)) {
      write(separator);
    } else {
      separator_ = separator;
    }
  }

  /// A selected line counts as a group even if it is not shown.
  void note_group() { has_group_ = true; }

  /// Whether a next group needs a separator. It must be this output's turn.
  [[nodiscard]] bool follows_group() const { return has_group_ || *earlier_group_; }

  /// Adds a line for standard error, to follow the output so far.
  void add_message(std::string message) { messages_.emplace_back(held().size(), std::move(message)); }

  [[nodiscard]] bool has_output() const { return !held().empty() || !messages_.empty(); }

  /// Waits until the earlier files' output is written.
  void take_turn() {
    if (awaited_ != nullptr) std::exchange(awaited_, nullptr)->wait();
  }

  /// Waits for the turn, and passes all that has been written on to the reader.
  void flush() {
    take_turn();
    drain();
    io::standard_output().flush();
  }

  /// Hands what it holds to standard output and error. It must be this output's turn.
  void drain() {
    io::Output& output = io::standard_output();
    const std::string_view text = held();
    clear();
    std::size_t done = 0;
    const auto write_up_to = [&](std::size_t end) {
      if (!separator_.empty() && *earlier_group_ && (end > 0 || messages_.empty()))
        output.write(std::exchange(separator_, {}));
      output.write(text.substr(done, end - done));
      done = end;
    };
    for (const auto& [place, message] : messages_) {
      write_up_to(place);
      output.flush();
      cli::report(message);
    }
    messages_.clear();
    write_up_to(text.size());
  }

 private:
  // Trades memory against how soon a thread stalls, and against the number of system calls.
  static constexpr std::size_t capacity = 256 << 10;

  void overflow(std::string_view bytes) override {
    take_turn();
    drain();
    bytes.size() > capacity / 2 ? io::standard_output().write(bytes) : write(bytes);
  }

  io::Turn* awaited_ = nullptr;
  const bool* earlier_group_ = nullptr;
  std::string_view separator_;
  bool has_group_ = false;
  std::vector<std::pair<std::size_t, std::string>> messages_;  // Each has its place in the buffer.
};

}  // namespace dowse::grep
