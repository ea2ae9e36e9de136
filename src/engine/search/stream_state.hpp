// The state behind a `Stream`. A large chunk is searched where it lies. Only two kinds of bytes are copied
// into a buffer: those around the *cut* between two chunks, whose matches depend on both, and chunks that are
// too small to be searched on their own.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/planner/plan.hpp"
#include "engine/search/search.hpp"

namespace dowse::detail {

class StreamState {
 public:
  explicit StreamState(const Finder& finder)
      : cursor_(finder), max_lookahead_(Plan::of(finder).max_lookahead()) {}

  /// After `accept` or `accept_end`, call `next` until it gives no matches. `chunk` must live until then.
  void accept(std::string_view chunk) {
    // The first positions of a chunk depend on the chunk before it, so they are searched in the buffer. The
    // first `head` bytes of the chunk are enough to decide them.
    const std::size_t head = Plan::max_lookbehind + max_lookahead_;
    if (chunk.size() > 2 * head) {
      chunk_ = chunk;
      chunk_offset_ = buffer_offset_ + buffer_.size();
      buffer_.append(chunk.substr(0, head));
      search(Searching::cut, buffer_, buffer_offset_);
      return;
    }
    if (const std::size_t drop = droppable_bytes(buffer_offset_); drop > buffer_.size() / 2) {
      buffer_.erase(0, drop);
      buffer_offset_ += drop;
    }
    buffer_.append(chunk);
    const std::size_t wait = max_lookahead_ <= prompt_lookahead ? 0 : max_lookahead_ / wait_divisor;
    if (buffer_offset_ + buffer_.size() >= settled_ + max_lookahead_ + wait)
      search(Searching::buffer, buffer_, buffer_offset_);
  }

  void accept_end() { search(Searching::end, buffer_, buffer_offset_); }

  std::span<const Match> next() {
    for (; searching_ != Searching::nothing; move_on()) {
      const std::span<const Match> found = cursor_.next();
      if (found.empty()) continue;
      matches_.assign(found.begin(), found.end());
      for (Match& match : matches_)
        match = {match.begin + search_offset_, match.end + search_offset_, match.pattern};
      return matches_;
    }
    return {};
  }

  void restart() noexcept {
    searching_ = Searching::nothing;
    settled_ = buffer_offset_ = 0;
    buffer_.clear();
  }

  [[nodiscard]] std::uint64_t settled() const { return settled_; }
  [[nodiscard]] std::uint64_t work() const { return cursor_.work(); }

 private:
  // A stream searches after every chunk if that rereads at most `prompt_lookahead` bytes. With longer
  // patterns it waits for a share of their length to arrive, which keeps a stream of tiny chunks linear.
  static constexpr std::size_t prompt_lookahead = 256;
  static constexpr std::size_t wait_divisor = 4;

  enum class Searching { nothing, buffer, cut, chunk, end };

  void search(Searching what, std::string_view text, std::uint64_t offset) {
    searching_ = what;
    search_offset_ = offset;
    cursor_.reset(text, settled_ - offset, what == Searching::end ? npos : text.size() - max_lookahead_ + 1);
  }

  void move_on() {
    settled_ = search_offset_ + cursor_.position();
    const Searching done = searching_;
    searching_ = Searching::nothing;
    if (done == Searching::cut) {
      search(Searching::chunk, chunk_, chunk_offset_);
    } else if (done == Searching::chunk) {
      const std::size_t drop = droppable_bytes(chunk_offset_);
      buffer_.assign(chunk_.substr(drop));
      buffer_offset_ = chunk_offset_ + drop;
    } else if (done == Searching::end) {
      restart();
    }
  }

  // The number of bytes from `offset` on that no later match can depend on.
  [[nodiscard]] std::size_t droppable_bytes(std::uint64_t offset) const {
    return settled_ - offset - std::min<std::uint64_t>(settled_ - offset, Plan::max_lookbehind);
  }

  Cursor cursor_;
  std::size_t max_lookahead_;
  Searching searching_ = Searching::nothing;
  std::uint64_t settled_ = 0;        // the next match begins here at the earliest
  std::uint64_t search_offset_ = 0;  // where the cursor's text begins in the stream
  std::string buffer_;
  std::uint64_t buffer_offset_ = 0;
  std::string_view chunk_;
  std::uint64_t chunk_offset_ = 0;
  std::vector<Match> matches_;
};

}  // namespace dowse::detail
