#include "engine/sparse/pattern_table.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>
#include <tuple>

namespace dowse::detail {

// Fills one node after another. A pattern is hashed once on each level that it reaches, on bytes that it has
// not been hashed on before, so building takes time in proportion to the patterns' bytes.
class PatternTable::Builder {
 public:
  Builder(PatternTable& table, Ids ids, const Key& key) : table_(table), patterns_(*table.patterns_) {
    entries_.reserve(ids.size());
    for (const std::uint32_t id : ids) {
      entries_.push_back({key.hash(key.of(patterns_[id])) & ~1U, id});
    }
    // A key in the middle of the patterns says nothing about their prefixes.
    add_node(entries_, 0, key.offset == 0 ? key.size() : 0);
  }

  void build() {
    for (std::size_t node = 0; node < members_.size(); ++node) fill(node);
  }

 private:
  struct Entry {
    std::uint32_t hash;
    std::uint32_t id;
  };

  void sort_by_hash(std::span<Entry> entries) {
    if (entries.size() < 256) {
      std::sort(entries.begin(), entries.end(), [](Entry a, Entry b) { return a.hash < b.hash; });
      return;
    }
    spare_.resize(std::max(spare_.size(), entries.size()));
    std::span<Entry> from = entries;
    std::span<Entry> to(spare_.data(), entries.size());
    for (int shift = 0; shift < 32; shift += 8) {
      std::array<std::size_t, 256> starts{};
      for (const Entry entry : from) ++starts[entry.hash >> shift & 0xFF];
      std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), std::size_t{0});
      for (const Entry entry : from) to[starts[entry.hash >> shift & 0xFF]++] = entry;
      std::swap(from, to);
    }
  }

  std::uint32_t add_node(std::span<Entry> members, std::size_t key_begin, std::size_t key_end) {
    members_.push_back(members);
    table_.nodes_.push_back(
        {0, 0, static_cast<std::uint32_t>(key_begin), static_cast<std::uint32_t>(key_end)});
    return node_flag + static_cast<std::uint32_t>(members_.size() - 1);
  }

  void fill(std::size_t index) {
    const std::span<Entry> members = members_[index];
    const Node node = table_.nodes_[index];
    if (index > 0) {
      for (Entry& entry : members) {
        entry.hash =
            hash_bytes(simd::bytes_of(patterns_[entry.id]) + node.key_begin, node.key_end - node.key_begin) &
            ~1U;
      }
    }
    sort_by_hash(members);
    sorted_.clear();
    for (std::size_t begin = 0, end = 0; begin < members.size(); begin = end) {
      while (end < members.size() && members[end].hash == members[begin].hash) ++end;
      add_run(members.subspan(begin, end - begin), node.key_end);
    }
    place(table_.nodes_[index]);
  }

  // Takes the patterns that share a hash, and with it (most likely) their first `covered` bytes.
  void add_run(std::span<Entry> run, std::size_t covered) {
    const std::uint32_t hash = run.front().hash;
    if (run.size() == 1) {
      sorted_.push_back({hash, run.front().id});
      return;
    }
    const auto size = [&](Entry entry) { return patterns_[entry.id].size(); };
    const auto longer =
        run.size() <= longest_run
            ? run.end()
            : std::partition(run.begin(), run.end(), [&](Entry entry) { return size(entry) == covered; });
    std::sort(run.begin(), longer, [&](Entry a, Entry b) {
      return std::tuple(size(a), patterns_[a.id], a.id) < std::tuple(size(b), patterns_[b.id], b.id);
    });
    for (auto entry = run.begin(); entry != longer; ++entry) {
      if (entry == run.begin() || patterns_[entry->id] != patterns_[entry[-1].id])
        sorted_.push_back({hash, entry->id});
    }
    if (longer == run.end()) return;
    const Entry shortest =
        *std::min_element(longer, run.end(), [&](Entry a, Entry b) { return size(a) < size(b); });
    sorted_.push_back({hash, add_node({longer, run.end()}, covered, size(shortest))});
  }

  void place(Node& node) {
    std::vector<Slot>& slots = table_.slots_;
    const std::size_t homes = sorted_.size() + sorted_.size() / 2;
    if (slots.size() + homes + sorted_.size() + slots_at_once > ~0U)
      throw std::length_error("the patterns are too many to index");
    node.first_slot = static_cast<std::uint32_t>(slots.size());
    node.homes = static_cast<std::uint32_t>(homes);
    slots.resize(slots.size() + homes + 2 * slots_at_once);
    std::size_t next = node.first_slot;
    for (const Slot slot : sorted_) {
      next = std::max(next, home_index(node, slot.hash));
      if (next == slots.size()) slots.emplace_back();
      slots[next++] = slot;
    }
    slots.resize(std::max(next, node.first_slot + homes) + slots_at_once);
  }

  PatternTable& table_;
  const PatternList& patterns_;
  std::vector<Entry> entries_;
  std::vector<Entry> spare_;
  std::vector<std::span<Entry>> members_;  // the patterns of each node
  std::vector<Slot> sorted_;
};

PatternTable::PatternTable(const PatternList& patterns, Ids ids, const Key& key) : patterns_(&patterns) {
  Builder(*this, ids, key).build();
  slots_.shrink_to_fit();
  nodes_.shrink_to_fit();
}

}  // namespace dowse::detail
