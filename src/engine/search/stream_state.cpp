#include "engine/search/stream_state.hpp"

#include <algorithm>

#include "engine/planner/plan.hpp"

namespace dowse::detail {
namespace {

// A stream searches after every chunk if that rereads at most this many bytes. With longer patterns it waits
// for this share of their length, which keeps tiny chunks linear.
constexpr std::size_t stream_prompt_lookahead = 256;
constexpr std::size_t stream_wait_divisor = 4;

}  // namespace

StreamState::StreamState(const Finder& finder)
    : cursor_(finder), max_lookahead_(Plan::of(finder).max_lookahead()) {}

void StreamState::accept(std::string_view chunk) {
  // This much of a chunk decides its first positions, which cannot look behind them within it.
  const std::size_t head = Plan::max_lookbehind + max_lookahead_;
  if (chunk.size() > 2 * head) {
    chunk_ = chunk;
    chunk_offset_ = buffer_offset_ + buffer_.size();
    buffer_.append(chunk.substr(0, head));
    search(Searching::cut, buffer_, buffer_offset_);
    return;
  }
  if (const std::size_t drop = needless(buffer_offset_); drop > buffer_.size() / 2) {
    buffer_.erase(0, drop);
    buffer_offset_ += drop;
  }
  buffer_.append(chunk);
  const std::size_t wait =
      max_lookahead_ <= stream_prompt_lookahead ? 0 : max_lookahead_ / stream_wait_divisor;
  if (buffer_offset_ + buffer_.size() >= settled_ + max_lookahead_ + wait)
    search(Searching::buffer, buffer_, buffer_offset_);
}

void StreamState::accept_end() {
  search(Searching::end, buffer_, buffer_offset_);
}

void StreamState::search(Searching what, std::string_view text, std::uint64_t offset) {
  searching_ = what;
  search_offset_ = offset;
  cursor_.reset(text, settled_ - offset, what == Searching::end ? npos : text.size() - max_lookahead_ + 1);
}

std::span<const Match> StreamState::next() {
  for (; searching_ != Searching::nothing; move_on()) {
    const std::span<const Match> found = cursor_.next();
    if (found.empty()) continue;
    batch_.assign(found.begin(), found.end());
    for (Match& match : batch_)
      match = {match.begin + search_offset_, match.end + search_offset_, match.pattern};
    return batch_;
  }
  return {};
}

void StreamState::move_on() {
  settled_ = search_offset_ + cursor_.position();
  const Searching done = searching_;
  searching_ = Searching::nothing;
  if (done == Searching::cut) {
    search(Searching::chunk, chunk_, chunk_offset_);
  } else if (done == Searching::chunk) {
    const std::size_t drop = needless(chunk_offset_);
    buffer_.assign(chunk_.substr(drop));
    buffer_offset_ = chunk_offset_ + drop;
  } else if (done == Searching::end) {
    restart();
  }
}

// How many bytes from `offset` on no later match can depend on.
std::size_t StreamState::needless(std::uint64_t offset) const {
  return settled_ - offset - std::min<std::uint64_t>(settled_ - offset, Plan::max_lookbehind);
}

void StreamState::restart() noexcept {
  searching_ = Searching::nothing;
  settled_ = buffer_offset_ = 0;
  buffer_.clear();
}

}  // namespace dowse::detail
