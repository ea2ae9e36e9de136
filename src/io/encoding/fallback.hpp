// `InputOptions::fallback_encoding`: finding out whether a text is UTF-8.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "io/encoding/checks.hpp"
#include "io/encoding/transcoder.hpp"
#include "io/output/spill_buffer.hpp"
#include "io/source.hpp"
#include "os/file.hpp"

namespace dowse::io {

/// Reads a file that is no pipe once more, from its origin, and tells whether its text is UTF-8.
[[nodiscard]] bool is_utf8_throughout(const os::File& file, bool compressed);

/// Reads ahead until it is certain, and then gives the same bytes. They wait in a temporary file if they are
/// many.
class CheckedSource final : public Source {
 public:
  explicit CheckedSource(Source& source);
  std::size_t read(std::span<char> into) override;

  [[nodiscard]] bool is_utf8() const noexcept { return is_utf8_; }

 private:
  Source& source_;
  SpillBuffer held_;
  bool is_utf8_;
  std::uint64_t given_ = 0;
};

/// Passes on a text that is not UTF-8, and throws `os::FileError` at a line of it that is. Such a text has no
/// one encoding to be written back in.
class LegacyLines final : public Source {
 public:
  LegacyLines(Lookahead& bytes, std::string name) : bytes_(bytes), name_(std::move(name)) {}
  std::size_t read(std::span<char> into) override;

 private:
  void end_line();

  Lookahead& bytes_;
  std::string name_;
  Utf8Check line_;
  std::uint64_t line_number_ = 1;
};

/// Gives the text as UTF-8 without waiting for its end. ASCII is the same in either encoding, and passes. The
/// first other byte's line decides, with up to a megabyte after it, as far as that has arrived.
class LateTranscoder final : public Source {
 public:
  /// `ready` tells whether more bytes can be read without waiting. `watch` is as for `Transcoder`.
  LateTranscoder(Lookahead& bytes, std::string encoding, std::function<bool()> ready, EncodingWatch* watch)
      : bytes_(bytes), encoding_(std::move(encoding)), ready_(std::move(ready)), watch_(watch) {}
  std::size_t read(std::span<char> into) override;

  /// Null unless the text has turned out not to be UTF-8.
  [[nodiscard]] const Transcoder* transcoder() const noexcept {
    return transcoder_ ? &*transcoder_ : nullptr;
  }

 private:
  void decide();

  Lookahead& bytes_;
  std::string encoding_;
  std::function<bool()> ready_;
  EncodingWatch* watch_;
  bool decided_ = false;
  std::optional<Transcoder> transcoder_;
};

}  // namespace dowse::io
