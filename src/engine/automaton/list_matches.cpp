#include "engine/automaton/list_matches.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "simd/ascii_set.hpp"

namespace dowse::detail {
namespace {

constexpr simd::AsciiSet ascii_word_bytes = [] {
  simd::AsciiSet set;
  for (const char byte : std::string_view("_0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"))
    set.add(byte);
  return set;
}();

// The positions of a stretch of text at which something may begin.
struct Marked {
  static constexpr std::size_t max_positions = 4 * simd::block;

  const ReverseAhoCorasick::State* states;  // from `begin` on
  std::size_t begin;
  std::size_t end;
  std::array<std::uint64_t, max_positions / simd::block> masks;

  [[nodiscard]] std::size_t words() const { return (end - begin + simd::block - 1) / simd::block; }

  void unmark_before(std::size_t position) {
    const std::size_t offset = position - begin;
    std::fill_n(masks.begin(), offset / simd::block, 0);
    masks[offset / simd::block] &= ~std::uint64_t{0} << offset % simd::block;
  }
};

// The positions of a block from `first` on, which may be past its end.
std::uint64_t bits_from(std::size_t first) {
  return (first < simd::block ? ~std::uint64_t{0} : 0) << first % simd::block;
}

// A cheap first look at the word rule.
void unmark_inside_words(std::string_view text, Marked& marked) {
  decltype(marked.masks) outside;
  simd::mark_outside(text.substr(marked.begin, marked.end - marked.begin), ascii_word_bytes, outside.data());
  std::uint64_t carry = marked.begin == 0 || !is_ascii_word(text[marked.begin - 1]) ? 1 : 0;
  for (std::size_t word = 0; word < marked.words(); ++word) {
    marked.masks[word] &= outside[word] << 1 | carry;
    carry = outside[word] >> (simd::block - 1);
  }
}

// The two quick loops take the states that are summed up, without a boundary rule. They return how far they
// got, and stop before any other state. Each asks for what it needs of the automaton's tables in a first pass
// and reads it in a second, so that the cache misses overlap.

// The leftmost modes: hops from the end of each match to the next marked position.
std::size_t list_leftmost(const ReverseAhoCorasick& automaton, const Marked& marked, Batch& found) {
  Match* const first = found.end();
  Match* const enough = found.begin() + found.wanted();
  Match* out = first;
  const auto hop = [&] {
    std::size_t next = 0;  // from the block's start
    for (std::size_t word = 0, words = marked.words(); word < words; ++word) {
      const std::size_t base = marked.begin + word * simd::block;
      const ReverseAhoCorasick::State* const states = marked.states + word * simd::block;
      for (std::uint64_t mask = marked.masks[word] & bits_from(next); mask != 0;) {
        const auto bit = static_cast<unsigned>(std::countr_zero(mask));
        const ReverseAhoCorasick::State state = states[bit];
        if (!ReverseAhoCorasick::is_summed_up(state)) return base + bit;
        __builtin_prefetch(&automaton.pattern(state));
        next = bit + ReverseAhoCorasick::summary(state);
        *out++ = {base + bit, base + next, state};
        if (out == enough) return base + next;
        if (next >= simd::block) break;
        mask &= ~std::uint64_t{0} << next;
      }
      next -= std::min(next, simd::block);
    }
    return out == first ? marked.end : std::max<std::size_t>(marked.end, out[-1].end);
  };
  const std::size_t reached = hop();
  for (Match& match : std::span(first, out))
    match.pattern = automaton.pattern(static_cast<ReverseAhoCorasick::State>(match.pattern));
  found.set_end(out);
  return reached;
}

// The overlapping mode. It also stops before a position whose matches are more than the batch wants.
std::size_t list_all(const ReverseAhoCorasick& automaton, const Marked& marked, Batch& found) {
  static_assert(simd::MatchGroup::size <= Batch::slack);
  constexpr std::uint32_t group_size = simd::MatchGroup::size;
  std::array<simd::PlacedGroup, 2 * Marked::max_positions> groups;
  simd::PlacedGroup* end = groups.data();
  const auto wanted = static_cast<std::uint32_t>(found.wanted() - found.size());
  std::uint32_t matches = 0;
  const auto gather = [&] {
    const std::ptrdiff_t to_second = automaton.second_group(0) - automaton.first_group(0);
    for (std::size_t word = 0, words = marked.words(); word < words; ++word) {
      for (std::uint64_t mask = marked.masks[word]; mask != 0; mask &= mask - 1) {
        const auto offset = static_cast<std::uint32_t>(word * simd::block + std::countr_zero(mask));
        const ReverseAhoCorasick::State state = marked.states[offset];
        const std::uint32_t count = ReverseAhoCorasick::summary(state);
        if (!ReverseAhoCorasick::is_summed_up(state) || matches + count > wanted)
          return marked.begin + offset;
        const simd::MatchGroup* group = automaton.first_group(state);
        __builtin_prefetch(group);
        end[0] = {group, offset, matches};
        end[1] = {group + to_second, offset, matches + group_size};
        end += (count + group_size - 1) / group_size;
        matches += count;
      }
    }
    return marked.end;
  };
  const std::size_t reached = gather();
  simd::write_groups(std::span(groups.data(), end), marked.begin, found.end());
  found.set_end(found.end() + matches);
  return reached;
}

// Serves every option, a position at a time.
class PositionLister {
 public:
  PositionLister(const PatternSet& set, const ReverseAhoCorasick& automaton, std::string_view text,
                 std::uint64_t& work)
      : set_(set), automaton_(automaton), text_(text), work_(work) {}

