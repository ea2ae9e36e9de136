// The encoding of a file without a byte-order mark. Each student may have saved a file in another way, and
// none can be asked, so this is the one program that guesses. The first rule that applies decides:
//
//  1. Valid UTF-8 is UTF-8, and so is a text that has only a few damaged characters.
//  2. The encoding that the file declares, or else the one that --encoding names, is heeded.
//  3. A text whose only bytes beyond ASCII are Windows' quotation marks, dashes and the like is Windows-1252.
//  4. uchardet, which is Mozilla's detector, is asked.
#pragma once

#include <uchardet/uchardet.h>

#include <memory>
#include <utility>

#include <dowse/find.hpp>
#include <dowse/finder.hpp>

#include "cli/format.hpp"
#include "io/encoding.hpp"
#include "text/fold.hpp"
#include "text/utf8.hpp"
#include "tools/overlap/read/text.hpp"

namespace dowse::overlap {

inline bool is_known_encoding(const std::string& name) {
  try {
    if (!name.empty()) io::check_encoding(name);
    return !name.empty();
  } catch (const os::FileError&) {
    return false;
  }
}

/// The value that follows `key` and an equals sign in a tag.
inline std::string_view value_after(std::string_view tag, std::string_view key) {
  const std::size_t at = tag.find(key);
  const std::size_t begin = at == npos ? npos : tag.find_first_not_of("=\"' \t\r\n", at + key.size());
  return begin == npos ? "" : tag.substr(begin, tag.find_first_of("\"' \t\r\n;/?", begin) - begin);
}

/// Whether at least two in three of the characters beyond ASCII are valid UTF-8. In a legacy encoding, far
/// fewer are valid by chance.
inline bool is_mostly_utf8(std::string_view bytes) {
  std::size_t valid = 0;
  std::size_t invalid = 0;
  while (bytes.remove_prefix(detail::ascii_prefix(bytes)), !bytes.empty()) {
    const std::size_t size = detail::decode_utf8(bytes, 0).size;
    ++(size == 0 ? invalid : valid);
    bytes.remove_prefix(size == 0 ? 1 : size);
  }
  return valid >= 2 * invalid;
}

/// Guesses by the last two rules. The result is empty if uchardet has no guess.
inline std::string guess_encoding(std::string_view bytes) {
  // uchardet judges by letters, and so takes the apostrophe in an English "it’s" for a Czech letter. These
  // bytes are € „ … ‘ ’ “ ” • – — ™, the no-break space, and £ § © « ® ° ».
  constexpr std::string_view signs =
      "\x80\x84\x85\x91\x92\x93\x94\x95\x96\x97\x99\xA0\xA3\xA7\xA9\xAB\xAE\xB0\xBB";
  const auto is_plain = [&](char c) { return static_cast<unsigned char>(c) < 0x80 || signs.find(c) != npos; };
  if (!detail::is_ascii(bytes) && std::ranges::all_of(bytes, is_plain)) return "WINDOWS-1252";
  const std::unique_ptr<uchardet, void (*)(uchardet_t)> detector(uchardet_new(), uchardet_delete);
  uchardet_handle_data(detector.get(), bytes.data(), bytes.size());
  uchardet_data_end(detector.get());
  return uchardet_get_charset(detector.get());
}

/// The encoding that an XML declaration names, or else a web page's `meta` element. The result is empty if
/// there is none, if iconv does not know it, or if it is a form of Unicode, which shows by its bytes.
inline std::string declared_encoding(std::string_view text, bool is_html) {
  // Browsers look at the first kilobyte, and then change their mind if a later `meta` says otherwise.
  constexpr std::size_t html_head = std::size_t{64} << 10;
  constexpr std::size_t max_tag = 256;
  if (!is_html && !text.starts_with("<?xml")) return {};
  const std::string head = detail::fold(text.substr(0, is_html ? html_head : max_tag), Case::ascii);
  const auto tag_at = [&](std::size_t at) {
    const std::string_view rest = std::string_view(head).substr(at, max_tag);
    return rest.substr(0, rest.find('>'));
  };
  std::string label(head.starts_with("<?xml") ? value_after(tag_at(0), "encoding") : "");
  for (std::size_t at = 0; is_html && label.empty() && (at = head.find('<', at)) != npos; ++at) {
    if (tag_at(at).starts_with("<meta")) label = value_after(tag_at(at), "charset");
    if (tag_at(at).starts_with("<!--")) at = std::min(head.find("-->", at), head.size());
  }
  const bool is_unicode = label.starts_with("utf") || label.starts_with("ucs") || label == "unicode";
  return !is_unicode && label != "us-ascii" && is_known_encoding(label) ? label : "";
}

/// Whether a file that begins with `head` is binary, even if it is read in the `named` encoding.
inline bool is_binary_as(std::string_view head, const std::string& named) {
  return io::is_binary(head) && (named.empty() || io::is_binary(io::decode(head, named).text.view()));
}

/// Turns each byte that is not UTF-8 into `?`, which keeps every offset. Returns how many there were.
inline std::size_t replace_invalid_utf8(Buffer& bytes) {
  std::size_t count = 0;
  for (std::size_t at = 0; (at += detail::utf8_prefix(bytes.view().substr(at))) < bytes.size(); ++count)
    bytes.data()[at] = '?';
  return count;
}

/// Makes a decoded text valid UTF-8, and warns of the characters that were lost, also those that a decoder
/// turned into U+FFFD.
inline void repair_utf8(Text& text) {
  static const Finder replacement("\xEF\xBF\xBD");
  const std::size_t count = replace_invalid_utf8(text.content) + replacement.count(text.content.view());
  if (count == 0) return;
  text.warnings.push_back(
      cli::format("{} could not be decoded; save it again as UTF-8, or ask for another copy",
                  cli::counted(count, "character")));
}

/// Converts the content of `text` to UTF-8 by the rules above, and adds a warning if it may be misread.
/// `named` is the declared or named encoding, or is empty. Throws `os::FileError` if no rule finds one.
inline void decode(Text& text, const std::string& named) {
  const std::string_view bytes = text.content.view();
  // Two encodings can pass for UTF-8. UTF-16 has NUL bytes, and ISO-2022 is ASCII with escapes such as ESC $.
  const bool only_passes_for_utf8 =
      io::is_binary(bytes) || (dowse::find(bytes, "\x1b$") != npos && detail::is_ascii(bytes));
  if (!only_passes_for_utf8 && detail::is_utf8(bytes)) return;
  if (!only_passes_for_utf8 && is_mostly_utf8(bytes)) return repair_utf8(text);
  const std::string encoding = named.empty() ? guess_encoding(bytes) : named;
  if (!is_known_encoding(encoding))
    throw Unreadable("its encoding is not known; name it, as in --encoding windows-1251");
  Buffer decoded = io::decode(bytes, encoding).text;
  // A guess at a short text is often wrong. A reading that agrees with Windows-1252 is the usual one, and
  // passes without a warning.
  if (named.empty() && encoding != "WINDOWS-1252" &&
      decoded.view() != io::decode(bytes, "WINDOWS-1252").text.view()) {
    text.warnings.push_back(cli::format(
        "its encoding was guessed to be {}; if that is wrong, name it with --encoding", encoding));
  }
  text.content = std::move(decoded);
  repair_utf8(text);
}

}  // namespace dowse::overlap
