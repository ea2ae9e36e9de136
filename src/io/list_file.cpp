#include "io/list_file.hpp"

#include <algorithm>

#include <dowse/detail/pattern_list.hpp>

#include "io/encoding.hpp"
#include "text/utf8.hpp"

namespace dowse::io {
namespace {

// No finder takes more, so an endless or mistaken input is refused before it fills the memory.
constexpr std::size_t max_list_bytes = detail::PatternList::max_bytes;

// Unlike a text, a list is of no use with a U+FFFD in place of a letter.
Buffer decode_list(std::string_view list, const std::string& encoding, const std::string& name) {
  Buffer text;
  Converter converter(encoding, "UTF-8");
  if (converter.convert(list, text) != Converter::Stop::done) {
    const auto line = 1 + std::count(text.data(), text.data() + text.size(), '\n');
    throw os::FileError(name, "line " + std::to_string(line) + " is not valid " + encoding);
  }
  converter.finish(text);
  return text;
}

// A list of file signatures may begin with one of them, but a real archive or workbook also has a NUL byte.
void refuse_packed(const Input& input) {
  if (input.format().left_compressed != Compression::none)
    throw os::FileError(input.name(), "it is compressed more than twice; decompress it first");
  const std::optional<Container>& container = input.format().container;
  if (!container || !is_binary(input.head())) return;
  const bool is_office_document = container->name.ends_with("office document");
  if (!is_office_document && !container->is_packed()) return;
  throw os::FileError(input.name(), "it is " + std::string(container->name) + ", not a list or a table; " +
                                        (is_office_document ? "save a workbook as CSV, or unpack an archive"
                                                            : "unpack it first"));
}

}  // namespace

ListFile::ListFile(const std::string& path, const InputOptions& options) : trim_(options.decode) {
  Input input(path, {.decompress = options.decompress,
                     .decode = options.decode,
                     .fallback_encoding = options.fallback_encoding,
                     .strict = true});
  name_ = input.name();
  if (options.decode) refuse_packed(input);
  text_ = input.read_all(max_list_bytes);
  if (!options.decode) return;
  // UTF-16 that holds only ASCII is valid UTF-8 too, but with NUL bytes.
  if (!options.encoding.empty() && input.format().bom.empty() &&
      (!detail::is_utf8(text()) || is_binary(text())))
    text_ = decode_list(text(), options.encoding, name_);
  if (text().find('\n') == std::string_view::npos) {
    std::replace(text_.data(), text_.data() + text_.size(), '\r', '\n');
  }
}

}  // namespace dowse::io
