// What a file is, by its name and its first bytes, and what to do about the kinds that are not read.
#pragma once

#include "io/input.hpp"
#include "tools/overlap/read/encoding.hpp"

namespace dowse::overlap {

inline constexpr std::string_view has_a_password = "it has a password; ask for a copy without one";

/// Whether a file or folder of this name was left by the system or an editor, or, with `code`, by a build.
inline bool is_byproduct(std::string_view name, bool code) {
  // Word keeps a lock file and copies beside each open document, and macOS adds a folder to its archives.
  if (name.starts_with("~$") || (name.starts_with('~') && name.ends_with(".tmp"))) return true;
  if (name.ends_with(":Zone.Identifier")) return true;
  const std::string folded = detail::fold(name, Case::ascii);
  if (is_one_of(folded, {"__macosx", "icon\r", "desktop.ini", "thumbs.db", "ehthumbs.db", "$recycle.bin",
                         "system volume information"}))
    return true;
  // A download or a synchronised folder numbers a second copy.
  if (folded.starts_with("desktop (") && folded.ends_with(").ini")) return true;
  return code && (is_one_of(name, {"node_modules", "__pycache__", "site-packages", "CMakeFiles"}) ||
                  is_one_of(extension_of(name), {"class", "pyc", "pyo", "o", "obj", "a", "so", "dylib", "dll",
                                                 "exe", "pdb", "rlib", "rmeta"}));
}

/// Whether a file below a folder or in an archive is passed over, since it or a folder on its `path` is
/// hidden or a by-product.
inline bool is_passed_over(std::string_view path, bool code) {
  return std::ranges::any_of(cli::split(path, "/"), [code](std::string_view name) {
    // iCloud leaves ".essay.docx.icloud" in place of a file that it has not downloaded.
    const bool is_hidden = name.starts_with('.') && name != "." && name != ".." && !name.ends_with(".icloud");
    return is_hidden || is_byproduct(name, code);
  });
}

inline bool is_zip(std::string_view head) {
  return head.starts_with("PK\3\4");
}

/// Whether this is the extension of a document that is a zip file, and that can be read.
inline bool is_zipped_document(std::string_view extension) {
  return is_one_of(extension, {"docx", "docm", "dotx", "dotm", "odt", "ott", "epub"});
}

/// The reason not to read a kind of document, such as a spreadsheet, or empty if there is none.
inline std::string_view refusal_for(std::string_view extension) {
  if (is_one_of(extension, {"pptx", "pptm", "ppsx", "odp", "key"}))
    return "a presentation; export it as .pdf";
  if (is_one_of(extension, {"xlsx", "xlsm", "ods", "numbers"}))
    return "a spreadsheet; export it as .csv or .pdf";
  if (extension == "pages") return "a document of Apple Pages; export it as .docx or .pdf";
  if (is_one_of(extension, {"xps", "oxps", "odg"}))
    return "a kind of document that cannot be read; export it as .pdf";
  return {};
}

/// Tells a renamed document from an archive. A document's first member is one of its own parts, whose name
/// stands in the zip file's first header, and a class's archive begins with a student's file.
inline bool begins_as_zipped_document(std::string_view head) {
  constexpr std::size_t name_size_at = 26;
  constexpr std::size_t name_at = 30;
  if (!is_zip(head) || head.size() < name_at) return false;
  const std::string_view first = head.substr(name_at, static_cast<unsigned char>(head[name_size_at]));
  const std::string_view top = first.substr(0, first.find('/'));
  return is_one_of(first, {"mimetype", "[Content_Types].xml"}) ||
         is_one_of(top, {"_rels", "docProps", "customXml"}) ||
         (is_one_of(top, {"word", "xl", "ppt"}) && (first.ends_with(".xml") || first.ends_with(".rels")));
}

/// Whether `input`, which was opened with `io::InputOptions::archives`, holds files and is no document.
inline bool is_archive(const io::Input& input) {
  if (input.format().packing != io::Packing::zip) return input.format().packing != io::Packing::none;
  const std::string extension = extension_of(input.name());
  return !is_zipped_document(extension) && refusal_for(extension).empty() &&
         !begins_as_zipped_document(input.head());
}

/// Whether `head`, the beginning of a file, is that of a report which this program wrote.
inline bool is_report(std::string_view head) {
  return head.starts_with("<!doctype html>") &&
         head.substr(0, 1024).find(R"(<meta name="generator" content="dowse-overlap">)") != npos;
}

/// Throws the reason not to read a binary file. That is an error only if the file's extension promises text.
[[noreturn]] inline void refuse_binary(std::string_view extension) {
  if (is_zipped_document(extension))
    throw Unreadable("damaged, or not the kind of document that its name says; ask for another copy");
  if (is_one_of(extension, {"txt", "md", "html", "htm"}))
    throw Unreadable("not text, since it has a NUL byte; if it is in UTF-16, add --encoding utf-16le");
  if (is_one_of(extension, {"png", "jpg", "jpeg", "gif", "bmp", "tif", "tiff", "webp", "heic", "avif"}))
    throw NoText("not text, but a picture; if it shows text, it needs OCR first");
  throw NoText("not text, nor a kind of document that can be read");
}

/// Throws the reason not to read a file, if its name or its first bytes give one. So a video is never read
/// whole.
inline void refuse_by_head(const io::Input& input, const std::string& encoding) {
  const std::string_view head = input.head();
  const std::string extension = extension_of(input.name());
  if (is_report(head)) throw NoText("an earlier report of dowse-overlap");
  // Canvas writes a page that leads on to the address which a student handed in.
  const bool is_canvas_link = input.name().ends_with("_link.html") && head.find("http-equiv") != npos;
  if (is_canvas_link ||
      is_one_of(extension, {"gdoc", "gsheet", "gslides", "gdraw", "url", "webloc", "lnk", "icloud"}))
    throw Unreadable("only a link to a document that is kept elsewhere; download that, as .docx or .pdf");
  // Microsoft's compound file holds the old formats, and the new ones when they have a password.
  if (head.starts_with("\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1"))
    throw Unreadable("an old Office file, or one with a password; open it, and save it as .docx or .pdf");
  if (head.starts_with("\377WPC")) throw Unreadable("a WordPerfect document; open it, and save it as .docx");
  if (is_zip(head) && !refusal_for(extension).empty()) throw Unreadable(refusal_for(extension));
  const bool may_be_binary =
      is_zip(head) || extension == "pdf" || head.starts_with("%PDF-") || head.starts_with("{\\rtf");
  if (!may_be_binary && is_binary_as(head, encoding)) refuse_binary(extension);
}

}  // namespace dowse::overlap
