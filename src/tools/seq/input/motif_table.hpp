// Motifs in a table, with or without a header, and in any column. That column is told by its letters. A plain
// list is a table of one column.
#pragma once

#include <cstddef>
#include <functional>
#include <string_view>

#include "io/list_file.hpp"
#include "tools/seq/input/motifs.hpp"

namespace dowse::seq {

/// `text` without blanks and line ends around it.
std::string_view trimmed(std::string_view text);

/// Calls `use` for each motif of a table, or of a plain list, with its line. Throws `os::FileError` unless
/// the table or the settings tell which column holds the motifs, and which their names.
void read_motif_table(const io::ListFile& list, const Settings& settings,
                      const std::function<void(Motif, std::size_t line)>& use);

}  // namespace dowse::seq
