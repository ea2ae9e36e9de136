// Bytes that are kept for later: in memory while they are few, and then in a temporary file without a name.
#pragma once

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <functional>
#include <memory>

#include "containers/buffer.hpp"
#include "os/file.hpp"

namespace dowse::io {

/// If no temporary file can be written, the bytes stay in memory. Past the limit for the file or for memory,
/// `append` throws `os::FileError`.
class SpillBuffer {
 public:
  static constexpr std::uint64_t max_in_file = std::uint64_t{16} << 30;
  static constexpr std::size_t max_in_memory = std::size_t{1} << 30;

  /// The bytes move to the file whenever more than `threshold` of them are in memory.
  explicit SpillBuffer(std::size_t threshold = std::size_t{1} << 20) : threshold_(threshold) {}

  /// The offset after the last byte.
  [[nodiscard]] std::uint64_t end() const { return memory_begin_ + memory_.size(); }

  void append(std::string_view bytes) {
    memory_.append(bytes);
    if (memory_.size() > threshold_) spill();
  }

  /// The bytes [begin, end). They stay valid until the next call.
  [[nodiscard]] std::string_view read(std::uint64_t begin, std::uint64_t end) {
    if (begin >= memory_begin_) return memory_.view().substr(begin - memory_begin_, end - begin);
    fetched_.clear();
    fetched_.resize(std::min(end, memory_begin_) - begin);
    if (file_->read_at(begin - file_begin_, {fetched_.data(), fetched_.size()}) < fetched_.size())
      throw os::FileError("", "a temporary file cannot be read back");
    if (end > memory_begin_) fetched_.append(memory_.view().substr(0, end - memory_begin_));
    return fetched_.view();
  }

  /// Allows the bytes before `offset` to be freed. If `offset` is past the end, it becomes the end.
  void drop_before(std::uint64_t offset) {
    if (offset < memory_begin_) return;
    file_.reset();
    const std::uint64_t dropped = offset - memory_begin_;
    const std::size_t kept = memory_.size() - std::min<std::uint64_t>(dropped, memory_.size());
    if (kept > dropped) return;  // Moving no more bytes than are dropped keeps the cost linear.
    if (kept > 0) std::memmove(memory_.data(), memory_.data() + dropped, kept);
    memory_.resize(kept);
    memory_begin_ = offset;
  }

  /// Passes all bytes to `use`, a chunk at a time, and clears the buffer. No bytes may have been dropped.
  void drain(const std::function<void(std::string_view)>& use) {
    constexpr std::uint64_t chunk_size = 256 << 10;
    for (std::uint64_t at = 0; at < end(); at += chunk_size) use(read(at, std::min(end(), at + chunk_size)));
    clear();
  }

  void clear() {
    file_.reset();
    memory_.clear();
    memory_begin_ = 0;
  }

 private:
  [[gnu::cold]] void spill() {
    if (!file_ && spill_error_ == 0) {
      os::Descriptor descriptor = os::open_temporary_file();
      spill_error_ = descriptor ? 0 : errno;
      if (descriptor) file_ = std::make_unique<os::File>(std::move(descriptor), "a temporary file");
      file_begin_ = memory_begin_;
    }
    if (spill_error_ == 0 && end() - file_begin_ > max_in_file)
      throw os::FileError("",
                          "more than 16 GiB of it, such as one line, would have to wait in a temporary file");
    if (spill_error_ == 0) spill_error_ = os::write_all(file_->fd(), memory_.view());
    if (spill_error_ == 0) {
      memory_begin_ = end();
      memory_.clear();
    } else if (memory_.size() > max_in_memory) {
      throw os::FileError("",
                          "more than 1 GiB of it has to wait in memory, since no file can be written in " +
                              os::temporary_folder() + " (" + std::strerror(spill_error_) + "); set TMPDIR");
    }
  }

  std::size_t threshold_;
  std::unique_ptr<os::File> file_;  // This holds the bytes from `file_begin_` up to `memory_begin_`.
  std::uint64_t file_begin_ = 0;
  int spill_error_ = 0;  // The `errno` value that has ended the use of the file, or 0.
  Buffer memory_;
  std::uint64_t memory_begin_ = 0;
  Buffer fetched_;
};

}  // namespace dowse::io
