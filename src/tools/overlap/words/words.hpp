// Text as a sequence of numbered words, which is what every later stage works on. Under --code, each token
// of a program is a word.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <map>

#include "containers/buffer.hpp"

namespace dowse::overlap {

/// Two words are the same exactly if their numbers are.
using Word = std::uint32_t;
/// The word that stands between documents and in place of disregarded words. No passage crosses a gap.
inline constexpr Word gap = 0;

/// An index into `Words`.
using Position = std::uint32_t;

/// A half-open range of positions or of bytes.
struct Range {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;

  [[nodiscard]] std::uint32_t size() const { return end - begin; }
};

/// How many words a text has, and how many of them are single characters of scripts without spaces.
struct WordCounts {
  std::uint32_t words = 0;
  std::uint32_t ideographs = 0;
  std::uint32_t syllables = 0;
};

/// A sequence of words, with the bytes of the text that each came from. A word takes nine bytes: its number,
/// its offset, and one byte for its size. The ends of the rare words that are too long for that byte are in a
/// separate map.
class Words {
 public:
  [[nodiscard]] Position size() const { return static_cast<Position>(words_.size()); }
  [[nodiscard]] const Word* data() const { return words_.data(); }

  [[nodiscard]] Range bytes(Position at) const {
    return {begins_[at], sizes_[at] != long_size ? begins_[at] + sizes_[at] : long_ends_.at(at)};
  }
  /// The bytes from the first of `words` to the last.
  [[nodiscard]] Range bytes(Range words) const { return {begins_[words.begin], bytes(words.end - 1).end}; }

  void push_back(Word word, Range bytes) {
    if (bytes.size() >= long_size) long_ends_[size()] = bytes.end;
    words_.push_back(word);
    begins_.push_back(bytes.begin);
    sizes_.push_back(static_cast<std::uint8_t>(std::min(bytes.size(), long_size)));
  }

  void append(const Words& more) {
    for (const auto& [at, end] : more.long_ends_) long_ends_[size() + at] = end;
    words_.append_in_bulk(more.words_.view());
    begins_.append_in_bulk(more.begins_.view());
    sizes_.append_in_bulk(more.sizes_.view());
  }

  /// Appends the words `range` of `from`, with `shift` added to their bytes, and returns their new positions.
  Range append(const Words& from, Range range, std::uint32_t shift) {
    const Position begin = size();
    for (Position at = range.begin; at < range.end; ++at) {
      const Range old = from.bytes(at);
      push_back(from.words_[at], {old.begin + shift, old.end + shift});
    }
    return {begin, size()};
  }

  void set(Position at, Word word, Range bytes) {
    if (bytes.size() >= long_size) long_ends_[at] = bytes.end;
    words_[at] = word;
    begins_[at] = bytes.begin;
    sizes_[at] = static_cast<std::uint8_t>(std::min(bytes.size(), long_size));
  }

  /// Keeps the first `count` words.
  void truncate(Position count) {
    long_ends_.erase(long_ends_.lower_bound(count), long_ends_.end());
    words_.resize(count);
    begins_.resize(count);
    sizes_.resize(count);
  }

  /// Turns words into gaps.
  void disregard(Range words) { std::fill_n(&words_[words.begin], words.size(), gap); }

 private:
  static constexpr std::uint32_t long_size = std::numeric_limits<std::uint8_t>::max();

  Array<Word> words_;
  Array<std::uint32_t> begins_;
  Array<std::uint8_t> sizes_;
  std::map<Position, std::uint32_t> long_ends_;
};

}  // namespace dowse::overlap
