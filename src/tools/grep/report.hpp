// What a few files have to say, held back until the files before them have spoken.
#pragma once

#include <cstddef>
#include <cstring>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "io/buffer.hpp"
#include "io/ordered.hpp"

namespace dowse::grep {

/// Memory is bounded: a report that fills up waits for its turn, and from then on writes to standard output.
class Report {
 public:
  /// Starts afresh. `earlier_group` tells, once it is this report's turn, whether an earlier file selected a
  /// line.
  void begin(io::Turn& turn, const bool& earlier_group);

  /// Starts afresh as a draft, which only holds output for another report to take, and is spoilt by too much.
  void begin_draft();
  /// What the draft holds, unless it is spoilt.
  [[nodiscard]] std::optional<std::string_view> draft() const;

  void write(std::string_view bytes) {
    if (bytes.size() > capacity_ - size_) return overflow(bytes);
    std::memcpy(buffer_.data() + size_, bytes.data(), bytes.size());
    size_ += bytes.size();
  }
  void put(char byte) { write({&byte, 1}); }

  /// Begins a group of lines, with `separator` if any file has had one before. It must stay alive.
  void begin_group(std::string_view separator);
  /// A selected line counts as a group even if it is not shown.
  void note_group() { has_group_ = true; }

  /// Adds a line for standard error, to follow the output so far.
  void add_message(std::string message) { messages_.emplace_back(size_, std::move(message)); }

  [[nodiscard]] bool has_output() const { return size_ > 0 || !messages_.empty(); }

  /// Waits until the reports before this one are done.
  void take_turn();
  /// Waits likewise, and gets all that has been written to the reader.
  void flush();
  /// Hands what it holds to standard output and error. It must be this report's turn.
  void drain();

 private:
  void overflow(std::string_view bytes);

  io::Buffer buffer_;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
  bool spoilt_ = false;
  io::Turn* awaited_ = nullptr;
  const bool* earlier_group_ = nullptr;  ///< Null in a draft.
  std::string_view separator_;
  bool has_group_ = false;
  /// Each with its place in the buffer.
  std::vector<std::pair<std::size_t, std::string>> messages_;
};

}  // namespace dowse::grep
