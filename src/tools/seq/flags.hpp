#pragma once

#include "cli/program.hpp"
#include "tools/seq/settings.hpp"

namespace dowse::seq {

/// The program's flag table and manual. Its flags write to `settings`.
cli::Program describe(Settings& settings);

}  // namespace dowse::seq
