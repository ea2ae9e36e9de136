// XML as a stream of elements, through Expat.
#pragma once

#include <expat.h>

#include <exception>
#include <memory>

#include "cli/format.hpp"
#include "tools/overlap/read/limits.hpp"

namespace dowse::overlap {

inline std::string_view without_prefix(std::string_view name) {
  return name.substr(name.find(':') + 1);
}

/// A start tag. Names have no prefix: the few that a reader looks for mean the same in every namespace of its
/// format, and in both the transitional and the strict form of Word's.
struct XmlElement {
  std::string_view name;
  const char** attributes;  ///< Names and values in turn, then a null pointer.

  /// An attribute's value, or empty.
  [[nodiscard]] std::string_view operator[](std::string_view attribute) const {
    for (const char** at = attributes; *at != nullptr; at += 2) {
      if (without_prefix(at[0]) == attribute) return at[1];
    }
    return {};
  }
};

/// The base of a reader of one XML format.
class XmlReader {
 public:
  virtual ~XmlReader() = default;

  /// Calls the three functions below for the content of `xml`. Throws `os::FileError` if it is malformed,
  /// defines entities or is nested too deeply. `is_utf8` overrides the encoding that it declares. No other
  /// file is read.
  void parse(std::string_view xml, bool is_utf8) {
    parser_.reset(XML_ParserCreate(is_utf8 ? "UTF-8" : nullptr));
    if (!parser_) throw std::bad_alloc();
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(parser_.get(), guarded<&XmlReader::on_start>, guarded<&XmlReader::on_end>);
    XML_SetCharacterDataHandler(parser_.get(), guarded<&XmlReader::on_characters>);
    XML_SetStartDoctypeDeclHandler(parser_.get(), guarded<&XmlReader::on_doctype>);
    // The XML goes in at once, since Expat before 2.6 takes quadratic time over a token that spans chunks.
    const XML_Status status = XML_Parse(parser_.get(), xml.data(), static_cast<int>(xml.size()), 1);
    if (failure_) std::rethrow_exception(failure_);
    if (status == XML_STATUS_OK) return;
    const XML_Error error = XML_GetErrorCode(parser_.get());
    if (error == XML_ERROR_NO_MEMORY) throw std::bad_alloc();
    throw Unreadable(cli::format("damaged (XML: {}); open it and save it again, or ask for another copy",
                                 XML_ErrorString(error)));
  }

 private:
  /// Returns false to skip the element: its content, and the call of `close`.
  virtual bool open(const XmlElement& element) = 0;
  virtual void close() {}
  /// The text is UTF-8, and may come in any number of pieces.
  virtual void characters(std::string_view /*text*/) {}

  // Makes a callback of a member function. No exception may pass through Expat, which may also call again
  // after it has been stopped.
  template <auto handler, class... Arguments>
  static void guarded(void* data, Arguments... arguments) {
    XmlReader& self = *static_cast<XmlReader*>(data);
    if (self.failure_) return;
    try {
      (self.*handler)(arguments...);
    } catch (...) {
      self.failure_ = std::current_exception();
      XML_StopParser(self.parser_.get(), XML_FALSE);
    }
  }

  void on_start(const char* name, const char** attributes) {
    if (++depth_ > max_nesting) throw Unreadable(too_deep);
    if (skipped_ > 0 || !open({without_prefix(name), attributes})) ++skipped_;
  }

  void on_end(const char* /*name*/) {
    --depth_;
    if (skipped_ == 0) return close();
    --skipped_;
  }

  void on_characters(const char* text, int size) {
    if (skipped_ == 0) characters({text, static_cast<std::size_t>(size)});
  }

  // No word processor writes declarations of its own, and a few lines of them can expand to gigabytes.
  void on_doctype(const char* /*name*/, const char* /*system_id*/, const char* /*public_id*/,
                  int has_internal_subset) {
    if (has_internal_subset != 0)
      throw Unreadable("its XML declares entities, which can expand without limit; save it as plain text");
  }

  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_{nullptr, XML_ParserFree};
  std::size_t depth_ = 0;
  std::size_t skipped_ = 0;  // How many of the open elements are skipped.
  std::exception_ptr failure_;
};

/// The name of the first element, with its prefix, if `text` begins as XML does; otherwise empty.
inline std::string_view xml_root(std::string_view text) {
  constexpr std::size_t max_prolog = 4096;
  text = text.substr(0, max_prolog);
  const auto skip_to = [&](std::size_t at) { text.remove_prefix(std::min(at, text.size())); };
  for (;;) {
    skip_to(text.find_first_not_of(" \t\r\n"));
    if (!text.starts_with('<')) return {};
    if (!text.starts_with("<?") && !text.starts_with("<!"))
      return text.substr(1, text.find_first_of(" \t\r\n/>") - 1);
    const std::string_view end = text.starts_with("<!--") ? "-->" : ">";
    skip_to(text.find(end));
    skip_to(end.size());
  }
}

}  // namespace dowse::overlap
