#include "engine/dense/trie.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>
#include <span>
#include <utility>

#include "engine/sparse/teddy_builder.hpp"

namespace dowse::detail {

// Builds the trie depth first, as a radix sort from the patterns' first byte on. A node and its descendants
// then lie close together, so that a walk enters few cache lines.
class Trie::Builder {
 public:
  Builder(Trie& trie, const PatternSet& set, bool drops_later)
      : trie_(trie), patterns_(set.patterns()), drops_later_(drops_later) {}

  // Returns whether the nodes fit.
  bool build() {
    items_.reserve(patterns_.size());
    for (std::uint32_t id = 0; id < patterns_.size(); ++id) {
      if (!patterns_[id].empty()) items_.push_back(id);
    }
    spare_.resize(items_.size());
    add_first_level();
    while (!pending_.empty()) {
      const Node node = pending_.back();
      pending_.pop_back();
      add_children(node);
      if (frontier_ + margin > Array::max_slots) return false;
    }
    for (std::vector<std::uint32_t>* table : {&trie_.slots_, &trie_.ids_}) {
      table->resize(frontier_ + 256);
      table->shrink_to_fit();
    }
    trie_.array_.slots = trie_.slots_.data();
    return true;
  }

 private:
  // Where only one pattern goes on, its rest is stored as nodes if it has at most `longest_spelled` bytes,
  // since comparing a tail costs a mispredicted branch. A longer rest gets `nodes_before_tail` nodes, which
  // stop most walks before they reach the tail.
  static constexpr std::size_t longest_spelled = 8;
  static constexpr std::size_t nodes_before_tail = 3;
  // Once the trie has `spelling_slots` slots, plus one for every four bytes of the list, tails begin at once.
  // That bounds the memory of a long list whose patterns share little.
  static constexpr std::size_t spelling_slots = 1 << 18;
  // The search for a free base begins this far before the last slot in use. Looking further back would fill
  // more holes, but take longer.
  static constexpr std::size_t search_distance = 128;
  // Fewer items than this are sorted by insertion, which avoids clearing and summing a count for each byte
  // value.
  static constexpr std::size_t min_counted_items = 32;
  // The most slots that one node's children may add, with the nodes that spell out their patterns.
  static constexpr std::size_t margin = 256 * 256;

  // An item holds a pattern's index in its low half, and a sort key in its high half. The key is 0 if the
  // pattern ends at the node, and otherwise 1 more than the pattern's next byte.
  using Item = std::uint64_t;
  static constexpr unsigned key_shift = 32;

  // A node whose children have not been added yet.
  struct Node {
    std::uint32_t slot;
    std::uint32_t depth;
    std::uint32_t begin;  // with `end`, the range of the node's patterns in `items_`
    std::uint32_t end;
    std::uint32_t earliest;  // the lowest index of a pattern that ends above the node
  };

  // A set of slots, or of bases, that are taken.
  class Bitmap {
   public:
    void resize(std::size_t bits) { words_.resize(bits / 64 + 2); }
    void set(std::size_t bit) { words_[bit / 64] |= std::uint64_t{1} << bit % 64; }
    [[nodiscard]] std::uint64_t from(std::size_t bit) const {
      return words_[bit / 64] >> bit % 64 | words_[bit / 64 + 1] << 1 << (63 - bit % 64);
    }

   private:
    std::vector<std::uint64_t> words_;
  };

  static std::uint32_t id_of(Item item) { return static_cast<std::uint32_t>(item); }
  static std::uint32_t key_of(Item item) { return static_cast<std::uint32_t>(item >> key_shift); }

