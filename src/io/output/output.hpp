// Buffered output, on which every failure is an exception.
#pragma once

#include <cerrno>
#include <cstring>

#include "os/file.hpp"

namespace dowse::io {

/// A failed write. It ends the program, so code that carries on after a bad input must not catch it.
class WriteError : public std::runtime_error {
 public:
  WriteError(const std::string& name, int code)
      : std::runtime_error(name + ": " + std::strerror(code)), code_(code) {}

  /// Whether the reader of a pipe has gone, which needs no message.
  [[nodiscard]] bool closed_pipe() const { return code_ == EPIPE; }

 private:
  int code_;
};

/// An output serves one thread at a time. Bytes that have not been flushed when it is destroyed are dropped.
class Output {
 public:
  Output() = default;
  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;
  virtual ~Output() = default;

  /// Large writes bypass the buffer, so threads can fill buffers of their own and pass them on without a
  /// copy.
  void write(std::string_view bytes) {
    const bool is_large = bytes.size() >= capacity / 2;
    if (is_large || pending_.size() + bytes.size() > capacity) flush();
    if (is_large) return deliver(bytes);
    pending_.append(bytes);
  }

  // `flush` is not inlined, so that `write` stays small in its many callers.
  [[gnu::noinline]] void flush() {
    try {
      if (!pending_.empty()) deliver(pending_);
    } catch (...) {
      pending_.clear();  // Some of the bytes may have been written, so a second try would repeat them.
      throw;
    }
    pending_.clear();
  }

  [[nodiscard]] virtual bool is_terminal() const { return false; }

 protected:
  /// Frees the buffer of an output that has been flushed and will be kept for long.
  void release_buffer() { pending_.shrink_to_fit(); }

 private:
  static constexpr std::size_t capacity = std::size_t{64} << 10;  // The size of a pipe.

  /// Takes the bytes that leave the buffer, of which there is at least one.
  virtual void deliver(std::string_view bytes) = 0;

  std::string pending_;
};

/// Writes to an open descriptor, which the caller still owns. Throws `WriteError`.
class DescriptorOutput final : public Output {
 public:
  /// `name` is for messages.
  DescriptorOutput(int descriptor, std::string name) : descriptor_(descriptor), name_(std::move(name)) {}

  [[nodiscard]] bool is_terminal() const override { return os::is_terminal(descriptor_); }

 private:
  void deliver(std::string_view bytes) override {
    if (const int error = os::write_all(descriptor_, bytes)) throw WriteError(name_, error);
  }

  int descriptor_;
  std::string name_;
};

/// Discards what is written, for a dry run.
class DiscardedOutput final : public Output {
  void deliver(std::string_view /*bytes*/) override {}
};

/// The program's standard output. `cli::run` flushes it.
inline Output& standard_output() {
  static DescriptorOutput output(os::standard_output, "(standard output)");
  return output;
}

}  // namespace dowse::io
