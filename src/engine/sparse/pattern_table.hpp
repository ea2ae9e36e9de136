// Finds which patterns of a group begin at a position, given the hash of the text's key there.
//
// The table is a hash table on the patterns' keys. Where many patterns share a key, as URLs and paths do,
// they get a table of their own on their next bytes, and so on down, so a lookup takes a few steps however
// alike the patterns are. If a thousand URLs share the key "http", for example, the first table leads to a
// second, on the bytes where they begin to differ. Hashes only select candidates: every pattern is compared
// in full.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <string_view>
#include <vector>

#include <dowse/detail/pattern_list.hpp>

#include "containers/memory_usage.hpp"
#include "engine/core/budget.hpp"
#include "simd/bloom.hpp"
#include "simd/compare.hpp"

namespace dowse::detail {

/// The indices of some patterns of a list.
using Ids = std::span<const std::uint32_t>;

/// The bytes by which a group's patterns are filtered. They have the same offset and size in each pattern.
struct Key {
  std::size_t offset = 0;
  simd::QGramHash hash;

  [[nodiscard]] std::size_t size() const { return hash.size(); }
  [[nodiscard]] const simd::Byte* of(std::string_view pattern) const {
    return simd::bytes_of(pattern) + offset;
  }

  /// The hash of the key of a pattern that would begin at `position`. It reads no byte outside `text`.
  [[nodiscard]] std::uint32_t hash_in(std::string_view text, std::size_t position) const {
    const std::size_t at = position + offset;
    if (hash.words() > 1) return hash(simd::bytes_of(text) + at);
    if (text.size() >= sizeof(std::uint64_t)) return hash.of_short(text, at);
    simd::Byte padded[sizeof(std::uint64_t)] = {};
    std::memcpy(padded, text.data() + at, text.size() - at);
    return hash.of<1>(padded);
  }
};

class PatternTable {
 public:
  /// `ids` are in rising order; of equal patterns, the first is kept.
  PatternTable(const PatternList& patterns, Ids ids, const Key& key);

  /// Prefetches what the lookups at the first `offsets` from `from` will read, if the list is too large for
  /// the L2 cache: each key's slot, and the first pattern or node that the slot leads to. A lookup waits for
  /// three loads in a row. These loops have no branch between them, so the loads of many keys overlap.
  [[gnu::always_inline]] void prefetch(const Key& key, std::string_view text, std::size_t from,
                                       std::span<const std::uint32_t> offsets) const {
    if (patterns_->size() < min_prefetched_patterns) return;
    std::array<std::uint32_t, 512> hashes;
    const std::size_t count = std::min(offsets.size(), hashes.size());
    for (std::size_t i = 0; i < count; ++i)
      __builtin_prefetch(home(nodes_.front(), hashes[i] = key.hash_in(text, from + offsets[i])));
    for (const std::uint32_t hash : std::span(hashes.data(), count)) {
      const Slot* const start = home(nodes_.front(), hash);
      const Slot* slot = start;
      for (std::size_t i = 0; i + 1 < slots_at_once; ++i) slot += start[i].hash < (hash & ~1U);
      const std::uint32_t is_node = -(slot->target / node_flag);
      __builtin_prefetch((*patterns_)[slot->target & ~is_node].data());
      __builtin_prefetch(&nodes_[(slot->target - node_flag) & is_node]);
    }
  }

  /// Calls `take(size, id)` for the patterns that begin at `position`, shortest first. Returns false, after
  /// only some of them, if the budget runs out.
  template <class Take>
  [[gnu::always_inline]] bool look_up(std::string_view text, std::size_t position, std::uint32_t hash,
                                      Budget& budget, Take take) const {
    const simd::Byte* candidate = simd::bytes_of(text) + position;
    const std::size_t room = text.size() - position;
    for (const Node* node = &nodes_.front();;) {
      const Slot* slot = first_slot(*node, hash &= ~1U, budget);
      for (; slot->hash == hash && slot->target < node_flag; ++slot) {
        const std::string_view pattern = (*patterns_)[slot->target];
        if (pattern.size() > room) return true;
        const std::size_t agreed = agreement(candidate, room, pattern);
        if (agreed == pattern.size()) take(agreed, slot->target);
        budget.spend(agreed);
        if (budget.exhausted()) return false;
      }
      if (budget.exhausted()) return false;
      if (slot->hash != hash) return true;
      node = &nodes_[slot->target - node_flag];
      if (node->key_end > room) return true;
      hash = hash_bytes(candidate + node->key_begin, node->key_end - node->key_begin);
      budget.spend(node->key_end - node->key_begin);
    }
  }

