#include "engine/multi/prefilter_scan.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <optional>
#include <span>

namespace dowse::detail {
namespace {

// The candidates of a chunk, of all groups together and in order.
class Candidates {
 public:
  Candidates(const GroupedPatterns& set, std::string_view text, std::size_t from, std::size_t to,
             GroupPass* passes, const NormalizedEdges& edges)
      : text_(text),
        from_(from),
        to_(to),
        whole_words_(set.boundaries().never_after_ascii_word() && !edges.has_verdicts()) {
    const std::span groups(set.groups());
    for (std::size_t index = 0; index < groups.size(); ++index) {
      // The list holds one group's candidates at a time. Those of several are merged through bitmaps.
      if (count_ > 0) add_map();
      next_hash_[index] = hash_count_;
      filter(groups[index], passes[index]);
      if (count_ > 0) indices_[listed_groups_++] = static_cast<std::uint8_t>(index);
    }
    if (mapped_groups_ == 0) return;
    if (count_ > 0) add_map();
    count_ = simd::list_positions(any_.data(), occupied_, offsets_.data());
  }

  // From the chunk's start.
  [[nodiscard]] std::span<const std::uint32_t> offsets() const { return {offsets_.data(), count_}; }

  // Has a bit for each group that has this candidate.
  [[nodiscard]] std::uint64_t groups_at(std::size_t offset) const {
    if (listed_groups_ == 1) return std::uint64_t{1} << indices_[0];
    std::uint64_t groups = 0;
    for (std::size_t i = 0; i < mapped_groups_; ++i)
      groups |= (maps_[i][offset / simd::block] >> offset % simd::block & 1) << indices_[i];
    return groups;
  }

  // The hash of the key of a group's next candidate, unless there were too many to keep.
  std::optional<std::uint32_t> take_hash(std::size_t group) {
    const std::size_t index = next_hash_[group]++;
    return index < max_hashes ? std::optional(hashes_[index]) : std::nullopt;
  }

 private:
  using Map = std::array<std::uint64_t, simd::filter_chunk / simd::block>;
  static constexpr std::size_t max_hashes = 512;

  void filter(const LengthGroup& group, GroupPass& pass) {
    pass.proposed = pass.kept = 0;
    if (text_.size() < group.shortest()) return;
    const std::size_t end = std::min(to_, text_.size() - group.shortest() + 1);
    std::array<simd::Byte, 2 * simd::filter_overread + simd::block> padded;
    for (std::size_t at = from_, size = 0; at < end; at += size) {
      const simd::Byte* keys = simd::bytes_of(text_) + at + group.key().offset;
      const std::size_t readable = text_.size() - at - group.key().offset;
      size = end - at;
      if (readable > simd::filter_overread + simd::block) {
        size = std::min(size, readable - simd::filter_overread);
      } else {
        std::memcpy(padded.data(), keys, readable);
        std::memset(padded.data() + readable, 0, simd::filter_overread);
        keys = padded.data();
      }
      std::uint32_t* const offsets = offsets_.data() + count_;
      const LengthGroup::Filtered filtered = group.filter(pass.filter, keys, size, offsets);
      pass.proposed += filtered.proposed;
      pass.kept += filtered.kept;
      if (filtered.kept > 0) keep(group, keys, at, {offsets, filtered.kept});
    }
  }

  // Takes the candidates that lie these `offsets` from `at`, and asks for their slots in the group's table.
  void keep(const LengthGroup& group, const simd::Byte* keys, std::size_t at,
            std::span<const std::uint32_t> offsets) {
    std::size_t kept = 0;
    for (const std::uint32_t offset : offsets) {
      const std::uint32_t hash = group.key().hash(keys + offset);
      group.table().prefetch(hash);
      hashes_[std::min(hash_count_ + kept, max_hashes)] = hash;
      offsets_[count_ + kept] = static_cast<std::uint32_t>(at - from_ + offset);
      // A cheap first look at the word rule, which spares most lookups.
      kept += !whole_words_ || at + offset == 0 || !is_ascii_word(text_[at + offset - 1]);
    }
    const auto hash_at = [&](std::size_t index) { return hashes_.data() + std::min(index, max_hashes); };
    group.table().prefetch_targets({hash_at(hash_count_), hash_at(hash_count_ + kept)});
    count_ += kept;
    hash_count_ += kept;
  }

  void add_map() {
    const std::size_t words = (to_ - from_ + simd::block - 1) / simd::block;
    if (mapped_groups_ == 0) std::fill_n(any_.begin(), words, 0);
    Map& map = maps_[mapped_groups_++];
    std::fill_n(map.begin(), words, 0);
    std::uint64_t occupied = occupied_;
    for (const std::uint32_t offset : offsets()) {
      map[offset / simd::block] |= std::uint64_t{1} << offset % simd::block;
      any_[offset / simd::block] |= std::uint64_t{1} << offset % simd::block;
      occupied |= std::uint64_t{1} << offset / simd::block;
    }
    occupied_ = occupied;
    count_ = 0;
  }

