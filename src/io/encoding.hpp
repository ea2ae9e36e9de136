// Decoding text to UTF-8, with one stream of iconv. A byte-order mark or the user names the encoding, and
// nothing is guessed.
#pragma once

#include <iconv.h>

#include <algorithm>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>

#include "containers/buffer.hpp"
#include "io/source.hpp"

namespace dowse::io {

/// The one rule for what is binary, which is GNU grep's: text has no NUL byte.
[[nodiscard]] inline bool is_binary(std::string_view bytes) {
  return bytes.find('\0') != std::string_view::npos;
}

/// Whether a line, with or without its end, is UTF-8. Loggers cut lines at a number of bytes, so a last
/// character that is cut short does not count if a whole one beyond ASCII comes before it. Without that
/// condition, "café" in Windows-1252 would pass, since its last byte could begin a character.
[[nodiscard]] bool is_utf8_line(std::string_view line);

/// Returns the line that holds the byte at `at`, with its end, and leaves in `lines` what follows it.
inline std::string_view take_line(std::string_view& lines, std::size_t at = 0) {
  const std::string_view taken = lines.substr(0, std::min(lines.find('\n', at), lines.size() - 1) + 1);
  lines.remove_prefix(taken.size());
  return taken.substr(taken.substr(0, at).rfind('\n') + 1);
}

inline constexpr std::string_view utf8_bom = "\xEF\xBB\xBF";

struct ByteOrderMark {
  std::string_view bytes;
  std::string_view encoding;
};

/// The mark that `head` begins with, which is empty if there is none; or nothing if that takes more bytes.
[[nodiscard]] std::optional<ByteOrderMark> find_byte_order_mark(std::string_view head, bool ended);

/// Whether `encoding` is a name of UTF-8, which needs no decoding.
[[nodiscard]] bool names_utf8(std::string_view encoding);

/// Whether `encoding` has one byte for each character. Such text is hardly ever valid UTF-8 by chance.
[[nodiscard]] bool is_single_byte(const std::string& encoding);

/// Throws `os::FileError` unless iconv can decode `encoding`.
void check_encoding(const std::string& encoding);

/// A handle of iconv, which converts a text piece by piece, either from UTF-8 or to it.
class Converter {
 public:
  enum class Stop {
    done,        ///< All was converted.
    incomplete,  ///< The rest is the beginning of a character.
    invalid,     ///< The rest begins with bytes that are no character, or with one that the target lacks.
  };

  /// Throws `os::FileError` if iconv knows no such conversion.
  Converter(const std::string& from, const std::string& to);

  /// Appends to `into` as much of `text` as it can, and leaves the rest in `text`.
  Stop convert(std::string_view& text, Buffer& into);
  /// Converts to UTF-8 by `Decoding::lenient`, and returns how many U+FFFD it has put in. A last character
  /// that is incomplete is left in `text`, unless the text is at its `end`.
  std::uint64_t convert_leniently(std::string_view& text, bool end, Buffer& into);
  /// Appends what ends the text, such as a shift or a letter that was held back, and starts afresh.
  void finish(Buffer& into);

 private:
  std::unique_ptr<std::remove_pointer_t<iconv_t>, int (*)(iconv_t)> handle_{nullptr, ::iconv_close};
  std::size_t unit_size_;
};

/// Checks that a conversion loses nothing, by converting its result back. iconv does not always tell, since
/// some encodings have two codes for one character, or one code for two.
class RoundTrip {
 public:
  /// For a conversion from `from` to `to`.
  RoundTrip(const std::string& from, const std::string& to) : back_(to, from) {}

  /// Takes the next bytes that went into the conversion, and the whole characters that came out. Returns
  /// false if the two do not agree or, at the `end`, are not complete.
  [[nodiscard]] bool agrees(std::string_view original, std::string_view converted, bool end);

 private:
  Converter back_;
  std::string awaited_;
  Buffer returned_;
};

enum class Decoding {
  /// Each byte that is invalid in the encoding, or each such unit of UTF-16 or UTF-32, becomes U+FFFD.
  lenient,
  /// Bytes that are invalid, or that would not be encoded back the same, throw `os::FileError`.
  exact,
  /// As `lenient`, but each line that `is_utf8_line` stays as it is.
  fallback,
};

/// The stage of an `Input` that gives its text as UTF-8. `name` is the file's, and `offset` is where
/// `encoded` begins in the file. Both are for messages.
[[nodiscard]] std::unique_ptr<Source> make_decoder(Lookahead& encoded, const std::string& encoding,
                                                   Decoding rule, const std::string& name,
                                                   std::uint64_t offset);

/// A text as UTF-8, and how many invalid bytes or units have become U+FFFD in it.
struct Decoded {
  Buffer text;
  std::uint64_t invalid = 0;
};

/// Decodes a whole text, by the lenient rule. Throws `os::FileError` if iconv does not know the encoding.
[[nodiscard]] Decoded decode(std::string_view bytes, const std::string& encoding);

}  // namespace dowse::io
