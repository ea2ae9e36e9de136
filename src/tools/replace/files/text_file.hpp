// A file that is read in one encoding, so that it can be written back in that one.
//
// A search may decode a file line by line, but a replacement that is put into a line of ASCII needs the
// encoding of the whole file. So a file that is to be decoded is first read as bytes. That shows whether it
// needs --fallback-encoding, and whether some of it is UTF-8 after all, which decoding would garble.
#pragma once

#include <cerrno>
#include <optional>

#include "cli/format.hpp"
#include "engine/planner/plan.hpp"
#include "io/encoding.hpp"
#include "io/input.hpp"
#include "io/output/spill_buffer.hpp"
#include "text/utf8.hpp"
#include "tools/replace/files/refusals.hpp"

namespace dowse::replace {

// The bytes of a shorter OLD turn up by chance in UTF-16, and in encodings such as GBK.
inline constexpr std::size_t shortest_telling_match = 4;

inline os::File copy_of(os::File file) {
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
  // Whether a match lies in a line of UTF-8, or an OLD occurs as UTF-8 where decoding would hide it.
  bool has_utf8_match = false;
  bool has_utf16_match = false;
};

inline Survey survey(io::Input& bytes, const std::string& encoding, const Rules& rules) {
  const Finder& finder = rules.for_text(bytes).finder;
  const bool keeps_ascii_letters = io::decode("a", encoding).text.view() == "a";
  // Windows-1252 reads the UTF-8 of "é" as "Ã©", in which the OLD "©" would match half of the letter.
  const bool may_split_letters = rules.seeks_non_ascii && io::is_single_byte(encoding);
  io::Converter decoder(encoding, "UTF-8");
  Buffer misread;
  const auto has_match = [&](std::string_view line) {
    misread.clear();
    if (std::string_view rest = line; may_split_letters) decoder.convert(rest, misread);
    return finder.contains(line) || finder.contains(misread.view());
  };
  Survey found;
  const auto add = [&](const io::Chunk& chunk, int& /*unused*/) {
    std::string_view rest = chunk.whole_characters();
    for (const Match& match : finder.matches(!keeps_ascii_letters || rules.seeks_non_ascii ? rest : "")) {
      const std::string_view text = rest.substr(match.begin, match.end - match.begin);
      found.has_utf8_match |=
          text.size() >= shortest_telling_match && !(keeps_ascii_letters && detail::is_ascii(text));
    }
    if (!keeps_ascii_letters) return true;
    found.has_utf16_match |= io::is_binary(chunk.text) && rules.utf16_forms().contains(chunk.with_margins);
    for (std::size_t at = 0; (at = detail::ascii_prefix(rest)) < rest.size();) {
      const std::string_view line = io::take_line(rest, at);
      const bool is_utf8 = io::is_utf8_line(line);
      ++(is_utf8 ? found.utf8_lines : found.other_lines);
      found.has_utf8_match = found.has_utf8_match || (is_utf8 && has_match(line));
    }
    return true;
  };
  // The margin has room for an OLD as UTF-32.
  const std::size_t margin = detail::longest_character * (1 + detail::Plan::of(finder).longest());
  io::Chunks<int>(1).run(
      bytes,
      {.cut = io::Cut::short_lines, .margin_before = margin, .margin_after = margin, .skips_holes = true},
      [](const io::Chunk&, int&, io::Turn&) {}, add);
  return found;
}

class TextFile {
 public:
  /// Under a fallback, a pipe is first copied to a temporary file. Otherwise a pipe's encoding is taken on
  /// trust. Throws `os::FileError`.
  TextFile(os::File file, io::InputOptions options, const Rules& rules)
      : rules_(rules), options_(std::move(options)) {
    const std::string fallback = std::exchange(options_.fallback_encoding, {});
    if (!fallback.empty() && !file.can_be_reopened()) file = copy_of(std::move(file));
    const io::Input& first = input_.emplace(std::move(file), options_);
    const bool may_need_fallback = first.format().bom.empty() && !fallback.empty();
    const std::string encoding = may_need_fallback ? fallback : first.format().encoding;
    if (encoding.empty() || !first.file().can_be_reopened()) return;

    io::Input bytes(first.file().reopened(),
                    {.decompress = options_.decompress, .decode = false, .finds_container = false});
    survey_ = survey(bytes, encoding, rules);
    if (may_need_fallback && survey_.other_lines > 0) options_.encoding = fallback;
    input_.emplace(bytes.file().reopened(), options_);
  }

  [[nodiscard]] io::Input& input() { return *input_; }  // NOLINT(bugprone-unchecked-optional-access)

  /// The options for another reading, which is to be written back.
  [[nodiscard]] io::InputOptions exact_options() const {
    io::InputOptions options = options_;
    options.strict = true;
    return options;
  }

  /// Throws `os::FileError` for what the text has shown so far, as `refuse_unsound_text` does, and also if a
  /// part of the file in another encoding would be garbled or would hide a match.
  void refuse_if_unsound(Inspection found) {
    found.has_utf16_match |= survey_.has_utf16_match;
    refuse_unsound_text(input(), found, rules_);
    const std::string& encoding = input().format().encoding;
    if (encoding.empty()) return;
    const bool could_miss =
        rules_.seeks_non_ascii && (!found.has_nul || rules_.settings.takes_binary_as_text());
    const bool is_half_utf8 = survey_.utf8_lines > 0 && survey_.utf8_lines >= survey_.other_lines;
    const bool is_all_utf8 = is_half_utf8 && survey_.other_lines == 0;
    if (is_all_utf8 && (could_miss || found.writes_non_ascii)) {
      throw os::FileError(
          input().name(),
          cli::format("it is UTF-8, not {0}; --fallback-encoding {0} leaves UTF-8 as it is", encoding));
    }
    // Now and then a line of a legacy encoding is valid UTF-8 by chance, as one in ten of the shortest lines
    // of GBK is. So a few such lines count only if one has a match. The others are written back as they were.
    if (!is_all_utf8 && (survey_.has_utf8_match || (is_half_utf8 && (could_miss || found.changes)))) {
      throw os::FileError(
          input().name(),
          cli::format("it has lines in two encodings, {} and UTF-8; convert it to one", encoding));
    }
  }

 private:
  const Rules& rules_;
  io::InputOptions options_;
  std::optional<io::Input> input_;
  Survey survey_;
};

}  // namespace dowse::replace
