// The stages that an `Input` is made of: file, then perhaps a decompressor, then perhaps a decoder.
#pragma once

#include <cstddef>
#include <cstring>
#include <functional>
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
  /// `read` behaves as `Source::read` does.
  explicit Lookahead(std::function<std::size_t(std::span<char>)> read) : read_(std::move(read)) {
    buffer_.clear();
  }
  Lookahead(const Lookahead&) = delete;
  Lookahead& operator=(const Lookahead&) = delete;
  ~Lookahead() {
    if (buffer_.capacity() <= max_spare_size) spare_buffer = std::move(buffer_);
  }

  [[nodiscard]] std::string_view pending() const noexcept { return buffer_.view().substr(taken_); }
  void take(std::size_t count) noexcept { taken_ += count; }

  /// Adds one read of at most `count` bytes to those that are pending. Returns false at the end.
  bool fill(std::size_t count) {
    const std::size_t kept = pending().size();
    if (kept > 0) std::memmove(buffer_.data(), buffer_.data() + taken_, kept);
    taken_ = 0;
    buffer_.resize(kept);
    buffer_.reserve(kept + count);
    buffer_.resize(kept + read_({buffer_.data() + kept, count}));
    return buffer_.size() > kept;
  }

  /// As `Source::read`. The bytes that `pending` has shown stay in place.
  std::size_t read(std::span<char> into) {
    if (pending().empty()) return read_(into);
    const std::size_t count = pending().copy(into.data(), into.size());
    take(count);
    return count;
  }

 private:
  // A thread passes one buffer from file to file: a new one for each takes a twentieth of the search of a
  // tree.
  static inline thread_local Buffer spare_buffer;
  static constexpr std::size_t max_spare_size = 256 << 10;

  std::function<std::size_t(std::span<char>)> read_;
  Buffer buffer_ = std::move(spare_buffer);
  std::size_t taken_ = 0;
};

}  // namespace dowse::io
