// When output is coloured.
#pragma once

#include <string_view>

namespace dowse::cli {

enum class When { never, always, automatic };

/// The value of a --color flag, with GNU's synonyms; none means `automatic`. Throws `UsageError`.
When parse_when(std::string_view text);

/// Whether `descriptor` is a terminal that understands escape sequences.
bool is_capable_terminal(int descriptor);

/// Whether to colour standard output. `automatic` needs a capable terminal, and NO_COLOR unset or empty.
bool use_colour(When when = When::automatic);

}  // namespace dowse::cli
