// libarchive recognises archives. A short table has the other formats that dowse must name.
#include "io/container_formats.hpp"

#include <utility>

#include "io/encoding.hpp"
#include "io/libarchive.hpp"

namespace dowse::io {
namespace {

using namespace std::string_view_literals;

constexpr Container unreadable_stream{.name = "compressed in a format that dowse cannot read",
                                      .is_compressed = true};
constexpr Container checksummed{"a binary file with checksums or indexes"};

// Any file with a NUL byte is kept from a change of length, so the table needs only the compressors, the
// workbooks, and the formats that break on any change or may lack a NUL.
constexpr std::pair<std::string_view, Container> signatures[] = {
    {"\x89LZO\0"sv, {.name = "compressed with lzop", .is_compressed = true}},
    {"mozLz40\0"sv, unreadable_stream},
    {"\xff\6\0\0sNaPpY"sv, unreadable_stream},
    {"bvx2"sv, unreadable_stream},  // LZFSE
    {"LRZI\0"sv, unreadable_stream},
    {"BZ3v1\0"sv, unreadable_stream},
    {"%PDF-"sv, {"a PDF file"}},
    {"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"sv, {.name = "an office document", .may_be_workbook = true}},
    {"\x89PNG\r\n\x1a\n"sv, {"a picture"}},
    {"\xff\xd8\xff"sv, {"a picture"}},
    {"SQLite format 3\0"sv, checksummed},
    {"PACK\0\0\0"sv, checksummed},  // git
    {"DIRC\0\0\0"sv, checksummed},  // git
    {"OggS\0"sv, checksummed},
    {"PAR1\x15"sv, checksummed},  // Parquet
    {"\x89HDF\r\n\x1a\n"sv, checksummed},
};

constexpr Container zip{
    .name = "a zip archive, or an office document", .packing = Packing::zip, .may_be_workbook = true};

// libarchive finds a disc image's signature within this many bytes. To seek a self-extractor's archive beyond
// them takes it half a millisecond for each program, which only --archives should pay.
constexpr std::size_t quick_look_size = std::size_t{64} << 10;

// `bytes` begin with `head`.
std::optional<Container> ask_libarchive(const StoredArchive& bytes, std::string_view head) {
  ArchiveHandle handle(bytes, Packing::none);
  // The format "raw" takes any bytes, so only a filter that meets damage can fail here.
  if (!handle.open() || DOWSE_LIBARCHIVE(archive_filter_count)(handle.get()) > 1)
    return Container{"compressed with lzip, compress or the like", Packing::stream};
  archive_entry* first = nullptr;
  const bool is_empty = handle.read_header(first) == ARCHIVE_EOF;
  const int format = handle.format();
  // libarchive takes any 512 zeros for an empty tar archive.
  if (format == ARCHIVE_FORMAT_RAW || (format == ARCHIVE_FORMAT_TAR && is_empty)) return std::nullopt;
  // libarchive also takes a file that merely embeds a zip near its end, as a Word 97 document may. Only a
  // script or a Windows program is taken to have other bytes on both sides of its archive.
  if (format == ARCHIVE_FORMAT_ZIP) {
    const bool holds_zip = head.starts_with("PK") || head.starts_with("#!") || head.starts_with("MZ");
    return holds_zip ? std::optional(zip) : std::nullopt;
  }
  return Container{format == ARCHIVE_FORMAT_TAR ? "a tar archive" : "an archive",
                   ArchiveHandle::packing_of(format)};
}

std::optional<Container> find_archive(Input& input, bool reads_ahead) {
  // Every archive has a NUL byte in its head, except a short file of compress and a zip behind a long script.
  const bool is_text = !is_binary(input.head()) && !input.head().starts_with("\x1f\x9d");
  Input* const file = input.seekable() && !input.head_is_all() ? &input : nullptr;
  if (!is_text) {
    const std::string_view head = input.peek(file != nullptr ? quick_look_size : 1);
    if (const auto archive = ask_libarchive({head, reads_ahead ? file : nullptr}, head)) return archive;
    if (reads_ahead && !input.seekable() && input.peek(max_held_zip).size() > head.size()) {
      if (const auto archive = ask_libarchive({input.head()}, input.head())) return archive;
    }
  }
  // What ends exactly as a zip does is one: behind a script, say, or the last part of a split archive.
  const StoredArchive bytes{input.head(), file};
  if ((!is_text || file != nullptr) && bytes.end_of_zip() == bytes.size()) return zip;
  return std::nullopt;
}

}  // namespace

std::optional<Container> find_container(Input& input, bool reads_ahead) {
  if (const auto archive = find_archive(input, reads_ahead)) return archive;
  for (const auto& [signature, container] : signatures) {
    if (input.head().starts_with(signature)) return container;
  }
  return std::nullopt;
}

}  // namespace dowse::io