  // Returns how far it got.
  std::size_t list(const Marked& marked, Batch& found) {
    std::size_t next = marked.begin;
    for (std::size_t word = 0; word < marked.words(); ++word) {
      for (std::uint64_t mask = marked.masks[word]; mask != 0; mask &= mask - 1) {
        const std::size_t offset = word * simd::block + std::countr_zero(mask);
        if (marked.begin + offset < next) continue;
        next = list_at(marked.begin + offset, marked.states[offset], found);
        if (found.full() || next == marked.begin + offset) return next;
      }
    }
    return std::max(next, marked.end);
  }

  // Returns the next position to look at: the same, unless the batch has taken all that begins there.
  std::size_t list_at(std::size_t position, ReverseAhoCorasick::State state, Batch& found) {
    std::uint32_t id = automaton_.longest(state);
    if (id == ReverseTrie::none) return position + 1;
    if (!found.edges.can_begin(set_.boundaries(), text_, position)) return position + 1;
    if (found.edges.has_verdict_in(position + 1, match(position, id).end)) [[unlikely]]
      return list_each_checked(position, id, found);
    id = longest_allowed(position, id, found.edges, &ReverseTrie::Prefixes::longest);
    if (id == ReverseTrie::none) return position + 1;
    const ReverseTrie& trie = automaton_.trie();
    if (set_.options().mode == Mode::overlapping) {
      return list_prefixes(position, id, trie.prefixes(id).count, found,
                           [&](std::uint32_t longer) { return trie.prefixes(longer).longest; });
    }
    if (set_.options().mode == Mode::leftmost_first) id = earliest_allowed(position, id, found.edges);
    found.push_back(match(position, id));
    return set_.may_skip_overlaps() ? found.back().end : position + 1;
  }

 private:
  [[nodiscard]] Match match(std::size_t position, std::uint32_t id) const {
    return {position, position + set_.patterns()[id].size(), id};
  }

  // The longest of pattern `id` and its prefixes that the boundary rule allows. The loop ends within four
  // steps: the links leave out every prefix that the longer pattern shows to fail, and only a character that
  // the pattern cuts short can hide a failure. The exception is a normalised text, where no pattern shows
  // that a prefix ends inside a ligature.
  std::uint32_t longest_allowed(std::size_t position, std::uint32_t id, const NormalizedEdges& edges,
                                std::uint32_t ReverseTrie::Prefixes::*link) {
    for (; id != ReverseTrie::none; id = automaton_.trie().prefixes(id).*link, ++work_) {
      if (edges.can_end(set_.boundaries(), text_, match(position, id).end)) break;
    }
    return id;
  }

