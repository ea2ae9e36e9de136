#include "io/list_file.hpp"

#include <algorithm>

#include <dowse/detail/pattern_list.hpp>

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

// Decoding a list that is not UTF-8 would garble any of its lines that are.
void refuse_utf8_lines(const ListFile& list, const std::string& encoding) {
  std::size_t number = 1;
  for (const std::string_view line : list) {
    if (!detail::is_ascii(line) && detail::is_utf8(line)) {
      throw os::FileError(list.name(), "line " + std::to_string(number) +
                                           " could be UTF-8, though others are " + encoding +
                                           "; convert the list to UTF-8");
    }
    ++number;
  }
}

// A list of file signatures may begin with one of them, but a real archive or workbook also has a NUL byte.
void refuse_packed(const Input& input) {
  const Format& format = input.format();
  const bool may_be_workbook = format.container && format.container->may_be_workbook;
  if (!(may_be_workbook || format.is_packed()) || !is_binary(input.head())) return;
  throw os::FileError(input.name(), "it is " + format.description() + ", not a list or a table; " +
                                        (may_be_workbook ? "save a workbook as CSV, or unpack an archive"
                                                         : "unpack it first"));
}

}  // namespace

ListFile::ListFile(const std::string& path, const InputOptions& options) : trim_(options.decode) {
  Input input(path, {.decompress = options.decompress,
                     .decode = options.decode,
                     .fallback_encoding = options.strict ? "" : options.fallback_encoding,
                     .strict = true});
  name_ = input.name();
  refuse_packed(input);
  text_ = input.read_all([this](std::uint64_t size) {
    if (size > max_list_bytes)
      throw os::FileError(name_, "larger than the limit of " + std::to_string(max_list_bytes) + " bytes");
  });
  if (!options.decode) return;
  const std::string& encoding = options.strict ? options.named_encoding() : options.encoding;
  // UTF-16 that holds only ASCII is valid UTF-8 too, but with NUL bytes.
  const bool needs_decoding = !encoding.empty() && input.format().bom.empty() &&
                              (!detail::is_utf8(text()) || (is_binary(text()) && !options.encoding.empty()));
  if (needs_decoding) {
    Buffer decoded = decode_list(text(), encoding, name_);
    // A line of a multi-byte encoding is often UTF-8 by chance, so there --encoding is taken on trust.
    if (options.strict && (options.encoding.empty() || is_single_byte(encoding)))
      refuse_utf8_lines(*this, encoding);
    text_ = std::move(decoded);
  }
  if (text().find('\n') == std::string_view::npos) {
    std::replace(text_.data(), text_.data() + text_.size(), '\r', '\n');
  }
}

}  // namespace dowse::io
