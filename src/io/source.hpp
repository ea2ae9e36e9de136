// The stages that an `Input` is made of: file, then perhaps a decompressor, then perhaps a decoder.
#pragma once

#include <cstddef>
#include <span>
#include <string_view>

#include "containers/buffer.hpp"

namespace dowse::io {

/// One stage.
class Source {
 public:
  Source() = default;
  Source(const Source&) = delete;
  Source& operator=(const Source&) = delete;
  virtual ~Source() = default;

  /// Waits for at least one byte, and never waits once it has one. Returns 0 only at the end.
  /// `into` is not empty.
  virtual std::size_t read(std::span<char> into) = 0;
};

/// Lets the next stage look at a source's bytes before it takes them.
class Lookahead {
 public:
  explicit Lookahead(Source& source);
  Lookahead(const Lookahead&) = delete;
  Lookahead& operator=(const Lookahead&) = delete;
  ~Lookahead();

  [[nodiscard]] std::string_view pending() const noexcept { return buffer_.view().substr(taken_); }
  void take(std::size_t count) noexcept { taken_ += count; }

  /// Adds one read of at most `count` bytes to those pending; false at the end.
  bool fill(std::size_t count);

  /// As `Source::read`. It leaves the bytes in place that `pending` showed.
  std::size_t read(std::span<char> into);

 private:
  Source& source_;
  Buffer buffer_;
  std::size_t taken_ = 0;
};

}  // namespace dowse::io
