// Feeding libarchive, for container_formats.cpp, which recognises archives, and archive.cpp, which walks
// them.
//
// libarchive and the libraries that it needs take milliseconds to load, which is longer than most searches.
// So it is loaded at the first call, and every call goes through the macro DOWSE_LIBARCHIVE.
#pragma once

#include <archive.h>
#include <archive_entry.h>

#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <exception>
#include <memory>
#include <new>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include <dowse/find.hpp>

#include "containers/buffer.hpp"
#include "io/archive.hpp"
#include "os/locale.hpp"
#include "os/shared_library.hpp"

// The function `name` of libarchive. A static libarchive has no soname, and is linked.
#ifdef DOWSE_ARCHIVE_SONAME
#define DOWSE_LIBARCHIVE(name)                                                                         \
  [] {                                                                                                 \
    static void* const address = os::load_function(DOWSE_ARCHIVE_SONAME, DOWSE_ARCHIVE_FOLDER, #name); \
    return reinterpret_cast<decltype(&::name)>(address);                                               \
  }()
#else
#define DOWSE_LIBARCHIVE(name) ::name
#endif

namespace dowse::io {

/// The directories of zip and 7z archives lie at their ends, so one that is nested, compressed or piped is
/// held in memory, up to these sizes. A larger zip archive is read from start to end, without its directory.
inline constexpr std::size_t max_held_zip = std::size_t{16} << 20;
inline constexpr std::size_t max_held_seven_zip = std::size_t{256} << 20;

/// The size of the record that ends a zip archive, without its comment.
inline constexpr std::size_t zip_end_record_size = 22;

/// The bytes of an archive: those of `input` or, if there is none, those that are `held` in memory.
struct StoredArchive {
  std::string_view held{};
  Input* input = nullptr;

  /// With random access, several readers may share the bytes, on any threads.
  [[nodiscard]] bool random_access() const { return input == nullptr || input->seekable(); }
  /// Needs `random_access`.
  [[nodiscard]] std::uint64_t size() const {
    return input == nullptr ? held.size() : input->file().size() - input->file().origin();
  }

  /// Up to `count` bytes, which are copied to `room` if need be, and are empty at the end. Without
  /// `random_access`, `offset` must be where the last read ended.
  std::string_view read(std::uint64_t offset, std::size_t count, Buffer& room) const {
    if (input == nullptr) return held.substr(std::min<std::uint64_t>(offset, held.size()), count);
    room.reserve(count);
    const std::span into(room.data(), count);
    return {room.data(), input->seekable() ? input->read_at(offset, into) : input->read(into)};
  }

  /// The offset after a zip archive's end record, if there is one where libarchive seeks it. The
  /// record's last field is the length of a comment, which follows. Needs `random_access`.
  [[nodiscard]] std::optional<std::uint64_t> end_of_zip() const {
    constexpr std::uint64_t tail_size = 16 << 10;
    Buffer room;
    const std::uint64_t begin = size() - std::min(size(), tail_size);
    const std::string_view tail = read(begin, tail_size, room);
    const std::size_t at = dowse::rfind(tail, "PK\5\6");
    if (at == std::string_view::npos || at + zip_end_record_size > tail.size()) return std::nullopt;
    const auto byte = [&](std::size_t i) { return static_cast<unsigned char>(tail[at + i]); };
    return begin + at + zip_end_record_size + byte(zip_end_record_size - 2) +
           256 * byte(zip_end_record_size - 1);
  }
};

/// One pass of libarchive's over the bytes: its `struct archive`, with the callbacks that feed it.
class ArchiveHandle {
 public:
  /// Enables the formats of `packing`; for `Packing::none`, all that are needed to tell the packing.
  ArchiveHandle(const StoredArchive& stored, Packing packing) : stored_(stored) {
    if (!archive_) throw std::bad_alloc();
    // Left out are mtree and warc, which are text, and the format "empty".
    for (const int format :
         {ARCHIVE_FORMAT_TAR, ARCHIVE_FORMAT_CPIO, ARCHIVE_FORMAT_AR, ARCHIVE_FORMAT_ISO9660,
          ARCHIVE_FORMAT_CAB, ARCHIVE_FORMAT_RAR, ARCHIVE_FORMAT_RAR_V5, ARCHIVE_FORMAT_LHA,
          ARCHIVE_FORMAT_XAR, ARCHIVE_FORMAT_7ZIP, ARCHIVE_FORMAT_ZIP, ARCHIVE_FORMAT_RAW}) {
      if (packing == Packing::none || packing == packing_of(format))
        DOWSE_LIBARCHIVE(archive_read_support_format_by_code)(get(), format);
    }
    if (packing == Packing::none || packing == Packing::stream) enable_filters();
    if (packing == Packing::sequential)
      DOWSE_LIBARCHIVE(archive_read_set_options)(get(), "tar:read_concatenated_archives");
    DOWSE_LIBARCHIVE(archive_read_set_callback_data)(get(), this);
    DOWSE_LIBARCHIVE(archive_read_set_read_callback)(get(), on_read);
    if (!stored.random_access()) return;
    DOWSE_LIBARCHIVE(archive_read_set_seek_callback)(get(), on_seek);
    DOWSE_LIBARCHIVE(archive_read_set_skip_callback)(get(), on_skip);
  }

  /// The packing of one of libarchive's formats. "Raw" is whatever its filters have decompressed.
  static Packing packing_of(int format) {
    if (format == ARCHIVE_FORMAT_ZIP) return Packing::zip;
    if (format == ARCHIVE_FORMAT_7ZIP) return Packing::seven_zip;
    return format == ARCHIVE_FORMAT_RAW ? Packing::stream : Packing::sequential;
  }

  [[nodiscard]] archive* get() const { return archive_.get(); }
  /// Lets the formats bid for the bytes, and returns whether one has taken them.
  [[nodiscard]] bool open() const { return DOWSE_LIBARCHIVE(archive_read_open1)(get()) == ARCHIVE_OK; }
  /// Known once a header has been read.
  [[nodiscard]] int format() const {
    return DOWSE_LIBARCHIVE(archive_format)(get()) & ARCHIVE_FORMAT_BASE_MASK;
  }
  /// The offset up to which the format has taken the bytes. libarchive reads ahead of that.
  [[nodiscard]] std::uint64_t position() const { return DOWSE_LIBARCHIVE(archive_filter_bytes)(get(), 0); }
  [[nodiscard]] std::uint64_t bytes_read() const { return bytes_read_; }

  /// Returns libarchive's status.
  int read_header(archive_entry*& entry) const {
    const os::Utf8Locale locale;  // libarchive converts names to the locale's character set.
    return DOWSE_LIBARCHIVE(archive_read_next_header)(get(), &entry);
  }

  /// Reads to the end, and returns whether any byte beyond `position` is not zero.
  bool is_followed_by_data() {
    while (!fetch().empty()) continue;
    return data_end_ > position();
  }

  /// The cause of the last failure. An exception that a callback has caught is thrown instead.
  std::string error() {
    if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
    const char* const message = DOWSE_LIBARCHIVE(archive_error_string)(get());
    const std::string cause = message != nullptr ? message : "it is damaged or cut short";
    return std::string(archive_is_unreadable) + cause.substr(0, cause.find('\n'));
  }

 private:
  // After a seek, little may be wanted but a header, so reads start small.
  static constexpr std::size_t min_read = std::size_t{1} << 10;
  static constexpr std::size_t max_read = std::size_t{64} << 10;

  // The filters for what `Input` does not decompress; of lz4, that is its legacy format.
  void enable_filters() const {
    for (const int filter :
         {ARCHIVE_FILTER_COMPRESS, ARCHIVE_FILTER_LZIP, ARCHIVE_FILTER_LZ4, ARCHIVE_FILTER_RPM}) {
      // A warning means that libarchive would run another program.
      if (DOWSE_LIBARCHIVE(archive_read_support_filter_by_code)(get(), filter) != ARCHIVE_OK)
        throw os::FileError("", "this system's libarchive was built without liblzma or liblz4");
    }
  }

  std::string_view fetch() {
    const std::string_view chunk = stored_.read(offset_, read_size_, room_);
    if (const std::size_t last = chunk.find_last_not_of('\0'); last != std::string_view::npos)
      data_end_ = offset_ + last + 1;
    offset_ += chunk.size();
    bytes_read_ += chunk.size();
    read_size_ = std::min(max_read, 8 * read_size_);
    return chunk;
  }

  // No exception may pass through libarchive, which is C.
  static la_ssize_t on_read(archive* /*archive*/, void* data, const void** bytes) {
    ArchiveHandle& self = *static_cast<ArchiveHandle*>(data);
    try {
      const std::string_view chunk = self.fetch();
      *bytes = chunk.data();
      return static_cast<la_ssize_t>(chunk.size());
    } catch (...) {
      self.failure_ = std::current_exception();
      return ARCHIVE_FATAL;
    }
  }

  static la_int64_t on_seek(archive* /*archive*/, void* data, la_int64_t offset, int whence) {
    ArchiveHandle& self = *static_cast<ArchiveHandle*>(data);
    const std::uint64_t base = whence == SEEK_SET   ? 0
                               : whence == SEEK_CUR ? self.offset_
                                                    : self.stored_.size();
    const auto target = static_cast<la_int64_t>(base + offset);
    if (target < 0) return ARCHIVE_FATAL;
    self.offset_ = target;
    self.read_size_ = min_read;
    return target;
  }

  // A skip never passes the end, so that a member which is cut short is noticed even if it is not read.
  static la_int64_t on_skip(archive* handle, void* data, la_int64_t count) {
    const ArchiveHandle& self = *static_cast<ArchiveHandle*>(data);
    const std::uint64_t left = self.stored_.size() - std::min(self.stored_.size(), self.offset_);
    const auto skipped = static_cast<la_int64_t>(std::min<std::uint64_t>(count, left));
    on_seek(handle, data, skipped, SEEK_CUR);
    return skipped;
  }

  StoredArchive stored_;
  Buffer room_;
  std::uint64_t offset_ = 0;
  std::size_t read_size_ = max_read;
  std::uint64_t bytes_read_ = 0;
  std::uint64_t data_end_ = 0;  // The offset after the last byte that was read and is not zero.
  std::exception_ptr failure_;
  std::unique_ptr<archive, int (*)(archive*)> archive_{DOWSE_LIBARCHIVE(archive_read_new)(),
                                                       DOWSE_LIBARCHIVE(archive_read_free)};
};

}  // namespace dowse::io
