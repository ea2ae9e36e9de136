#include "engine/search/match_rules.hpp"

namespace dowse::detail {

void drop_forbidden(const BoundaryRule& boundaries, std::string_view text, Batch& found) {
  found.set_end(std::remove_if(found.begin(), found.end(), [&](const Match& match) {
    return !found.edges.allow(boundaries, text, match.begin, match.end);
  }));
}

void drop_joined(Batch& found) {
  found.set_end(std::remove_if(found.begin(), found.end(), [edges = found.edges](const Match& match) {
    return edges.is_joined(match.begin) || edges.is_joined(match.end);
  }));
}

void drop_overlaps(Mode mode, Batch& found) {
  const bool longest = mode == Mode::leftmost_longest;
  Match* kept = found.begin();
  for (const Match match : found.matches().subspan(1)) {
    if (match.begin == kept->begin) {
      if (longest || match.pattern < kept->pattern) *kept = match;
    } else if (match.begin >= kept->end) {
      *++kept = match;
    }
  }
  found.set_end(kept + 1);
}

void add_empty_matches(const Plan& plan, std::string_view text, std::size_t from, std::size_t to,
                       const Batch& others, Batch& found) {
  const BoundaryRule boundaries{plan.boundaries().whole_words, plan.boundaries().words};
  const Match* other = others.begin();
  for (std::size_t at = from; at < to; ++at) {
    while (other != others.end() && other->begin < at) found.push_back(*other++);
    if (boundaries.allow(text, at, at)) found.push_back({at, at, *plan.empty_pattern()});
  }
  while (other != others.end()) found.push_back(*other++);
}

}  // namespace dowse::detail
