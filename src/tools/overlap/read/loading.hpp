// The first stage of a run: from the paths on the command line to the words of all documents.
#pragma once

#include "tools/overlap/read/text.hpp"
#include "tools/overlap/settings.hpp"
#include "tools/overlap/words/collection.hpp"

namespace dowse::overlap {

/// Reads every file that `settings` names, in parallel, and disregards the templates. A file that has nothing
/// to compare or cannot be read is listed as skipped; a template that cannot be read throws, since every
/// score would be wrong without it.
Collection load_collection(const Settings& settings);

/// The text of one file, for --blocks. Throws `os::FileError`.
Text load_text(const std::string& path, const Settings& settings);

}  // namespace dowse::overlap
