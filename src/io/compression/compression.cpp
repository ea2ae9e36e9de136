// Recognising and decompressing gzip, zstd, xz, lzma, bzip2 and lz4. Each library has a small `Codec`, which
// decodes one member (a stream, a frame). A `Decompressor` goes from member to member, and names all damage.
// Compressing, at the end of this file, takes one call for each member.
#include "io/compression/compression.hpp"

#include <bzlib.h>
#include <isa-l/igzip_lib.h>
#include <lz4frame.h>
#include <lzma.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <new>
#include <span>
#include <utility>

#include "os/error.hpp"

namespace dowse::io {
namespace {

using namespace std::string_view_literals;

// The most history that a compressed file may ask a codec to keep, as a power of two: 128 MiB. That is enough
// for every preset of xz and zstd, and for `zstd --long`.
constexpr int max_window_log = 27;

class Codec {
 public:
  enum class Status { unfinished, member_ended, corrupt, bad_checksum, window_too_large, out_of_memory };
  struct Step {
    std::size_t consumed;
    std::size_t produced;
    Status status;
  };

  Codec() = default;
  Codec(const Codec&) = delete;
  Codec& operator=(const Codec&) = delete;
  virtual ~Codec() = default;

  // Gets ready for a member. Throws `std::bad_alloc`.
  virtual void begin_member() = 0;
  // Decodes what it can. A step without progress means that more input is needed. Sizes are below 2^32.
  virtual Step decode(std::string_view from, std::span<char> into) = 0;
};

// ISA-L, liblzma and libbz2 all name their cursors as zlib does. None writes to its input.
template <class Stream>
void set_cursors(Stream& stream, std::string_view from, std::span<char> into) {
  stream.next_in = reinterpret_cast<decltype(stream.next_in)>(const_cast<char*>(from.data()));
  stream.avail_in = static_cast<decltype(stream.avail_in)>(from.size());
  stream.next_out = reinterpret_cast<decltype(stream.next_out)>(into.data());
  stream.avail_out = static_cast<decltype(stream.avail_out)>(into.size());
}

template <class Stream>
Codec::Step step_of(const Stream& stream, std::string_view from, std::span<char> into, Codec::Status status) {
  return {from.size() - stream.avail_in, into.size() - stream.avail_out, status};
}

class Gzip final : public Codec {
 public:
  void begin_member() override {
    isal_inflate_init(&state_);
    state_.crc_flag = ISAL_GZIP_NO_HDR_VER;
    header_ = {};
    in_header_ = true;
  }

  Step decode(std::string_view from, std::span<char> into) override {
    set_cursors(state_, from, into);
    int result = ISAL_DECOMP_OK;
    // isal_inflate could read the header itself, but forgets its flags if it comes in two pieces.
    if (in_header_) result = isal_read_gzip_header(&state_, &header_);
    if (result == ISAL_DECOMP_OK) {
      in_header_ = false;
      result = isal_inflate(&state_);
    }
    return step_of(state_, from, into, status(result));
  }

 private:
  [[nodiscard]] Status status(int result) const {
    if (result == ISAL_INCORRECT_CHECKSUM) return Status::bad_checksum;
    if (result != ISAL_DECOMP_OK && result != ISAL_END_INPUT) return Status::corrupt;
    return state_.block_state == ISAL_BLOCK_FINISH ? Status::member_ended : Status::unfinished;
  }

  inflate_state state_{};
  isal_gzip_header header_{};
  bool in_header_ = true;
};

class Zstd final : public Codec {
 public:
  ~Zstd() override { ZSTD_freeDCtx(context_); }

  void begin_member() override {
    if (context_ != nullptr) return;
    context_ = ZSTD_createDCtx();
    if (context_ == nullptr) throw std::bad_alloc();
    ZSTD_DCtx_setParameter(context_, ZSTD_d_windowLogMax, max_window_log);
  }

  Step decode(std::string_view from, std::span<char> into) override {
    ZSTD_inBuffer in{from.data(), from.size(), 0};
    ZSTD_outBuffer out{into.data(), into.size(), 0};
    const std::size_t result = ZSTD_decompressStream(context_, &out, &in);
    return {in.pos, out.pos, status(result)};
  }

