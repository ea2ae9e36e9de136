#include "tools/seq/overlap_filter.hpp"

#include <limits>

namespace dowse::seq {
namespace {

// A run that holds back more than this is settled in parts, so that memory is bounded in any repeat.
constexpr std::size_t most_held_bytes = std::size_t{16} << 20;
constexpr std::size_t overhead_of_a_row = 96;

constexpr std::uint64_t past_everything = std::numeric_limits<std::uint64_t>::max();

}  // namespace

void OverlapFilter::add(const Place& place, std::string_view row) {
  if (place.record != record_) finish();
  record_ = place.record;
  release(place.begin);

  Track& track = tracks_[place.query];
  if (!track.run.empty() && track.run.back()->place.end <= place.begin) settle(track);
  if (place.begin < track.kept_end) return;
  if (!place.on_minus_strand) {
    track.kept_end = place.end;
    if (held_.empty()) return output_.write(row);
  }
  held_.push_back({place, std::string(row), place.on_minus_strand ? Fate::open : Fate::kept});
  held_bytes_ += row.size() + overhead_of_a_row;
  if (place.on_minus_strand) track.run.push_back(&held_.back());
}

void OverlapFilter::finish() {
  release(past_everything);
  // Not `clear`, which would pay for the most buckets there ever were at each record.
  tracks_ = decltype(tracks_)();
}

void OverlapFilter::settle(Track& track) {
  track.kept_end = track.run.back()->place.end;
  std::uint64_t kept_begin = past_everything;
  for (auto held = track.run.rbegin(); held != track.run.rend(); ++held) {
    const bool clear = (*held)->place.end <= kept_begin;
    (*held)->fate = clear ? Fate::kept : Fate::dropped;
    if (clear) kept_begin = (*held)->place.begin;
  }
  track.run = std::vector<Held*>();
}

// Writes the rows whose fate no match from `position` on can change.
void OverlapFilter::release(std::uint64_t position) {
  for (; !held_.empty(); held_.pop_front()) {
    const Held& first = held_.front();
    if (first.fate == Fate::open) {
      Track& track = tracks_[first.place.query];
      if (track.run.back()->place.end > position && held_bytes_ <= most_held_bytes) return;
      settle(track);
    }
    if (first.fate == Fate::kept) output_.write(first.row);
    held_bytes_ -= first.row.size() + overhead_of_a_row;
  }
}

}  // namespace dowse::seq
