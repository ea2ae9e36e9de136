#include "engine/sparse/prefilter_scan.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <span>

namespace dowse::detail {
namespace {

// Past `max_line_positions` positions, or `max_line_starts` starts among 64 positions, the prefilters'
// quicker loops make up for their set-up.
constexpr std::size_t max_line_positions = 256;
constexpr int max_line_starts = 20;

// A group's first block goes to the q-grams, unless Teddy is expected to pass less than this share of a text.
constexpr float good_passing_share = 0.02F;
// The costlier prefilter is tried again so seldom that its losses take about this share of the time.
constexpr float retry_share = 0.01F;
// The blocks of a search for one match double from this size, so that a near match is found at once.
constexpr std::size_t first_prefilter_block = 256;

using Groups = std::span<const LengthGroup>;

// The candidates of all groups in one prefilter block, in order of position.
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
      filter(groups[index], passes[index]);
      if (count_ > 0) indices_[listed_groups_++] = static_cast<std::uint8_t>(index);
    }
    if (mapped_groups_ == 0) return;
    if (count_ > 0) add_map();
    count_ = simd::list_positions(any_.data(), occupied_, offsets_.data());
  }

  // The candidates' offsets from the start of the block.
  [[nodiscard]] std::span<const std::uint32_t> offsets() const { return {offsets_.data(), count_}; }

  // Returns a bit for each group that has a candidate at `offset`.
  [[nodiscard]] std::uint64_t groups_at(std::size_t offset) const {
    if (listed_groups_ == 1) return std::uint64_t{1} << indices_[0];
    std::uint64_t groups = 0;
    for (std::size_t i = 0; i < mapped_groups_; ++i)
      groups |= (maps_[i][offset / simd::block] >> offset % simd::block & 1) << indices_[i];
    return groups;
  }

 private:
  using Map = std::array<std::uint64_t, simd::prefilter_block / simd::block>;

  void filter(const LengthGroup& group, GroupPass& pass) {
    if (text_.size() < group.shortest()) return;
    const std::size_t end = std::min(to_, text_.size() - group.shortest() + 1);
    std::array<simd::Byte, 2 * simd::prefilter_overread + simd::block> padded;
    for (std::size_t at = from_, size = 0; at < end; at += size) {
      const simd::Byte* keys = simd::bytes_of(text_) + at + group.key().offset;
      const std::size_t readable = text_.size() - at - group.key().offset;
      size = end - at;
      if (readable > simd::prefilter_overread + simd::block) {
        size = std::min(size, readable - simd::prefilter_overread);
      } else {
        std::memcpy(padded.data(), keys, readable);
        std::memset(padded.data() + readable, 0, simd::prefilter_overread);
        keys = padded.data();
      }
      std::uint32_t* const passed = offsets_.data() + count_;
      keep(at, {passed, group.filter(pass, keys, size, passed)});
    }
    group.table().prefetch(group.key(), text_, from_, offsets());
  }

  // Keeps the candidates that lie at these `offsets` from `at`.
  void keep(std::size_t at, std::span<const std::uint32_t> offsets) {
    for (const std::uint32_t offset : offsets) {
      offsets_[count_] = static_cast<std::uint32_t>(at - from_ + offset);
      // This cheap part of the word rule avoids most lookups.
      count_ += !whole_words_ || at + offset == 0 || !is_ascii_word(text_[at + offset - 1]);
    }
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
  std::size_t listed_groups_ = 0;  // the groups that have candidates
  std::size_t mapped_groups_ = 0;
  std::uint64_t occupied_ = 0;  // the words of `any_` that are not 0
  std::array<std::uint8_t, max_groups> indices_;
  std::array<std::uint32_t, simd::prefilter_block + LengthGroup::spare_offsets> offsets_;
  Map any_;
  std::array<Map, max_groups> maps_;
};

// Adds the matches that begin at `position`, from the groups that have a bit in `chosen`. Returns the next
// position to try, or the same one if the scan must stop.
[[gnu::always_inline]] inline std::size_t verify(const PatternSet& set, Groups groups, std::string_view text,
                                                 std::size_t position, std::uint64_t chosen, Budget& budget,
                                                 MatchBuffer& found) {
  if (found.full()) return position;
  PositionMatches matches(set, text, position, found);
  const auto take = [&](std::size_t size, std::uint32_t id) { matches.add(size, id); };
  for (; chosen != 0; chosen &= chosen - 1) {
    const LengthGroup& group = groups[std::countr_zero(chosen)];
    if (!group.table().look_up(text, position, group.key().hash_in(text, position), budget, take))
      return matches.abandon();
  }
  return matches.finish();
}

// `scan_starts` and `scan_prefiltered` each do what `Prefilters::scan` does.

// Verifies the `starts` among the 64 positions from `base` on, without a prefilter. It may stop past those
// positions.
std::size_t scan_starts(const PatternSet& set, Groups groups, std::string_view text, std::size_t base,
                        std::uint64_t starts, Budget& budget, MatchBuffer& found) {
  std::array<std::uint64_t, max_groups> masks;
  std::uint64_t any = 0;
  for (std::size_t i = 0; i < groups.size(); ++i)
    any |= masks[i] = groups[i].filter_starts(text, base, starts);
  std::size_t next = base;
  for (; any != 0; any &= any - 1) {
    const int bit = std::countr_zero(any);
    const std::size_t position = base + bit;
    if (position < next || !found.edges.can_begin(set.boundaries(), text, position)) continue;
    std::uint64_t chosen = 0;
    for (std::size_t i = 0; i < groups.size(); ++i) chosen |= (masks[i] >> bit & 1) << i;
    next = verify(set, groups, text, position, chosen, budget, found);
    if (next == position) return next;
  }
  return std::max(next, base + simd::block);
}

