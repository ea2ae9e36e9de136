#include "tools/overlap/read/formats/office.hpp"

#include <algorithm>
#include <map>
#include <span>
#include <string>
#include <utility>

#include "io/archive/archive_reader.hpp"
#include "io/encoding.hpp"
#include "tools/overlap/read/converters.hpp"
#include "tools/overlap/read/encoding.hpp"
#include "tools/overlap/read/file_kinds.hpp"
#include "tools/overlap/read/formats/docx.hpp"
#include "tools/overlap/read/formats/odt.hpp"
#include "tools/overlap/read/limits.hpp"

namespace dowse::overlap {
namespace {

// The parts that are read, by the beginnings of their names and in the order in which they are parsed. Word
// for the web calls its main part document2.xml.
constexpr std::string_view docx_main_part = "word/document";
constexpr std::string_view docx_styles[] = {"word/styles.xml", "word/styles2.xml"};
constexpr std::string_view docx_parts[] = {docx_main_part, "word/diagrams/data", "word/footnotes",
                                           "word/endnotes"};
constexpr std::string_view odt_main_part = "content.xml";
constexpr std::string_view odt_parts[] = {"styles.xml", odt_main_part};
constexpr std::string_view odt_manifest = "META-INF/manifest.xml";

struct Package {
  std::map<std::string, Buffer, std::less<>> parts;
  std::string_view
      other_kind;  // The usual ending of the kind that its parts suggest, if that is not read here.
  std::string damage;

