// Formats whose bytes are not just text: they hold lengths, offsets or checksums, which an edit would leave
// wrong.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

namespace dowse::io {

/// How `ArchiveReader` gets at what a format holds.
enum class Packing : std::uint8_t {
  none,
  sequential,  ///< Members, one after another.
  zip,         ///< Members, and a list of them at the end. It can do without the list.
  seven_zip,   ///< Members that cannot be read without their list.
  stream,      ///< One compressed stream, of a kind that `Input` does not decompress.
};

struct Container {
  std::string_view name;    ///< To follow "it is": "a zip archive".
  bool survives_same_size;  ///< Whether it has offsets but no checksums, as a program does.
  Packing packing = Packing::none;
  std::string_view unpacker{};  ///< For one compressed stream: a command that writes out its content.

  /// Whether it holds other files or a compressed stream, so that its bytes do not show its content.
  [[nodiscard]] bool is_packed() const { return packing != Packing::none || !unpacker.empty(); }
};

/// The last signature, a disc image's, ends here.
inline constexpr std::size_t container_head_size = 32774;

/// What the first bytes of a file announce, if anything.
[[nodiscard]] std::optional<Container> sniff_container(std::string_view head);

}  // namespace dowse::io
