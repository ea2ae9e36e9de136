// Interns words: each spelling gets a number of its own. The table is split into shards, each with its own
// lock, and a word's number tells its shard and the offset of its spelling there.
#pragma once

#include <array>
#include <functional>
#include <mutex>
#include <stdexcept>
#include <string>
#include <string_view>

#include "containers/id_table.hpp"
#include "tools/overlap/words/words.hpp"

namespace dowse::overlap {

/// Threads share one vocabulary, so the numbers differ from run to run.
class Vocabulary {
 public:
  /// Returns the number of `spelling`, which holds no NUL. The result is never `gap`.
  Word number(std::string_view spelling) {
    const std::size_t hash = std::hash<std::string_view>()(spelling);
    Shard& shard = shards_[hash % shard_count];
    const std::lock_guard lock(shard.mutex);
    std::string& spellings = shard.spellings;
    if (spellings.size() > std::numeric_limits<Word>::max() / shard_count) {
      throw std::length_error("the documents hold too many different words; compare fewer at a time");
    }
    const auto fresh = static_cast<std::uint32_t>(spellings.size());
    const auto offset =
        shard.offsets.find_or_add(static_cast<std::uint32_t>(hash >> 32), fresh,
                                  [&](auto known) { return is_spelled_at(spellings, known, spelling); });
    if (offset == fresh) spellings.append(spelling).push_back('\0');
    return static_cast<Word>(offset * shard_count + hash % shard_count);
  }

  /// Call this function, and `spelling`, only while no thread is adding words.
  [[nodiscard]] bool contains(std::string_view spelling) const {
    const std::size_t hash = std::hash<std::string_view>()(spelling);
    const Shard& shard = shards_[hash % shard_count];
    const auto is_key = [&](auto known) { return is_spelled_at(shard.spellings, known, spelling); };
    return shard.offsets.find(static_cast<std::uint32_t>(hash >> 32), is_key) != IdTable::absent;
  }

  /// The result is valid until the next word is added.
  [[nodiscard]] std::string_view spelling(Word word) const {
    return shards_[word % shard_count].spellings.c_str() + word / shard_count;
  }

 private:
  static constexpr std::size_t shard_count = 64;

  static bool is_spelled_at(std::string_view spellings, std::size_t offset, std::string_view spelling) {
    return spellings.substr(offset).starts_with(spelling) && spellings[offset + spelling.size()] == '\0';
  }

  struct alignas(64) Shard {
    std::mutex mutex;
    IdTable offsets;
    std::string spellings{'\0'};  ///< Each spelling ends in NUL, and none has offset 0.
  };

  std::array<Shard, shard_count> shards_;
};

}  // namespace dowse::overlap
