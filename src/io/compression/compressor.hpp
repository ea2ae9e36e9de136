// gzip, zstd, xz and bzip2 all let whole compressed files be joined end to end, so an output is compressed as
// a series of members that know nothing of each other, and threads can make them side by side.
#pragma once

#include <cstddef>
#include <string_view>

#include "containers/buffer.hpp"
#include "io/compression/compression.hpp"

namespace dowse::io {

/// Members of this size compress nearly as well as a single member would.
inline constexpr std::size_t member_size = std::size_t{2} << 20;

/// Sets `member` to `bytes`, which are under 2 GiB, compressed in a format that `compression_by_suffix`
/// gives. Threads may call it together.
void compress_member(Compression compression, std::string_view bytes, Buffer& member);

}  // namespace dowse::io
