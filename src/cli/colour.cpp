#include "cli/colour.hpp"

#include <strings.h>
#include <unistd.h>

#include <cstdlib>
#include <string>

#include "cli/parse.hpp"

namespace dowse::cli {

When parse_when(std::string_view text) {
  const std::string word(text);
  const auto is = [&](const char* name) { return ::strcasecmp(word.c_str(), name) == 0; };
  if (is("always") || is("yes") || is("force")) return When::always;
  if (is("never") || is("no") || is("none")) return When::never;
  if (is("") || is("auto") || is("tty") || is("if-tty")) return When::automatic;
  refuse_choice(text, {"always", "never", "auto"});
}

bool is_capable_terminal(int descriptor) {
  const char* kind = std::getenv("TERM");
  return kind != nullptr && std::string_view(kind) != "dumb" && ::isatty(descriptor) != 0;
}

bool use_colour(When when) {
  if (when != When::automatic) return when == When::always;
  const char* refusal = std::getenv("NO_COLOR");
  return (refusal == nullptr || *refusal == '\0') && is_capable_terminal(STDOUT_FILENO);
}

}  // namespace dowse::cli
