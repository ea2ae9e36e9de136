#include "engine/dense/trie_scan.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <span>
#include <utility>

#include "simd/lines.hpp"
#include "simd/list_qgrams.hpp"

namespace dowse::detail {
namespace {

// The engine for dense lists (trie_scan.hpp). Most of its work is done in *rounds*. A round is up to 1,024
// walks, which the kernel of simd/trie_walk.hpp advances one level at a time. That gives every occurrence,
// shortest first. `Round` puts the occurrences in order of position and applies the mode, with no branch that
// depends on the text. `TrieScan` decides between rounds and single walks.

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

class Round {
 public:
  /// A match of a leftmost mode. Its start is in the high half, and its slot and size are in the low half, so
  /// choices sort by position.
  using Choice = std::uint64_t;

  /// The walks' starts count from `from`.
  Round(const PatternSet& set, const Trie& trie, std::string_view text, std::size_t from, Budget& budget)
      : set_(set), trie_(trie), text_(text), from_(from), budget_(budget) {}

  /// Each `start` function starts at most `wanted` walks, where `wanted` lies between 64 and
  /// `Walks::max_count`, and returns how many positions from `from` on those walks cover. The first finds the
  /// starts before `to` itself. The second takes the starts that `masks` marks among `size` positions.
  [[gnu::noinline]] std::size_t start(std::size_t to, std::size_t wanted) {
    std::array<std::uint64_t, simd::prefilter_block / simd::block> masks;
    std::size_t size = 0;
    walks_.count = 0;
    // Where starts are few, a round takes several prefilter blocks, so that its levels have enough walks.
    do {
      const std::size_t marked = simd::mark_many_starts(trie_.starts(), text_, from_ + size, to,
                                                        wanted - walks_.count, masks.data());
      const simd::Hit taken = simd::take_marks(masks.data(), marked, wanted - walks_.count);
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

  [[gnu::noinline]] std::size_t start(const std::uint64_t* masks, std::size_t size, std::size_t wanted) {
    const simd::Hit taken = simd::take_marks(masks, size, wanted);
    walks_.count = simd::list_positions(masks, taken.mask, walks_.starts.data());
    if (walks_.count > 0)
      simd::start_walks(trie_.array(), trie_.starts().prefixes, text_.substr(from_), walks_);
    return taken.base;
  }

  [[nodiscard]] std::span<const std::uint32_t> starts() const { return {walks_.starts.data(), walks_.count}; }

  /// Finds the occurrences. Returns false if they are too many or too long for a round, or the budget runs
  /// out.
  [[nodiscard, gnu::noinline]] bool walk(simd::Ends wanted) {
    wanted_ = wanted;
    const std::size_t steps = simd::walk_levels(trie_.array(), text_.substr(from_), wanted, walks_);
    budget_.count(steps);
    return walks_.level_ends[walks_.depth] <= Walks::max_ends && finish_walks();
  }

  /// Drops the occurrences that break the boundary rule, or go past the text's end.
  [[gnu::noinline]] void drop_forbidden(const NormalizedEdges& edges) {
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

  /// Adds all the occurrences to `found` in order, or returns false if they do not fit.
  // This is a counting sort by walk, which keeps each walk's occurrences in order of length.
  [[nodiscard, gnu::noinline]] bool list_all(MatchBuffer& found) {
    const std::span places(walks_.best.data(), walks_.count);
    const std::span ends(walks_.ends.data(), walks_.level_ends[walks_.depth + 1]);
    if (ends.size() > found.room()) return false;
    std::ranges::fill(places, 0);
    for (const std::uint32_t mark : ends) ++places[walk_of(mark)];
    // From here on, a walk's entry holds the place of its next match in the high half, and its start in the
    // low half.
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

  /// Applies a leftmost mode, and returns the number of matches. `starts` is invalid afterwards.
  std::size_t choose(const Selection& selection) {
    if (wanted_ == simd::Ends::all) std::fill_n(walks_.best.begin(), walks_.count, 0);
    const bool earliest = selection.mode == Mode::leftmost_first;
    for_each_end([&](std::uint32_t mark, std::size_t size) {
      std::uint32_t& best = walks_.best[walk_of(mark)];
      if (!earliest || best == 0 || trie_.pattern(slot_of(mark)) < trie_.pattern(slot_of(best)))
        best = mark - walk_of(mark) + static_cast<std::uint32_t>(size);
    });
    return simd::choose_matches(walks_, selection.skips_overlaps);
  }

  [[nodiscard]] Choice choice(std::size_t index) const {
    return Choice{walks_.starts[walks_.bytes[index]]} << 32 | walks_.best[walks_.bytes[index]];
  }

  static std::size_t start_of(Choice choice) { return choice >> 32; }
  static std::size_t size_of(Choice choice) { return choice & simd::DoubleArray::low_mask; }
  [[nodiscard]] const std::uint32_t& pattern_of(Choice choice) const {
    return trie_.pattern(slot_of(static_cast<std::uint32_t>(choice)));
  }
  [[nodiscard]] Match match_of(Choice choice) const {
    return {from_ + start_of(choice), from_ + start_of(choice) + size_of(choice), pattern_of(choice)};
  }

 private:
  // Adds the patterns that are longer than the levels are deep, as one more level.
  [[gnu::noinline]] bool finish_walks() {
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

  // Calls `visit(mark, size)` for each occurrence in `ends`, shortest first.
  template <class Visit>
  [[gnu::always_inline]] void for_each_end(Visit visit) const {
    const std::uint32_t* mark = walks_.ends.data();
    for (std::size_t depth = 1; depth <= walks_.depth; ++depth) {
      for (const std::uint32_t* const end = &walks_.ends[walks_.level_ends[depth]]; mark != end; ++mark)
        visit(*mark, depth);
    }
    for (; mark != &walks_.ends[walks_.level_ends[walks_.depth + 1]]; ++mark)
      visit(*mark, pattern_size(*mark));
  }

  [[nodiscard]] std::size_t pattern_size(std::uint32_t mark) const {
    return set_.patterns()[trie_.pattern(slot_of(mark))].size();
  }

  const PatternSet& set_;
  const Trie& trie_;
  std::string_view text_;
  std::size_t from_;
  Budget& budget_;
  simd::Ends wanted_ = simd::Ends::all;
  simd::Walks walks_;
};

// Each level of a round waits for the one before. That delay costs as much as taking about
// `min_round_positions` positions one by one or, once the starts are known, `min_round_walks` walks.
constexpr std::size_t min_round_positions = 96;
constexpr std::size_t min_round_walks = 16;

// The first of two rounds takes at most `max_words` words. Two rounds pay only where the mean word has at
// most `longest_mean_word` bytes.
constexpr std::size_t max_words = 768;
constexpr std::size_t longest_mean_word = 24;

using Masks = std::array<std::uint64_t, simd::prefilter_block / simd::block>;

// Marks the positions among `size` that the `matches` cover.
Masks covered_by(std::span<const Round::Choice> matches, std::size_t size) {
  // Each short match takes one store of a fixed size, whose zeros the next match may overwrite.
  constexpr std::size_t width = 16;
  static constexpr std::array<char, 2 * width> ones = {1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1};
  std::array<char, simd::prefilter_block + width> cover;
  std::fill_n(cover.begin(), size, 0);
  for (const Round::Choice match : matches) {
    char* const at = &cover[Round::start_of(match)];
    if (Round::size_of(match) <= width) [[likely]] {
      std::memcpy(at, &ones[width - Round::size_of(match)], width);
    } else {
      std::memset(at, 1, std::min(Round::size_of(match), size - Round::start_of(match)));
    }
  }
  Masks masks;
  simd::mark_byte(std::string_view(cover.data(), size), char{1}, masks.data());
  return masks;
}

// Each `scan` function does what `scan_trie` does, but may stop sooner, or past `to`.
class TrieScan {
 public:
  TrieScan(const PatternSet& set, const Trie& trie, std::string_view text, Budget& budget, MatchBuffer& found)
      : set_(set),
        trie_(trie),
        text_(text),
        budget_(budget),
        found_(found),
        has_rules_(set.boundaries().any() || found.edges.has_joined()),
        // Without rules, the trie has left out the patterns that leftmost-first would not report.
        wants_longest_(!set.has_rules() && found.selection.skips_overlaps) {}

  std::size_t scan_one_by_one(std::size_t from, std::size_t to) {
    budget_.earn(to - from);
    if (!wants_longest_) return scan_starts(from, to);
    const simd::LineProgress done =
        simd::list_longest(trie_, text_, from, to, found_.end(), found_.begin() + found_.wanted());
    found_.set_end(done.end);
    budget_.spend(done.read);
    return done.reached;
  }

  std::size_t scan_by_rounds(std::size_t from, std::size_t to) {
    const bool by_words = wants_longest_ && trie_.has_common_words() &&
                          found_.room() >= max_words + simd::Walks::max_count &&
                          !may_pass_end(from + simd::prefilter_block);
    const std::size_t reached = by_words ? scan_two_rounds(from, to) : from;
    return reached > from || budget_.exhausted() ? reached : scan_round(from, to);
  }

 private:
  // Whether a walk could match past the text's end. The kernel treats the text as padded with NUL bytes,
  // which a pattern may hold.
  [[nodiscard]] bool may_pass_end(std::size_t to) const {
    return trie_.has_inner_nul() && to + simd::Walks::max_depth > text_.size();
  }

  // The number of walks that will probably fill the buffer, and whose occurrences will fit a round. In a
  // leftmost mode, few walks end in a match that is reported. But each walk may pass several patterns. In a
  // dictionary most do, above all at the start of a word, or where single bytes are patterns.
  [[nodiscard]] std::size_t walks_wanted() const {
    const bool are_nested = trie_.array().has_single_bytes() || (has_rules_ && trie_.has_common_words());
    const std::size_t most =
        are_nested && !wants_longest_ ? simd::Walks::max_ends / 10 : simd::Walks::max_count;
    return std::clamp(found_.selection.mode == Mode::overlapping ? found_.room() / 4 : 4 * found_.room(),
                      simd::block, most);
  }

  [[gnu::noinline]] std::size_t scan_round(std::size_t from, std::size_t to) {
    Round round(set_, trie_, text_, from, budget_);
    const std::size_t end = from + round.start(to, walks_wanted());
    budget_.count(end - from);
    budget_.earn(end - from);
    if (round.starts().size() < (set_.overrides().method == Overrides::Method::levels ? 1 : min_round_walks))
      return scan_listed(from, end, round.starts());
    const bool checked = has_rules_ || may_pass_end(end);
    if (!round.walk(wants_longest_ && !checked ? simd::Ends::longest : simd::Ends::all))
      return budget_.exhausted() ? from : scan_listed(from, end, round.starts());
    if (checked) round.drop_forbidden(found_.edges);
    if (found_.selection.mode == Mode::overlapping)
      return round.list_all(found_) ? end : scan_listed(from, end, round.starts());

    const std::size_t count = round.choose(found_.selection);
    const std::size_t listed = std::min(count, found_.room());
    Match* const out = found_.end();
    for (std::size_t i = 0; i < listed; ++i) out[i] = round.match_of(round.choice(i));
    found_.set_end(out + listed);
    return listed < count ? from + Round::start_of(round.choice(listed)) : past_last_match(end);
  }

  // No occurrence runs across a break between words, so the longest one that begins at a break is a match,
  // and no walk need start inside it. The first round walks from the breaks, and the second from what its
  // matches leave uncovered. Returns `from` if the breaks are few, or a round fails.
  [[gnu::noinline]] std::size_t scan_two_rounds(std::size_t from, std::size_t to) {
    Masks breaks;
    Masks starts;
    std::size_t size = std::min(to - from, simd::prefilter_block);
    if (simd::mark_breaks(trie_.breaks(), text_, from, from + size, breaks.data()) * longest_mean_word < size)
      return from;
    simd::mark_many_starts(trie_.starts(), text_, from, from + size, npos, starts.data());
    for (std::size_t i = 0; i * simd::block < size; ++i) breaks[i] &= starts[i];

    Round round(set_, trie_, text_, from, budget_);
    // Lists the matches from some starts, followed by a sentinel that sorts last. Returns their number, or
    // `npos` if the round fails.
    const auto choose = [&](const Masks& masks, std::size_t wanted, Round::Choice* choices) {
      size = round.start(masks.data(), size, wanted);
      budget_.earn(size / 2);
      if (!round.starts().empty() && !round.walk(simd::Ends::longest)) return npos;
      const std::size_t count = round.starts().empty() ? 0 : round.choose(found_.selection);
      for (std::size_t i = 0; i < count; ++i)
        __builtin_prefetch(&round.pattern_of(choices[i] = round.choice(i)));
      choices[count] = npos;
      return count;
    };
    std::array<Round::Choice, max_words + 1> firsts;
    std::array<Round::Choice, simd::Walks::max_count + 1> seconds;
    std::size_t first_count = choose(breaks, max_words, firsts.data());
    if (first_count == npos) return from;
    const Masks covered = covered_by({firsts.data(), first_count}, size);
    for (std::size_t i = 0; i * simd::block < size; ++i) starts[i] &= ~(breaks[i] | covered[i]);
    const std::size_t second_count = choose(starts, simd::Walks::max_count, seconds.data());
    if (second_count == npos) return from;
    while (first_count > 0 && Round::start_of(firsts[first_count - 1]) >= size) --first_count;

    Match* const out = found_.end();
    for (std::size_t i = 0, taken = 0; i < first_count + second_count; ++i) {
      const Round::Choice first = firsts[taken];
      const Round::Choice second = seconds[i - taken];
      taken += simd::in_register(first) < second ? 1 : 0;
      out[i] = round.match_of(std::min(first, second));
    }
    found_.set_end(out + first_count + second_count);
    budget_.count(size);
    return past_last_match(from + size);
  }

  [[nodiscard]] std::size_t past_last_match(std::size_t reached) const {
    return found_.selection.skips_overlaps && !found_.empty()
               ? std::max<std::size_t>(reached, found_.back().end)
               : reached;
  }

  // Walks from one position. Returns the next position to try, or the same one if the scan must stop.
  std::size_t walk_from(std::size_t position) {
    if (has_rules_ && !found_.edges.can_begin(set_.boundaries(), text_, position)) return position + 1;
    PositionMatches matches(set_, text_, position, found_);
    budget_.spend(
        trie_.walk(text_.substr(position), [&](std::uint32_t node, std::uint32_t slot, std::size_t size) {
          if ((node & Trie::Array::ends_pattern) != 0) matches.add(size, trie_.pattern(slot));
          return true;
        }));
    return matches.finish();
  }

  std::size_t scan_listed(std::size_t from, std::size_t to, std::span<const std::uint32_t> starts) {
    std::size_t next = from;
    for (const std::uint32_t start : starts) {
      if (from + start < next) continue;
      next = walk_from(from + start);
      if (next == from + start || found_.full() || budget_.exhausted()) return next;
    }
    return std::max(next, to);
  }

  // Walks from each start in one block.
  [[gnu::noinline]] std::size_t scan_starts(std::size_t from, std::size_t to) {
    const std::size_t size = std::min(to - from, simd::block);
    std::array<std::uint32_t, simd::block> starts;
    std::size_t count = 0;
    for (std::uint64_t marks = simd::mark_starts(trie_.starts(), text_, from) & simd::low_bits(size);
         marks != 0; marks &= marks - 1)
      starts[count++] = static_cast<std::uint32_t>(std::countr_zero(marks));
    return scan_listed(from, from + size, {starts.data(), count});
  }

  const PatternSet& set_;
  const Trie& trie_;
  std::string_view text_;
  Budget& budget_;
  MatchBuffer& found_;
  bool has_rules_;
  bool wants_longest_;  // whether the match at a position is simply the longest pattern in the trie
};

}  // namespace

std::size_t scan_trie(const PatternSet& set, const Trie& trie, std::string_view text, std::size_t from,
                      std::size_t to, Budget& budget, MatchBuffer& found) {
  TrieScan scan(set, trie, text, budget, found);
  const bool by_levels = set.overrides().method == Overrides::Method::levels;
  // A search for one match takes its first block alone, since a round would go far past a near match. So does
  // one that has given some of a position's matches.
  bool alone = found.given_length > 0 || (found.wanted() == 1 && !by_levels);
  // Where walks pass many patterns, mispredicted branches cost more than a round even on a line.
  const bool always_rounds =
      by_levels || (trie.has_common_words() && found.selection.mode == Mode::overlapping);
  // Matches that do not fit the buffer must be walked again, so a round is begun only while the buffer has
  // much room.
  do {
    const std::size_t reached = alone ? scan.scan_one_by_one(from, std::min(to, from + simd::block))
                                : to - from < min_round_positions && !always_rounds
                                    ? scan.scan_one_by_one(from, to)
                                    : scan.scan_by_rounds(from, to);
    if (reached == from) break;
    from = reached;
    alone = false;
  } while (from < to && 4 * found.size() < found.wanted() && found.given_length == 0 && !budget.exhausted());
  return std::min(from, to);
}

}  // namespace dowse::detail
