// Compressed files: the formats, how they are recognised, and how they are read and written.
#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "io/source.hpp"

namespace dowse::io {

enum class Compression { none, gzip, zstd, xz, bzip2, lzma, lz4 };

/// The name of the format, which is that of its program too; or "none".
constexpr std::string_view name_of(Compression compression) {
  constexpr std::array<std::string_view, 7> names{"none", "gzip", "zstd", "xz", "bzip2", "lzma", "lz4"};
  return names[static_cast<std::size_t>(compression)];
}

/// What an output's name asks for: .gz, .zst, .xz or .bz2.
constexpr Compression compression_by_suffix(std::string_view path) {
  return path.ends_with(".gz")    ? Compression::gzip
         : path.ends_with(".zst") ? Compression::zstd
         : path.ends_with(".xz")  ? Compression::xz
         : path.ends_with(".bz2") ? Compression::bzip2
                                  : Compression::none;
}

/// The compression that `head` announces, or nothing if that takes more bytes. Once the file has `ended`
/// there is always an answer, and the stump of a magic number counts as a compressed file unless it could be
/// text.
[[nodiscard]] std::optional<Compression> sniff_compression(std::string_view head, bool ended);

/// The content of all members of a compressed file, each in whatever format it has. Zero bytes may follow a
/// member, as they do on tape. Anything else that is not a whole, sound member throws `os::FileError`, once
/// the bytes before it have been returned, and so does a BGZF file that lacks the empty block which marks its
/// end. `name` is the file's, for messages.
[[nodiscard]] std::unique_ptr<Source> make_decompressor(Lookahead& compressed, Compression compression,
                                                        std::string name);

/// gzip, zstd, xz and bzip2 all let whole compressed files be joined end to end, so an output is compressed
/// as a series of members that know nothing of each other, and threads can make them side by side. Members of
/// this size compress nearly as well as a single member would.
inline constexpr std::size_t member_size = std::size_t{2} << 20;

/// Sets `member` to `bytes`, which are under 2 GiB, compressed in a format that `compression_by_suffix`
/// gives. Threads may call it together.
void compress_member(Compression compression, std::string_view bytes, Buffer& member);

}  // namespace dowse::io
