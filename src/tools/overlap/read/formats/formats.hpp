// The readers of formatted documents, one for each source file in this folder. Each gives the text that a
// person would see, and throws `os::FileError` for a document that it cannot read.
#pragma once

#include <chrono>
#include <optional>

#include "tools/overlap/read/limits.hpp"

namespace dowse::overlap {

/// Reads a .docx, .odt or .epub file, and tells them apart by their content. Any other zip file is an error.
/// `archive` is the budget of the archive that the file lies in, or null.
Text read_zipped_document(std::string_view bytes, io::ExpansionBudget* archive);

/// Reads UTF-8 `xml` if it is a flat OpenDocument file (.fodt) or Word's single-file XML.
std::optional<Text> read_flat_document(std::string_view xml);

/// Reads a web page, or the chapters of a book, each with its own styles. The pages are UTF-8.
Text read_html(std::vector<std::string> pages);

/// `named` is the value of --encoding, for a file that declares no code page.
Text read_rtf(std::string_view rtf, const std::string& named);

Text read_pdf(std::string_view bytes, std::chrono::seconds timeout);

/// Reads the cells of a Jupyter notebook, or its code cells alone, with an empty line after each. Their
/// outputs are left out. Returns nothing if `json` is not a notebook.
std::optional<Text> read_notebook(std::string_view json, bool only_code);

}  // namespace dowse::overlap
