// Streams of `CodeUnits`, with offsets in units. Nothing here touches Python.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include <dowse/stream.hpp>

#include "code_units.hpp"
#include "scan.hpp"

namespace dowse::python {

/// Maps the recent byte offsets of a stream of UTF-8 to code point indexes, in any order and in constant
/// time. An open stream must stay small, so the class keeps no text, but a bit vector with a rank directory:
/// a bit for each byte that continues a character, and a running count for each 64 bytes.
class CharacterIndex {
 public:
  /// Adds bytes to the stream. From now on, no offset before `earliest` is asked for.
  void append(std::string_view bytes, std::uint64_t earliest);

  /// The number of bytes that have been appended.
  [[nodiscard]] std::uint64_t size() const { return size_; }

  [[nodiscard]] std::uint64_t characters_before(std::uint64_t offset) const;

  /// The index of the code point that begins at `offset`, or nothing if `offset` is inside a character.
  /// `offset` is less than `size()`.
  [[nodiscard]] std::optional<std::uint64_t> index_at(std::uint64_t offset) const;

 private:
  static constexpr std::size_t group_size = 64;

  struct Group {
    std::uint64_t continuations;
    std::uint64_t continuations_before;
  };

  void skip(std::string_view bytes);
  void add_bits(std::string_view bytes);

  // The position in `groups_` of the group that holds `offset`.
  [[nodiscard]] std::size_t group_of(std::uint64_t offset) const {
    return groups_.size() - 1 - (size_ / group_size - offset / group_size);
  }

  std::vector<Group> groups_;  // After the first `append`, the last group holds the offset `size_`.
  std::uint64_t size_ = 0;
};

/// As `EagerStream`, but it also tells where its tail begins, as `Stream::settled` does. A bound from the
/// patterns' lengths would be thousands of times too large where spacing is ignored.
class EagerByteStream {
 public:
  explicit EagerByteStream(const Finder& finder);

  template <class OnMatch>
  void feed(std::string_view chunk, OnMatch on_match) {
    advance(chunk, false, detail::MatchSink(std::ref(on_match)));
  }

  template <class OnMatch>
  void finish(OnMatch on_match) {
    advance({}, true, detail::MatchSink(std::ref(on_match)));
  }

  /// No later match begins before this offset.
  [[nodiscard]] std::uint64_t settled() const { return state_.offset; }

 private:
  void advance(std::string_view chunk, bool end, detail::MatchSink sink);

  detail::StreamState state_;
};

/// As `ByteStream`, which is `Stream` or `EagerByteStream`, but with offsets in units. The stream starts
/// afresh if a call throws.
template <class ByteStream>
class CodeUnitStream {
 public:
  CodeUnitStream(const Patterns& patterns, bool is_str) : stream_(patterns.finder) {
    if (is_str) characters_.emplace();
  }

  /// A call without a chunk ends the text. `patterns` are those that the stream was made with.
  std::vector<Match> feed(const Patterns& patterns, std::optional<CodeUnits> chunk);

 private:
  ByteStream stream_;
  std::optional<CharacterIndex> characters_;
};

}  // namespace dowse::python
