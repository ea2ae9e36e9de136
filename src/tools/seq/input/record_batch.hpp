// The unit of work that a thread takes: many short records, or a part of a long one. Their letters lie end to
// end without line ends, so that they can be searched as one text.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "containers/buffer.hpp"
#include "tools/seq/settings.hpp"

namespace dowse::seq {

/// The part of one record that a batch holds.
struct Segment {
  /// Offsets in the batch's letters. The segment's matches begin in [begin, limit), and end by `end`. The
  /// letters after `limit` begin the record's next segment, or under -c are the record's first letters again.
  std::uint32_t begin = 0;
  std::uint32_t limit = 0;
  std::uint32_t end = 0;
  /// Offsets in the batch's names.
  std::uint32_t name_begin = 0;
  std::uint32_t name_end = 0;
  /// Whether the record and the one before it are a pair. A batch never ends between the two.
  bool follows_mate = false;
  /// The record's number in its file, and how many of its letters come before `begin`.
  std::uint64_t record = 0;
  std::uint64_t position = 0;
};

/// Threads fill and read neighbouring batches, so each has cache lines of its own.
struct alignas(64) RecordBatch {
  Buffer letters;
  Buffer names;
  /// The segments are in order, and adjoin each other.
  std::vector<Segment> segments;
  /// The molecule is unknown while the file has had nothing but gaps and Ns.
  Molecule molecule = Molecule::unknown;
  /// Whether the file has had an alignment's gaps so far.
  bool may_have_gaps = false;
  /// For --records: the records as they stand in the file, and where each begins, and then the end.
  Buffer bytes;
  std::vector<std::size_t> byte_bounds;

  void clear() {
    letters.clear();
    names.clear();
    segments.clear();
    bytes.clear();
    byte_bounds.clear();
  }
  [[nodiscard]] std::string_view letters_of(const Segment& segment) const {
    return letters.view().substr(segment.begin, segment.end - segment.begin);
  }
  [[nodiscard]] std::string_view name_of(const Segment& segment) const {
    return {names.data() + segment.name_begin, segment.name_end - segment.name_begin};
  }
  [[nodiscard]] std::string_view bytes_of(std::size_t segment) const {
    return bytes.view().substr(byte_bounds[segment], byte_bounds[segment + 1] - byte_bounds[segment]);
  }
};

inline std::uint32_t size_of(const Buffer& buffer) {
  return static_cast<std::uint32_t>(buffer.size());
}

}  // namespace dowse::seq
