#include "io/compression/decompressor.hpp"

#include <algorithm>
#include <cerrno>

#include "io/magic.hpp"
#include "os/error.hpp"

namespace dowse::io {
namespace {

using Status = Decoder::Status;

// Enough for a read to cost little, and small enough to leave the cache to the text.
constexpr std::size_t compressed_read_size = std::size_t{64} << 10;
// The libraries count bytes in 32 bits.
constexpr std::size_t max_step = std::size_t{1} << 30;

// Enough to tell any format, and BGZF from other gzip. No gzip member is shorter.
constexpr std::size_t gzip_header_size = 16;

// BGZF is gzip whose members have an extra field named BC (SAM specification, section 4.1).
bool begins_bgzf_block(std::string_view bytes) {
  constexpr char has_extra_field = 4;
  return bytes.size() >= gzip_header_size && (bytes[3] & has_extra_field) != 0 &&
         bytes.substr(12, 4) == std::string_view("BC\2\0", 4);
}

}  // namespace

Decompressor::Decompressor(Lookahead& compressed, Compression compression, std::string name)
    : compressed_(compressed), compression_(compression), name_(std::move(name)) {
  use_format(compression);
}

void Decompressor::use_format(Compression compression) {
  try {
    decoder_ = make_decoder(compression);
    compression_ = compression;
  } catch (const os::FileError& error) {
    throw os::FileError(name_, "cannot read " + std::string(name_of(compression)) + " data: " + error.what());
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
    const Decoder::Step step = decoder_->decode(compressed_.pending(), into.subspan(filled));
    compressed_.take(step.consumed);
    filled += step.produced;
    has_content_ = has_content_ || step.produced > 0;
    status_ = step.status;
    if (status_ != Status::going || step.consumed + step.produced > 0) continue;
    if (filled > 0) break;
    if (!compressed_.fill(compressed_read_size)) fail();
  }
  return filled;
}

// `may_wait` is false while there is text to return, and then it neither waits nor throws.
bool Decompressor::begin_member(bool may_wait) {
  if (!await_header(may_wait)) return false;
  const std::string_view header = compressed_.pending();
  const Compression next = sniff_compression(header, false).value_or(Compression::none);
  if (next != compression_ && !could_begin(compression_, header)) {
    if (!may_wait) return false;
    if (next == Compression::none) {
      throw os::FileError(name_, "the " + std::string(name_of(compression_)) +
                                     " data is followed by other bytes, which were not read");
    }
    use_format(next);
  }
  is_bgzf_ = compression_ == Compression::gzip && begins_bgzf_block(header);
  has_content_ = false;
  decoder_->begin_member();
  status_ = Status::going;
  return true;
}

// Skips padding, and reads until the bytes tell what follows, or end. False if nothing follows, as yet.
bool Decompressor::await_header(bool may_wait) {
  for (;;) {
    compressed_.take(std::min(compressed_.pending().find_first_not_of('\0'), compressed_.pending().size()));
    const std::string_view header = compressed_.pending();
    const std::optional<Compression> next = sniff_compression(header, false);
    if (next && (next != Compression::gzip || header.size() >= gzip_header_size)) return true;
    if (!may_wait) return false;
    if (compressed_.fill(compressed_read_size)) continue;
    if (!compressed_.pending().empty()) return true;
    if (is_bgzf_ && has_content_)
      throw os::FileError(name_, "the BGZF data is cut short: it lacks its last block");
    return false;
  }
}

void Decompressor::fail() const {
  const std::string data = "the " + std::string(name_of(compression_)) + " data ";
  switch (status_) {
    case Status::going:
      throw os::FileError(name_, data + "is cut short");
    case Status::bad_checksum:
      throw os::FileError(name_, data + "is corrupt: its checksum is wrong");
    case Status::window_too_large:
      throw os::FileError(name_, data + "needs a window of more than " +
                                     std::to_string(1 << (max_window_log - 20)) +
                                     " MiB; decompress it into a pipe instead");
    case Status::out_of_memory:
      throw os::FileError(name_, ENOMEM);
    default:
      throw os::FileError(name_, data + "is corrupt");
  }
}

}  // namespace dowse::io
