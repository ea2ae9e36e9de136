// A file that is read in one encoding, so that it can be written back in that one.
//
// A search may decode a file line by line, but a replacement that is put into a line of ASCII needs the
// encoding of the whole file. So a file that is to be decoded is first read as bytes. That shows whether it
// needs --fallback-encoding, and whether some of it is UTF-8 after all, which decoding would garble.
#pragma once

#include <optional>

#include "io/input.hpp"
#include "tools/replace/edit/inspector.hpp"

namespace dowse::replace {

class TextFile {
 public:
  /// Under a fallback, a pipe is first copied to a temporary file. Otherwise a pipe's encoding is taken on
  /// trust. Throws `os::FileError`.
  TextFile(os::File file, io::InputOptions options, const Rules& rules);

  [[nodiscard]] io::Input& input() { return *input_; }  // NOLINT(bugprone-unchecked-optional-access)
  /// The options for another reading, which is to be written back.
  [[nodiscard]] io::InputOptions exact_options() const;

  /// Throws `os::FileError` if UTF-8 in the file would be garbled or would hide a match, given what the text
  /// has shown so far.
  void refuse_other_encoding(const Inspection& found);

 private:
  /// How much of the text beyond ASCII is UTF-8.
  enum class Utf8Share { none, half, line_with_match, all };

  const Rules& rules_;
  io::InputOptions options_;
  std::optional<io::Input> input_;
  Utf8Share utf8_ = Utf8Share::none;
};

}  // namespace dowse::replace
