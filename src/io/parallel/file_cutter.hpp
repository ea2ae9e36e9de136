#pragma once

#include <cstdint>
#include <optional>

#include "io/parallel/chunks.hpp"

namespace dowse::io {

/// Cuts a seekable input without reading it in order. The text is divided into blocks of `size` bytes, and
/// each cut lies at a block's edge or, for lines, at the first line start after it, so the readers of two
/// neighbouring blocks find the same cut on their own.
class FileCutter {
 public:
  /// `scratch` is used only during the call.
  FileCutter(const Input& input, const ChunkOptions& options, Buffer& scratch);

  /// Where the first block begins.
  [[nodiscard]] std::uint64_t begin() const noexcept { return begin_; }

  /// The first block from `block` on that `ChunkOptions::skips_holes` does not leave out. One thread at a
  /// time may call it, with ascending blocks.
  std::uint64_t past_hole(std::uint64_t block);

  /// Reads the chunk, perhaps an empty one, of the block that begins at `block`, and says whether the text
  /// ends with it. A chunk that lies well within `in_place`, a mapping of the text, is not copied. Threads
  /// may call it together.
  bool read(std::uint64_t block, std::string_view in_place, Buffer& buffer, Chunk& chunk) const;

 private:
  [[nodiscard]] std::uint64_t next_line_start(std::uint64_t offset, Buffer& scratch) const;

  const Input& input_;
  const ChunkOptions& options_;
  std::uint64_t begin_;
  std::uint64_t end_;
  std::optional<os::Hole> hole_;  // the first that later blocks may be skipped in
};

}  // namespace dowse::io
