// Finds which patterns of a group begin at a position, given the hash of the text's key there.
//
// It is a hash table on the patterns' keys. Where many patterns share a key, as URLs and paths do, they get
// a table of their own on their next bytes, and so on down, so a lookup takes a few steps however alike the
// patterns are. Hashes only lead the way: every pattern is compared in full.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include <dowse/detail/pattern_list.hpp>
#include <dowse/match.hpp>

#include "engine/budget.hpp"
#include "engine/planner.hpp"
#include "simd/bloom.hpp"
#include "simd/compare.hpp"

namespace dowse::detail {

/// The bytes by which a group's patterns are filtered: the same stretch of each.
struct Key {
  std::size_t offset = 0;
  simd::PieceHash hash;

  [[nodiscard]] std::size_t size() const { return hash.size(); }
  [[nodiscard]] const simd::Byte* of(std::string_view pattern) const {
    return simd::bytes_of(pattern) + offset;
  }
};

class PatternTable {
 public:
  /// `ids` are in rising order; of equal patterns, the first is kept.
  PatternTable(const PatternList& patterns, planner::Ids ids, const Key& key);

  /// `hash` is a key's.
  void prefetch(std::uint32_t hash) const { __builtin_prefetch(home(nodes_.front(), hash)); }

  /// Appends the patterns that begin at `position`, shortest first. Returns false, with only some of them
  /// appended, if the budget runs out.
  bool look_up(std::string_view text, std::size_t position, std::uint32_t hash, Budget& budget,
               std::vector<Match>& found) const {
    const simd::Byte* candidate = simd::bytes_of(text) + position;
    const std::size_t room = text.size() - position;
    for (const Node* node = &nodes_.front();;) {
      const Slot* slot = first_slot(*node, hash &= ~1U, budget);
      for (; slot->hash == hash && slot->target < node_flag; ++slot) {
        const std::string_view pattern = (*patterns_)[slot->target];
        if (pattern.size() > room) return true;
        const std::size_t agreed = simd::common_prefix(candidate, simd::bytes_of(pattern), pattern.size());
        if (agreed == pattern.size()) found.push_back({position, position + agreed, slot->target});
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

 private:
  // Slots are sorted by hash, each at or after its home. Hashes are even, so none equals an empty slot's.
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
  static constexpr std::uint32_t node_flag = 1U << 31;
  static constexpr std::size_t glance = 4;  // slots compared without a branch; as many empty ones end a node

  class Builder;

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
    for (std::size_t i = 0; i < glance; ++i) slot += start[i].hash < hash;
    while (slot->hash < hash) ++slot;
    budget.spend(slot - start);
    return slot;
  }

  const PatternList* patterns_;
  std::vector<Slot> slots_;
  std::vector<Node> nodes_;
};

}  // namespace dowse::detail
