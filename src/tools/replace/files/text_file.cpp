#include "tools/replace/files/text_file.hpp"

#include <cerrno>

#include "cli/format.hpp"
#include "io/encoding.hpp"
#include "io/output/spill_buffer.hpp"
#include "os/file.hpp"
#include "text/utf8.hpp"

namespace dowse::replace {
namespace {

// The bytes of a shorter OLD turn up by chance in UTF-16.
constexpr std::size_t shortest_telling_match = 4;

bool can_be_read_again(const os::File& file) {
  return !file.live() && file.size() > 0 && file.origin() == 0;
}

os::File copy_of(os::File file) {
  const auto fail = [&](int error) {
    throw os::FileError(file.name(),
                        os::FileError("it cannot be held in " + os::temporary_folder(), error).what());
  };
  os::Descriptor copy = os::open_temporary_file();
  if (!copy) fail(errno);
  std::string bytes(std::size_t{256} << 10, '\0');
  std::uint64_t size = 0;
  while (const std::size_t count = file.read(bytes)) {
    if ((size += count) > io::SpillBuffer::max_in_file) fail(EFBIG);
    if (const int error = os::write_all(copy.get(), {bytes.data(), count})) fail(error);
  }
  os::seek(copy.get(), 0);
  return {std::move(copy), file.name()};
}

// What the bytes of a file show before they are decoded. Lines of ASCII are not counted.
struct Survey {
  std::uint64_t utf8_lines = 0;
  std::uint64_t other_lines = 0;
  // Whether an OLD occurs as UTF-8: in such a line, or anywhere if the encoding is one like UTF-16.
  bool has_utf8_match = false;
};

Survey survey(io::Input& bytes, const std::string& encoding, const Finder& finder) {
  const bool extends_ascii = io::decode("a", encoding).text.view() == "a";
  Survey found;
  const auto add = [&](const io::Chunk& chunk, int& /*unused*/) {
    std::string_view rest = io::whole_characters(chunk.text, chunk.with_margins);
    if (!extends_ascii) {
      for (const Match& match : finder.matches(rest))
        found.has_utf8_match |= match.end - match.begin >= shortest_telling_match;
      return true;
    }
    for (std::size_t at = 0; (at = detail::ascii_prefix(rest)) < rest.size();) {
      const std::size_t begin = rest.substr(0, at).rfind('\n') + 1;
      const std::string_view line = rest.substr(begin, rest.find('\n', at) - begin);
      const bool is_utf8 = io::is_utf8_line(line);
      ++(is_utf8 ? found.utf8_lines : found.other_lines);
      found.has_utf8_match = found.has_utf8_match || (is_utf8 && finder.contains(line));
      rest.remove_prefix(begin + line.size());
    }
    return true;
  };
  const std::size_t margin = detail::longest_character;
  io::Chunks<int>(1).run(
      bytes,
      {.cut = io::Cut::short_lines, .margin_before = margin, .margin_after = margin, .skips_holes = true},
      [](const io::Chunk&, int&, io::Turn&) {}, add);
  return found;
}

}  // namespace

TextFile::TextFile(os::File file, io::InputOptions options, const Rules& rules)
    : rules_(rules), options_(std::move(options)) {
  const std::string fallback = std::exchange(options_.fallback_encoding, {});
  if (!fallback.empty() && !can_be_read_again(file)) file = copy_of(std::move(file));
  const io::Input& first = input_.emplace(std::move(file), options_);
  const bool may_need_fallback = first.format().bom.empty() && !fallback.empty();
  const std::string encoding = may_need_fallback ? fallback : first.format().encoding;
  if (encoding.empty() || !can_be_read_again(first.file())) return;

  io::Input bytes(first.file().reopened(), {.decompress = options_.decompress, .decode = false});
  const Survey found = survey(bytes, encoding, rules.for_text(first).finder);
  if (may_need_fallback && found.other_lines > 0) options_.encoding = fallback;
  // Now and then a line of a legacy encoding is valid UTF-8 by chance, as one in ten of the shortest lines of
  // GBK is. So a few such lines count only if one has a match. The others are written back as they were.
  if (found.utf8_lines > 0 && found.other_lines == 0) {
    utf8_ = Utf8Share::all;
  } else if (found.has_utf8_match) {
    utf8_ = Utf8Share::line_with_match;
  } else if (found.utf8_lines > 0 && found.utf8_lines >= found.other_lines) {
    utf8_ = Utf8Share::half;
  }
  input_.emplace(bytes.file().reopened(), options_);
}

io::InputOptions TextFile::exact_options() const {
  io::InputOptions options = options_;
  options.strict = true;
  return options;
}

void TextFile::refuse_other_encoding(const Inspection& found) {
  const std::string& encoding = input().format().encoding;
  if (encoding.empty() || utf8_ == Utf8Share::none) return;
  const bool could_miss = rules_.seeks_non_ascii() && (!found.has_nul || rules_.takes_binary_as_text());
  if (utf8_ == Utf8Share::all && (could_miss || found.writes_non_ascii)) {
    throw os::FileError(
        input().name(),
        cli::format("it is UTF-8, not {0}; --fallback-encoding {0} leaves UTF-8 as it is", encoding));
  }
  if (utf8_ == Utf8Share::line_with_match || (utf8_ == Utf8Share::half && (could_miss || found.changes))) {
    throw os::FileError(
        input().name(),
        cli::format("it has lines in two encodings, {} and UTF-8; convert it to one", encoding));
  }
}

}  // namespace dowse::replace
