// The work of the two kinds of stream. Between calls, a stream holds only its *tail*: the last bytes of its
// text, on which later matches may depend. Each call searches the tail again, together with its chunk.
//
// A `Stream` reports the matches that *begin* early enough for the text so far to decide them. An
// `EagerStream` searches all of the text so far, and reports the occurrences that *end* in the new part.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string_view>

#include <dowse/detail/stream_state.hpp>

#include "engine/search/search.hpp"

namespace dowse::detail {

/// Takes matches at their offsets in `text`, a piece of the stream that begins at `offset`. All that begin
/// before `settled` in the piece have then been given. Returns false to stop.
using PieceSink = std::function<bool(std::string_view text, std::uint64_t offset, std::span<Match> matches,
                                     std::size_t settled)>;

/// Each function adds a chunk to the text, and ends the text if `end` is set. Of the result, `stopped` and
/// `work` are meaningful. A stream must be restarted after its end, a stop or an exception.
Progress feed_in_order(StreamState& stream, std::uint64_t& settled, std::string_view chunk, bool end,
                       const PieceSink& sink);
Progress feed_eagerly(StreamState& stream, std::string_view chunk, bool end, MatchSink sink);

}  // namespace dowse::detail
