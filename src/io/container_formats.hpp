// Formats whose bytes are not just text: they hide their content, as archives do, or hold offsets or
// checksums, which an edit would leave wrong.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace dowse::io {

class Input;

/// How an `ArchiveWalk` gets at what a format holds.
enum class Packing : std::uint8_t {
  none,
  sequential,  ///< Members, one after another.
  zip,         ///< Members, and a directory of them at the end, which the walk can do without.
  seven_zip,   ///< Members that cannot be read without their directory.
  stream,      ///< One compressed stream, of a kind that `Input` does not decompress.
};

struct Container {
  std::string_view name;  ///< A phrase to follow "it is", such as "a tar archive".
  Packing packing = Packing::none;
  bool is_compressed = false;  ///< Whether it is a compressed stream that no library of ours can read.
  bool may_be_workbook = false;
};

/// For `Input`, before it decodes: the container that its bytes are, if any. Text never loads libarchive, and
/// is never waited for. Binary data is judged by its head and, in a file, its end. If the function
/// `reads_ahead`, it also finds self-extractors, and waits for up to 16 MiB of a binary stream. Throws
/// `os::FileError`.
[[nodiscard]] std::optional<Container> find_container(Input& input, bool reads_ahead);

}  // namespace dowse::io