  std::string_view text_;
  std::size_t from_;
  std::size_t to_;
  bool whole_words_;
  std::size_t count_ = 0;
  std::size_t hash_count_ = 0;
  std::size_t listed_groups_ = 0;  // those with candidates
  std::size_t mapped_groups_ = 0;
  std::uint64_t occupied_ = 0;  // the words of `any_` that are not 0
  std::array<std::uint8_t, max_groups> indices_;
  std::array<std::size_t, max_groups> next_hash_;
  std::array<std::uint32_t, max_hashes + 1> hashes_;  // group after group
  std::array<std::uint32_t, simd::filter_chunk + LengthGroup::spare_offsets> offsets_;
  Map any_;
  std::array<Map, max_groups> maps_;
};

// Adds what begins at `position`, of the groups that have a bit in `groups`, with `hash_of(index)` as the
// hash of each one's key. Returns the next position worth trying, or the same one to stop.
template <class HashOf>
[[gnu::always_inline]] inline std::size_t verify(const GroupedPatterns& set, std::string_view text,
                                                 std::size_t position, std::uint64_t groups, HashOf hash_of,
                                                 Budget& budget, Batch& found) {
  const BoundaryRule& boundaries = set.boundaries();
  if (found.full()) return position;
  Match* const first = found.end();
  bool fits = true;
  const auto take = [&](std::size_t size, std::uint32_t id) {
    const Match match{position, position + size, id};
    if (!found.edges.can_end(boundaries, text, match.end)) return;
    const Mode mode = set.options().mode;
    if (found.end() == first) {
      found.push_back(match);
    } else if (mode != Mode::overlapping) {
      if (mode == Mode::leftmost_longest ? match.end > first->end : id < first->pattern) *first = match;
    } else if (found.room() == 0) {
      fits = false;
    } else {
      // Groups go by length, but for those of long patterns that have their keys at other offsets.
      found.push_back(match);
      for (Match* at = &found.back(); at != first && at[-1].end > at->end; --at) std::swap(at[-1], *at);
    }
  };
  for (; groups != 0; groups &= groups - 1) {
    const auto index = static_cast<std::size_t>(std::countr_zero(groups));
    if (!set.groups()[index].table().look_up(text, position, hash_of(index), budget, take) || !fits) {
      found.set_end(first);
      return position;
    }
  }
  return set.may_skip_overlaps() && found.end() != first ? first->end : position + 1;
}

bool may_begin(const GroupedPatterns& set, std::string_view text, std::size_t position, const Batch& found) {
  return found.edges.can_begin(set.boundaries(), text, position);
}

using BlockMasks = std::array<std::uint64_t, max_groups>;

// Returns whether any group has a candidate in the block from `base` on, before `end`.
[[gnu::always_inline]] inline bool mark_block(const GroupedPatterns& set, std::string_view text,
                                              std::size_t base, std::size_t end, BlockMasks& masks,
                                              std::uint64_t& work) {
  std::uint64_t any = 0;
  std::uint64_t* mask = masks.data();
  for (const LengthGroup& group : set.groups()) {
    any |= * mask++ = group.mark_block(text, base, end);
    work += simd::block;
  }
  return any != 0;
}

// `scan_blocks` from the first block with candidates on, which `masks` has. Most short texts never get
// here.
[[gnu::noinline]] std::size_t verify_blocks(const GroupedPatterns& set, std::string_view text,
                                            std::size_t base, std::size_t to, BlockMasks& masks, Batch& found,
                                            std::uint64_t& work) {
  const std::size_t end = std::min(to, text.size() - set.shortest() + 1);
  Budget budget(tuning::short_allowance, text.size());
  const auto verify_each = [&] {
    for (std::size_t next = base; base < end; budget.earn(simd::block)) {
      std::uint64_t any = 0;
      for (std::size_t i = 0; i < set.groups().size(); ++i) any |= masks[i];
      for (; any != 0; any &= any - 1) {
        const int bit = std::countr_zero(any);
        if (base + bit < next || !may_begin(set, text, base + bit, found)) continue;
        std::uint64_t groups = 0;
        for (std::size_t i = 0; i < set.groups().size(); ++i) groups |= (masks[i] >> bit & 1) << i;
        const auto hash_of = [&](std::size_t group) {
          return set.groups()[group].key().hash_in(text, base + bit);
        };
        next = verify(set, text, base + bit, groups, hash_of, budget, found);
        if (next == base + bit || found.full()) return std::min(next, to);
      }
      base = std::max(base + simd::block, next);
      while (base < end && !mark_block(set, text, base, end, masks, work)) base += simd::block;
    }
    return to;
  };
  const std::size_t reached = verify_each();
  work += budget.spent();
  return reached;
}

}  // namespace

std::size_t scan_chunk(const GroupedPatterns& set, std::string_view text, std::size_t from, std::size_t to,
                       GroupPass* passes, Budget& budget, Batch& found) {
  Candidates candidates(set, text, from, to, passes, found.edges);
  // Copies, which the compiler can keep in registers while matches are written.
  Budget own_budget = budget;
  Batch own_found = found;
  own_budget.earn(to - from);
  std::size_t next = from;
  for (const std::uint32_t offset : candidates.offsets()) {
    const std::size_t position = from + offset;
    const std::uint64_t groups = candidates.groups_at(offset);
    if (position < next || !may_begin(set, text, position, own_found)) {
      for (std::uint64_t left = groups; left != 0; left &= left - 1)
        candidates.take_hash(std::countr_zero(left));
      continue;
    }
    const auto hash_of = [&](std::size_t group) {
      const std::optional<std::uint32_t> kept = candidates.take_hash(group);
      return kept ? *kept : set.groups()[group].key().hash_in(text, position);
    };
    next = verify(set, text, position, groups, hash_of, own_budget, own_found);
    if (next == position) {
      to = position;
      break;
    }
  }
  budget = own_budget;
  found = own_found;
  return to;
}

std::size_t scan_blocks(const GroupedPatterns& set, std::string_view text, std::size_t from, std::size_t to,
                        Batch& found, std::uint64_t& work) {
  const std::size_t end = std::min(to, text.size() - set.shortest() + 1);
  BlockMasks masks;
  for (std::size_t base = from; base < end; base += simd::block) {
    if (mark_block(set, text, base, end, masks, work))
      return verify_blocks(set, text, base, to, masks, found, work);
  }
  return to;
}

}  // namespace dowse::detail