  // Sorts the items by their patterns' byte at `depth`. Items with equal keys stay in the order of the list.
  void sort_by_byte(std::span<Item> items, std::size_t depth) {
    bool sorted = true;
    Item last = 0;
    for (Item& item : items) {
      const std::string_view pattern = patterns_[id_of(item)];
      const Item key = (Item{simd::bytes_of(pattern)[depth]} + 1) & -Item{depth < pattern.size()};
      item = key << key_shift | id_of(item);
      sorted &= item >= std::exchange(last, item);
    }
    if (sorted) return;
    if (items.size() < min_counted_items) {
      std::ranges::sort(items);
      return;
    }
    std::array<std::uint32_t, 257> starts{};
    for (const Item item : items) ++starts[key_of(item)];
    std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), 0U);
    for (const Item item : items) spare_[starts[key_of(item)]++] = item;
    std::copy_n(spare_.begin(), items.size(), items.begin());
  }

  // Sets `bytes_` and `bounds_` to the children of the sorted items in [begin, end), and returns their
  // number.
  std::size_t split(std::uint32_t begin, std::uint32_t end) {
    std::size_t count = 0;
    for (std::uint32_t at = begin, last = 0; at < end; ++at) {
      const std::uint32_t key = key_of(items_[at]);
      bytes_[count] = static_cast<simd::Byte>(key - 1);
      bounds_[count] = at;
      count += key != std::exchange(last, key) ? 1 : 0;
    }
    bounds_[count] = end;
    return count;
  }

  void make_room() {
    if (frontier_ + 1024 <= trie_.slots_.size()) return;
    const std::size_t size = frontier_ + 4096;
    trie_.slots_.resize(size);
    trie_.ids_.resize(size);
    taken_.resize(size);
    bases_.resize(size);
  }

  // Finds and takes the first free base whose slots for all of `bytes` are free too. It tests 64 bases at a
  // time.
  std::uint32_t place(std::span<const simd::Byte> bytes) {
    make_room();
    std::size_t base = std::max(first_base_, frontier_ - std::min(frontier_, search_distance + bytes[0]));
    std::uint64_t unfit = 0;
    for (;; base += 64) {
      unfit = bases_.from(base);
      for (const simd::Byte byte : bytes) unfit |= taken_.from(base + byte);
      if (~unfit != 0) break;
    }
    base += std::countr_one(unfit);
    bases_.set(base);
    for (const simd::Byte byte : bytes) taken_.set(base + byte);
    frontier_ = std::max(frontier_, base + bytes.back() + 1);
    return static_cast<std::uint32_t>(base);
  }

  // The root's children each get a whole row of slots, at a base that their byte gives.
  void add_first_level() {
    sort_by_byte(items_, 0);
    const std::size_t count = split(0, static_cast<std::uint32_t>(items_.size()));
    constexpr std::uint32_t first_row = Array::root + 256;
    trie_.array_.pairs = first_row - 256 * bytes_[0];
    trie_.array_.lowest_first = bytes_[0];
    trie_.array_.highest_first = bytes_[count - 1];
    first_base_ = frontier_ = first_row + 256 * (bytes_[count - 1] - bytes_[0] + 1U);
    for (std::vector<std::uint32_t>* table : {&trie_.slots_, &trie_.ids_})
      table->reserve(frontier_ + std::min(patterns_.bytes(), 4 * patterns_.size()) + 8192);
    make_room();
    // A node without children has the base 0 or 1. These slots get bytes that no step from either base can
    // match.
    for (std::uint32_t slot = 0; slot < Array::root; ++slot) trie_.slots_[slot] = (slot + 1) % 256;
    for (std::size_t child = count; child-- > 0;) {
      trie_.slots_[Array::root + bytes_[child]] = bytes_[child];
      pending_.push_back({Array::root + bytes_[child], 1, bounds_[child], bounds_[child + 1], ~0U});
    }
  }

  void add_children(Node node) {
    sort_by_byte({&items_[node.begin], node.end - node.begin}, node.depth);
    if (const Item first = items_[node.begin]; key_of(first) == 0 && id_of(first) < node.earliest) {
      end_pattern(node.slot, Array::ends_pattern, id_of(first));
      if (drops_later_) node.earliest = id_of(first);
    }
    const std::size_t count = split(node.begin, node.end);
    if (count == 0) return;
    const std::uint32_t base = node.depth == 1 ? trie_.array_.pairs + 256 * (node.slot - Array::root)
                                               : place({bytes_.data(), count});
    trie_.slots_[node.slot] |= base << Array::slot_shift | Array::has_children;
    for (std::size_t child = count; child-- > 0;) {
      const Node next{base + bytes_[child], node.depth + 1, bounds_[child], bounds_[child + 1],
                      node.earliest};
      trie_.slots_[next.slot] = bytes_[child];
      if (next.end - next.begin > 1) {
        pending_.push_back(next);
      } else if (id_of(items_[next.begin]) < next.earliest) {
        add_lone_pattern(next.slot, next.depth, id_of(items_[next.begin]));
      }
    }
  }

  // Adds the rest of the only pattern that goes through `slot`.
  void add_lone_pattern(std::uint32_t slot, std::size_t depth, std::uint32_t id) {
    const std::string_view pattern = patterns_[id];
    std::size_t last = pattern.size() - depth <= longest_spelled ? pattern.size() : depth + nodes_before_tail;
    if (frontier_ > spelling_slots + patterns_.bytes() / 4)
      last = std::min(pattern.size(), std::max(depth, Array::min_tail_depth));
    for (; depth < last; ++depth) {
      const simd::Byte byte = simd::bytes_of(pattern)[depth];
      const std::uint32_t base = place({&byte, 1});
      trie_.slots_[slot] |= base << Array::slot_shift | Array::has_children;
      slot = base + byte;
      trie_.slots_[slot] = byte;
    }
    end_pattern(slot, last == pattern.size() ? Array::ends_pattern : Array::has_tail, id);
  }

  void end_pattern(std::uint32_t slot, std::uint32_t flag, std::uint32_t id) {
    trie_.slots_[slot] |= flag;
    trie_.ids_[slot] = id;
    trie_.array_.lengths |= std::uint64_t{1} << std::min<std::size_t>(patterns_[id].size(), 63);
  }

  Trie& trie_;
  const PatternList& patterns_;
  bool drops_later_;  // whether a pattern is left out if an earlier one is its prefix
  std::vector<Item> items_;
  std::vector<Item> spare_;
  std::vector<Node> pending_;
  std::array<simd::Byte, 257> bytes_{};
  std::array<std::uint32_t, 257> bounds_{};
  Bitmap taken_;
  Bitmap bases_;
  std::size_t first_base_ = 0;  // past the rows of the root's children
  std::size_t frontier_ = 0;    // no slot from this one on is taken
};

