#include "io/source.hpp"

#include <cstring>

namespace dowse::io {
namespace {

// A thread passes one buffer from file to file: a new one for each takes a twentieth of the search of a tree.
thread_local Buffer spare_buffer;

}  // namespace

Lookahead::Lookahead(Source& source) : source_(source), buffer_(std::move(spare_buffer)) {
  buffer_.clear();
}

Lookahead::~Lookahead() {
  constexpr std::size_t max_spare = 256 << 10;
  if (buffer_.capacity() <= max_spare) spare_buffer = std::move(buffer_);
}

bool Lookahead::fill(std::size_t count) {
  const std::size_t kept = pending().size();
  if (kept > 0) std::memmove(buffer_.data(), buffer_.data() + taken_, kept);
  taken_ = 0;
  buffer_.resize(kept);
  buffer_.reserve(kept + count);
  buffer_.resize(kept + source_.read({buffer_.data() + kept, count}));
  return buffer_.size() > kept;
}

std::size_t Lookahead::read(std::span<char> into) {
  if (pending().empty()) return source_.read(into);
  const std::size_t count = pending().copy(into.data(), into.size());
  take(count);
  return count;
}

}  // namespace dowse::io
