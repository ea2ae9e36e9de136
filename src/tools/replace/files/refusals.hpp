// Why a file is refused. A run succeeds only if it leaves no match behind, and if each result is as sound as
// its input was. --raw says that the user knows better about formats and encodings.
//
// Each function throws an `os::FileError` that names the cause and its cure, or else returns.
#pragma once

#include "io/input.hpp"
#include "tools/replace/edit/rewriter.hpp"

namespace dowse::replace {

/// Whether the input is no format, and has no NUL byte unless -a is given.
[[nodiscard]] bool is_text(const io::Input& input, const Inspection& found, const Rules& rules);

/// Refuses the input if it is packed, without a look inside.
void refuse_packed(const io::Input& input);

/// Unpacks a packed regular file, which is unread, and refuses it if it holds a match or cannot be read.
void refuse_packed_match(io::Input& input, const Rules& rules, Rewriter& rewriter);

/// Refuses a text for what it has shown so far, wherever its result goes.
void refuse_unsound_text(const io::Input& input, const Inspection& found, const Rules& rules);

/// Refuses a change to a file with a NUL byte, unless the file is `named` and keeps its length.
void refuse_binary(const io::Input& input, const Inspection& found, bool named, const Settings& settings);

/// Refuses to put another file in this one's place, if it has hard links or belongs to version control.
void refuse_irreplaceable(const os::File& file);

}  // namespace dowse::replace
