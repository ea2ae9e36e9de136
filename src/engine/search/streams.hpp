// The work of the two kinds of stream. Between calls, a stream holds only its *tail*: the last bytes of its
// text, on which later matches may depend. Each call searches the tail again, together with its chunk.
//
// A `Stream` reports the matches that *begin* early enough for the text so far to decide them. An
// `EagerStream` searches all of the text so far, and reports the occurrences that *end* in the new part.
#pragma once

#include <cstdint>
#include <string_view>

#include <dowse/detail/stream_state.hpp>

#include "engine/search/search.hpp"

namespace dowse::detail {

/// Each function adds a chunk to the text, and ends the text if `end` is set. Of the result, `stopped` and
/// `work` are meaningful. A stream must be restarted after its end, a stop or an exception.
Progress feed_in_order(StreamState& stream, std::uint64_t& settled, std::string_view chunk, bool end,
                       MatchSink sink);
Progress feed_eagerly(StreamState& stream, std::string_view chunk, bool end, MatchSink sink);

}  // namespace dowse::detail
