// The text of a file, whatever kind of document it is. Reading takes two steps, so that an archive's members
// can be read one after another and then converted in parallel. Both steps throw `NoText` if the file holds
// none, another `os::FileError` if it cannot be read, and `std::bad_alloc` if it does not fit in memory.
#pragma once

#include <optional>

#include "tools/overlap/read/file_kinds.hpp"
#include "tools/overlap/read/formats/formats.hpp"
#include "tools/overlap/read/formats/xml.hpp"

namespace dowse::overlap {

/// A file's bytes, decompressed, and decoded if they had a byte-order mark.
struct StoredFile {
  std::string extension{};
  Text text{};
  bool had_bom = false;
  io::ExpansionBudget* archive = nullptr;  ///< The budget for the XML of all documents in its archive.
};

/// The first step. `stored()` says how many stored bytes the text so far has come of.
template <class Stored>
StoredFile read_file(io::Input& input, const Settings& settings, Stored stored) {
  refuse_by_head(input, settings.encoding);
  check_size(input.file().size(), input.file().size());
  const auto check = [&](std::uint64_t size) { check_size(size, input.seekable() ? size : stored()); };
  return {
      .extension = extension_of(input.name()),
      .text = {.content = input.read_all(check), .offset = static_cast<std::uint32_t>(input.text_begin())},
      .had_bom = !input.format().bom.empty()};
}

inline bool is_html(std::string_view extension, std::string_view text) {
  if (extension == "html" || extension == "htm" || extension == "xhtml") return true;
  if (extension == "txt" || extension == "md") return false;
  const std::string_view root = xml_root(text);
  if (root.empty()) return false;
  return detail::fold(root, Case::ascii) == "html" ||
         detail::fold(text.substr(0, root.data() - text.data()), Case::ascii).find("<!doctype html") != npos;
}

/// The text within decoded `markup`, or nothing if it is plain text.
inline std::optional<Text> without_markup(std::string_view markup, std::string_view extension, bool html,
                                          bool code) {
  if (html) return read_html({std::string(markup)});
  // Some course systems add .txt or .json to a notebook's name.
  if (extension == "ipynb" || (markup.starts_with('{') && dowse::find(markup, "\"nbformat\"") != npos)) {
    std::optional<Text> cells = read_notebook(markup, code);
    if (!cells && extension == "ipynb") throw Unreadable("a damaged notebook; ask for another copy");
    return cells;
  }
  return read_flat_document(markup);
}

/// The second step. The content comes before the name, since files get renamed. Under --blocks, markup is
/// text.
inline Text extract_text(StoredFile file, const Settings& settings) {
  Text& text = file.text;
  const std::string_view bytes = text.content.view();
  if (bytes.empty()) return {};
  if (is_zip(bytes)) return read_zipped_document(bytes, file.archive);
  const std::string_view unpadded = bytes.substr(std::min(bytes.size(), bytes.find_first_not_of(" \t\r\n")));
  if (!settings.blocks && unpadded.starts_with("{\\rtf")) return read_rtf(unpadded, settings.encoding);
  if (bytes.starts_with("%PDF-") || file.extension == "pdf") return read_pdf(bytes, settings.timeout);
  if (is_binary_as(bytes, settings.encoding)) refuse_binary(file.extension);

  const bool html = !settings.blocks && !settings.code && is_html(file.extension, bytes);
  if (file.had_bom) {
    repair_utf8(text);
  } else {
    const std::string declared = declared_encoding(bytes, html);
    decode(text, declared.empty() ? settings.encoding : declared);
  }
  // Only a program's comments, strings and names can be misread, and none of those is compared.
  if (settings.code) text.warnings.clear();
  if (is_zipped_document(file.extension) && !html)
    text.warnings.emplace_back("not what its name says, and was read as plain text; look at the original");
  if (is_one_of(file.extension, {"mht", "mhtml", "eml"}))
    text.warnings.emplace_back("a web archive or a mail, whose encoded parts were not read; save it as .pdf");
  auto inner = settings.blocks ? std::nullopt
                               : without_markup(text.content.view(), file.extension, html, settings.code);
  if (!inner) return std::move(text);
  inner->warnings.insert(inner->warnings.begin(), text.warnings.begin(), text.warnings.end());
  return std::move(*inner);
}

}  // namespace dowse::overlap
