#pragma once

#include <string>
#include <vector>

#include "tools/replace/pairs/rules.hpp"
#include "tools/replace/settings.hpp"

namespace dowse::replace {

/// Works on all the files, several at a time, and returns the exit status.
int replace_in_files(const Settings& settings, const Rules& rules, std::vector<std::string> paths);

/// For --list-files. Returns the exit status.
int list_files(const Settings& settings, std::vector<std::string> paths);

}  // namespace dowse::replace
