// Buffered output whose every failure is an exception.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <string_view>

namespace dowse::io {

/// A failed write. It ends the program: code that carries on after a bad input must let it pass.
class WriteError : public std::runtime_error {
 public:
  WriteError(std::string_view name, int error_number);

  /// Whether the reader of a pipe has gone, which needs no message.
  [[nodiscard]] bool closed_pipe() const;

 private:
  int error_number_;
};

/// Serves one thread at a time. What has not been flushed when it is destroyed is dropped.
class Output {
 public:
  Output() = default;
  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;
  virtual ~Output() = default;

  /// Large blocks are not buffered, so threads can fill buffers of their own and hand them over.
  void write(std::string_view bytes) {
    if (bytes.size() >= capacity / 2 || pending_.size() + bytes.size() > capacity)
      return write_through(bytes);
    pending_.append(bytes);
  }

  void flush();

  [[nodiscard]] virtual bool is_terminal() const { return false; }

 protected:
  /// For an output that has been flushed, and is kept for long.
  void release_buffer() { pending_.shrink_to_fit(); }

 private:
  static constexpr std::size_t capacity = std::size_t{64} << 10;  // What a pipe holds.

  /// Takes bytes that have left the buffer; never none.
  virtual void deliver(std::string_view bytes) = 0;
  void write_through(std::string_view bytes);

  std::string pending_;
};

/// Writes to an open descriptor, which stays the caller's. Throws `WriteError`.
class DescriptorOutput final : public Output {
 public:
  /// `name` is for messages.
  DescriptorOutput(int descriptor, std::string name) : descriptor_(descriptor), name_(std::move(name)) {}

  [[nodiscard]] bool is_terminal() const override;

 private:
  void deliver(std::string_view bytes) override;

  int descriptor_;
  std::string name_;
};

/// For a dry run.
class DiscardedOutput final : public Output {
  void deliver(std::string_view /*bytes*/) override {}
};

/// The program's standard output. `cli::run` flushes it.
Output& standard_output();

}  // namespace dowse::io