 private:
  static Status status(std::size_t result) {
    const ZSTD_ErrorCode error = ZSTD_getErrorCode(result);
    if (error == ZSTD_error_no_error) return result == 0 ? Status::member_ended : Status::unfinished;
    if (error == ZSTD_error_checksum_wrong) return Status::bad_checksum;
    if (error == ZSTD_error_frameParameter_windowTooLarge) return Status::window_too_large;
    return error == ZSTD_error_memory_allocation ? Status::out_of_memory : Status::corrupt;
  }

  ZSTD_DCtx* context_ = nullptr;
};

// Decodes xz, and the lzma format that came before it.
class Xz final : public Codec {
 public:
  ~Xz() override { lzma_end(&stream_); }

  void begin_member() override {
    constexpr std::uint64_t window_and_tables = (std::uint64_t{1} << max_window_log) + (1 << 20);
    if (lzma_auto_decoder(&stream_, window_and_tables, 0) != LZMA_OK) throw std::bad_alloc();
  }

  Step decode(std::string_view from, std::span<char> into) override {
    set_cursors(stream_, from, into);
    const lzma_ret result = lzma_code(&stream_, LZMA_RUN);
    return step_of(stream_, from, into, status(result));
  }

 private:
  static Status status(lzma_ret result) {
    if (result == LZMA_OK || result == LZMA_BUF_ERROR) return Status::unfinished;
    if (result == LZMA_STREAM_END) return Status::member_ended;
    if (result == LZMA_MEMLIMIT_ERROR) return Status::window_too_large;
    return result == LZMA_MEM_ERROR ? Status::out_of_memory : Status::corrupt;
  }

  lzma_stream stream_{};
};

class Bzip2 final : public Codec {
 public:
  ~Bzip2() override { BZ2_bzDecompressEnd(&stream_); }

  void begin_member() override {
    BZ2_bzDecompressEnd(&stream_);  // This is harmless before the first member.
    if (BZ2_bzDecompressInit(&stream_, 0, 0) != BZ_OK) throw std::bad_alloc();
  }

  Step decode(std::string_view from, std::span<char> into) override {
    set_cursors(stream_, from, into);
    const int result = BZ2_bzDecompress(&stream_);
    return step_of(stream_, from, into, status(result));
  }

 private:
  static Status status(int result) {
    if (result == BZ_OK) return Status::unfinished;
    if (result == BZ_STREAM_END) return Status::member_ended;
    return result == BZ_MEM_ERROR ? Status::out_of_memory : Status::corrupt;
  }

  bz_stream stream_{};
};

class Lz4 final : public Codec {
 public:
  ~Lz4() override { LZ4F_freeDecompressionContext(context_); }

  void begin_member() override {
    if (context_ != nullptr) return;  // The end of a frame leaves the context ready for the next.
    if (LZ4F_isError(LZ4F_createDecompressionContext(&context_, LZ4F_VERSION)) != 0) throw std::bad_alloc();
  }

  Step decode(std::string_view from, std::span<char> into) override {
    std::size_t consumed = from.size();
    std::size_t produced = into.size();
    const char* const bytes = from.empty() ? "" : from.data();
    const std::size_t result = LZ4F_decompress(context_, into.data(), &produced, bytes, &consumed, nullptr);
    if (LZ4F_isError(result) == 0)
      return {consumed, produced, result == 0 ? Status::member_ended : Status::unfinished};
    // The codes of the errors are not part of the shared library's interface.
    const std::string_view error = LZ4F_getErrorName(result);
    const auto says = [error](std::string_view word) { return error.find(word) != std::string_view::npos; };
    return {0, 0,
            says("Checksum")     ? Status::bad_checksum
            : says("allocation") ? Status::out_of_memory
                                 : Status::corrupt};
  }

 private:
  LZ4F_dctx* context_ = nullptr;
};

std::unique_ptr<Codec> make_codec(Compression compression) {
  if (compression == Compression::gzip) return std::make_unique<Gzip>();
  if (compression == Compression::zstd) return std::make_unique<Zstd>();
  if (compression == Compression::bzip2) return std::make_unique<Bzip2>();
  if (compression == Compression::lz4) return std::make_unique<Lz4>();
  return std::make_unique<Xz>();
}

// A magic number. Each byte of a file's head lies between those of `low` and `high`.
struct Magic {
  Compression compression;
  std::string_view low;
  std::string_view high;
  // The length of the shortest beginning that no text has.
  std::size_t distinctive_size;

