// Text from earlier chunks that may yet have to be printed: lines of context, and the start of a long line.
#pragma once

#include <cstdint>
#include <string_view>

#include "io/buffer.hpp"
#include "io/file.hpp"
#include "io/input.hpp"

namespace dowse::grep {

/// A plain file is simply read again. Other text is kept, in memory up to a few megabytes and beyond that in
/// a nameless temporary file, or still in memory if no such file can be written.
class Backlog {
 public:
  explicit Backlog(const io::Input& input) : input_(input) {}

  /// Keeps what is new in `text`, which lies at `offset` and leaves no gap after what is kept.
  void keep(std::string_view text, std::uint64_t offset);

  /// Lets go of the bytes before `offset`.
  void drop_before(std::uint64_t offset);

  /// The bytes [begin, end), valid until the next call. Throws `io::Error`.
  [[nodiscard]] std::string_view read(std::uint64_t begin, std::uint64_t end);

 private:
  void spill();

  const io::Input& input_;
  /// The file holds the bytes from `file_begin_` up to `memory_begin_`.
  io::Descriptor file_;
  std::uint64_t file_begin_ = 0;
  bool can_spill_ = true;
  io::Buffer memory_;
  std::uint64_t memory_begin_ = 0;
  io::Buffer fetched_;
};

}  // namespace dowse::grep
