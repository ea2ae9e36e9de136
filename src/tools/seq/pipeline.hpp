// The whole run of dowse-seq, once the command line has been read.
#pragma once

#include "tools/seq/settings.hpp"

namespace dowse::seq {

/// Searches the files and writes the report. A fault in a file is reported on standard error, and makes the
/// result false. Any other error is thrown.
bool search_files(const Settings& settings);

}  // namespace dowse::seq
