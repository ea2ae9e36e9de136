#include <dowse/finder.hpp>

#include <stdexcept>
#include <utility>

#include "engine/planner/plan.hpp"
#include "engine/search/column_search.hpp"
#include "engine/search/cursor.hpp"
#include "engine/search/line_test.hpp"

namespace dowse {
namespace {

// A search for one match has room for this many, since several may begin at one position.
constexpr std::size_t matches_at_first = 32;
// The count of a short text takes this many matches at a time.
constexpr std::size_t matches_counted_together = 128;
// Fewer texts are searched one by one sooner than the buffers for joining them are made.
constexpr std::size_t min_joined_texts = 128;

detail::PatternList list_of(std::string_view pattern) {
  detail::PatternList list;
  list.reserve(1, pattern.size());
  list.add(pattern);
  return list;
}

// These three are apart, so that a line that the first tests decide costs no stack frame.

[[gnu::noinline]] std::optional<Match> search_for_first(const detail::Plan& plan, std::string_view text,
                                                        std::size_t from) {
  detail::MatchStorage<matches_at_first> storage;
  detail::MatchBuffer found = storage.buffer(1);
  if (from == 0 && detail::decide_line(plan, text, found))
    return found.empty() ? std::nullopt : std::optional(*found.begin());
  found = storage.buffer(1);
  const auto take_first = [&](detail::Search& search) {
    search.skip_to(from);
    search.fill(found);
  };
  if (!detail::with_search(plan, text, take_first)) {
    [&]() __attribute__((noinline)) {
      const auto folding = detail::make_folding(plan);
      detail::Search search(plan, folding.get(), detail::Memory::heap);
      search.reset(text);
      take_first(search);
    }
    ();
  }
  return found.empty() ? std::nullopt : std::optional(*found.begin());
}

[[gnu::noinline]] bool has_match(const detail::Plan& plan, std::string_view text) {
  if (plan.line_test() == detail::LineTest::plain_pattern)
    return find(text, plan.patterns()[*plan.only_pattern()]) != npos;
  if (plan.line_test() == detail::LineTest::prefilters && text.size() <= simd::block)
    return plan.prefilters()->occurs_in_block(text);
  if (plan.line_test() == detail::LineTest::trie) {
    const bool occurs = simd::occurs_in_first_block(*plan.trie(), text);
    if (occurs || text.size() <= simd::block) return occurs;
  }
  return search_for_first(plan, text, 0).has_value();
}

[[gnu::noinline]] std::size_t search_for_count(const Finder& finder, std::string_view text,
                                               const detail::MatchBuffer& scratch) {
  std::size_t count = 0;
  if (detail::with_search(detail::Plan::of(finder), text,
                          [&](detail::Search& search) { count = search.count(scratch); }))
    return count;
  detail::Cursor cursor(finder);
  cursor.reset(text);
  return cursor.count();
}

}  // namespace

Finder::Finder(std::string_view pattern, Options options) : Finder(list_of(pattern), options) {}

Finder::Finder(detail::PatternList patterns, Options options)
    : Finder(detail::Plan::make_finder(std::move(patterns), options)) {}

Finder::Finder(std::shared_ptr<const detail::Plan> plan)
    : plan_(std::move(plan)), matching_bytes_(plan_->matching_bytes().data()) {}

std::optional<Match> Finder::find(std::string_view text, std::size_t from) const {
  if (plan_->plain()) {
    const std::size_t id = *plan_->only_pattern();
    const std::size_t begin = dowse::find(text, plan_->patterns()[id], from);
    return begin == npos ? std::nullopt : std::optional(Match{begin, begin + plan_->longest(), id});
  }
  return search_for_first(*plan_, text, from);
}

bool Finder::contains_further(std::string_view text) const {
  // The text need not be folded: the patterns are, so what equals one is folded already.
  return plan_->tiny_patterns().found_in(text) || has_match(*plan_, text);
}

void Finder::contains_each(std::span<const std::string_view> texts, std::span<std::uint8_t> found) const {
  if (found.size() != texts.size())
    throw std::invalid_argument("contains_each needs as many results as there are texts");
  if (texts.size() >= min_joined_texts) return detail::ColumnSearch(*this).contains(texts, found.data());
  for (std::size_t i = 0; i < texts.size(); ++i) found[i] = contains(texts[i]) ? 1 : 0;
}

std::size_t Finder::count(std::string_view text) const {
  detail::MatchStorage<matches_counted_together> storage;
  detail::MatchBuffer found = storage.buffer();
  return detail::decide_line(*plan_, text, found) ? found.size()
                                                  : search_for_count(*this, text, storage.buffer());
}

std::size_t Finder::pattern_count() const noexcept {
  return plan_->patterns().size();
}

}  // namespace dowse