// Takes at most `simd::prefilter_block` positions, with one of `passes` for each group.
std::size_t scan_prefiltered(const PatternSet& set, Groups groups, std::string_view text, std::size_t from,
                             std::size_t to, GroupPass* passes, Budget& budget, MatchBuffer& found) {
  Candidates candidates(set, groups, text, from, to, passes, found.edges);
  // These are local copies, which the compiler can keep in registers while matches are written.
  Budget own_budget = budget;
  MatchBuffer own_found = found;
  own_budget.earn(to - from);
  std::size_t next = from;
  for (const std::uint32_t offset : candidates.offsets()) {
    const std::size_t position = from + offset;
    if (position < next || !own_found.edges.can_begin(set.boundaries(), text, position)) continue;
    next = verify(set, groups, text, position, candidates.groups_at(offset), own_budget, own_found);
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
  if (overrides.method != Overrides::Method::planned) return {overrides.always_sample() ? 2.0F : 0.0F, 1};
  const float qgrams = group.base_cost(Prefilter::qgrams);
  const float least = group.teddy().passing < good_passing_share ? 0 : qgrams * (1 + retry_share / 2);
  return {std::max(group.base_cost(Prefilter::teddy), least), qgrams};
}

void update_costs(const LengthGroup& group, const GroupPass& pass, std::size_t size, Costs& costs) {
  const Prefilter other = pass.prefilter == Prefilter::teddy ? Prefilter::qgrams : Prefilter::teddy;
  // Both prefilters propose the positions that the second stage keeps, so those count against neither.
  const float wasted = static_cast<float>(pass.proposed - pass.kept) / static_cast<float>(size);
  const float cost = costs[static_cast<std::size_t>(pass.prefilter)] =
      group.base_cost(pass.prefilter) + candidate_cost * wasted;
  float& waiting = costs[static_cast<std::size_t>(other)];
  waiting = std::max(waiting - retry_share * cost * static_cast<float>(size) / simd::prefilter_block,
                     group.base_cost(other));
}

}  // namespace

Prefilters::Prefilters(const PatternSet& set)
    : set_(set), starts_(set.start_rule()), groups_(make_groups(set.patterns())) {}

// As `scan`, but without the prefilters. It also stops at a block that has many starts.
inline std::size_t Prefilters::scan_by_starts(std::string_view text, std::size_t from, std::size_t to,
                                              Budget& budget, MatchBuffer& found) const {
  // The last positions of a line are too near its end for any pattern, which often saves a block.
  const std::size_t limit =
      std::exchange(to, std::min(to, text.size() - std::min(text.size(), set_.shortest() - 1)));
  for (std::size_t end = from; from >= end && from < to && !found.full();) {
    end = from + simd::block;
    const std::uint64_t starts =
        simd::mark_starts(starts_, text, from) & simd::low_bits(std::min(simd::block, to - from));
    if (starts != 0 && to > end && std::popcount(starts) > max_line_starts) break;
    budget.earn(simd::block);
    budget.count(simd::block);
    from = starts == 0 ? end : scan_starts(set_, groups_, text, from, starts, budget, found);
  }
  return from < to ? from : limit;
}

[[gnu::noinline]] bool Prefilters::occurs_at(std::string_view text, std::uint64_t starts) const {
  Budget budget = Budget::unlimited();
  bool occurs = false;
  for (const LengthGroup& group : groups_) {
    for (std::uint64_t left = group.filter_starts(text, 0, starts); left != 0; left &= left - 1) {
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
  return scan_by_starts(text, 0, text.size(), budget, found) == text.size() ||
         (found.wanted() == 1 && found.full());
}

std::size_t Prefilters::scan(std::string_view text, std::size_t from, std::size_t to, State& state,
                             Budget& budget, MatchBuffer& found) const {
  if (to - from <= max_line_positions && set_.overrides().method == Overrides::Method::planned) {
    from = scan_by_starts(text, from, to, budget, found);
    if (from == to || !found.empty() || budget.exhausted()) return from;
  }
  if (!std::exchange(state.started, true)) {
    for (std::size_t i = 0; i < groups_.size(); ++i)
      state.costs[i] = first_costs(groups_[i], set_.overrides());
  }
  std::array<GroupPass, max_groups> passes;
  std::size_t block_size = found.wanted() == 1 ? first_prefilter_block : simd::prefilter_block;
  // Matches that do not fit the buffer must be filtered again, so a block is begun only while the buffer has
  // much room.
  for (; from < to && 2 * found.size() < found.wanted();
       block_size = std::min(2 * block_size, simd::prefilter_block)) {
    // A block's keys end where a cache line does, so that the keys of every later block begin where one does.
    const auto keys = reinterpret_cast<std::uintptr_t>(text.data()) + from + groups_.front().key().offset;
    const std::size_t size = std::min(to - from, block_size - keys % simd::block);
    for (std::size_t i = 0; i < groups_.size(); ++i) passes[i] = {state.prefilter(i), 0, 0};
    const std::size_t reached =
        scan_prefiltered(set_, groups_, text, from, from + size, passes.data(), budget, found);
    budget.count(size * groups_.size());
    for (std::size_t i = 0; i < groups_.size(); ++i) {
      state.used[static_cast<std::size_t>(passes[i].prefilter)] = true;
      if (set_.overrides().method == Overrides::Method::planned)
        update_costs(groups_[i], passes[i], size, state.costs[i]);
    }
    if (reached < from + size) return reached;
    from = found.selection.skips_overlaps && !found.empty()
               ? std::clamp<std::size_t>(found.back().end, reached, to)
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
