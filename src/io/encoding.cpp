#include "io/encoding.hpp"

#include <cerrno>

#include <dowse/find.hpp>

#include "os/error.hpp"
#include "text/fold.hpp"
#include "text/utf8.hpp"

namespace dowse::io {
namespace {

// No character, with its shifts, takes this many bytes.
constexpr std::size_t character_room = 64;

// Under a fallback, a longer line is judged in pieces of this size, so that memory is bounded.
constexpr std::size_t longest_judged_line = std::size_t{1} << 20;

struct WebLabel {
  std::string_view names;  // Each stands between spaces, in lower case, and without hyphens or underscores.
  std::string_view reading;
  std::string_view writing{};  // A file must stay within this narrower encoding, if one is given.
};

// The labels of WHATWG's Encoding Standard that iconv lacks, or reads as a narrower encoding than the web
// does. Files that are called latin1 have curly quotes, and in shift_jis a backslash is no yen sign.
constexpr WebLabel web_labels[] = {
    {" latin1 l1 iso88591 iso88591:1987 isoir100 csisolatin1 cp819 ibm819 xcp1252 ", "CP1252"},
    {" ascii usascii ansix3.41968 ", "CP1252", "ASCII"},
    {" latin5 l5 iso88599 iso88599:1989 isoir148 csisolatin5 xcp1254 ", "CP1254"},
    {" tis620 iso885911 windows874 dos874 ", "CP874"},
    {" shiftjis sjis xsjis mskanji csshiftjis ms932 windows31j ", "CP932"},
    {" eucjp xeucjp cseucpkdfmtjapanese ", "EUC-JP-MS"},
    {" iso2022jp csiso2022jp ", "ISO-2022-JP-3", "ISO-2022-JP"},
    {" euckr cseuckr korean ksc5601 ksc56011987 ksc56011989 csksc56011987 isoir149 windows949 ", "CP949"},
    {" gbk xgbk gb2312 gb231280 csgb2312 chinese isoir58 csiso58gb231280 ", "GB18030", "GBK"},
    {" big5 cnbig5 csbig5 xxbig5 ", "BIG5-HKSCS"},
    {" koi koi8 ", "KOI8-R"},
    {" iso88598i iso88598e logical visual ", "ISO-8859-8"},
    {" xmacroman macroman ", "MACINTOSH"},
    {" xmaccyrillic xmacukrainian ", "MAC-CYRILLIC"},
    {" utf16 utf16le ucs2 unicode csunicode iso10646ucs2 unicodefeff ", "UTF-16LE"},
    {" utf16be unicodefffe ", "UTF-16BE"},
    {" utf32 utf32le ucs4 ", "UTF-32LE"},
    {" utf32be ", "UTF-32BE"},
    {" utf8 unicode11utf8 unicode20utf8 xunicode20utf8 ", "UTF-8"},
};

std::string iconv_name(std::string_view encoding, bool writing) {
  std::string label = detail::fold(encoding, Case::ascii);
  std::erase_if(label, [](char c) { return c == '-' || c == '_' || c == ' '; });
  label = ' ' + label + ' ';
  for (const auto& [names, reading, narrower] : web_labels) {
    if (names.find(label) != npos) return std::string(writing && !narrower.empty() ? narrower : reading);
  }
  // Two slashes only keep a name out of the table, and GNU libiconv does not take them.
  return std::string(encoding.substr(0, encoding.size() - (encoding.ends_with("//") ? 2 : 0)));
}

// The bytes of a code unit: 2 in UTF-16, 4 in UTF-32, and otherwise 1.
std::size_t unit_size(const std::string& encoding) {
  const std::string name = iconv_name(encoding, false);
  return name.starts_with("UTF-16") ? 2 : name.starts_with("UTF-32") ? 4 : 1;
}

class TextDecoder final : public Source {
 public:
  TextDecoder(Lookahead& encoded, std::string encoding, Decoding rule, std::string name, std::uint64_t offset)
      : encoded_(encoded),
        encoding_(std::move(encoding)),
        rule_(rule),
        name_(std::move(name)),
        offset_(offset) {
    // Valid UTF-16 and UTF-32 always come back the same.
    if (rule == Decoding::exact && unit_size(encoding_) == 1) round_trip_.emplace(encoding_, "UTF-8");
  }

