// One interface over the decompression libraries.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string_view>

#include "io/input.hpp"

namespace dowse::io {

/// The most history that an archive may ask a decoder to keep, as a power of two: 128 MiB. That is enough
/// for every preset of xz and zstd, and for `zstd --long`.
inline constexpr int max_window_log = 27;

/// Decodes one member (a stream, a frame) of an archive after another.
class Codec {
 public:
  enum class Status { going, member_ended, corrupt, bad_checksum, window_too_large, out_of_memory };
  struct Step {
    std::size_t consumed;
    std::size_t produced;
    Status status;
  };

  Codec() = default;
  Codec(const Codec&) = delete;
  Codec& operator=(const Codec&) = delete;
  virtual ~Codec() = default;

  /// Gets ready for a member. Throws `std::bad_alloc`.
  virtual void begin_member() = 0;
  /// Decodes what it can; a step without progress means that it needs more input. Sizes are below 2^32.
  virtual Step decode(std::string_view from, std::span<char> into) = 0;
};

/// Throws `Error` if the codec's library cannot be loaded.
[[nodiscard]] std::unique_ptr<Codec> make_codec(Compression compression);

}  // namespace dowse::io
