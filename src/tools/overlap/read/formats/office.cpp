// Documents that are zip files of XML parts (Word's, OpenDocument and EPUB), or the same XML in one file.
// This file finds the parts and their order; docx.hpp, odt.hpp and html.cpp read them.
#include <filesystem>
#include <functional>
#include <map>
#include <set>

#include "tools/overlap/read/file_kinds.hpp"
#include "tools/overlap/read/formats/docx.hpp"
#include "tools/overlap/read/formats/formats.hpp"
#include "tools/overlap/read/formats/odt.hpp"

namespace dowse::overlap {
namespace {

// The parts that are read, by the beginnings of their names and in the order in which they are parsed. Word
// for the web calls its main part document2.xml.
constexpr std::string_view docx_parts = "word/document word/diagrams/data word/footnotes word/endnotes";
constexpr std::string_view docx_styles = "word/styles.xml word/styles2.xml";
constexpr std::string_view odt_parts = "styles.xml content.xml";
constexpr std::string_view odt_manifest = "META-INF/manifest.xml";
constexpr std::string_view epub_container = "META-INF/container.xml";

bool is_main_part(std::string_view name) {
  for (std::string_view prefixes : {docx_parts, docx_styles, odt_parts, odt_manifest, epub_container}) {
    while (name.ends_with(".xml") && !prefixes.empty()) {
      if (name.starts_with(take_item(prefixes, ' '))) return true;
    }
  }
  return name == "mimetype" || name.ends_with(".opf");
}

// Some of the parts of a zip file.
class Package {
 public:
  // Inflates the parts whose names are wanted, and passes over pictures and the rest. A fault of the zip file
  // ends the reading, and leaves the parts that are whole.
  template <class IsWanted>
  Package(std::string_view zip, io::ExpansionBudget* archive, IsWanted is_wanted) {
    std::uint64_t earlier_parts = 0;
    std::uint64_t charged = usual_xml_bytes;  // The bytes up to here are free, or have been charged.
    const auto check = [&](std::uint64_t size) {
      const std::uint64_t expanded = earlier_parts + size;
      check_size(expanded, zip.size());
      if (archive != nullptr && expanded > charged)
        archive->charge(expanded - std::exchange(charged, expanded));
    };
    try {
      for (io::ArchiveWalk walk(zip); walk.next();) {
        const io::Member& member = walk.member();
        if (member.kind == io::Member::Kind::fault) is_damaged_ = true;
        if (member.kind != io::Member::Kind::file) continue;
        parts_[member.path] =
            is_wanted(member.path) ? walk.open(io::InputOptions::raw()).read_all(check) : Buffer();
        earlier_parts += parts_[member.path].size();
      }
    } catch (const os::FileError& error) {
      if (error.cause() == io::member_is_encrypted) throw Unreadable(has_a_password);
      if (!error.cause().starts_with(io::archive_is_unreadable)) throw;
      is_damaged_ = true;
    }
  }

  [[nodiscard]] bool is_damaged() const { return is_damaged_; }

  [[nodiscard]] bool has(std::string_view prefix) const {
    const auto found = parts_.lower_bound(prefix);
    return found != parts_.end() && found->first.starts_with(prefix);
  }

  // The content of a part, which is empty if it is missing or was not wanted.
  std::string_view operator[](std::string_view name) const {
    const auto found = parts_.find(name);
    return found == parts_.end() ? "" : found->second.view();
  }

  // Parses the parts whose names begin with each of `prefixes`.
  void parse(std::string_view prefixes, XmlReader&& reader) const {
    for (const std::string_view prefix : cli::split(prefixes)) {
      for (const auto& [name, xml] : parts_) {
        if (name.starts_with(prefix) && is_main_part(name)) parse_part(xml.view(), reader);
      }
    }
  }

  static void parse_part(std::string_view xml, XmlReader& reader) {
    // Expat itself knows only Unicode and Latin-1.
    const std::string declared = declared_encoding(xml, false);
    reader.parse(declared.empty() ? xml : io::decode(xml, declared).text.view(), !declared.empty());
  }

 private:
  std::map<std::string, Buffer, std::less<>> parts_;
  bool is_damaged_ = false;
};

// The styles may be ten times as long as the text, and documents from one template have the same. So each
// thread remembers the last that it parsed.
StyleSheet styles_of(const Package& package) {
  thread_local std::string last_xml;
  thread_local StyleSheet last_styles;
  const std::string_view xml = package["word/styles.xml"];
  const bool may_be_kept = xml.size() <= usual_xml_bytes && !package.has("word/styles2");
  if (may_be_kept && xml == last_xml) return last_styles;
  StyleSheet styles;
  VisibleText none;
  package.parse(docx_styles, DocxReader(none, styles));
  if (may_be_kept) {
    last_styles = styles;
    last_xml = xml;
  }
  return styles;
}

// Finds the chapters of an EPUB file. Its container names a package document (OPF), in which the manifest
// gives each file an ID, and the spine lists the IDs of the chapters in the order of reading.
class SpineReader final : public XmlReader {
 public:
  explicit SpineReader(const Package& package) {
    Package::parse_part(package[epub_container], *this);
    Package::parse_part(package[package_document_], *this);
  }

