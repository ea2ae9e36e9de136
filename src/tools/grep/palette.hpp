// The colours of the output, as GREP_COLORS sets them.
#pragma once

#include <string>

namespace dowse::grep {

/// The escape sequences that begin and end a colour; both are empty for no colour.
struct Ink {
  std::string on;
  std::string off;
};

/// By default it has no colours.
struct Palette {
  Ink selected_match;
  Ink context_match;
  Ink selected_line;
  Ink context_line;
  Ink file_name;
  Ink line_number;
  Ink byte_offset;
  Ink separator;
};

/// grep's colours, as GREP_COLORS and the older GREP_COLOR change them. `inverted` is -v.
Palette palette_from_environment(bool inverted);

}  // namespace dowse::grep