  // Reads only if the bytes that are pending yield no text, so that a pipe is never waited for needlessly.
  std::size_t read(std::span<char> into) override {
    if (taken_ == text_.size()) {
      text_.clear();
      taken_ = 0;
      if (!ended_) decode_pending(false);
      while (text_.size() == 0 && !ended_) {
        ended_ = !encoded_.fill(std::size_t{64} << 10);
        decode_pending(ended_);
      }
    }
    const std::size_t count = text_.view().copy(into.data(), into.size(), taken_);
    taken_ += count;
    return count;
  }

 private:
  void decode_pending(bool end) {
    const std::string_view pending = encoded_.pending();
    std::string_view rest = pending;
    Converter::Stop stop = Converter::Stop::done;
    if (rule_ == Decoding::fallback) {
      decode_lines(rest, end);
    } else if (rule_ == Decoding::lenient) {
      converter_.convert_leniently(rest, end, text_);
    } else {
      stop = converter_.convert(rest, text_);
      if (end) converter_.finish(text_);
    }
    const std::string_view used = pending.substr(0, pending.size() - rest.size());
    encoded_.take(used.size());
    offset_ += used.size();
    if (stop == Converter::Stop::invalid || (stop == Converter::Stop::incomplete && end))
      throw os::FileError(name_, "byte " + std::to_string(offset_) + " is not valid " + encoding_);
    if (round_trip_ && !round_trip_->agrees(used, text_.view(), end))
      throw os::FileError(name_, "it has bytes that would not be written back the same in " + encoding_);
  }

  // Takes the lines that are complete from `bytes`. A NUL byte ends a line too, as it does under -z.
  void decode_lines(std::string_view& bytes, bool end) {
    static constexpr std::string_view line_ends("\n\0", 2);
    for (;;) {
      const std::size_t valid_lines = bytes.substr(0, detail::utf8_prefix(bytes)).find_last_of(line_ends) + 1;
      text_.append(bytes.substr(0, valid_lines));
      bytes.remove_prefix(valid_lines);
      if (bytes.empty()) return;
      const auto is_line_end = [](char c) { return c == line_ends[0] || c == line_ends[1]; };
      std::string_view line = bytes.substr(0, std::ranges::find_if(bytes, is_line_end) - bytes.begin() + 1);
      const bool is_whole = end || is_line_end(line.back());
      if (!is_whole && line.size() < longest_judged_line) return;
      const std::size_t size = line.size();
      // A piece of a long line leaves the character that it cuts to the next piece.
      const std::size_t taken = is_whole ? size : detail::utf8_prefix(line);
      if (is_whole ? is_utf8_line(line) : size - taken < detail::longest_character) {
        text_.append(line.substr(0, taken));
        line.remove_prefix(taken);
      } else {
        converter_.convert_leniently(line, is_whole, text_);
      }
      bytes.remove_prefix(size - line.size());
    }
  }