  [[nodiscard]] bool agrees_with(std::string_view head) const {
    for (std::size_t i = 0; i < std::min(head.size(), low.size()); ++i) {
      const auto byte = [i](std::string_view bytes) { return static_cast<unsigned char>(bytes[i]); };
      if (byte(head) < byte(low) || byte(head) > byte(high)) return false;
    }
    return true;
  }
};

// bzip2's magic number and that of its first block are plain ASCII, so the test goes on past the block's
// checksum, to a flag that is never set and the top bits of an index below 900,000.
//
// lzma has no magic number, but every preset of xz writes the same header, apart from the dictionary's size.
constexpr std::array<Magic, 8> magics{{
    {Compression::gzip, "\x1f\x8b\x08"sv, "\x1f\x8b\x08"sv, 2},
    {Compression::zstd, "\x28\xb5\x2f\xfd"sv, "\x28\xb5\x2f\xfd"sv, 4},
    {Compression::zstd, "\x50\x2a\x4d\x18"sv, "\x5f\x2a\x4d\x18"sv, 4},  // a skippable frame
    {Compression::xz, "\3757zXZ\0"sv, "\3757zXZ\0"sv, 3},
    {Compression::bzip2, "BZh11AY&SY\0\0\0\0\0"sv, "BZh91AY&SY\xff\xff\xff\xff\x06"sv, 15},
    {Compression::bzip2, "BZh1\x17\x72\x45\x38\x50\x90"sv, "BZh9\x17\x72\x45\x38\x50\x90"sv, 5},  // empty
    {Compression::lz4, "\x04\x22\x4d\x18"sv, "\x04\x22\x4d\x18"sv, 4},
    {Compression::lzma, "]\0\0\0\0\xff\xff\xff\xff\xff\xff\xff\xff\0"sv,
     "]\0\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\0"sv, 7},
}};

// For an lzma file with other settings, liblzma judges the header and the first data. The header is a byte of
// settings, four for the size of the dictionary, and eight for that of the text, which may be unknown.
bool is_lzma(std::string_view head) {
  constexpr std::size_t header_size = 13;
  constexpr std::size_t shortest_file = 18;
  // A dictionary is a multiple of 256 bytes and the data begins with a zero, so no text gets further.
  if (head.size() < shortest_file || head[1] != '\0' || head[header_size] != '\0') return false;
  std::array<char, 4096> text{};
  Xz codec;
  codec.begin_member();
  const Codec::Step trial = codec.decode(head, text);
  const bool is_sound =
      trial.status == Codec::Status::unfinished || trial.status == Codec::Status::member_ended;
  // Zeros decode to zeros without a fault, so a binary file that is mostly zeros must not pass on that alone.
  const bool has_unknown_size = head.substr(header_size - 8, 8) == "\xff\xff\xff\xff\xff\xff\xff\xff"sv;
  return is_sound && (has_unknown_size || std::ranges::any_of(text, [](char byte) { return byte != '\0'; }));
}

class Decompressor final : public Source {
 public:
  Decompressor(Lookahead& compressed, Compression compression, std::string name)
      : compressed_(compressed), compression_(compression), name_(std::move(name)) {}

  std::size_t read(std::span<char> into) override {
    into = into.first(std::min(into.size(), max_step));
    std::size_t filled = 0;
    while (filled < into.size()) {
      if (status_ == Status::member_ended && !begin_member(filled == 0)) break;
      if (status_ != Status::unfinished) {
        if (filled > 0) break;
        fail();
      }
      const Codec::Step step =
          codec_->decode(compressed_.pending().substr(0, max_step), into.subspan(filled));
      compressed_.take(step.consumed);
      filled += step.produced;
      has_content_ = has_content_ || step.produced > 0;
      status_ = step.status;
      if (status_ != Status::unfinished || step.consumed + step.produced > 0) continue;
      if (filled > 0) break;
      if (!compressed_.fill(read_size)) fail();
    }
    return filled;
  }

 private:
  using Status = Codec::Status;

