// The body of `Stream`, which keeps its state behind a pointer so that its layout never changes.
// `StreamState` does the work.
#include <dowse/stream.hpp>

#include "engine/search/stream_state.hpp"

namespace dowse {

Stream::Stream(const Finder& finder) : state_(std::make_unique<detail::StreamState>(finder)) {}
Stream::Stream(Stream&& other) noexcept = default;
Stream& Stream::operator=(Stream&& other) noexcept = default;
Stream::~Stream() = default;

std::uint64_t Stream::settled() const noexcept {
  return state_->settled();
}

void Stream::accept(std::string_view chunk) {
  state_->accept(chunk);
}

void Stream::accept_end() {
  state_->accept_end();
}

std::span<const Match> Stream::next() {
  return state_->next();
}

void Stream::restart() noexcept {
  state_->restart();
}

}  // namespace dowse
