// Buffered output whose every failure is an exception.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <string_view>

namespace dowse::cli {

/// A failed write. It ends the program: code that carries on after a bad input must let it pass.
class WriteError : public std::runtime_error {
 public:
  WriteError(std::string_view name, int error_number);

  /// Whether the reader of a pipe has gone, which needs no message.
  [[nodiscard]] bool closed_pipe() const;

 private:
  int error_number_;
};

/// A file being written, by one thread at a time. It outlasts short and interrupted writes, and throws
/// `WriteError`. What has not been flushed when it is destroyed is dropped.
class Output {
 public:
  /// Writes to an open descriptor, which stays the caller's. `name` is for messages.
  Output(int descriptor, std::string name);
  /// Creates or empties the file `path`; "-" is standard output.
  explicit Output(const std::string& path);
  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;
  ~Output();

  /// Large pieces go straight to the file, so threads can fill buffers of their own and hand them over.
  void write(std::string_view bytes) {
    if (bytes.size() >= capacity / 2 || pending_.size() + bytes.size() > capacity)
      return write_through(bytes);
    pending_.append(bytes);
  }
  void flush();
  /// Flushes, and closes a file that this object opened: some file systems report a failure only then.
  void close();

  [[nodiscard]] int descriptor() const { return descriptor_; }
  [[nodiscard]] bool is_terminal() const;

 private:
  static constexpr std::size_t capacity = std::size_t{64} << 10;  // What a pipe holds.

  void write_through(std::string_view bytes);
  void write_fully(std::string_view bytes);

  int descriptor_;
  bool owned_ = false;
  std::string name_;
  std::string pending_;
};

/// The program's standard output. `run` flushes it.
Output& standard_output();

}  // namespace dowse::cli
