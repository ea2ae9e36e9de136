// `Stream`, the search of a text that arrives in chunks.
#pragma once

#include <concepts>
#include <cstdint>
#include <memory>
#include <span>
#include <string_view>

#include <dowse/finder.hpp>
#include <dowse/match.hpp>

namespace dowse {

namespace detail {
class StreamState;
}

/// Searches a text that arrives in chunks, and reports exactly the matches of the whole text, however it
/// is cut. Offsets count from the stream's start. Memory is bounded by the longest pattern, not the text.
class Stream {
 public:
  explicit Stream(const Finder& finder);
  Stream(Stream&& other) noexcept;
  Stream& operator=(Stream&& other) noexcept;
  ~Stream();

  /// Adds `chunk` to the text and calls `on_match(Match)` for matches that later bytes cannot change. If
  /// `feed` or `on_match` throws, the stream starts afresh, as after `finish`.
  template <std::invocable<Match> OnMatch>
  void feed(std::string_view chunk, OnMatch&& on_match) {
    drain([&] { accept(chunk); }, on_match);
  }

  /// Ends the text and reports the remaining matches. The stream is then ready for a new text.
  template <std::invocable<Match> OnMatch>
  void finish(OnMatch&& on_match) {
    drain([&] { accept_end(); }, on_match);
  }

  /// Every match that begins before this offset has been reported, so a caller that keeps text for its
  /// matches may drop the bytes before it.
  [[nodiscard]] std::uint64_t settled() const noexcept;

 private:
  template <class Begin, class OnMatch>
  void drain(Begin begin, OnMatch& on_match) {
    try {
      begin();
      for (auto matches = next(); !matches.empty(); matches = next()) {
        for (const Match match : matches) on_match(Match{match});
      }
    } catch (...) {
      restart();
      throw;
    }
  }
  void accept(std::string_view chunk);
  void accept_end();
  std::span<const Match> next();
  void restart() noexcept;

  std::unique_ptr<detail::StreamState> state_;
};

}  // namespace dowse