  std::vector<std::string> chapters;

 private:
  bool open(const XmlElement& element) override {
    if (element.name == "rootfile" && package_document_.empty()) package_document_ = element["full-path"];
    if (element.name == "item") files_[std::string(element["id"])] = resolve(element["href"]);
    if (element.name == "itemref") {
      // Each file is taken once, so that a spine cannot multiply the text.
      if (auto file = files_.extract(std::string(element["idref"]))) chapters.push_back(file.mapped());
    }
    return true;
  }

  // The name of the part for a URL, which is percent-encoded and relative to the package document.
  [[nodiscard]] std::string resolve(std::string_view url) const {
    std::string path =
        package_document_.substr(0, package_document_.rfind('/') + 1).append(take_item(url, '%'));
    for (; url.size() >= 2; path += take_item(url, '%')) {
      unsigned char byte = 0;
      std::from_chars(url.data(), url.data() + 2, byte, 16);
      path += static_cast<char>(byte);
      url.remove_prefix(2);
    }
    return std::filesystem::path(path).lexically_normal();
  }

  std::string package_document_;
  std::map<std::string, std::string> files_;  // The key is the ID.
};

Text read_epub(std::string_view zip, const Package& package, io::ExpansionBudget* archive) {
  const std::vector<std::string> spine = SpineReader(package).chapters;
  std::set<std::string> unread(spine.begin(), spine.end());
  const Package chapters(zip, archive, [&](const std::string& name) { return unread.contains(name); });
  std::vector<std::string> pages;
  for (const std::string& name : spine) {
    if (unread.erase(name) == 0) continue;
    const std::string_view bytes = chapters[name];
    // No encoding is guessed, since an encrypted chapter shows only by its invalid bytes.
    const io::ByteOrderMark mark = io::find_byte_order_mark(bytes, true).value_or(io::ByteOrderMark{});
    std::string encoding(mark.encoding);
    if (encoding.empty() && !detail::is_utf8(bytes)) encoding = declared_encoding(bytes, true);
    const io::Decoded chapter =
        io::decode(bytes.substr(mark.bytes.size()), encoding.empty() ? "UTF-8" : encoding);
    if (bytes.empty() || chapter.invalid > 0)
      throw Unreadable("a book with a chapter that is missing, damaged or encrypted; ask for another copy");
    pages.emplace_back(chapter.text.view());
  }
  return read_html(std::move(pages));
}

}  // namespace

Text read_zipped_document(std::string_view bytes, io::ExpansionBudget* archive) {
  const Package package(bytes, archive, is_main_part);
  const auto has_type = [&](std::string_view type) { return package["mimetype"].find(type) != npos; };
  VisibleText text;
  if (package.has("word/document")) {
    StyleSheet styles = styles_of(package);
    package.parse(docx_parts, DocxReader(text, styles));
  } else if (package.has(epub_container)) {
    return read_epub(bytes, package, archive);
  } else if (package.has("ppt/") || has_type("opendocument.presentation")) {
    throw Unreadable(refusal_for("pptx"));
  } else if (package.has("xl/") || has_type("opendocument.spreadsheet")) {
    throw Unreadable(refusal_for("xlsx"));
  } else if (package[odt_manifest].find("encryption-data") != npos) {
    throw Unreadable(has_a_password);
  } else if (package.has("content.xml")) {
    StyleSheet styles;
    package.parse(odt_parts, OdtReader(text, styles));
  } else if (package.is_damaged()) {
    throw Unreadable("damaged or cut short; ask for another copy");
  } else {
    throw Unreadable("a zip file with no document's text in it; if it is an archive, rename it to .zip");
  }
  if (package.is_damaged())
    text.warn("damaged or cut short, so its notes may be missing; ask for another copy");
  return text.finish();
}

std::optional<Text> read_flat_document(std::string_view xml) {
  const std::string_view root = xml_root(xml);
  VisibleText text;
  StyleSheet styles;
  if (root == "w:wordDocument" || (root == "pkg:package" && xml.find("<w:body") != npos)) {
    DocxReader(text, styles).parse(xml, true);
  } else if (root == "office:document") {
    OdtReader(text, styles).parse(xml, true);
  } else {
    return std::nullopt;
  }
  return text.finish();
}

}  // namespace dowse::overlap
