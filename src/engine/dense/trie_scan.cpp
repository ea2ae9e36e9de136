#include "engine/dense/trie_scan.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

#include "engine/core/position_matches.hpp"
#include "engine/dense/line_kernels.hpp"
#include "engine/dense/round.hpp"
#include "simd/lines.hpp"

namespace dowse::detail {
namespace {

// A round's levels each wait for the last, which costs as much as taking about this many positions one by
// one; or, once its starts are known, this many walks.
constexpr std::size_t min_round_positions = 96;
constexpr std::size_t min_round_walks = 16;

// The first of two rounds takes at most this many words. It pays only where words are at most this long.
constexpr std::size_t max_words = 768;
constexpr std::size_t longest_mean_word = 24;

using Masks = std::array<std::uint64_t, simd::filter_chunk / simd::block>;

// Marks the positions among `size` that the `matches` cover.
Masks covered_by(std::span<const Round::Choice> matches, std::size_t size) {
  // Each short match takes one store of a fixed size, whose zeros the next match may overwrite.
  constexpr std::size_t width = 16;
  static constexpr std::array<char, 2 * width> ones = {1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1};
  std::array<char, simd::filter_chunk + width> cover;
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
        // The trie has then left out the patterns that leftmost-first would not report.
        wants_longest_(!set.has_rules() && set.may_skip_overlaps()) {}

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
                          !may_pass_end(from + simd::filter_chunk);
    const std::size_t reached = by_words ? scan_two_rounds(from, to) : from;
    return reached > from || budget_.exhausted() ? reached : scan_round(from, to);
  }

 private:
  // The kernel takes the text to go on with NUL bytes, which a pattern may hold.
  [[nodiscard]] bool may_pass_end(std::size_t to) const {
    return trie_.has_inner_nul() && to + simd::Walks::max_depth > text_.size();
  }

  // As many walks as will probably fill the buffer, and whose occurrences will fit a round. Few walks of a
  // leftmost mode end in a match that is reported. But each may pass several patterns: in a dictionary most
  // do, above all at the start of a word, or with single bytes as patterns.
  [[nodiscard]] std::size_t walks_wanted() const {
    const bool are_nested = trie_.array().has_single_bytes() || (has_rules_ && trie_.has_common_words());
    const std::size_t most =
        are_nested && !wants_longest_ ? simd::Walks::max_ends / 10 : simd::Walks::max_count;
    return std::clamp(set_.options().mode == Mode::overlapping ? found_.room() / 4 : 4 * found_.room(),
                      simd::block, most);
  }

  [[gnu::noinline]] std::size_t scan_round(std::size_t from, std::size_t to) {
    Round round(set_, trie_, text_, from, budget_);
    const std::size_t end = from + round.start(to, walks_wanted());
    budget_.count(end - from);
    budget_.earn(end - from);
    if (round.starts().size() < (set_.overrides().filter == Overrides::Filter::levels ? 1 : min_round_walks))
      return scan_listed(from, end, round.starts());
    const bool checked = has_rules_ || may_pass_end(end);
    if (!round.walk(wants_longest_ && !checked ? simd::Ends::longest : simd::Ends::all))
      return budget_.exhausted() ? from : scan_listed(from, end, round.starts());
    if (checked) round.drop_forbidden(found_.edges);
    if (set_.options().mode == Mode::overlapping)
      return round.list_all(found_) ? end : scan_listed(from, end, round.starts());

    const std::size_t count = round.choose();
    const std::size_t listed = std::min(count, found_.room());
    Match* const out = found_.end();
    for (std::size_t i = 0; i < listed; ++i) out[i] = round.match_of(round.choice(i));
    found_.set_end(out + listed);
    return listed < count ? from + Round::start_of(round.choice(listed)) : past_last_match(end);
  }

  // No occurrence runs across a break between words, so the longest one that begins there is a match, and no
  // walk need start inside it. Gets nowhere if such breaks are few, or a round fails.
  [[gnu::noinline]] std::size_t scan_two_rounds(std::size_t from, std::size_t to) {
    Masks breaks;
    Masks starts;
    std::size_t size = std::min(to - from, simd::filter_chunk);
    if (simd::mark_breaks(trie_.breaks(), text_, from, from + size, breaks.data()) * longest_mean_word < size)
      return from;
    simd::mark_many_starts(trie_.starts(), text_, from, from + size, npos, starts.data());
    for (std::size_t i = 0; i * simd::block < size; ++i) breaks[i] &= starts[i];

    Round round(set_, trie_, text_, from, budget_);
    // Lists the matches from some starts, and then a choice that comes after all. Returns `npos` if it fails.
    const auto choose = [&](const Masks& masks, std::size_t wanted, Round::Choice* choices) {
      size = round.start(masks.data(), size, wanted);
      budget_.earn(size / 2);
      if (!round.starts().empty() && !round.walk(simd::Ends::longest)) return npos;
      const std::size_t count = round.starts().empty() ? 0 : round.choose();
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
    return set_.may_skip_overlaps() && !found_.empty() ? std::max<std::size_t>(reached, found_.back().end)
                                                       : reached;
  }

  // Returns the next position worth trying, or the same one to stop.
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

  // Takes one block.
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
  const bool by_levels = set.overrides().filter == Overrides::Filter::levels;
  // A search for one match takes its first block alone, since a round would go far past a near match. So does
  // one that has given some of a position's matches.
  bool alone = found.given_length > 0 || (found.wanted() == 1 && !by_levels);
  // What does not fit the buffer is walked again, so a round is begun only while there is much room.
  do {
    const std::size_t reached = alone ? scan.scan_one_by_one(from, std::min(to, from + simd::block))
                                : to - from < min_round_positions && !by_levels
                                    ? scan.scan_one_by_one(from, to)
                                    : scan.scan_by_rounds(from, to);
    if (reached == from) break;
    from = reached;
    alone = false;
  } while (from < to && 4 * found.size() < found.wanted() && found.given_length == 0 && !budget.exhausted());
  return std::min(from, to);
}

}  // namespace dowse::detail
