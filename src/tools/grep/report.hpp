// What one file has to say, held back until the files before it have spoken.
#pragma once

#include <cstddef>
#include <cstring>
#include <string>
#include <string_view>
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

  void write(std::string_view bytes) {
    if (bytes.size() > capacity - size_) return overflow(bytes);
    std::memcpy(buffer_.data() + size_, bytes.data(), bytes.size());
    size_ += bytes.size();
  }
  void put(char byte) { write({&byte, 1}); }

  /// Has the output begin with `separator` if an earlier file selected a line. It must stay alive.
  void separate_from_earlier(std::string_view separator) { separator_ = separator; }

  /// Adds a line for standard error, to follow the output.
  void add_message(std::string message) { messages_.push_back(std::move(message)); }

  [[nodiscard]] bool has_output() const { return size_ > 0; }

  /// Waits until the files before this one are done.
  void take_turn();
  /// Waits likewise, and gets all that has been written to the reader.
  void flush();
  /// Hands over the rest, and the messages. It must be this report's turn.
  void finish();

 private:
  /// Trades memory against how soon a thread stalls, and against the number of system calls.
  static constexpr std::size_t capacity = 128 << 10;

  void overflow(std::string_view bytes);
  void drain();

  io::Buffer buffer_;
  std::size_t size_ = 0;
  io::Turn* awaited_ = nullptr;
  const bool* earlier_group_ = nullptr;
  std::string_view separator_;
  std::vector<std::string> messages_;
};

}  // namespace dowse::grep
