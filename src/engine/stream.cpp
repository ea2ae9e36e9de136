// The bodies of `Stream` and `EagerStream`. engine/search/streams.hpp does the work.
#include <dowse/stream.hpp>

#include <stdexcept>

#include "engine/search/streams.hpp"

namespace dowse {
namespace {

// Restarts a stream when a call ends, by an exception too, unless the text is to go on.
struct Restart {
  ~Restart() {
    if (goes_on) return;
    state.offset = settled = 0;
    std::string().swap(state.tail);
    state.forward.reset();
  }

  detail::StreamState& state;
  std::uint64_t& settled;
  bool goes_on = false;
};

}  // namespace

Stream::Stream(const Finder& finder) : state_{detail::Plan::shared(finder)} {}

bool Stream::advance(std::string_view chunk, bool end, detail::MatchSink sink) {
  Restart restart{state_, settled_};
  const auto report = [&](std::string_view, std::uint64_t offset, std::span<Match> matches, std::size_t) {
    for (Match& match : matches) match = {match.begin + offset, match.end + offset, match.pattern};
    return matches.empty() || sink(matches);
  };
  const bool stopped = detail::feed_in_order(state_, settled_, chunk, end, report).stopped;
  restart.goes_on = !stopped && !end;
  return !stopped;
}

EagerStream::EagerStream(const Finder& finder) : state_{detail::Plan::shared(finder)} {
  if (state_.plan->options().mode != Mode::overlapping)
    throw std::invalid_argument("dowse: an eager stream needs a finder in the overlapping mode");
}

bool EagerStream::advance(std::string_view chunk, bool end, detail::MatchSink sink) {
  Restart restart{state_, state_.offset};
  const bool stopped = detail::feed_eagerly(state_, chunk, end, sink).stopped;
  restart.goes_on = !stopped && !end;
  return !stopped;
}

}  // namespace dowse
