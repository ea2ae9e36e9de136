#include "io/archive/archive_reader.hpp"

#include <algorithm>
#include <cstdio>
#include <exception>
#include <new>
#include <utility>

#include "io/libarchive.hpp"
#include "os/locale.hpp"

namespace dowse::io {

// One pass of libarchive's over the bytes.
class ArchiveReader::Handle {
 public:
  explicit Handle(ArchiveBytes& bytes)
      : bytes_(bytes), archive_(DOWSE_LIBARCHIVE(archive_read_new)(), DOWSE_LIBARCHIVE(archive_read_free)) {
    if (!archive_) throw std::bad_alloc();
    archive* const handle = archive_.get();
    block_.reserve(max_read);
    choose_formats();
    DOWSE_LIBARCHIVE(archive_read_set_callback_data)(handle, this);
    DOWSE_LIBARCHIVE(archive_read_set_read_callback)(handle, on_read);
    if (bytes.random_access()) {
      DOWSE_LIBARCHIVE(archive_read_set_seek_callback)(handle, on_seek);
      DOWSE_LIBARCHIVE(archive_read_set_skip_callback)(handle, on_skip);
    }
    const os::Utf8Locale locale;
    if (DOWSE_LIBARCHIVE(archive_read_open1)(handle) != ARCHIVE_OK) fail(ARCHIVE_FATAL);
    if (bytes.packing() == Packing::stream && DOWSE_LIBARCHIVE(archive_filter_count)(handle) < 2)
      throw os::FileError("", "it begins as a compressed file does, but is none; --raw searches its bytes");
  }

  // Whether libarchive has given up, as it does after some faults of a single member.
  [[nodiscard]] bool broken() const { return broken_; }

  [[nodiscard]] bool is_link() const {
    return DOWSE_LIBARCHIVE(archive_entry_filetype)(entry_) == AE_IFLNK ||
           (DOWSE_LIBARCHIVE(archive_entry_hardlink)(entry_) != nullptr &&
            DOWSE_LIBARCHIVE(archive_entry_size)(entry_) == 0);
  }

  bool next(std::string& path, bool with_links) {
    const os::Utf8Locale locale;  // libarchive converts names to the locale's characters
    for (;;) {
      const int result = DOWSE_LIBARCHIVE(archive_read_next_header)(archive_.get(), &entry_);
      if (result == ARCHIVE_EOF) {
        check_end();
        return false;
      }
      if (result != ARCHIVE_OK && result != ARCHIVE_WARN) fail(ARCHIVE_FATAL);
      if (is_link() ? !with_links : DOWSE_LIBARCHIVE(archive_entry_filetype)(entry_) != AE_IFREG) continue;
      const char* name = DOWSE_LIBARCHIVE(archive_entry_pathname)(entry_);
      if (name == nullptr) name = DOWSE_LIBARCHIVE(archive_entry_pathname_utf8)(entry_);
      path = bytes_.packing() == Packing::stream ? "" : name != nullptr && *name != '\0' ? name : "(no name)";
      return true;
    }
  }

  std::size_t read(std::span<char> into) {
    if (DOWSE_LIBARCHIVE(archive_entry_is_encrypted)(entry_) != 0) throw os::FileError("", encrypted);
    const la_ssize_t count = DOWSE_LIBARCHIVE(archive_read_data)(archive_.get(), into.data(), into.size());
    if (count < 0) fail(static_cast<int>(count));
    return count;
  }

 private:
  // After a seek, little may be wanted but a header, so reads start small.
  static constexpr std::size_t min_read = std::size_t{1} << 10;
  static constexpr std::size_t max_read = std::size_t{64} << 10;

  // Only those that the first bytes allow, so that a zip file stored at the end of a tar file is not taken
  // for it.
  void choose_formats() {
    const auto enable = [this](std::initializer_list<int (*)(archive*)> functions) {
      for (const auto function : functions) {
        // With a warning, libarchive would run another program.
        if (function(archive_.get()) != ARCHIVE_OK)
          throw os::FileError("", "this system's libarchive cannot read it");
      }
    };
    if (bytes_.packing() == Packing::zip) return enable({DOWSE_LIBARCHIVE(archive_read_support_format_zip)});
    if (bytes_.packing() == Packing::seven_zip)
      return enable({DOWSE_LIBARCHIVE(archive_read_support_format_7zip)});
    if (bytes_.packing() == Packing::stream) {
      return enable({DOWSE_LIBARCHIVE(archive_read_support_format_raw),
                     DOWSE_LIBARCHIVE(archive_read_support_filter_lz4),
                     DOWSE_LIBARCHIVE(archive_read_support_filter_lzma),
                     DOWSE_LIBARCHIVE(archive_read_support_filter_lzip),
                     DOWSE_LIBARCHIVE(archive_read_support_filter_compress),
                     DOWSE_LIBARCHIVE(archive_read_support_filter_rpm)});
    }
    enable({DOWSE_LIBARCHIVE(archive_read_support_format_tar),
            DOWSE_LIBARCHIVE(archive_read_support_format_cpio),
            DOWSE_LIBARCHIVE(archive_read_support_format_iso9660),
            DOWSE_LIBARCHIVE(archive_read_support_format_ar),
            DOWSE_LIBARCHIVE(archive_read_support_format_cab),
            DOWSE_LIBARCHIVE(archive_read_support_format_rar),
            DOWSE_LIBARCHIVE(archive_read_support_format_rar5)});
  }