std::unique_ptr<const Trie> Trie::build(const PatternSet& set, bool pruned) {
  auto trie = std::make_unique<Trie>();
  trie->patterns_ = &set.patterns();
  if (!Builder(*trie, set, pruned).build()) return nullptr;
  for (std::size_t id = 0; set.unused_control_character() != '\0' && id < set.patterns().size(); ++id)
    trie->has_inner_nul_ |= set.patterns()[id].find('\0', 1) != npos;
  trie->starts_ = set.start_rule();
  trie->add_prefix_filter();
  trie->has_common_words() ? trie->add_breaks() : trie->add_teddy(set.shortest());
  return trie;
}

void Trie::add_breaks() {
  for (std::size_t id = 0; id < patterns_->size(); ++id) {
    const std::string_view pattern = (*patterns_)[id];
    const simd::Byte* const bytes = simd::bytes_of(pattern);
    for (std::size_t at = pattern.find(' '); at != npos; at = pattern.find(' ', at + 1)) {
      if (at > 0) breaks_.before_space.add(bytes[at - 1]);
      if (at + 1 < pattern.size()) breaks_.after_space.add(bytes[at + 1]);
    }
  }
}

void Trie::add_prefix_filter() {
  // If more than `max_short_patterns` patterns have under four bytes, as in a dictionary, nearly every start
  // would pass the filter. A pattern that is one two-byte letter occurs as often as many other short patterns
  // together.
  constexpr std::size_t max_short_patterns = 500;
  constexpr std::size_t weight_of_a_letter = 100;
  // The filter has about two words for each pattern, but no more than fit the L2 cache beside the trie.
  constexpr unsigned min_index_bits = 10;
  constexpr unsigned max_index_bits = 14;
  const PatternList& patterns = *patterns_;
  std::size_t short_patterns = 0;
  for (std::size_t id = 0; id < patterns.size(); ++id) {
    const bool is_letter = patterns[id].size() == 2 && simd::bytes_of(patterns[id])[0] >= 0xC0;
    short_patterns += is_letter ? weight_of_a_letter : patterns[id].size() < 4 ? 1 : 0;
  }
  if (array_.has_single_bytes() || short_patterns > max_short_patterns) return;

  const unsigned index_bits =
      std::clamp(static_cast<unsigned>(std::bit_width(2 * patterns.size())), min_index_bits, max_index_bits);
  prefix_words_.resize(std::size_t{1} << index_bits);
  const simd::PrefixFilter filter = starts_.prefixes = {prefix_words_.data(), 32 - index_bits};
  for (std::size_t id = 0; id < patterns.size(); ++id) {
    const std::size_t size = patterns[id].size();
    const auto prefix = simd::load<std::uint32_t>(patterns[id].data());
    if (size >= 3)
      prefix_words_[filter.index(prefix)] |= size == 3 ? ~0U : 1U << simd::PrefixFilter::bit(prefix);
    for (std::uint32_t third = 0; size == 2 && third < 256; ++third)
      prefix_words_[filter.index((prefix & 0xFFFF) | third << 16)] = ~0U;
  }
}

void Trie::add_teddy(std::size_t shortest) {
  // Past these limits, Teddy lets so many positions through that the prefix filter alone is quicker.
  constexpr std::size_t max_patterns = 128;
  constexpr float max_passing = 0.05F;
  if (patterns_->size() > max_patterns) return;
  std::vector<std::uint32_t> ids;
  for (std::uint32_t id = 0; id < patterns_->size(); ++id) {
    if (!(*patterns_)[id].empty()) ids.push_back(id);
  }
  const Key key{0, simd::QGramHash(std::min(shortest, simd::QGramHash::longest))};
  const simd::TeddyTables tables = make_teddy_tables(*patterns_, ids, key);
  if (tables.passing >= max_passing) return;
  teddy_ = std::make_unique<const simd::TeddyTables>(tables);
  starts_.teddy = teddy_.get();
}

}  // namespace dowse::detail
