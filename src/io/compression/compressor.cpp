// Compresses one member of an output file, with one call of the format's library.
#include <bzlib.h>
#include <isa-l/igzip_lib.h>
#include <lzma.h>
#include <zstd.h>

#include <cstdint>
#include <memory>
#include <new>

#include "io/compression/compression.hpp"

namespace dowse::io {
namespace {

// Each function fills `into`, which has room for any result, and returns the size, or 0 if memory ran out.

std::size_t gzip_member(std::string_view bytes, Buffer& into) {
  const auto stream = std::make_unique<isal_zstream>();
  Buffer tables;
  tables.resize(ISAL_DEF_LVL2_DEFAULT);
  isal_deflate_stateless_init(stream.get());
  stream->gzip_flag = IGZIP_GZIP;
  stream->end_of_stream = 1;
  stream->level = 2;
  stream->level_buf = reinterpret_cast<std::uint8_t*>(tables.data());
  stream->level_buf_size = ISAL_DEF_LVL2_DEFAULT;
  stream->next_in = reinterpret_cast<std::uint8_t*>(const_cast<char*>(bytes.data()));
  stream->avail_in = static_cast<std::uint32_t>(bytes.size());
  stream->next_out = reinterpret_cast<std::uint8_t*>(into.data());
  stream->avail_out = static_cast<std::uint32_t>(into.size());
  return isal_deflate_stateless(stream.get()) == COMP_OK ? stream->total_out : 0;
}

std::size_t zstd_member(std::string_view bytes, Buffer& into) {
  ZSTD_CCtx* const context = ZSTD_createCCtx();
  if (context == nullptr) return 0;
  ZSTD_CCtx_setParameter(context, ZSTD_c_checksumFlag, 1);
  const std::size_t size = ZSTD_compress2(context, into.data(), into.size(), bytes.data(), bytes.size());
  ZSTD_freeCCtx(context);
  return ZSTD_isError(size) != 0 ? 0 : size;
}

std::size_t xz_member(std::string_view bytes, Buffer& into) {
  constexpr std::uint32_t preset = 2;  // This preset's dictionary is as large as a member.
  std::size_t size = 0;
  const lzma_ret result = lzma_easy_buffer_encode(
      preset, LZMA_CHECK_CRC64, nullptr, reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size(),
      reinterpret_cast<std::uint8_t*>(into.data()), &size, into.size());
  return result == LZMA_OK ? size : 0;
}

std::size_t bzip2_member(std::string_view bytes, Buffer& into) {
  constexpr int largest_blocks = 9;
  auto size = static_cast<unsigned>(into.size());
  const int result = BZ2_bzBuffToBuffCompress(into.data(), &size, const_cast<char*>(bytes.data()),
                                              static_cast<unsigned>(bytes.size()), largest_blocks, 0, 0);
  return result == BZ_OK ? size : 0;
}

}  // namespace

void compress_member(Compression compression, std::string_view bytes, Buffer& member) {
  if (bytes.empty()) bytes = "";  // libbz2 refuses a null pointer.
  member.clear();
  // bzip2 has the loosest bound of the four: 1% and 600 bytes.
  member.resize(bytes.size() + bytes.size() / 64 + 1024);
  const auto compress = compression == Compression::gzip   ? gzip_member
                        : compression == Compression::zstd ? zstd_member
                        : compression == Compression::xz   ? xz_member
                                                           : bzip2_member;
  member.resize(compress(bytes, member));
  if (member.size() == 0) throw std::bad_alloc();
}

}  // namespace dowse::io