  Lookahead& encoded_;
  std::string encoding_;
  Decoding rule_;
  std::string name_;
  std::uint64_t offset_;
  Converter converter_{encoding_, "UTF-8"};
  std::optional<RoundTrip> round_trip_;
  Buffer text_;
  std::size_t taken_ = 0;
  bool ended_ = false;
};

}  // namespace

bool is_utf8_line(std::string_view line) {
  const std::size_t valid = detail::utf8_prefix(line);
  if (valid == line.size()) return true;
  std::string_view rest = line.substr(valid);
  rest = rest.substr(0, rest.find_last_not_of(std::string_view("\r\n\0", 3)) + 1);
  // Some leads take only the low continuation bytes, and some only the high ones.
  const auto completes = [rest](char filler) {
    return detail::decode_utf8(std::string(rest).append(3, filler), 0).size > rest.size();
  };
  return rest.size() < detail::longest_character && (completes('\x80') || completes('\xBF')) &&
         !detail::is_ascii(line.substr(0, valid));
}

std::optional<ByteOrderMark> find_byte_order_mark(std::string_view head, bool ended) {
  using namespace std::string_view_literals;
  // UTF-32LE comes first, because its mark begins with that of UTF-16LE.
  static constexpr ByteOrderMark marks[] = {{"\xFF\xFE\0\0"sv, "UTF-32LE"},
                                            {"\0\0\xFE\xFF"sv, "UTF-32BE"},
                                            {"\xFF\xFE", "UTF-16LE"},
                                            {"\xFE\xFF", "UTF-16BE"},
                                            {utf8_bom, "UTF-8"}};
  for (const ByteOrderMark& mark : marks) {
    if (head.starts_with(mark.bytes)) return mark;
    if (!ended && mark.bytes.starts_with(head)) return std::nullopt;
  }
  return ByteOrderMark{};
}

bool names_utf8(std::string_view encoding) {
  return iconv_name(encoding, false) == "UTF-8";
}

bool is_single_byte(const std::string& encoding) {
  // These bytes are one character in each multi-byte encoding, and two in the others.
  const Decoded pair = decode("\xE1\xE1", encoding);
  return detail::decode_utf8(pair.text.view(), 0).size < pair.text.size();
}

void check_encoding(const std::string& encoding) {
  const Converter trial(encoding, "UTF-8");
}

Converter::Converter(const std::string& from, const std::string& to) : unit_size_(unit_size(from)) {
  // NOLINTNEXTLINE(readability-qualified-auto)
  auto handle = ::iconv_open(iconv_name(to, true).c_str(), iconv_name(from, false).c_str());
  // GNU libiconv lacks the two wider Japanese encodings, and so reads their names in its own way.
  if (reinterpret_cast<std::intptr_t>(handle) == -1) handle = ::iconv_open(to.c_str(), from.c_str());
  if (reinterpret_cast<std::intptr_t>(handle) == -1) {
    if (errno != EINVAL) throw os::FileError("", errno);
    throw os::FileError(
        "", "unknown encoding '" + (from == "UTF-8" ? to : from) + "' (iconv -l lists the known ones)");
  }
  handle_.reset(handle);
}

Converter::Stop Converter::convert(std::string_view& text, Buffer& into) {
  while (!text.empty()) {
    into.reserve(into.size() + 4 * text.size() + character_room);
    char* in = const_cast<char*>(text.data());
    std::size_t in_left = text.size();
    char* out = into.data() + into.size();
    std::size_t out_left = into.capacity() - into.size();
    const int error = ::iconv(handle_.get(), &in, &in_left, &out, &out_left) == npos ? errno : 0;
    text = {in, in_left};
    into.resize(into.capacity() - out_left);
    if (error != 0 && error != E2BIG) return error == EINVAL ? Stop::incomplete : Stop::invalid;
  }
  return Stop::done;
}

std::uint64_t Converter::convert_leniently(std::string_view& text, bool end, Buffer& into) {
  std::uint64_t invalid = 0;
  for (Stop stop; (stop = convert(text, into)) != Stop::done; ++invalid) {
    if (stop == Stop::incomplete && !end) break;
    into.append("\uFFFD");
    text.remove_prefix(std::min(unit_size_, text.size()));
  }
  if (end) finish(into);
  return invalid;
}

void Converter::finish(Buffer& into) {
  into.reserve(into.size() + character_room);
  char* out = into.data() + into.size();
  std::size_t out_left = character_room;
  ::iconv(handle_.get(), nullptr, nullptr, &out, &out_left);
  into.resize(out - into.data());
}

bool RoundTrip::agrees(std::string_view original, std::string_view converted, bool end) {
  awaited_ += original;
  const bool whole = back_.convert(converted, returned_) == Converter::Stop::done;
  if (end) back_.finish(returned_);
  const std::size_t common = std::min(awaited_.size(), returned_.size());
  if (!whole || !awaited_.starts_with(returned_.view().substr(0, common))) return false;
  awaited_.erase(0, common);
  const std::string ahead(returned_.view().substr(common));
  returned_.clear();
  returned_.append(ahead);
  // A converter holds back a character or a shift at most.
  return awaited_.size() + ahead.size() <= (end ? 0 : character_room);
}

std::unique_ptr<Source> make_decoder(Lookahead& encoded, const std::string& encoding, Decoding rule,
                                     const std::string& name, std::uint64_t offset) {
  return std::make_unique<TextDecoder>(encoded, encoding, rule, name, offset);
}

Decoded decode(std::string_view bytes, const std::string& encoding) {
  Decoded decoded;
  decoded.invalid = Converter(encoding, "UTF-8").convert_leniently(bytes, true, decoded.text);
  return decoded;
}

}  // namespace dowse::io
