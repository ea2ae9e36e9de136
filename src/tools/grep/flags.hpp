#pragma once

#include "cli/program.hpp"
#include "tools/grep/settings.hpp"

namespace dowse::grep {

/// The program's flag table, whose actions fill in `settings`.
cli::Program describe(Settings& settings);

}  // namespace dowse::grep
