#include "io/container_formats.hpp"

#include <algorithm>
#include <array>
#include <cstddef>

namespace dowse::io {
namespace {

using namespace std::string_view_literals;

struct Signature {
  Container container;
  std::string_view bytes;
  std::size_t offset = 0;
  bool could_be_text = false;  // A text may have these letters there, so a NUL must lie nearby too.
};

constexpr Container zip{"a zip archive, or an office document", false, Packing::zip};
constexpr Container lz4{"compressed with lz4", false, Packing::stream, "lz4 -dc"};
constexpr Container program{"a compiled program", true};
constexpr Container picture{"a picture", false};
constexpr Container media{"a sound or video file", false};
constexpr Container font{"a font", false};
constexpr Container data{"a binary data file", false};
constexpr Container cpio{"a cpio archive", false, Packing::sequential};

constexpr Signature signatures[] = {
    {zip, "PK\3\4"sv},
    {zip, "PK\7\10"sv},
    {zip, "PK\5\6"sv},
    {lz4, "\x04\x22\x4d\x18"sv},
    {lz4, "\x02\x21\x4c\x18"sv},
    {{"compressed with Mozilla's lz4", false, Packing::none, "lz4jsoncat"}, "mozLz40\0"sv},
    {{"compressed with lzip", false, Packing::stream, "lzip -dc"}, "LZIP\1"sv},
    {{"compressed with lzop", false, Packing::none, "lzop -dc"}, "\x89LZO\0"sv},
    {{"compressed with compress", false, Packing::stream, "gzip -dc"}, "\x1f\x9d"sv},
    {{"compressed with Snappy", false, Packing::none, "snzip -dc"}, "\xff\6\0\0sNaPpY"sv},
    {{"compressed with LZFSE", false, Packing::none, "lzfse -decode -i"}, "bvx2"sv, 0, true},
    {{"compressed with lrzip", false, Packing::none, "lrzcat"}, "LRZI\0"sv},
    {{"compressed with bzip3", false, Packing::none, "bzip3 -dc"}, "BZ3v1"sv, 0, true},
    {{"a 7z archive", false, Packing::seven_zip}, "7z\xbc\xaf\x27\x1c"sv},
    {{"a RAR archive", false, Packing::sequential}, "Rar!\x1a\7"sv},
    {{"a tar archive", false, Packing::sequential}, "ustar"sv, 257, true},
    {{"a Debian package", false, Packing::sequential}, "!<arch>\ndebian-binary"sv},
    {{"an ar archive", false, Packing::sequential}, "!<arch>\n"sv},
    {{"an RPM package", false, Packing::stream}, "\xed\xab\xee\xdb"sv},
    {{"a cabinet archive", false, Packing::sequential}, "MSCF\0\0\0\0"sv},
    {cpio, "070701"sv, 0, true},
    {cpio, "070702"sv, 0, true},
    {cpio, "070707"sv, 0, true},
    {cpio, "\xc7\x71"sv, 0, true},
    {{"a disc image", false, Packing::sequential}, "\1CD001"sv, 32768},
    {{"a git pack", false}, "PACK\0\0\0"sv},
    {{"a git index", false}, "DIRC\0\0\0"sv},
    {{"a PDF file", false}, "%PDF-"sv},
    {{"an office document", false}, "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"sv},
    {{"an SQLite database", false}, "SQLite format 3\0"sv},
    {picture, "\x89PNG\r\n\x1a\n"sv},
    {picture, "\xff\xd8\xff"sv},
    {picture, "GIF87a"sv, 0, true},
    {picture, "GIF89a"sv, 0, true},
    {picture, "II*\0"sv},
    {picture, "MM\0*"sv},
    {picture, "8BPS\0"sv},
    {media, "RIFF"sv, 0, true},
    {media, "ftyp"sv, 4, true},
    {media, "OggS\0"sv},
    {media, "fLaC"sv, 0, true},
    {media, "ID3"sv, 0, true},
    {media, "\x1a\x45\xdf\xa3"sv},
    {font, "wOFF"sv, 0, true},
    {font, "wOF2"sv, 0, true},
    {font, "OTTO\0"sv},
    {data, "PAR1\x15"sv},
    {data, "ARROW1\0\0"sv},
    {data, "\x89HDF\r\n\x1a\n"sv},
    {data, "\x93NUMPY"sv},
    {data, "Obj\1"sv},
    {data, "bplist0"sv, 0, true},
    {{"a message catalogue", true}, "\xde\x12\x04\x95"sv},
    {program, "\177ELF"sv},
    {program, "MZ"sv, 0, true},
    {program, "\xcf\xfa\xed\xfe"sv},
    {program, "\xca\xfe\xba\xbe"sv},
    {program, "\0asm"sv},
};

}  // namespace

std::optional<Container> sniff_container(std::string_view head) {
  constexpr std::size_t nearby = 512;
  // Most files are text, and their first byte rules out nearly every signature.
  static constexpr auto first_bytes = [] {
    std::array<char, std::size(signatures)> bytes{};
    std::ranges::transform(signatures, bytes.begin(),
                           [](const Signature& each) { return each.offset == 0 ? each.bytes[0] : '\0'; });
    return bytes;
  }();
  for (std::size_t i = 0; i < first_bytes.size() && !head.empty(); ++i) {
    if (first_bytes[i] != head[0] && first_bytes[i] != '\0') continue;
    const auto& [container, bytes, offset, could_be_text] = signatures[i];
    if (head.size() > offset && head.substr(offset).starts_with(bytes) &&
        (!could_be_text || head.substr(0, nearby).find('\0') != std::string_view::npos))
      return container;
  }
  return std::nullopt;
}

}  // namespace dowse::io
