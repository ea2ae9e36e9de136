// The calls of `Finder` that ask about occurrences which its mode may hide: `match_at`, `match_whole`,
// `rfind` and `which`. Each searches with a `Selection` of its own, on the finder's tables.
#include <algorithm>
#include <optional>
#include <vector>

#include <dowse/finder.hpp>

#include "containers/id_table.hpp"
#include "engine/planner/plan.hpp"
#include "engine/search/search.hpp"

namespace dowse {
namespace {

// The blocks of `rfind` double between these sizes, so that its time grows with the distance to the match.
constexpr std::size_t first_block_backwards = 64;
constexpr std::size_t largest_block_backwards = 1 << 16;

// The best occurrence by `mode`, at the last position in [from, limit) that has any.
std::optional<Match> last_in(const detail::Plan& plan, Mode mode, std::string_view text, std::size_t from,
                             std::size_t limit) {
  std::optional<Match> last;
  const detail::Selection best{mode == Mode::overlapping ? Mode::leftmost_longest : mode, false};
  detail::search_range(plan, best, text, from, limit, [&](std::span<const Match> matches) {
    last = matches.back();
    return true;
  });
  return last;
}

// A tokeniser calls this for each token, so a plain dictionary takes one walk of its trie, and no search.
std::optional<Match> best_at(const detail::Plan& plan, Mode mode, std::string_view text, std::size_t at) {
  if (plan.line_test() != detail::LineTest::trie || plan.is_pruned() != (mode == Mode::leftmost_first))
    return at <= text.size() ? last_in(plan, mode, text, at, at + 1) : std::nullopt;
  const detail::Trie& trie = *plan.trie();
  if (at >= text.size() || !trie.starts().first.has(simd::bytes_of(text)[at])) return std::nullopt;
  const detail::Trie::Longest longest = trie.longest(text.substr(at, plan.longest()));
  return longest.size == 0 ? std::nullopt
                           : std::optional(Match{at, at + longest.size, trie.pattern(longest.slot)});
}

}  // namespace

std::optional<Match> Finder::match_at(std::string_view text, std::size_t at) const {
  return best_at(*plan_, plan_->options().mode, text, at);
}

std::optional<Match> Finder::match_whole(std::string_view text) const {
  if (text.size() > plan_->max_lookahead()) return std::nullopt;
  // Invisible characters at the text's edges count as nothing, and lie outside the match.
  const std::size_t begin = plan_->ignores_spacing() ? detail::after_invisible(text, 0) : 0;
  const std::size_t end =
      plan_->ignores_spacing() ? detail::before_invisible(text, text.size()) : text.size();
  const std::optional<Match> longest = best_at(*plan_, Mode::leftmost_longest, text, begin);
  return longest && longest->end >= end ? longest : std::nullopt;
}

// Searches forwards in blocks that go backwards. No block is shorter than the lookahead, so the bytes that
// two blocks share are at most half of what is read.
std::optional<Match> Finder::rfind(std::string_view text, std::size_t from) const {
  detail::BlockSizes blocks(plan_->overrides(), first_block_backwards, largest_block_backwards);
  for (std::size_t end = std::min(from, text.size()) + 1, begin = 0; end > 0; end = begin) {
    begin = std::min(end - std::min(end, blocks.next()), plan_->decided_limit(text.substr(0, end)));
    if (const auto match = last_in(*plan_, plan_->options().mode, text, begin, end)) return match;
  }
  return std::nullopt;
}

// Listing every occurrence would not be linear, since nested patterns occur many times at each position. So
// the search takes the longest pattern at each position, and looks for its prefixes only when it first meets
// that pattern. Under a normal form a pattern's prefixes depend on how the text is written, and those of an
// IPv6 address on whether a colon follows it, so there the search does list every occurrence.
std::vector<std::size_t> Finder::which(std::string_view text) const {
  std::vector<std::size_t> indices;
  IdTable seen;
  const std::vector<std::uint32_t>& next_equal = plan_->next_equal();
  for (const detail::Plan::Part& part : plan_->parts()) {
    // Adds the pattern of an occurrence and those equal to it, and returns whether they are new.
    const auto add = [&](const Match& occurrence) {
      auto id = static_cast<std::uint32_t>(part.id_in_list(occurrence.pattern));
      const auto fresh = static_cast<std::uint32_t>(indices.size());
      const auto is_same = [&](std::uint32_t index) { return indices[index] == id; };
      if (seen.find_or_add(static_cast<std::uint32_t>(mix(id) >> 32), fresh, is_same) != fresh) return false;
      do {
        indices.push_back(id);
      } while (!next_equal.empty() && (id = next_equal[id]) != 0);
      return true;
    };
    const bool lists_all = plan_->normalizes() || part.plan->boundaries().host == detail::Host::ipv6;
    std::optional<detail::Cursor> prefixes;  // made at the first occurrence
    detail::search_range(*part.plan, lists_all ? detail::every_occurrence : detail::longest_at_each_position,
                         text, 0, npos, [&](std::span<const Match> occurrences) {
                           for (const Match& occurrence : occurrences) {
                             if (!add(occurrence) || lists_all) continue;
                             if (!prefixes) prefixes.emplace(*part.plan, detail::every_occurrence);
                             detail::for_each_prefix(*part.plan, *prefixes, text, occurrence, add);
                           }
                           return indices.size() < pattern_count();
                         });
  }
  std::ranges::sort(indices);
  return indices;
}

}  // namespace dowse