  [[nodiscard]] std::size_t memory_usage() const { return heap_bytes(slots_, nodes_); }

 private:
  // Slots are sorted by hash, each at or after its *home*, the slot that its hash selects. Hashes are even,
  // so none equals an empty slot's.
  struct Slot {
    std::uint32_t hash = ~0U;
    std::uint32_t target = 0;  // a pattern, or `node_flag` plus a node
  };
  struct Node {
    std::uint32_t first_slot;
    std::uint32_t homes;
    std::uint32_t key_begin;
    std::uint32_t key_end;
  };
  // With this many patterns or more, a lookup usually misses the L2 cache.
  static constexpr std::size_t min_prefetched_patterns = 8000;
  // Up to this many patterns with one key are compared one by one; more get a table of their own.
  static constexpr std::size_t longest_run = 3;
  static constexpr std::uint32_t node_flag = 1U << 31;
  // A lookup compares this many slots without a branch, so each node ends with as many empty slots.
  static constexpr std::size_t slots_at_once = 4;

  class Builder;

  // Returns the size of `pattern` if it is a prefix of the `room` bytes at `candidate`. Otherwise returns a
  // smaller number, which is about how many bytes were compared. A short pattern takes no branch on its size,
  // which varies at random.
  static std::size_t agreement(const simd::Byte* candidate, std::size_t room, std::string_view pattern) {
    using Word = std::uint64_t;
    constexpr std::size_t both = 2 * sizeof(Word);
    static_assert(both <= PatternList::padding);
    static constexpr std::array<Word, 4> masks = {~Word{0}, ~Word{0}, 0, 0};
    const simd::Byte* bytes = simd::bytes_of(pattern);
    if (pattern.size() > both || room < both) return simd::common_prefix(candidate, bytes, pattern.size());
    const auto* mask = reinterpret_cast<const simd::Byte*>(masks.data()) + both - pattern.size();
    const auto differences = [&](std::size_t at) {
      return (simd::load<Word>(candidate + at) ^ simd::load<Word>(bytes + at)) & simd::load<Word>(mask + at);
    };
    return (differences(0) | differences(sizeof(Word))) == 0 ? pattern.size() : 0;
  }

  static std::uint32_t hash_bytes(const simd::Byte* bytes, std::size_t size) {
    using simd::load;
    std::uint64_t hash = 0;
    if (size < 4) {
      hash = bytes[0] | bytes[size / 2] << 8 | bytes[size - 1] << 16;
    } else if (size < 8) {
      hash = load<std::uint32_t>(bytes) | std::uint64_t{load<std::uint32_t>(bytes + size - 4)} << 32;
    } else {
      for (std::size_t at = 0; at + 8 < size; at += 8) {
        hash = std::rotl((hash ^ load<std::uint64_t>(bytes + at)) * simd::multipliers[1], 32);
      }
      hash ^= load<std::uint64_t>(bytes + size - 8);
    }
    return static_cast<std::uint32_t>(hash * simd::multipliers[0] >> 32);
  }

  static std::size_t home_index(const Node& node, std::uint32_t hash) {
    return node.first_slot + (std::uint64_t{hash & ~1U} * node.homes >> 32);
  }
  [[nodiscard]] const Slot* home(const Node& node, std::uint32_t hash) const {
    return slots_.data() + home_index(node, hash);
  }

  // The first slot whose hash is not less than `hash`.
  const Slot* first_slot(const Node& node, std::uint32_t hash, Budget& budget) const {
    const Slot* const start = home(node, hash);
    const Slot* slot = start;
    for (std::size_t i = 0; i < slots_at_once; ++i) slot += start[i].hash < hash;
    while (slot->hash < hash) ++slot;
    budget.spend(slot - start);
    return slot;
  }

  const PatternList* patterns_;
  std::vector<Slot> slots_;
  std::vector<Node> nodes_;
};

}  // namespace dowse::detail
