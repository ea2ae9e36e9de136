// The hash table under `StringSet`, the Aho-Corasick automaton and the programs' indexes, and the functions
// that mix and seed their hashes.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "containers/memory_usage.hpp"

namespace dowse {

/// 2^64 divided by the golden ratio, which is Knuth's multiplier for hashing.
inline constexpr std::uint64_t golden_ratio = 0x9E3779B97F4A7C15;

/// Spreads every bit of `value` over the upper half of the result.
constexpr std::uint64_t mix(std::uint64_t value) {
  return (value ^ value >> 32) * golden_ratio;
}

/// A seed that differs from run to run, so that no list can be made whose hashes collide.
inline std::uint64_t random_seed() {
  return mix(mix(std::chrono::steady_clock::now().time_since_epoch().count()));
}

/// A hash table of ids, with open addressing. An id stands for a key that the caller keeps, so a slot holds
/// only the id and the key's hash, and the caller compares keys.
class IdTable {
 public:
  static constexpr std::uint32_t absent = ~std::uint32_t{0};

  /// The id under `hash` that `is_key` accepts, or `absent`.
  template <class IsKey>
  [[nodiscard]] std::uint32_t find(std::uint32_t hash, IsKey is_key) const {
    return slots_[locate(hash, is_key)].id;
  }

  /// As `find`, but if the key is absent, adds the id `fresh` and returns it.
  template <class IsKey>
  std::uint32_t find_or_add(std::uint32_t hash, std::uint32_t fresh, IsKey is_key) {
    Slot& slot = slots_[locate(hash, is_key)];
    if (slot.id != absent) return slot.id;
    slot = {hash, fresh};
    if (++size_ * 3 > slots_.size() * 2) grow();
    return fresh;
  }

  [[gnu::always_inline]] void prefetch(std::uint32_t hash) const {
    __builtin_prefetch(&slots_[hash * slots_.size() >> 32]);
  }

  /// Empties the table, and sizes it for `expected` keys.
  void reset(std::size_t expected) {
    slots_.assign(2 * expected + min_slots, Slot{});
    size_ = 0;
  }

  [[nodiscard]] std::size_t memory_usage() const { return heap_bytes(slots_); }

 private:
  struct Slot {
    std::uint32_t hash = 0;
    std::uint32_t id = absent;
  };
  static constexpr std::size_t min_slots = 16;

  template <class IsKey>
  [[nodiscard]] std::size_t locate(std::uint32_t hash, IsKey is_key) const {
    std::size_t at = hash * slots_.size() >> 32;
    while (slots_[at].id != absent && !(slots_[at].hash == hash && is_key(slots_[at].id))) {
      if (++at == slots_.size()) at = 0;
    }
    return at;
  }

  void grow() {
    for (const Slot slot : std::exchange(slots_, std::vector<Slot>(2 * slots_.size()))) {
      if (slot.id != absent) slots_[locate(slot.hash, [](std::uint32_t) { return false; })] = slot;
    }
  }

  std::vector<Slot> slots_{min_slots};
  std::size_t size_ = 0;
};

}  // namespace dowse
