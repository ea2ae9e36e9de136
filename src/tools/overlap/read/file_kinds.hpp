// What a file is, by its name and its first bytes, and what to do about the kinds that are not read.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "io/input.hpp"

namespace dowse::overlap {

inline constexpr std::string_view has_a_password = "it has a password; ask for a copy without one";

/// What follows the last dot of a file's name, in lower case.
std::string ending_of(std::string_view path);

/// Whether a file or folder of this name is hidden, and so is read only if it is named on the command line.
bool is_hidden(std::string_view name);

/// Whether a file or folder of this name was left by the system or an editor, or, with `code`, by a build.
bool is_litter(std::string_view name, bool code);

/// Whether `input`, which was opened with `io::InputOptions::archives`, holds files and is no document.
bool is_archive(const io::Input& input);

bool is_zip(std::string_view head);

/// Whether this is the ending of a document that is a zip file, and that can be read.
bool is_zipped_document(std::string_view ending);

/// The reason not to read a zip file with this ending, such as a spreadsheet.
std::optional<std::string> refusal_for_zipped(std::string_view ending);

/// Throws `os::FileError` for a document that cannot be read, and `NoText` for a picture, a video and the
/// like, without reading more of it. `encoding` is the value of --encoding.
void refuse_unreadable(const io::Input& input, const std::string& encoding);

/// Throws the reason not to read a binary file: an `os::FileError` if its ending promises text, and
/// otherwise `NoText`.
[[noreturn]] void refuse_binary(std::string_view ending);

}  // namespace dowse::overlap
