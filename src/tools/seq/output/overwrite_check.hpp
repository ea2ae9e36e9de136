// Keeps the output off the user's own files. `-o *.fa`, with the value forgotten, names the first of them.
#pragma once

#include <string>
#include <vector>

#include "tools/seq/settings.hpp"

namespace dowse::seq {

/// Throws `os::FileError` if an output is one of the inputs, or one file serves for both mates; and, without
/// --force, if an output would replace a file that is neither empty nor one of this program's tables.
void check_overwrite(const Settings& settings, const std::vector<std::string>& paths);

}  // namespace dowse::seq
