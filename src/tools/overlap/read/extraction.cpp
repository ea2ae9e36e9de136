#include "tools/overlap/read/extraction.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include <dowse/find.hpp>

#include "text/fold.hpp"
#include "tools/overlap/read/encoding.hpp"
#include "tools/overlap/read/file_kinds.hpp"
#include "tools/overlap/read/formats/html.hpp"
#include "tools/overlap/read/formats/notebook.hpp"
#include "tools/overlap/read/formats/office.hpp"
#include "tools/overlap/read/formats/pdf.hpp"
#include "tools/overlap/read/formats/rtf.hpp"
#include "tools/overlap/read/formats/xml.hpp"
#include "tools/overlap/read/limits.hpp"

namespace dowse::overlap {
namespace {

// Within which a file shows what it is.
constexpr std::size_t preamble = 1024;

bool contains(std::string_view text, std::string_view part) {
  return dowse::find(text, part) != npos;
}

Buffer read_within_limits(io::Input& input, const std::function<void(std::size_t)>& check) {
  constexpr std::size_t max_read = std::size_t{1} << 20;
  check_size(input.file().size(), input.file().size());
  if (input.seekable()) return input.read_all();
  Buffer bytes;
  for (std::size_t count = 1; count > 0; bytes.resize(bytes.size() + count)) {
    bytes.reserve(bytes.size() + input.head().size() + 1);
    count = input.read({bytes.data() + bytes.size(), std::min(max_read, bytes.capacity() - bytes.size())});
    if (check) {
      check(count);
    } else {
      check_size(bytes.size() + count, input.consumed());
    }
  }
  return bytes;
}

bool is_html(std::string_view ending, std::string_view text) {
  if (ending == "html" || ending == "htm" || ending == "xhtml") return true;
  if (ending == "txt" || ending == "md") return false;
  const std::string_view root = xml_root(text);
  if (root.empty()) return false;
  return detail::fold(root, Case::ascii) == "html" ||
         contains(detail::fold(text.substr(0, root.data() - text.data()), Case::ascii), "<!doctype html");
}

// Some course systems add .txt or .json to a notebook's name.
bool may_be_notebook(std::string_view ending, std::string_view text) {
  return ending == "ipynb" || (text.starts_with('{') && contains(text, "\"nbformat\""));
}

// `text` is decoded, but may be markup.
Text without_markup(Text text, std::string_view ending, bool html, const ReadOptions& reading) {
  const std::string_view markup = text.content.view();
  std::optional<Text> inner = html ? read_html(markup, reading) : read_flat_document(markup);
  if (!inner && may_be_notebook(ending, markup)) {
    inner = read_notebook(markup, reading.code);
    if (!inner && ending == "ipynb") throw os::FileError("", "a damaged notebook; ask for another copy");
  }
  if (!inner) return text;
  inner->warnings.insert(inner->warnings.begin(), text.warnings.begin(), text.warnings.end());
  return std::move(*inner);
}

}  // namespace

bool is_report(std::string_view head) {
  return head.starts_with("<!doctype html>") &&
         contains(head.substr(0, preamble), R"(<meta name="generator" content="dowse-overlap">)");
}

StoredFile read_file(io::Input& input, const ReadOptions& reading,
                     const std::function<void(std::size_t)>& check) {
  if (is_report(input.head())) throw NoText("an earlier report of dowse-overlap");
  refuse_unreadable(input, reading.encoding);
  Buffer bytes = read_within_limits(input, check);
  return {.ending = ending_of(input.name()),
          .bytes = std::move(bytes),
          .had_bom = !input.format().bom.empty(),
          .offset = static_cast<std::uint32_t>(input.text_begin())};
}

// Content comes before the name, since files get renamed.
Text extract_text(StoredFile file, const ReadOptions& reading) {
  const std::string_view bytes = file.bytes.view();
  if (bytes.empty()) return {};
  if (is_zip(bytes)) return read_zipped_document(bytes, file.ending, reading, file.archive);
  const std::string_view unpadded = bytes.substr(std::min(bytes.size(), bytes.find_first_not_of(" \t\r\n")));
  if (!reading.keep_markup && unpadded.starts_with("{\\rtf")) return read_rtf(unpadded, reading.encoding);
  if (bytes.starts_with("%PDF-") || file.ending == "pdf") return read_pdf(bytes, reading);

  const bool html = !reading.keep_markup && !reading.code && is_html(file.ending, bytes);
  const bool is_misnamed = is_zipped_document(file.ending) && !html;
  if (is_binary_as(bytes, reading.encoding)) {
    if (!is_misnamed) refuse_binary(file.ending);
    throw os::FileError("", "damaged, or not the kind of document that its name says; ask for another copy");
  }
  const std::string declared = declared_encoding(bytes, html);
  Text text{.content = std::move(file.bytes), .offset = file.offset};
  if (file.had_bom) {
    warn_of_undecodable(text, replace_invalid_utf8(text.content));
  } else {
    decode(text, declared.empty() ? reading.encoding : declared);
  }
  // Only a program's comments, strings and names can be misread, and none of those is compared.
  if (reading.code) text.warnings.clear();
  if (is_misnamed) {
    text.warnings.emplace_back(
        "not the kind of document that its name says, and was read as plain text; look at the original");
  }
  if (reading.keep_markup) return text;
  if (file.ending == "mht" || file.ending == "mhtml" || file.ending == "eml") {
    text.warnings.emplace_back(
        "a web archive or a mail, whose encoded parts were not read; open it, and save its text as .docx or "
        ".pdf");
  }
  return without_markup(std::move(text), file.ending, html, reading);
}

Text extract_text(const std::string& path, const ReadOptions& reading) {
  io::Input input(path, {.archives = true});
  if (is_archive(input)) throw os::FileError("", "an archive; unpack it, and name one of its files");
  return extract_text(read_file(input, reading), reading);
}

}  // namespace dowse::overlap
