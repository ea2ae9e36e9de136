// `Stream` and `EagerStream`, the searches of a text that arrives in chunks.
//
// Both call `on_match(Match)`, with offsets that count from the stream's start. If `on_match` returns the
// `bool` false, the call stops and returns false. After that, after `finish`, and after an exception, the
// stream is ready for a new text.
#pragma once

#include <concepts>
#include <cstdint>
#include <functional>
#include <string_view>

#include <dowse/detail/stream_state.hpp>
#include <dowse/finder.hpp>
#include <dowse/match.hpp>

namespace dowse {

/// Reports exactly the matches of the whole text, in order, however it is cut. Memory is bounded by the
/// longest pattern, not the text.
class Stream {
 public:
  explicit Stream(const Finder& finder);

  /// Adds `chunk` to the text, and reports the matches that later bytes cannot change.
  template <std::invocable<Match> OnMatch>
  bool feed(std::string_view chunk, OnMatch&& on_match) {
    return advance(chunk, false, detail::MatchSink(std::ref(on_match)));
  }

  /// Ends the text and reports the remaining matches.
  template <std::invocable<Match> OnMatch>
  bool finish(OnMatch&& on_match) {
    return advance({}, true, detail::MatchSink(std::ref(on_match)));
  }

  /// Every match that begins before this offset has been reported, so a caller that keeps text for its
  /// matches may drop the bytes before it.
  [[nodiscard]] std::uint64_t settled() const noexcept { return settled_; }

 private:
  bool advance(std::string_view chunk, bool end, detail::MatchSink sink);

  detail::StreamState state_;
  std::uint64_t settled_ = 0;
};

/// Reports each occurrence as soon as it is certain, so that an idle connection still raises its alarm. The
/// stream keeps only the tail that may still begin a match, so a million can be open at once.
class EagerStream {
 public:
  /// Throws `std::invalid_argument` unless the finder's mode is `Mode::overlapping`: in the other modes,
  /// later bytes may replace a match.
  explicit EagerStream(const Finder& finder);

  /// Adds `chunk` to the text, and reports the occurrences whose last byte it brings. Under a word rule or a
  /// normal form, an occurrence waits for the next character, and one that ends in a run of spacing for the
  /// run's end. Order holds within one call.
  template <std::invocable<Match> OnMatch>
  bool feed(std::string_view chunk, OnMatch&& on_match) {
    return advance(chunk, false, detail::MatchSink(std::ref(on_match)));
  }

  /// Ends the text and reports the occurrences that were waiting for a next character.
  template <std::invocable<Match> OnMatch>
  bool finish(OnMatch&& on_match) {
    return advance({}, true, detail::MatchSink(std::ref(on_match)));
  }

 private:
  bool advance(std::string_view chunk, bool end, detail::MatchSink sink);

  detail::StreamState state_;
};

}  // namespace dowse
