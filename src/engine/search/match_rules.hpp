// Makes matches of what an engine finds: the boundary rule, the mode, the empty pattern, and the offsets of a
// folded text. The cursor and the search of short texts share these, and differ in their engines and storage.
//
// A `Scan` is called as `Engine::scan` is.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string_view>

#include "engine/core/batch.hpp"
#include "engine/planner/plan.hpp"
#include "text/offset_map.hpp"

namespace dowse::detail {

/// Drops the occurrences that the boundary rule forbids. The engines for lists have done that themselves.
void drop_forbidden(const BoundaryRule& boundaries, std::string_view text, Batch& found);

/// Keeps the occurrences that a leftmost mode reports.
void drop_overlaps(Mode mode, Batch& found);

/// Fills `found` with `others` and the empty pattern's occurrences in [from, to). `others` lies in the
/// storage of `found`, at least `to - from` entries in.
void add_empty_matches(const Plan& plan, std::string_view text, std::size_t from, std::size_t to,
                       const Batch& others, Batch& found);

/// Drops the occurrences that have an edge at a joined position.
void drop_joined(Batch& found);

/// Scans the positions [from, to) of a text, whose part from `offset` on has a folded or normalised copy.
template <class Storage, class Scan>
std::size_t scan_folded(const OffsetMap<Storage>& folded, std::size_t offset, std::size_t from,
                        std::size_t to, Batch& found, Scan scan) {
  const std::size_t folded_from = folded.to_folded(from - offset);
  const std::size_t folded_to = folded.to_folded(to - offset);
  if (folded_from >= folded_to) return to;
  const std::size_t reached = scan(folded_from, folded_to, found);
  if (found.edges.has_joined()) drop_joined(found);
  const auto original = [&](std::size_t at) { return offset + folded.to_original(at); };
  if (offset != 0 || !folded.same_offsets()) {
    for (Match& match : found) match = {original(match.begin), original(match.end), match.pattern};
  }
  return std::min(to, original(reached));
}

/// Where a search goes on that has decided the positions before `reached`, and found these matches last.
inline std::size_t resume_at(const Plan& plan, std::size_t reached, const Batch& found) {
  if (plan.options().mode == Mode::overlapping || found.empty()) return reached;
  return std::max<std::size_t>(reached, found.back().end);
}

/// Fills the empty `found` with the next matches, if any, that begin in [at, limit), and returns where to go
/// on. `at < limit <= text.size() + 1`.
template <class Scan>
std::size_t next_matches(const Plan& plan, std::string_view text, std::size_t at, std::size_t limit,
                         Batch& found, Scan scan) {
  const auto find_occurrences = [&](Batch& batch) {
    const std::size_t to = std::min(limit, text.size());
    const std::size_t reached = at < to && plan.longest() > 0 ? scan(at, to, batch) : to;
    return reached == to ? limit : reached;
  };
  std::size_t reached = 0;
  if (plan.empty_pattern()) [[unlikely]] {
    // The empty pattern matches everywhere, so half of the batch is for it.
    const std::size_t half = found.capacity() / 2;
    const std::size_t wanted = std::min(half, found.wanted());
    limit = std::min(limit, at + wanted);
    Batch others(found.begin() + half, half, wanted);
    others.taken = found.taken;
    reached = find_occurrences(others);
    // A position that takes several batches has its empty match in the first.
    add_empty_matches(plan, text, at + (found.taken > 0), reached + (others.taken > 0), others, found);
    found.taken = others.taken;
  } else {
    reached = find_occurrences(found);
  }
  const Mode mode = plan.options().mode;
  if (mode != Mode::overlapping && !plan.engine_applies_mode() && !found.empty()) drop_overlaps(mode, found);
  return resume_at(plan, reached, found);
}

}  // namespace dowse::detail
