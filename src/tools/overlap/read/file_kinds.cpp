#include "tools/overlap/read/file_kinds.hpp"

#include <algorithm>
#include <initializer_list>

#include "text/fold.hpp"
#include "tools/overlap/read/encoding.hpp"
#include "tools/overlap/read/text.hpp"

namespace dowse::overlap {
namespace {

using namespace std::string_view_literals;

bool among(std::string_view name, std::initializer_list<std::string_view> names) {
  return std::find(names.begin(), names.end(), name) != names.end();
}

// A document's first member is one of its own parts, and a class's archive begins with a student's file.
bool begins_as_zipped_document(std::string_view head) {
  constexpr std::size_t name_size_at = 26;
  constexpr std::size_t name_at = 30;
  if (!head.starts_with("PK\3\4") || head.size() < name_at) return false;
  const std::string_view first = head.substr(name_at, static_cast<unsigned char>(head[name_size_at]));
  const std::string_view top = first.substr(0, first.find('/'));
  return among(first, {"mimetype", "[Content_Types].xml"}) ||
         among(top, {"_rels", "docProps", "customXml"}) ||
         (among(top, {"word", "xl", "ppt"}) && (first.ends_with(".xml") || first.ends_with(".rels")));
}

// Microsoft's compound file holds the old formats, and the new ones when they have a password.
std::string compound_file_reason(std::string_view head, std::string_view ending) {
  const auto has_stream = [head](std::string_view name) { return head.find(name) != std::string_view::npos; };
  if (has_stream("E\0n\0c\0r\0y\0p\0t\0e\0d\0P\0a\0c\0k\0a\0g\0e"sv)) return std::string(has_a_password);
  if (among(ending, {"doc", "dot"}) || has_stream("W\0o\0r\0d\0D\0o\0c\0u\0m\0e\0n\0t"sv))
    return "a Word 97-2003 document; open it, and save it as .docx";
  if (among(ending, {"ppt", "pps"})) return *refusal_for_zipped("pptx");
  if (ending == "xls") return *refusal_for_zipped("xlsx");
  return "an old Office file, or one with a password; open it, and save it as .docx or .pdf without a "
         "password";
}

}  // namespace

std::string ending_of(std::string_view path) {
  const std::size_t dot = path.find_last_of("./");
  if (dot == std::string_view::npos || path[dot] != '.') return "";
  return detail::fold(path.substr(dot + 1), Case::ascii);
}

bool is_hidden(std::string_view name) {
  // iCloud leaves ".essay.docx.icloud" in place of a file that it has not downloaded.
  return name.starts_with('.') && name != "." && name != ".." && !name.ends_with(".icloud");
}

bool is_litter(std::string_view name, bool code) {
  // Word keeps a lock file and copies beside each open document, and macOS adds a folder to its archives.
  if (name.starts_with("~$") || (name.starts_with('~') && name.ends_with(".tmp"))) return true;
  if (name.ends_with(":Zone.Identifier")) return true;
  const std::string folded = detail::fold(name, Case::ascii);
  if (among(folded, {"__macosx", "icon\r", "desktop.ini", "thumbs.db", "ehthumbs.db", "$recycle.bin",
                     "system volume information"}))
    return true;
  // A download or a synchronised folder numbers a second copy.
  if (folded.starts_with("desktop (") && folded.ends_with(").ini")) return true;
  return code && (among(name, {"node_modules", "__pycache__", "site-packages", "CMakeFiles"}) ||
                  among(ending_of(name), {"class", "pyc", "pyo", "o", "obj", "a", "so", "dylib", "dll", "exe",
                                          "pdb", "rlib", "rmeta"}));
}

bool is_zip(std::string_view head) {
  return head.starts_with("PK\3\4");
}

bool is_zipped_document(std::string_view ending) {
  return among(ending, {"docx", "docm", "dotx", "dotm", "odt", "ott", "epub"});
}

std::optional<std::string> refusal_for_zipped(std::string_view ending) {
  if (among(ending, {"pptx", "pptm", "ppsx", "odp", "key"})) return "a presentation; export it as .pdf";
  if (among(ending, {"xlsx", "xlsm", "ods", "numbers"})) return "a spreadsheet; export it as .csv or .pdf";
  if (ending == "pages") return "a document of Apple Pages; export it as .docx or .pdf";
  if (among(ending, {"xps", "oxps", "odg"}))
    return "a kind of document that cannot be read; export it as .pdf";
  return std::nullopt;
}

bool is_archive(const io::Input& input) {
  if (input.format().packing != io::Packing::zip) return input.format().packing != io::Packing::none;
  const std::string ending = ending_of(input.name());
  return !is_zipped_document(ending) && !refusal_for_zipped(ending) &&
         !begins_as_zipped_document(input.head());
}

void refuse_binary(std::string_view ending) {
  if (among(ending, {"txt", "md", "html", "htm"})) {
    throw os::FileError(
        "", "not text, since it has a NUL byte; if it is in UTF-16, name that with --encoding utf-16le");
  }
  if (among(ending, {"png", "jpg", "jpeg", "gif", "bmp", "tif", "tiff", "webp", "heic", "avif"}))
    throw NoText("not text, but a picture; if it shows text, it needs OCR first");
  throw NoText("not text, nor a kind of document that can be read");
}

void refuse_unreadable(const io::Input& input, const std::string& encoding) {
  const std::string_view head = input.head();
  const std::string ending = ending_of(input.name());
  // Canvas writes a page that leads on to the address which a student handed in.
  const bool is_canvas_link =
      input.name().ends_with("_link.html") && head.find("http-equiv") != std::string_view::npos;
  if (is_canvas_link ||
      among(ending, {"gdoc", "gsheet", "gslides", "gdraw", "url", "webloc", "lnk", "icloud"}))
    throw os::FileError("",
                        "only a link to a document that is kept elsewhere; download that, as .docx or .pdf");
  if (head.starts_with("\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1"))
    throw os::FileError("", compound_file_reason(head, ending));
  if (head.starts_with("\377WPC"))
    throw os::FileError("", "a WordPerfect document; open it, and save it as .docx");
  if (is_zip(head)) {
    if (const auto refusal = refusal_for_zipped(ending)) throw os::FileError("", *refusal);
    return;
  }
  if (ending == "pdf" || is_zipped_document(ending) || head.starts_with("%PDF-") ||
      head.starts_with("{\\rtf"))
    return;
  if (is_binary_as(head, encoding)) refuse_binary(ending);
}

}  // namespace dowse::overlap
