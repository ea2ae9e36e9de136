#include <dowse/matches.hpp>

#include <algorithm>
#include <utility>

#include "engine/planner/plan.hpp"
#include "engine/search/cursor.hpp"
#include "engine/search/line_test.hpp"

namespace dowse {

Matches::Matches(const Finder& finder, std::string_view text) : text_(text) {
  const detail::Plan& plan = detail::Plan::of(finder);
  static_assert(max_held > detail::longest_line);
  if (detail::MatchBuffer found(held_, max_held, max_held); detail::decide_line(plan, text, found)) {
    next_ = found.begin();
    end_ = found.end();
  } else if (!fill_held(plan)) {
    cursor_.reset(new detail::Cursor(finder));
    cursor_->reset(text);
  } else if (at_ <= text.size()) {
    // Mostly the first matches are all there are. The range then needs no share in the finder, whose count of
    // owners all threads would contend for.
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
  return detail::with_search(plan, text_, [&](detail::Search& search) {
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
    const std::span<const Match> batch = cursor_->next();
    next_ = batch.data();
    end_ = next_ + batch.size();
  } else {
    fill_held(*plan_);
    if (at_ > text_.size()) plan_.reset();
  }
  return next_ != end_;
}

}  // namespace dowse