  [[nodiscard]] bool has(std::string_view prefix) const {
    const auto found = parts.lower_bound(prefix);
    return found != parts.end() && found->first.starts_with(prefix);
  }
  [[nodiscard]] bool part_contains(std::string_view name, std::string_view text) const {
    const auto found = parts.find(name);
    return found != parts.end() && found->second.view().find(text) != std::string_view::npos;
  }
};

bool is_wanted_part(std::string_view name) {
  const auto is_among = [name](std::span<const std::string_view> prefixes) {
    return std::ranges::any_of(prefixes,
                               [name](std::string_view prefix) { return name.starts_with(prefix); });
  };
  return name == "mimetype" || name == odt_manifest ||
         (name.ends_with(".xml") && (is_among(docx_styles) || is_among(docx_parts) || is_among(odt_parts)));
}

// Pictures and the other parts are passed over without being inflated.
Package unpack(std::string_view bytes, io::ExpansionBudget* archive) {
  constexpr std::size_t part_read_size = std::size_t{64} << 10;
  Package package;
  io::ArchiveBytes stored(bytes, io::Packing::zip);
  io::ExpansionBudget budget(bytes.size());
  std::uint64_t expanded = 0;
  std::optional<io::ArchiveReader> reader;
  // The archive's own faults end the reading, and leave the parts that are whole.
  const auto attempt = [&](auto step) -> std::size_t {
    try {
      return step();
    } catch (const os::FileError& error) {
      package.damage = error.cause();
      return 0;
    }
  };
  attempt([&] { return reader.emplace(stored, budget).count(); });
  while (package.damage.empty() && attempt([&] { return reader->next(); }) != 0) {
    const std::string& name = reader->path();
    if (name.starts_with("ppt/")) package.other_kind = "pptx";
    if (name.starts_with("xl/")) package.other_kind = "xlsx";
    if (name == "META-INF/container.xml") package.other_kind = "epub";
    if (!is_wanted_part(name)) continue;
    Buffer part;
    for (std::size_t count = 1; count > 0; part.resize(part.size() + count)) {
      part.reserve(part.size() + part_read_size);
      count = attempt([&] { return reader->read({part.data() + part.size(), part_read_size}); });
      check_size(expanded += count, bytes.size());
      if (archive != nullptr && expanded > usual_xml_bytes) archive->charge(count);
    }
    if (package.damage.empty()) package.parts[name] = std::move(part);
  }
  return package;
}

void parse_parts(Package& package, std::span<const std::string_view> prefixes, XmlHandler& handler) {
  for (const std::string_view prefix : prefixes) {
    for (auto& [name, xml] : package.parts) {
      if (!name.starts_with(prefix)) continue;
      // Expat knows only Unicode and Latin-1.
      const std::string declared = declared_encoding(xml.view(), false);
      if (!declared.empty()) xml = io::decode(xml.view(), declared).text;
      parse_xml(xml.view(), !declared.empty(), handler);
    }
  }
}

// The styles may be ten times as long as the text, and documents from one template have the same. So each
// thread remembers the last that it parsed.
DocxStyles styles_of(Package& package) {
  thread_local std::string last_xml;
  thread_local DocxStyles last_styles;
  const auto part = package.parts.find(docx_styles[0]);
  const bool memorable =
      part != package.parts.end() && part->second.size() <= usual_xml_bytes && !package.has(docx_styles[1]);
  if (memorable && part->second.view() == last_xml) return last_styles;
  std::string xml(memorable ? part->second.view() : "");
  DocxStyles styles;
  VisibleText none;
  parse_parts(package, docx_styles, *docx_handler(none, styles));
  if (memorable) {
    last_styles = styles;
    last_xml = std::move(xml);
  }
  return styles;
}

// For a build without Expat or libarchive.
std::string_view pandoc_format(std::string_view bytes, std::string_view ending) {
  const auto begins_with = [&](std::string_view type) {
    return bytes.substr(0, 100).find(type) != std::string_view::npos;
  };
  if (ending == "epub" || begins_with("mimetypeapplication/epub")) return "epub";
  return ending == "odt" || begins_with("mimetypeapplication/vnd.oasis") ? "odt" : "docx";
}

}  // namespace

Text read_zipped_document(std::string_view bytes, std::string_view ending, const ReadOptions& reading,
                          io::ExpansionBudget* archive) {
  if (!reads_xml || !io::ArchiveReader::available())
    return from_pandoc(pandoc_format(bytes, ending), bytes, reading);
  Package package = unpack(bytes, archive);
  if (package.part_contains("mimetype", "opendocument.spreadsheet")) package.other_kind = "ods";
  if (package.part_contains("mimetype", "opendocument.presentation")) package.other_kind = "odp";
  VisibleText text;
  if (package.has(docx_main_part)) {
    DocxStyles styles = styles_of(package);
    parse_parts(package, docx_parts, *docx_handler(text, styles));
  } else if (package.other_kind == "epub" || package.part_contains("mimetype", "application/epub")) {
    return from_pandoc("epub", bytes, reading);
  } else if (!package.other_kind.empty()) {
    throw os::FileError("", *refusal_for_zipped(package.other_kind));
  } else if (package.part_contains(odt_manifest, "encryption-data") ||
             package.damage == io::ArchiveReader::encrypted) {
    throw os::FileError("", has_a_password);
  } else if (package.has(odt_main_part)) {
    parse_parts(package, odt_parts, *odt_handler(text));
  } else {
    throw os::FileError(
        "", package.damage.empty()
                ? "a zip file with no document's text in it; if it is an archive, rename it to .zip"
                : "damaged or cut short; ask for another copy");
  }
  if (!package.damage.empty())
    text.warn("damaged or cut short, so its notes may be missing; ask for another copy");
  return text.finish();
}

std::optional<Text> read_flat_document(std::string_view xml) {
  const std::string_view root = reads_xml ? xml_root(xml) : "";
  const bool is_word =
      root == "w:wordDocument" || (root == "pkg:package" && xml.find("<w:body") != std::string_view::npos);
  if (!is_word && root != "office:document") return std::nullopt;
  VisibleText text;
  DocxStyles styles;
  parse_xml(xml, true, *(is_word ? docx_handler(text, styles) : odt_handler(text)));
  return text.finish();
}

}  // namespace dowse::overlap