  // libarchive accepts a tar file that ends between two members, without the blocks of zeros that end a whole
  // one.
  void check_end() const {
    const bool is_tar =
        (DOWSE_LIBARCHIVE(archive_format)(archive_.get()) & ARCHIVE_FORMAT_BASE_MASK) == ARCHIVE_FORMAT_TAR;
    if (is_tar && DOWSE_LIBARCHIVE(archive_read_header_position)(archive_.get()) ==
                      DOWSE_LIBARCHIVE(archive_filter_bytes)(archive_.get(), 0))
      throw os::FileError("", "the archive is cut short");
  }

  [[noreturn]] void fail(int result) {
    broken_ = result == ARCHIVE_FATAL;
    if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
    const char* const message = DOWSE_LIBARCHIVE(archive_error_string)(archive_.get());
    const std::string cause = message != nullptr ? message : "it is damaged or cut short";
    throw os::FileError("", std::string(unreadable) + cause.substr(0, cause.find('\n')));
  }

  // No exception may pass through libarchive.
  static la_ssize_t on_read(archive* /*archive*/, void* data, const void** block) {
    Handle& self = *static_cast<Handle*>(data);
    try {
      const std::size_t count = self.bytes_.read(self.offset_, {self.block_.data(), self.read_size_});
      self.read_size_ = std::min(max_read, 8 * self.read_size_);
      self.offset_ += count;
      *block = self.block_.data();
      return static_cast<la_ssize_t>(count);
    } catch (...) {
      self.failure_ = std::current_exception();
      return ARCHIVE_FATAL;
    }
  }

  static la_int64_t on_seek(archive* /*archive*/, void* data, la_int64_t offset, int whence) {
    Handle& self = *static_cast<Handle*>(data);
    const std::uint64_t base = whence == SEEK_SET   ? 0
                               : whence == SEEK_CUR ? self.offset_
                                                    : self.bytes_.size();
    const auto target = static_cast<la_int64_t>(base + offset);
    if (target < 0) return ARCHIVE_FATAL;
    self.offset_ = target;
    self.read_size_ = min_read;
    return target;
  }

  // Never past the end, so that a member which is cut short is noticed even if it is not read.
  static la_int64_t on_skip(archive* handle, void* data, la_int64_t count) {
    const Handle& self = *static_cast<Handle*>(data);
    const std::uint64_t left = self.bytes_.size() - std::min(self.bytes_.size(), self.offset_);
    const auto skipped = static_cast<la_int64_t>(std::min<std::uint64_t>(count, left));
    on_seek(handle, data, skipped, SEEK_CUR);
    return skipped;
  }

  ArchiveBytes& bytes_;
  Buffer block_;
  std::unique_ptr<archive, int (*)(archive*)> archive_;
  archive_entry* entry_ = nullptr;
  std::uint64_t offset_ = 0;
  std::size_t read_size_ = max_read;
  std::exception_ptr failure_;
  bool broken_ = false;
};

bool ArchiveReader::available() {
  return true;
}

ArchiveReader::ArchiveReader(ArchiveBytes& bytes, ExpansionBudget& budget)
    : bytes_(bytes), budget_(budget), handle_(std::make_unique<Handle>(bytes)) {}

ArchiveReader::~ArchiveReader() = default;

bool ArchiveReader::is_link() const {
  return handle_->is_link();
}

bool ArchiveReader::next(bool with_links) {
  if (handle_->broken()) {
    // Each time costs a pass over the headers so far.
    constexpr std::size_t max_reopenings = 100;
    if (bytes_.packing() == Packing::stream) return false;
    if (!bytes_.random_access() || ++reopenings_ > max_reopenings)
      throw os::FileError("", "what follows the damage cannot be read");
    handle_ = std::make_unique<Handle>(bytes_);
    for (std::size_t skipped = 0; skipped < count_; ++skipped) {
      if (!handle_->next(path_, with_links)) return false;
    }
  }
  if (!handle_->next(path_, with_links)) {
    bytes_.finish();
    return false;
  }
  ++count_;
  return true;
}

std::size_t ArchiveReader::read(std::span<char> into) {
  const std::size_t count = handle_->read(into);
  budget_.charge(count);
  return count;
}

}  // namespace dowse::io
