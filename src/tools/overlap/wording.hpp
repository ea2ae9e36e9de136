// Numbers and names as people read them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace dowse::overlap {

/// "37%". Only all is "100%", and a trace is "<1%".
std::string percentage(double share);

/// `text` with its control characters and invalid bytes as `\xNN`, so that a terminal only shows it.
std::string printable(std::string_view text);

/// The columns that printable text takes on a terminal.
std::size_t width(std::string_view text);

}  // namespace dowse::overlap