  // A read of this size costs little for each byte, and leaves the cache to the text.
  static constexpr std::size_t read_size = std::size_t{64} << 10;
  // The libraries count bytes in 32 bits.
  static constexpr std::size_t max_step = std::size_t{1} << 30;
  // The part of a header that tells BGZF from other gzip. No gzip member is shorter.
  static constexpr std::size_t gzip_header_size = 16;

  // BGZF is gzip whose members have an extra field named BC (SAM specification, section 4.1).
  static bool begins_bgzf_block(std::string_view bytes) {
    constexpr char has_extra_field = 4;
    return bytes.size() >= gzip_header_size && (bytes[3] & has_extra_field) != 0 &&
           bytes.substr(12, 4) == "BC\2\0"sv;
  }

  // `may_wait` is false while there is text to return, and then the function neither waits nor throws.
  bool begin_member(bool may_wait) {
    if (!await_header(may_wait)) return false;
    const std::string_view header = compressed_.pending();
    // The stump of a magic number at the file's end counts as a member, which then is cut short.
    const bool is_same_format = std::ranges::any_of(magics, [&](const Magic& magic) {
      return magic.compression == compression_ && magic.agrees_with(header);
    });
    if (!is_same_format) {
      const Compression next = sniff_compression(header, false).value_or(Compression::none);
      if (next == Compression::none && !may_wait) return false;
      if (next == Compression::none) fail("is followed by other bytes, which were not read");
      compression_ = next;
      codec_ = make_codec(next);
    }
    is_bgzf_ = compression_ == Compression::gzip && begins_bgzf_block(header);
    has_content_ = false;
    codec_->begin_member();
    status_ = Status::unfinished;
    return true;
  }

  // Skips padding, and reads until the bytes tell what follows, or end. Returns false if nothing follows, as
  // yet.
  bool await_header(bool may_wait) {
    for (;;) {
      // A zero is padding, unless it is the first byte of an lzma header.
      if (!is_lzma(compressed_.pending()))
        compressed_.take(
            std::min(compressed_.pending().find_first_not_of('\0'), compressed_.pending().size()));
      const std::string_view header = compressed_.pending();
      const std::optional<Compression> next = sniff_compression(header, false);
      if (next && (next != Compression::gzip || header.size() >= gzip_header_size)) return true;
      if (!may_wait) return false;
      if (compressed_.fill(read_size)) continue;
      if (!compressed_.pending().empty()) return true;
      if (is_bgzf_ && has_content_)
        throw os::FileError(name_, "the BGZF data is cut short: it lacks its last block");
      return false;
    }
  }

  [[noreturn]] void fail(const std::string& fault) const {
    throw os::FileError(name_, "the " + std::string(name_of(compression_)) + " data " + fault);
  }

  [[noreturn]] void fail() const {
    if (status_ == Status::out_of_memory) throw os::FileError(name_, ENOMEM);
    if (status_ == Status::unfinished) fail("is cut short");
    if (status_ == Status::bad_checksum) fail("is corrupt: its checksum is wrong");
    if (status_ == Status::corrupt) fail("is corrupt");
    fail("needs a window of more than " + std::to_string(1 << (max_window_log - 20)) +
         " MiB; decompress it into a pipe instead");
  }

  Lookahead& compressed_;
  Compression compression_;
  std::string name_;
  std::unique_ptr<Codec> codec_ = make_codec(compression_);
  Status status_ = Status::member_ended;
  // Of the latest member:
  bool is_bgzf_ = false;
  bool has_content_ = false;
};

// Each of the next functions compresses one member of an output file, with one call of the format's library.
// It fills `into`, which has room for any result, and returns the size, or 0 if memory ran out.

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
  set_cursors(*stream, bytes, {into.data(), into.size()});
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

std::optional<Compression> sniff_compression(std::string_view head, bool ended) {
  std::optional<Compression> answer = Compression::none;
  for (const Magic& magic : magics) {
    if (!magic.agrees_with(head)) continue;
    if (head.size() >= (ended ? magic.distinctive_size : magic.low.size())) return magic.compression;
    if (!ended) answer.reset();
  }
  return is_lzma(head) ? Compression::lzma : answer;
}

std::unique_ptr<Source> make_decompressor(Lookahead& compressed, Compression compression, std::string name) {
  return std::make_unique<Decompressor>(compressed, compression, std::move(name));
}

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
