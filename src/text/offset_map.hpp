// The storage for a folded or normalised copy of a text, and the mapping between the offsets of the two. A
// long text's copy is on the heap. A short text's copy is on the stack, since the search of a short text may
// not allocate.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

namespace dowse::detail {

/// A subset of `std::vector`, with room for `Capacity` items inside the object. New items are not
/// initialised.
template <class Item, std::size_t Capacity>
class FixedVector {
 public:
  [[nodiscard]] Item* data() { return items_.data(); }
  [[nodiscard]] const Item* begin() const { return items_.data(); }
  [[nodiscard]] const Item* end() const { return items_.data() + size_; }
  [[nodiscard]] const Item& back() const { return items_[size_ - 1]; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }

  void clear() { size_ = 0; }
  void resize(std::size_t size) { size_ = size; }
  void push_back(const Item& item) { items_[size_++] = item; }

 private:
  std::size_t size_ = 0;
  std::array<Item, Capacity> items_;
};

/// A text of up to this many bytes is searched on the stack. Folding may lengthen it by half: `Ⱥ` has two
/// bytes and `ⱥ` three.
inline constexpr std::size_t longest_short_text = 2048;
inline constexpr std::size_t longest_short_fold = longest_short_text / 2 * 3;

/// Storage on the heap. `Scratch` is a vector whose size means nothing, and which `grow_to` makes room in.
/// Each user of the two names the capacity that a short text may need, which only `InlineStorage` heeds.
struct HeapStorage {
  using Offset = std::size_t;
  template <class Item, std::size_t>
  using Vector = std::vector<Item>;
  template <class Item, std::size_t>
  using Scratch = std::vector<Item>;
  static constexpr std::size_t longest_copy = std::numeric_limits<std::size_t>::max();
  static constexpr bool rewrites = true;
};

/// Storage on the stack, for a text of up to `longest_short_text` bytes. The room to collapse and normalise
/// it takes more stack than all the rest, so it is there only if the search `Rewrites`.
template <bool Rewrites>
struct InlineStorage {
  using Offset = std::uint16_t;
  template <class Item, std::size_t Capacity>
  using Vector = FixedVector<Item, Capacity>;
  template <class Item, std::size_t Capacity>
  using Scratch = std::array<Item, Capacity>;
  static constexpr std::size_t longest_copy = longest_short_fold;
  static constexpr bool rewrites = Rewrites;
};

/// The capacity of a vector that only collapsing or normalising needs.
template <class Storage, std::size_t Capacity>
inline constexpr std::size_t if_rewriting = Storage::rewrites ? Capacity : 1;

/// Makes room for `size` items. An array has all the room that it can need.
template <class Vector>
void grow_to(Vector& vector, std::size_t size) {
  if constexpr (requires { vector.resize(size); }) {
    if (vector.size() < size) vector.resize(size);
  }
}

/// Maps offsets between a text and its copy, by listing the parts of the text that have another length in the
/// copy. Each such part has two bytes or more.
template <class Storage>
class OffsetMap {
 public:
  using Offset = typename Storage::Offset;
  struct Extent {
    Offset begin;
    Offset end;
  };
  struct Resized {
    Extent original;
    Extent folded;
  };

  void clear() { resized_.clear(); }

  /// Records that the `size` bytes at `at`, which follow those of the last call, became `new_size` bytes.
  void add(std::size_t at, std::size_t size, std::size_t new_size) {
    const std::size_t begin =
        resized_.empty() ? at : resized_.back().folded.end + at - resized_.back().original.end;
    resized_.push_back({extent(at, size), extent(begin, new_size)});
  }

  /// Whether every offset is the same in both texts.
  [[nodiscard]] bool same_offsets() const { return resized_.empty(); }

  /// An offset inside a part that changed its length maps to that part's end.
  [[nodiscard]] std::size_t to_folded(std::size_t original) const {
    return same_offsets() ? original : translate(original, &Resized::original, &Resized::folded);
  }
  [[nodiscard]] std::size_t to_original(std::size_t folded) const {
    return same_offsets() ? folded : translate(folded, &Resized::folded, &Resized::original);
  }

 private:
  static Extent extent(std::size_t begin, std::size_t size) {
    return {static_cast<Offset>(begin), static_cast<Offset>(begin + size)};
  }

  [[nodiscard, gnu::noinline]] std::size_t translate(std::size_t offset, Extent Resized::*from,
                                                     Extent Resized::*to) const {
    const auto after = std::partition_point(resized_.begin(), resized_.end(), [&](const Resized& resized) {
      return (resized.*from).begin < offset;
    });
    if (after == resized_.begin()) return offset;
    const Resized& last = after[-1];
    return (last.*to).end + (offset - std::min<std::size_t>(offset, (last.*from).end));
  }

  typename Storage::template Vector<Resized, longest_short_text / 2> resized_;
};

}  // namespace dowse::detail
