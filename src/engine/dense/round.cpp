#include "engine/dense/round.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "simd/list_qgrams.hpp"

namespace dowse::detail {
namespace {

using simd::DoubleArray;
using simd::Walks;

// A round's text stays in the L2 cache, and an offset in it fits 16 bits.
constexpr std::size_t max_round_positions = 1 << 15;

std::uint32_t walk_of(std::uint32_t mark) {
  return mark & DoubleArray::low_mask;
}

std::uint32_t slot_of(std::uint32_t mark) {
  return mark >> DoubleArray::slot_shift;
}

}  // namespace

std::size_t Round::start(std::size_t to, std::size_t wanted) {
  std::array<std::uint64_t, simd::filter_chunk / simd::block> masks;
  std::size_t size = 0;
  walks_.count = 0;
  // Where starts are few, a round takes several chunks, so that its levels have enough walks.
  do {
    const std::size_t chunk =
        simd::mark_many_starts(trie_.starts(), text_, from_ + size, to, wanted - walks_.count, masks.data());
    const simd::Hit taken = simd::take_marks(masks.data(), chunk, wanted - walks_.count);
    std::uint32_t* const starts = &walks_.starts[walks_.count];
    const std::size_t count = simd::list_positions(masks.data(), taken.mask, starts);
    for (std::size_t i = 0; size > 0 && i < count; ++i) starts[i] += static_cast<std::uint32_t>(size);
    walks_.count += count;
    size += taken.base;
  } while (from_ + size < to && size < max_round_positions && 2 * walks_.count + simd::block < wanted);
  if (walks_.count > 0)
    simd::start_walks(trie_.array(), trie_.starts().prefixes, text_.substr(from_), walks_);
  return size;
}

std::size_t Round::start(const std::uint64_t* masks, std::size_t size, std::size_t wanted) {
  const simd::Hit taken = simd::take_marks(masks, size, wanted);
  walks_.count = simd::list_positions(masks, taken.mask, walks_.starts.data());
  if (walks_.count > 0)
    simd::start_walks(trie_.array(), trie_.starts().prefixes, text_.substr(from_), walks_);
  return taken.base;
}

bool Round::walk(simd::Ends wanted) {
  wanted_ = wanted;
  const std::size_t steps = simd::walk_levels(trie_.array(), text_.substr(from_), wanted, walks_);
  budget_.count(steps);
  return walks_.level_ends[walks_.depth] <= Walks::max_ends && finish_walks();
}

// Adds the patterns that are longer than the levels are deep, as one more level.
bool Round::finish_walks() {
  std::uint32_t count = walks_.level_ends[walks_.depth];
  std::uint32_t walk = 0;
  std::size_t longest = 0;
  const auto add = [&](std::uint32_t node, std::uint32_t slot, std::size_t size) {
    longest = std::max(longest, size);
    walks_.ends[count] = slot << DoubleArray::slot_shift | walk;
    count += node / DoubleArray::ends_pattern % 2;
    return count < Walks::max_ends;
  };
  const auto goes_on = [&](std::size_t read) {
    budget_.spend(read);
    return count < Walks::max_ends && longest <= DoubleArray::low_mask && !budget_.exhausted();
  };
  const auto text_of = [&](std::uint32_t mark) {
    return text_.substr(from_ + walks_.starts[walk = walk_of(mark)]);
  };
  for (const std::uint32_t mark : std::span(walks_.marks.data(), walks_.unfinished)) {
    if (!goes_on(trie_.walk_on(text_of(mark), slot_of(mark), walks_.depth, add))) return false;
  }
  for (const std::uint32_t mark : std::span(walks_.tails.data(), walks_.tail_count)) {
    if (!goes_on(trie_.compare_tail(text_of(mark), slot_of(mark), add))) return false;
  }
  walks_.level_ends[walks_.depth + 1] = count;
  return true;
}

std::size_t Round::pattern_size(std::uint32_t mark) const {
  return set_.patterns()[trie_.pattern(slot_of(mark))].size();
}

// Calls `visit(mark, size)` for each occurrence in `ends`, shortest first.
template <class Visit>
[[gnu::always_inline]] inline void Round::for_each_end(Visit visit) const {
  const std::uint32_t* mark = walks_.ends.data();
  for (std::size_t depth = 1; depth <= walks_.depth; ++depth) {
    for (const std::uint32_t* const end = &walks_.ends[walks_.level_ends[depth]]; mark != end; ++mark)
      visit(*mark, depth);
  }
  for (; mark != &walks_.ends[walks_.level_ends[walks_.depth + 1]]; ++mark) visit(*mark, pattern_size(*mark));
}

void Round::drop_forbidden(const NormalizedEdges& edges) {
  std::uint32_t kept = 0;
  for (std::size_t depth = 1, index = 0; depth <= walks_.depth + 1; ++depth) {
    for (; index < walks_.level_ends[depth]; ++index) {
      const std::uint32_t mark = walks_.ends[kept] = walks_.ends[index];
      const std::size_t begin = from_ + walks_.starts[walk_of(mark)];
      const std::size_t end = begin + (depth <= walks_.depth ? depth : pattern_size(mark));
      // Most occurrences end inside a word, so that is tested first.
      const bool allowed = end <= text_.size() && edges.can_end(set_.boundaries(), text_, end) &&
                           edges.can_begin(set_.boundaries(), text_, begin);
      kept += allowed ? 1 : 0;
    }
    walks_.level_ends[depth] = kept;
  }
}

// This is a counting sort by walk, which keeps each walk's occurrences in order of length.
bool Round::list_all(MatchBuffer& found) {
  const std::span places(walks_.best.data(), walks_.count);
  const std::span ends(walks_.ends.data(), walks_.level_ends[walks_.depth + 1]);
  if (ends.size() > found.room()) return false;
  std::ranges::fill(places, 0);
  for (const std::uint32_t mark : ends) ++places[walk_of(mark)];
  // From here on, a walk's entry has the place of its next match above its start.
  for (std::uint32_t walk = 0, place = 0; walk < places.size(); ++walk)
    place += std::exchange(places[walk], place << 16 | walks_.starts[walk]);
  const std::uint32_t* const patterns = &trie_.pattern(0);
  for_each_end([=, out = found.end(), from = from_](std::uint32_t mark, std::size_t size) {
    const std::uint32_t entry = places[walk_of(mark)];
    const std::size_t begin = from + (entry & 0xFFFF);
    places[walk_of(mark)] = entry + (1 << 16);
    out[entry >> 16] = {begin, begin + size, patterns[slot_of(mark)]};
  });
  found.set_end(found.end() + ends.size());
  return true;
}

std::size_t Round::choose() {
  if (wanted_ == simd::Ends::all) std::fill_n(walks_.best.begin(), walks_.count, 0);
  const bool earliest = set_.options().mode == Mode::leftmost_first;
  for_each_end([&](std::uint32_t mark, std::size_t size) {
    std::uint32_t& best = walks_.best[walk_of(mark)];
    if (!earliest || best == 0 || trie_.pattern(slot_of(mark)) < trie_.pattern(slot_of(best)))
      best = mark - walk_of(mark) + static_cast<std::uint32_t>(size);
  });
  return simd::choose_matches(walks_, set_.may_skip_overlaps());
}

}  // namespace dowse::detail
