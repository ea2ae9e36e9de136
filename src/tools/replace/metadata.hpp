#pragma once

#include "io/file.hpp"

namespace dowse::replace {

/// Gives the open file `copy` the owner, group, extended attributes (access lists too) and mode of
/// `original`. Call it after the last write, which would clear some of them. Throws `io::Error`.
void copy_metadata(const io::File& original, int copy);

}  // namespace dowse::replace
