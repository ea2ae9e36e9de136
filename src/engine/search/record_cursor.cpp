#include "engine/search/record_cursor.hpp"

#include <algorithm>

namespace dowse::detail {
namespace {

// A record with this many matches is decided sooner by its first block than by a search for them all.
constexpr std::size_t matches_in_dense_record = 3;
// Records are judged on at least this many matches.
constexpr std::size_t min_matches_judged = 32;
// Dense records are then taken one by one for this long, before they are judged again.
constexpr std::size_t records_one_by_one = 4096;

}  // namespace

void RecordCursor::reset(std::string_view text, std::size_t from, std::size_t limit) {
  text_ = text;
  at_ = from;
  limit_ = std::min(limit, text.size());
  cursor_.reset(text, from, limit);
}

std::span<const std::size_t> RecordCursor::next() {
  for (count_ = 0; count_ == 0 && at_ < limit_;) {
    const std::size_t from = at_;
    if (one_by_one_ > 0 && (at_ == 0 || text_[at_ - 1] == separator_)) search_one_by_one();
    // What is left is a record that `from` or `limit` cuts, or is not dense.
    if (at_ == from) search_together();
  }
  return {found_.data(), count_};
}

void RecordCursor::search_together() {
  cursor_.skip_to(at_);
  const std::span<const Match> matches = cursor_.next();
  if (matches.empty()) {
    at_ = limit_;
    return;
  }
  if (found_.size() < matches.size()) found_.resize(matches.size());
  for (const Match& match : matches) {
    if (match.begin < at_) continue;
    found_[count_++] = match.begin;
    at_ = end_of_record(match.end) + 1;
  }
  if (matches.size() >= std::max(min_matches_judged, matches_in_dense_record * count_))
    one_by_one_ = records_one_by_one;
}

void RecordCursor::search_one_by_one() {
  for (; one_by_one_ > 0 && count_ < found_.size() && at_ < limit_; --one_by_one_) {
    const std::size_t end = end_of_record(at_);
    if (end > limit_) break;
    found_[count_] = at_;
    count_ += finder_.contains(text_.substr(at_, end - at_)) ? 1 : 0;
    at_ = end + 1;
  }
}

std::size_t RecordCursor::end_of_record(std::size_t position) const {
  return std::min(text_.find(separator_, position), text_.size());
}

}  // namespace dowse::detail
