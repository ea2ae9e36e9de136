// The straight-line code that comes before the search of a line. It needs no budget and no engine, and so
// decides most lines in a fraction of the time that setting a search up would take.
#pragma once

#include <string_view>

#include <dowse/find.hpp>

#include "engine/dense/line_kernels.hpp"
#include "engine/planner/plan.hpp"
#include "text/fold.hpp"

namespace dowse::detail {

/// A longer text is worth a round of the trie, and needs a budget.
inline constexpr std::size_t longest_line = 112;

[[gnu::noinline]] inline bool lacks_folded_pattern(const Plan& plan, std::string_view text) {
  ShortFoldedText folded;
  folded.assign(text, plan.options().ignore_case);
  return find(folded.text(), plan.patterns()[*plan.only_pattern()]) == npos;
}

/// Tries to fill the empty `found` with all matches of `text`, or with the first if it wants only one.
/// Returns false if `text` needs a search; what `found` holds then means nothing.
[[gnu::always_inline]] inline bool decide_line(const Plan& plan, std::string_view text, MatchBuffer& found) {
  switch (plan.line_test()) {
    case LineTest::trie:
      if (text.size() > longest_line || !plan.may_skip_overlaps()) return false;
      found.set_end(simd::list_longest(*plan.trie(), text, 0, text.size(), found.begin(),
                                       found.begin() + found.wanted())
                        .end);
      return true;
    case LineTest::prefilters:
      return text.size() <= longest_line && plan.prefilters()->scan_line(text, found);
    case LineTest::anchor:
      return text.size() <= longest_short_text && plan.anchor()->skip(text, 0) == npos;
    case LineTest::folded_pattern:
      return text.size() <= longest_short_text && lacks_folded_pattern(plan, text);
    case LineTest::plain_pattern:
    case LineTest::pattern:
      return text.size() <= longest_short_text && find(text, plan.patterns()[*plan.only_pattern()]) == npos;
    case LineTest::none:
      break;
  }
  return false;
}

}  // namespace dowse::detail
