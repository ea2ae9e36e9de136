#include "engine/sparse/prefilter_scan.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <optional>
#include <span>

#include "engine/core/position_matches.hpp"

namespace dowse::detail {
namespace {

// Past this many positions, or this many starts in a block, a chunk's quicker loops make up for its set-up.
constexpr std::size_t max_line_positions = 256;
constexpr int max_line_starts = 20;

// Teddy waits for a group's second chunk unless it is expected to pass less than this share of a text.
constexpr float good_passing_share = 0.02F;
// The dearer prefilter gets a chunk so seldom that its losses take about this share of the time.
constexpr float losing_share = 0.01F;
// The chunks of a search for one match double from this size, so that a near match comes back at once.
constexpr std::size_t first_chunk = 256;

// One group's pass over a chunk: which prefilter it is to use, and what came of that.
struct GroupPass {
  Prefilter filter;
  std::size_t proposed;  // the positions that the prefilter let through
  std::size_t kept;      // those that were left after the second-stage Bloom filter
};

using Groups = std::span<const LengthGroup>;

// The candidates of a chunk, of all groups together and in order.
class Candidates {
 public:
  Candidates(const PatternSet& set, Groups groups, std::string_view text, std::size_t from, std::size_t to,
             GroupPass* passes, const NormalizedEdges& edges)
      : text_(text),
        from_(from),
        to_(to),
        whole_words_(set.boundaries().never_after_ascii_word() && !edges.has_verdicts()) {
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

// Adds what begins at `position`, of the groups that have a bit in `chosen`, with `hash_of(index)` as the
// hash of each one's key. Returns the next position worth trying, or the same one to stop.
template <class HashOf>
[[gnu::always_inline]] inline std::size_t verify(const PatternSet& set, Groups groups, std::string_view text,
                                                 std::size_t position, std::uint64_t chosen, HashOf hash_of,
                                                 Budget& budget, MatchBuffer& found) {
  if (found.full()) return position;
  PositionMatches matches(set, text, position, found);
  const auto take = [&](std::size_t size, std::uint32_t id) { matches.add(size, id); };
  for (; chosen != 0; chosen &= chosen - 1) {
    const auto index = static_cast<std::size_t>(std::countr_zero(chosen));
    if (!groups[index].table().look_up(text, position, hash_of(index), budget, take))
      return matches.abandon();
  }
  return matches.finish();
}

// Each of these two does what `Prefilters::scan` does.

// Takes the `starts` of the block from `base` on, and may stop past that block.
std::size_t scan_block(const PatternSet& set, Groups groups, std::string_view text, std::size_t base,
                       std::uint64_t starts, Budget& budget, MatchBuffer& found) {
  std::array<std::uint64_t, max_groups> masks;
  std::uint64_t any = 0;
  for (std::size_t i = 0; i < groups.size(); ++i)
    any |= masks[i] = groups[i].filter_block(text, base, starts);
  std::size_t next = base;
  for (; any != 0; any &= any - 1) {
    const int bit = std::countr_zero(any);
    const std::size_t position = base + bit;
    if (position < next || !found.edges.can_begin(set.boundaries(), text, position)) continue;
    std::uint64_t chosen = 0;
    for (std::size_t i = 0; i < groups.size(); ++i) chosen |= (masks[i] >> bit & 1) << i;
    const auto hash_of = [&](std::size_t group) { return groups[group].key().hash_in(text, position); };
    next = verify(set, groups, text, position, chosen, hash_of, budget, found);
    if (next == position) return next;
  }
  return std::max(next, base + simd::block);
}

// Takes at most `simd::filter_chunk` positions, with one of `passes` for each group.
std::size_t scan_chunk(const PatternSet& set, Groups groups, std::string_view text, std::size_t from,
                       std::size_t to, GroupPass* passes, Budget& budget, MatchBuffer& found) {
  Candidates candidates(set, groups, text, from, to, passes, found.edges);
  // Copies, which the compiler can keep in registers while matches are written.
  Budget own_budget = budget;
  MatchBuffer own_found = found;
  own_budget.earn(to - from);
  std::size_t next = from;
  for (const std::uint32_t offset : candidates.offsets()) {
    const std::size_t position = from + offset;
    const std::uint64_t chosen = candidates.groups_at(offset);
    if (position < next || !own_found.edges.can_begin(set.boundaries(), text, position)) {
      for (std::uint64_t left = chosen; left != 0; left &= left - 1)
        candidates.take_hash(std::countr_zero(left));
      continue;
    }
    const auto hash_of = [&](std::size_t group) {
      const std::optional<std::uint32_t> kept = candidates.take_hash(group);
      return kept ? *kept : groups[group].key().hash_in(text, position);
    };
    next = verify(set, groups, text, position, chosen, hash_of, own_budget, own_found);
    if (next == position) {
      to = position;
      break;
    }
  }
  budget = own_budget;
  found = own_found;
  return to;
}

using Costs = std::array<float, 2>;

Costs first_costs(const LengthGroup& group, const Overrides& overrides) {
  if (overrides.filter != Overrides::Filter::planned) return {overrides.always_sample() ? 2.0F : 0.0F, 1};
  const float qgrams = group.base_cost(Prefilter::qgrams);
  const float least = group.teddy().passing < good_passing_share ? 0 : qgrams * (1 + losing_share / 2);
  return {std::max(group.base_cost(Prefilter::teddy), least), qgrams};
}

void update_costs(const LengthGroup& group, const GroupPass& pass, std::size_t size, Costs& costs) {
  const Prefilter other = pass.filter == Prefilter::teddy ? Prefilter::qgrams : Prefilter::teddy;
  // Both prefilters propose what the second stage keeps, so that counts against neither.
  const float wasted = static_cast<float>(pass.proposed - pass.kept) / static_cast<float>(size);
  const float cost = costs[static_cast<std::size_t>(pass.filter)] =
      group.base_cost(pass.filter) + candidate_cost * wasted;
  float& waiting = costs[static_cast<std::size_t>(other)];
  waiting = std::max(waiting - losing_share * cost * static_cast<float>(size) / simd::filter_chunk,
                     group.base_cost(other));
}

}  // namespace

Prefilters::Prefilters(const PatternSet& set)
    : set_(set), starts_(set.start_rule()), groups_(make_groups(set.patterns())) {}

// As `scan`, but it also stops at a block that has many starts.
inline std::size_t Prefilters::scan_blocks(std::string_view text, std::size_t from, std::size_t to,
                                           Budget& budget, MatchBuffer& found) const {
  for (std::size_t end = from; from >= end && from < to && !found.full();) {
    end = from + simd::block;
    const std::uint64_t starts =
        simd::mark_starts(starts_, text, from) & simd::low_bits(std::min(simd::block, to - from));
    if (starts != 0 && to > end && std::popcount(starts) > max_line_starts) break;
    budget.earn(simd::block);
    budget.count(simd::block);
    from = starts == 0 ? end : scan_block(set_, groups_, text, from, starts, budget, found);
  }
  return std::min(from, to);
}

[[gnu::noinline]] bool Prefilters::occurs_at(std::string_view text, std::uint64_t starts) const {
  Budget budget = Budget::unlimited();
  bool occurs = false;
  for (const LengthGroup& group : groups_) {
    for (std::uint64_t left = group.filter_block(text, 0, starts); left != 0; left &= left - 1) {
      const std::size_t position = std::countr_zero(left);
      group.table().look_up(text, position, group.key().hash_in(text, position), budget,
                            [&](std::size_t /*size*/, std::uint32_t /*id*/) { occurs = true; });
      if (occurs) return true;
    }
  }
  return false;
}

bool Prefilters::scan_line(std::string_view text, MatchBuffer& found) const {
  Budget budget = Budget::unlimited();
  return scan_blocks(text, 0, text.size(), budget, found) == text.size() ||
         (found.wanted() == 1 && found.full());
}

std::size_t Prefilters::scan(std::string_view text, std::size_t from, std::size_t to, State& state,
                             Budget& budget, MatchBuffer& found) const {
  if (to - from <= max_line_positions && set_.overrides().filter == Overrides::Filter::planned) {
    from = scan_blocks(text, from, to, budget, found);
    if (from == to || !found.empty() || budget.exhausted()) return from;
  }
  if (!std::exchange(state.started, true)) {
    for (std::size_t i = 0; i < groups_.size(); ++i)
      state.costs[i] = first_costs(groups_[i], set_.overrides());
  }
  std::array<GroupPass, max_groups> passes;
  std::size_t chunk = found.wanted() == 1 ? first_chunk : simd::filter_chunk;
  // What does not fit the buffer is filtered again, so a chunk is begun only while there is much room.
  for (; from < to && 2 * found.size() < found.wanted(); chunk = std::min(2 * chunk, simd::filter_chunk)) {
    // A chunk's keys end where a cache line does, so that all but the first chunk's begin where one does.
    const auto keys = reinterpret_cast<std::uintptr_t>(text.data()) + from + groups_.front().key().offset;
    const std::size_t size = std::min(to - from, chunk - keys % simd::block);
    for (std::size_t i = 0; i < groups_.size(); ++i) passes[i].filter = state.filter(i);
    const std::size_t reached =
        scan_chunk(set_, groups_, text, from, from + size, passes.data(), budget, found);
    budget.count(size * groups_.size());
    for (std::size_t i = 0; i < groups_.size(); ++i) {
      state.used[static_cast<std::size_t>(passes[i].filter)] = true;
      if (set_.overrides().filter == Overrides::Filter::planned)
        update_costs(groups_[i], passes[i], size, state.costs[i]);
    }
    if (reached < from + size) return reached;
    from = set_.may_skip_overlaps() && !found.empty() ? std::clamp<std::size_t>(found.back().end, reached, to)
                                                      : reached;
  }
  return from;
}

std::string Prefilters::names(const State& state) const {
  std::string names = std::to_string(groups_.size()) + (groups_.size() == 1 ? " group" : " groups");
  if (state.used[static_cast<std::size_t>(Prefilter::teddy)]) names += ", teddy prefilter";
  if (state.used[static_cast<std::size_t>(Prefilter::qgrams)]) names += ", q-gram prefilter";
  return names;
}

}  // namespace dowse::detail