  // As `list_at`, where the caller's text has other words than pattern `id` shows, so each prefix is tested.
  [[gnu::noinline]] std::size_t list_each_checked(std::size_t position, std::uint32_t id, Batch& found) {
    constexpr auto link = &ReverseTrie::Prefixes::unchecked;
    const auto shorter = [&](std::uint32_t longer) {
      return longest_allowed(position, automaton_.trie().prefixes(longer).*link, found.edges, link);
    };
    const std::uint32_t longest = longest_allowed(position, id, found.edges, link);
    if (longest == ReverseTrie::none) return position + 1;
    std::uint32_t earliest = longest;
    std::size_t count = 0;
    for (id = longest; id != ReverseTrie::none; id = shorter(id), ++count) earliest = std::min(earliest, id);
    work_ += count;
    if (set_.options().mode == Mode::overlapping)
      return list_prefixes(position, longest, count, found, shorter);
    found.push_back(match(position, set_.options().mode == Mode::leftmost_first ? earliest : longest));
    return set_.may_skip_overlaps() ? found.back().end : position + 1;
  }

  // The earliest in the list of pattern `id`, which is allowed, and its prefixes.
  std::uint32_t earliest_allowed(std::size_t position, std::uint32_t id, const NormalizedEdges& edges) {
    const ReverseTrie& trie = automaton_.trie();
    if (!edges.is_joined(match(position, trie.prefixes(id).earliest).end)) return trie.prefixes(id).earliest;
    std::uint32_t earliest = id;
    for (; id != ReverseTrie::none; id = trie.prefixes(id).longest, ++work_) {
      if (id < earliest && !edges.is_joined(match(position, id).end)) earliest = id;
    }
    return earliest;
  }

  // The links lead from the longest pattern down, and the matches are wanted from the shortest up.
  // `shorter(id)` follows one, and there are `all` patterns on the way.
  template <class Shorter>
  std::size_t list_prefixes(std::size_t position, std::uint32_t id, std::size_t all, Batch& found,
                            Shorter shorter) {
    const std::size_t left = all - found.taken;
    const std::size_t count = std::min(left, found.room());
    if (count < left && !found.empty()) return position;
    for (std::size_t later = left - count; later > 0; --later, ++work_) id = shorter(id);
    for (std::size_t index = count; index-- > 0; id = shorter(id)) found.end()[index] = match(position, id);
    found.set_end(found.end() + count);
    found.taken = count < left ? found.taken + count : 0;
    return count < left ? position : position + 1;
  }

  const PatternSet& set_;
  const ReverseAhoCorasick& automaton_;
  std::string_view text_;
  std::uint64_t& work_;
};

}  // namespace

std::size_t list_matches(const PatternSet& set, const ReverseAhoCorasick& automaton, std::string_view text,
                         const ReverseAhoCorasick::State* states, std::size_t from, std::size_t to,
                         Batch& found, std::uint64_t& work) {
  PositionLister lister(set, automaton, text, work);
  const bool overlapping = set.options().mode == Mode::overlapping;
  const bool quick =
      !set.boundaries().any() && !found.edges.has_joined() && (overlapping || set.may_skip_overlaps());
  std::size_t at = from;
  while (at < to && !found.full()) {
    Marked marked;
    marked.states = states + (at - from);
    marked.begin = at;
    marked.end = std::min(to, at + Marked::max_positions);
    simd::mark_outputs(marked.states, marked.end - at, marked.masks.data());
    if (set.boundaries().never_after_ascii_word() && !found.edges.has_verdicts())
      unmark_inside_words(text, marked);
    if (!quick) at = lister.list(marked, found);
    while (quick && at < marked.end && !found.full()) {
      if (found.taken == 0)
        at = overlapping ? list_all(automaton, marked, found) : list_leftmost(automaton, marked, found);
      if (at >= marked.end || found.full()) break;
      const std::size_t position = at;
      at = lister.list_at(position, states[position - from], found);
      if (at == position) break;
      if (at < marked.end) marked.unmark_before(at);
    }
    if (at < marked.end) break;
  }
  work += found.size();
  return std::min(at, to);
}

}  // namespace dowse::detail
