// The bodies of `find`, `rfind`, `Finder` and `Matches`. Each takes the cheapest path that its text allows: a
// line test, then a search on the stack, and only for a long text a cursor on the heap.
#include <algorithm>
#include <stdexcept>
#include <string_view>
#include <utility>

#include <dowse/find.hpp>
#include <dowse/finder.hpp>
#include <dowse/matches.hpp>

#include "engine/dense/trie_scan.hpp"
#include "engine/planner/plan.hpp"
#include "engine/search/column_search.hpp"
#include "engine/search/search.hpp"
#include "engine/single/single_pattern_engine.hpp"
#include "simd/compare.hpp"
#include "text/fold.hpp"

namespace dowse {
namespace {

std::size_t find_with_engine(std::string_view text, std::string_view pattern, std::size_t from) noexcept {
  detail::SinglePatternEngine scan(pattern, true);
  scan.start(text);
  return scan.first(from, text.size());
}

[[gnu::noinline]] std::size_t find_from(std::string_view text, std::string_view pattern, std::size_t from) {
  if (from > text.size() || pattern.size() > text.size() - from) return npos;
  if (pattern.empty()) return from;
  const std::size_t found = simd::quick_find(text.substr(from), pattern, find_with_engine);
  return found == npos ? npos : from + found;
}

}  // namespace

std::size_t find(std::string_view text, std::string_view pattern, std::size_t from) noexcept {
  // The usual call goes straight to the kernel: on a short text, every instruction here counts.
  if (from == 0 && pattern.size() - 1 < text.size()) return simd::quick_find(text, pattern, find_with_engine);
  return find_from(text, pattern, from);
}

// Searches forwards in blocks that go backwards. No block is shorter than the pattern, so the bytes that two
// blocks share are at most half of what is read.
std::size_t rfind(std::string_view text, std::string_view pattern, std::size_t from) noexcept {
  if (pattern.size() > text.size()) return npos;
  std::size_t end = std::min(from, text.size() - pattern.size()) + 1;
  if (pattern.empty()) return end - 1;
  detail::SinglePatternEngine scan(pattern, true);
  auto blocks = detail::BlockSizes({});
  while (end > 0) {
    const std::size_t begin = end - std::min(end, std::max(blocks.next(), pattern.size()));
    scan.start(text);
    if (const std::size_t found = scan.last(begin, end); found != npos) return found;
    end = begin;
  }
  return npos;
}

}  // namespace dowse

namespace dowse::detail {

// The *line test* is straight-line code that comes before the search of a line. It needs no budget and no
// engine, and so decides most lines in a fraction of the time that setting a search up would take.

/// A text that is longer than this is worth a round of the trie, and needs a budget.
inline constexpr std::size_t longest_line = 112;

[[gnu::noinline]] inline bool lacks_folded_pattern(const Plan& plan, std::string_view text) {
  ShortFoldedText<false> folded;
  folded.assign(text, plan.folding());
  return find(folded.text(), plan.patterns()[*plan.only_pattern()]) == npos;
}

/// Tries to fill the empty `found` with all matches of `text`, or with the first if `found` wants only one.
/// Returns false if `text` needs a search; the contents of `found` are then invalid.
[[gnu::always_inline]] inline bool decide_line(const Plan& plan, std::string_view text, MatchBuffer& found) {
  switch (plan.line_test()) {
    case LineTest::trie:
      if (text.size() > longest_line || !plan.selection().skips_overlaps) return false;
      found.set_end(simd::list_longest(*plan.trie(), text, 0, text.size(), found.begin(),
                                       found.begin() + found.wanted())
                        .end);
      return true;
    case LineTest::prefilters:
      found.selection = plan.selection();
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

namespace dowse {
namespace {

// The buffer of a search for one match holds this many matches: in the overlapping mode, several can begin at
// one position.
constexpr std::size_t matches_at_first = 32;
// The size of the buffer through which the matches of a short text are counted.
constexpr std::size_t matches_counted_together = 128;
// With fewer texts than this, searching them one by one is quicker than making the buffers to join them.
constexpr std::size_t min_joined_texts = 128;

// The next three functions are kept out of line, so that a text that their callers can decide costs no stack
// frame.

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
  if (!detail::with_search(plan, plan.selection(), text, take_first)) {
    [&]() __attribute__((noinline)) {
      detail::Search search(plan, plan.selection(), detail::Memory::heap);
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
  const detail::Plan& plan = detail::Plan::of(finder);
  if (detail::with_search(plan, plan.selection(), text,
                          [&](detail::Search& search) { count = search.count(scratch); }))
    return count;
  // A cursor in this frame would take stack from the search of every short text.
  const auto cursor = std::make_unique<detail::Cursor>(finder);
  cursor->reset(text);
  return cursor->count();
}

}  // namespace

Finder::Finder(std::string_view pattern, Options options) : Finder(any_of(std::span(&pattern, 1), options)) {}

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
  // The text need not be folded for this test. The patterns are folded, so text that equals one is folded
  // already.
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

std::size_t Finder::memory_usage() const noexcept {
  return sizeof(detail::Plan) + plan_->memory_usage();
}

Matches::Matches(const Finder& finder, std::string_view text) : text_(text) {
  const detail::Plan& plan = detail::Plan::of(finder);
  static_assert(max_held > detail::longest_line);
  if (detail::MatchBuffer found(held_, max_held, max_held); detail::decide_line(plan, text, found)) {
    next_ = found.begin();
    end_ = found.end();
  } else if (!fill_held(plan) || (plan.queues_matches() && at_ <= text.size())) {
    // A search on the stack cannot be resumed with matches in its queue.
    next_ = end_;
    cursor_.reset(new detail::Cursor(finder));
    cursor_->reset(text);
  } else if (at_ <= text.size()) {
    // Most short texts have no more matches than the range holds. Only the others make the range share
    // ownership of the plan, since all threads contend for its reference count.
    plan_ = detail::Plan::shared(finder);
  }
}

Matches::Matches(Matches&& other) noexcept {
  *this = std::move(other);
}

Matches& Matches::operator=(Matches&& other) noexcept {
  if (this == &other) return *this;
  cursor_ = std::move(other.cursor_);
  plan_ = std::move(other.plan_);
  text_ = other.text_;
  at_ = other.at_;
  given_length_ = other.given_length_;
  next_ = std::exchange(other.next_, nullptr);
  end_ = std::exchange(other.end_, nullptr);
  if (!cursor_) {
    end_ = std::copy(next_, end_, held_);
    next_ = held_;
  }
  return *this;
}

void Matches::DeleteCursor::operator()(detail::Cursor* cursor) const noexcept {
  delete cursor;
}

// Takes a short text's next matches into the range itself. Returns false if the text is not short.
bool Matches::fill_held(const detail::Plan& plan) {
  return detail::with_search(plan, plan.selection(), text_, [&](detail::Search& search) {
    detail::MatchBuffer found(held_, max_held, max_held);
    found.given_length = given_length_;
    search.skip_to(at_);
    search.fill(found);
    at_ = search.position();
    given_length_ = found.given_length;
    next_ = found.begin();
    end_ = found.end();
  });
}

bool Matches::refill() {
  if (cursor_) {
    const std::span<const Match> matches = cursor_->next();
    next_ = matches.data();
    end_ = next_ + matches.size();
  } else {
    fill_held(*plan_);
    if (at_ > text_.size()) plan_.reset();
  }
  return next_ != end_;
}

}  // namespace dowse
