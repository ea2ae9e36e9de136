// --also-utf16 with letter case or whole words. Without those, a pattern's UTF-16 form is just one more
// pattern. With them, each block of the text is also read as UTF-16LE, from an even and from an odd offset,
// and converted to UTF-8, so that the library's own rules apply to it.
#pragma once

#include <memory>

#include <dowse/detail/pattern_list.hpp>
#include <dowse/finder.hpp>

#include "tools/grep/match/scanner.hpp"

namespace dowse::grep {

/// Each pattern in UTF-16LE. Throws `std::invalid_argument` if one is not UTF-8.
detail::PatternList to_utf16(const detail::PatternList& patterns);

/// `finder` is in the overlapping mode, and `mode` is the one that is wanted.
std::unique_ptr<Scanner> make_utf16_scanner(const Finder& finder, Mode mode);

/// The most bytes, from a match's begin, that decide it.
std::size_t utf16_lookahead(const Finder& finder);

}  // namespace dowse::grep
