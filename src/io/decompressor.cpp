#include "io/decompressor.hpp"

#include <algorithm>
#include <cerrno>

#include "io/error.hpp"

namespace dowse::io {
namespace {

using Status = Codec::Status;

// Enough for a read to cost little, and small enough to leave the cache to the text.
constexpr std::size_t archive_read_size = std::size_t{64} << 10;
// The libraries count bytes in 32 bits.
constexpr std::size_t max_step = std::size_t{1} << 30;

}  // namespace

Decompressor::Decompressor(Lookahead& archive, Compression compression, std::string name)
    : archive_(archive), compression_(compression), name_(std::move(name)) {
  try {
    codec_ = make_codec(compression);
  } catch (const Error& error) {
    throw Error(name_, "cannot read " + std::string(name_of(compression)) + " data: " + error.what());
  }
}

std::size_t Decompressor::read(std::span<char> into) {
  into = into.first(std::min(into.size(), max_step));
  std::size_t filled = 0;
  while (filled < into.size()) {
    if (status_ == Status::member_ended && !begin_member(filled == 0)) break;
    if (status_ != Status::going) {
      if (filled > 0) break;
      fail();
    }
    const Codec::Step step = codec_->decode(archive_.pending(), into.subspan(filled));
    archive_.take(step.consumed);
    filled += step.produced;
    status_ = step.status;
    if (status_ != Status::going || step.consumed + step.produced > 0) continue;
    if (filled > 0) break;
    if (!archive_.fill(archive_read_size)) fail();
  }
  return filled;
}

bool Decompressor::begin_member(bool may_wait) {
  for (;;) {
    archive_.take(std::min(archive_.pending().find_first_not_of('\0'), archive_.pending().size()));
    if (!archive_.pending().empty()) break;
    if (!may_wait || !archive_.fill(archive_read_size)) return false;
  }
  codec_->begin_member();
  status_ = Status::going;
  return true;
}

void Decompressor::fail() const {
  const std::string data = "the " + std::string(name_of(compression_)) + " data ";
  switch (status_) {
    case Status::going:
      throw Error(name_, data + "is cut short");
    case Status::bad_checksum:
      throw Error(name_, data + "is corrupt: its checksum is wrong");
    case Status::window_too_large:
      throw Error(name_, data + "needs a window of more than " + std::to_string(1 << (max_window_log - 20)) +
                             " MiB; decompress it into a pipe instead");
    case Status::out_of_memory:
      throw Error(name_, ENOMEM);
    default:
      throw Error(name_, data + "is corrupt");
  }
}

}  // namespace dowse::io
