// Text as a sequence of numbered words, which is what every later stage works on. Under --code, each token
// of a program is a word.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <map>
#include <vector>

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

  /// Appends the words `range` of `from`, with `shift` added to their bytes, and then a gap. Returns the new
  /// positions of the words.
  Range append(const Words& from, Range range, std::uint32_t shift = 0) {
    const Range added{size(), size() + range.size()};
    words_.append_in_bulk(from.words_.view().subspan(range.begin, range.size()));
    begins_.append_in_bulk(from.begins_.view().subspan(range.begin, range.size()));
    sizes_.append_in_bulk(from.sizes_.view().subspan(range.begin, range.size()));
    for (Position at = added.begin; shift > 0 && at < added.end; ++at) begins_[at] += shift;
    const auto last = from.long_ends_.lower_bound(range.end);
    for (auto each = from.long_ends_.lower_bound(range.begin); each != last; ++each)
      long_ends_[added.begin + (each->first - range.begin)] = each->second + shift;
    push_back(gap, {});
    return added;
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

/// A set of one document's words. The gaps before and after the document are never in the set, and so every
/// walk ends there.
class WordSet {
 public:
  /// An empty set.
  explicit WordSet(Range document = {}) : first_(document.begin - 1), has_(document.size() + 2) {}

  /// Replaces the set with all the words of `document` that are not gaps, and reuses its memory.
  void assign(const Words& words, Range document) {
    first_ = document.begin - 1;
    has_.resize(document.size() + 2);
    std::transform(words.data() + first_, words.data() + document.end + 1, has_.begin(),
                   [](Word word) { return word != gap; });
  }

  void add(Range words) { std::fill_n(has_.begin() + (words.begin - first_), words.size(), 1); }
  void remove(Range words) { std::fill_n(has_.begin() + (words.begin - first_), words.size(), 0); }

  bool operator[](Position at) const { return has_[at - first_] != 0; }

  /// How many of `words` are in the set.
  [[nodiscard]] std::size_t count(Range words) const {
    return std::count(has_.begin() + (words.begin - first_), has_.begin() + (words.end - first_), 1);
  }

  /// How many words in a row are in the set from `from` on, in the direction `step`, up to `limit`.
  [[nodiscard]] std::uint32_t in_a_row(Position from, int step, std::uint32_t limit) const {
    std::uint32_t length = 0;
    while (length < limit && (*this)[from + step * length]) ++length;
    return length;
  }

 private:
  Position first_;  // The position of the first entry of `has_`.
  std::vector<std::uint8_t> has_;
};

}  // namespace dowse::overlap
