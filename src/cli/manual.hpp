// The documents that a flag table yields.
#pragma once

#include <string>
#include <string_view>

#include "cli/program.hpp"

namespace dowse::cli {

/// The "Usage:" lines.
std::string usage_text(const Program& program);

/// What --help prints.
std::string help_text(const Program& program);

/// The man page, in roff.
std::string man_page(const Program& program, std::string_view version);

std::string bash_completion(const Program& program);
std::string zsh_completion(const Program& program);
std::string fish_completion(const Program& program);

}  // namespace dowse::cli
