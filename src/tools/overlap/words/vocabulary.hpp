// Interns words: each spelling gets a number of its own. The table is split into shards, each with its own
// lock, and a word's number tells its shard and the number of its spelling there.
#pragma once

#include <array>
#include <functional>
#include <mutex>
#include <stdexcept>
#include <string_view>

#include "containers/string_set.hpp"
#include "tools/overlap/words/words.hpp"

namespace dowse::overlap {

/// Threads share one vocabulary, so the numbers differ from run to run.
class Vocabulary {
 public:
  /// Returns the number of `spelling`. The result is never `gap`.
  Word number(std::string_view spelling) {
    const std::size_t shard = shard_of(spelling);
    const std::lock_guard lock(shards_[shard].mutex);
    const std::size_t word = shards_[shard].spellings.add(spelling) * shard_count + shard + first_word;
    if (word > std::numeric_limits<Word>::max())
      throw std::length_error("the documents hold too many different words; compare fewer at a time");
    return static_cast<Word>(word);
  }

  /// Call this function, and `spelling`, only while no thread is adding words.
  [[nodiscard]] bool contains(std::string_view spelling) const {
    const StringSet& spellings = shards_[shard_of(spelling)].spellings;
    return spellings.find(spelling, spellings.hash(spelling)) != StringSet::absent;
  }

  /// The result is valid until the next word is added.
  [[nodiscard]] std::string_view spelling(Word word) const {
    return shards_[(word - first_word) % shard_count].spellings.strings()[(word - first_word) / shard_count];
  }

 private:
  static constexpr std::size_t shard_count = 64;
  static constexpr Word first_word = gap + 1;

  static std::size_t shard_of(std::string_view spelling) {
    return std::hash<std::string_view>()(spelling) % shard_count;
  }

  struct alignas(64) Shard {
    std::mutex mutex;
    StringSet spellings;
  };

  std::array<Shard, shard_count> shards_;
};

}  // namespace dowse::overlap
