// The encoding of a file without a byte-order mark. Each student may have saved a file in another way, and
// none can be asked, so this is the one program that guesses. The first rule that applies decides:
//
//  1. Valid UTF-8 is UTF-8, and so is a text that has only a few damaged characters.
//  2. The encoding that the file declares, or else the one that --encoding names, is heeded.
//  3. uchardet, which is Mozilla's detector, is asked.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "containers/buffer.hpp"
#include "tools/overlap/read/text.hpp"

namespace dowse::overlap {

/// The encoding that an XML declaration names, or else a web page's `meta` element. The result is empty if
/// there is none, if iconv does not know it, or if it is a form of Unicode, which shows by its bytes.
std::string declared_encoding(std::string_view text, bool is_html);

/// Whether a file that begins with `head` is binary, even if it is read in the `named` encoding.
bool is_binary_as(std::string_view head, const std::string& named);

/// Converts the content of `text` to UTF-8 by the rules above, and adds a warning if it may be misread.
/// `named` is the declared or named encoding, or is empty. Throws `os::FileError` if no rule finds one.
void decode(Text& text, const std::string& named);

/// Turns each byte that is not UTF-8 into `?`, which keeps every offset. Returns how many there were.
std::size_t replace_invalid_utf8(Buffer& bytes);

/// Warns of the characters that a decoder turned into U+FFFD, and of `others` that were lost.
void warn_of_undecodable(Text& text, std::size_t others = 0);

}  // namespace dowse::overlap
