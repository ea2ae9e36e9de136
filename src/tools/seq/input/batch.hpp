// Records that are searched together, as one text.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "containers/buffer.hpp"
#include "tools/seq/input/parser.hpp"
#include "tools/seq/settings.hpp"

namespace dowse::seq {

/// The part of one record that a batch holds.
struct Segment {
  /// In the batch's letters. The segment's matches begin in [begin, limit), and end by `end`.
  std::uint32_t begin = 0;
  std::uint32_t limit = 0;
  std::uint32_t end = 0;
  /// In the batch's names.
  std::uint32_t name_begin = 0;
  std::uint32_t name_end = 0;
  /// Whether the record and the one before it are a pair. A batch never ends between the two.
  bool follows_mate = false;
  /// The record's number in its file, and how many of its letters come before `begin`.
  std::uint64_t record = 0;
  std::uint64_t position = 0;
};

struct Batch {
  Buffer letters;
  Buffer names;
  /// In order, and adjoining.
  std::vector<Segment> segments;
  /// Unknown while the file has had nothing but gaps and Ns.
  std::optional<Molecule> molecule;
  /// Whether the file has had an alignment's gaps so far.
  bool may_have_gaps = false;
  /// If they are kept: the records as they stand in the file, and where each begins, and then the end.
  Buffer bytes;
  std::vector<std::size_t> byte_bounds;

  void clear() {
    letters.clear();
    names.clear();
    segments.clear();
    bytes.clear();
    byte_bounds.clear();
  }
  [[nodiscard]] std::string_view bytes_of(std::size_t segment) const {
    return bytes.view().substr(byte_bounds[segment], byte_bounds[segment + 1] - byte_bounds[segment]);
  }
  [[nodiscard]] std::string_view name(const Segment& segment) const {
    return {names.data() + segment.name_begin, segment.name_end - segment.name_begin};
  }
};

struct ReaderOptions {
  std::size_t longest_motif = 1;
  /// Whether a record's first letters follow its last, once more at most.
  bool circular = false;
  /// The bytes read at a time. They and their letters stay in a core's cache.
  std::size_t block = std::size_t{256} << 10;
  Parser::Naming naming = Parser::Naming::first_word;
  bool keep_bytes = false;
  /// Whether to look for the pairs of an interleaved file.
  bool finds_pairs = false;
};

inline std::uint32_t size_of(const Buffer& buffer) {
  return static_cast<std::uint32_t>(buffer.size());
}

}  // namespace dowse::seq
