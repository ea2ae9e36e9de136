#include "cli/hints/file_hints.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "cli/format.hpp"
#include "cli/hints/text_scan.hpp"
#include "io/encoding/encoding_kernels.hpp"
#include "io/encoding/guess.hpp"
#include "io/encoding/mixture.hpp"
#include "text/utf8.hpp"

namespace dowse::cli {
namespace {

constexpr std::uint32_t all_causes = ~std::uint32_t{0};
// The bytes by which a file's kind is judged.
constexpr std::size_t start_size = 1024;

Hint unreadable(std::string_view what, std::string_view unpacker) {
  return {Cause::unreadable,
          cli::format("it is {}, and was read as bytes; unpack it into a pipe, with {}", what, unpacker)};
}

// zlib's header is two bytes whose value 31 divides, and Brotli has none. Git keeps its objects in zlib's
// format, and nobody means to search those, so in a folder the name has to tell.
std::optional<Hint> headless_compression(std::string_view head, std::string_view name, bool named) {
  const bool is_zlib = head.size() > 2 && head[0] == 'x' &&
                       (0x7800 + static_cast<unsigned char>(head[1])) % 31 == 0 &&
                       (named || name.ends_with(".zz") || name.ends_with(".zlib"));
  if (!is_zlib && !name.ends_with(".br")) return std::nullopt;
  // Of zlib's headers, only the one for its default level cannot begin a text.
  if (!head.starts_with("x\x9C") && !io::looks_binary(head.substr(0, start_size))) return std::nullopt;
  return is_zlib ? unreadable("compressed with zlib", "pigz -dzc")
                 : unreadable("compressed with Brotli", "brotli -dc");
}

std::optional<Hint> packing_hint(const io::Format& format, std::string_view name) {
  if (format.left_compressed != io::Compression::none) {
    const std::string program(io::name_of(format.left_compressed));
    if (format.is_decompressed) return unreadable("compressed more than twice", program + " -dc");
    const bool is_tar = name.ends_with(".tgz") || name.substr(0, name.rfind('.')).ends_with(".tar");
    return is_tar ? Hint{Cause::archive, "a compressed tar archive"} : Hint{Cause::compressed, program};
  }
  if (!format.container) return std::nullopt;
  const io::Container& container = *format.container;
  if (!container.unpacker.empty()) return unreadable(container.name, container.unpacker);
  // A static library's bytes are all there.
  if (container.packing == io::Packing::none || container.name == "an ar archive") return std::nullopt;
  return Hint{Cause::archive, std::string(container.name)};
}

// A progress line has CRs too, but its log has LFs, or a terminal's escape sequences. Only for -x does it
// count if an editor has added an LF at the very end.
bool lines_end_in_cr(const io::Chunk& first, bool whole_lines) {
  std::string_view text = first.text;
  if (whole_lines && first.last && text.ends_with('\n')) text.remove_suffix(1);
  return text.find('\n') == npos && text.substr(0, text.size() - 1).find('\r') != npos &&
         text.find('\x1B') == npos && !io::looks_binary(text.substr(0, start_size));
}

// Whether a whole text, as its bytes stand, is partly in one encoding and partly in another.
bool holds_two_encodings(std::string_view text) {
  if (const std::string_view wide = io::wide_encoding_of(text); !wide.empty()) {
    io::EncodingWatch watch(wide, false);
    watch.feed(text, true);
    return watch.is_mixed();
  }
  if (const std::size_t nul = text.find('\0'); nul != npos) return io::turns_wide_at(text, nul);
  const std::size_t valid = simd::valid_utf8_prefix(text);
  return valid < text.size() && is_partly_utf8(text, sample_from(text, valid));
}

bool every_line_ends_in_space(const io::ListFile& list) {
  bool any = false;
  for (const std::string_view line : list) {
    if (line.find_first_not_of(" \t") == npos) continue;
    if (!line.ends_with(' ') && !line.ends_with('\t') && !line.ends_with("\xC2\xA0")) return false;
    any = true;
  }
  return any;
}

}  // namespace

FileHints::FileHints(const HintRules& rules, const io::Input& input, std::string_view name, bool named)
    : rules_(rules), input_(input), name_(name), named_(named) {
  if (rules.options().enabled) judge_head();
  if (!rules.options().enabled || !is_text_) settled_ = all_causes;
}

std::optional<Hint> FileHints::encoding_hint(std::string_view head) const {
  const std::string_view start = head.substr(0, start_size);
  if (const std::string_view wide = rules_.options().nul_ends_lines ? "" : io::wide_encoding_of(head);
      !wide.empty()) {
    io::EncodingWatch watch(wide, false);
    watch.feed(start, start.size() < start_size);
    return watch.is_mixed() ? Hint{Cause::two_encodings} : Hint{Cause::other_encoding, std::string(wide)};
  }
  if (io::looks_like_ebcdic(head)) return Hint{Cause::other_encoding, "IBM037"};
  if (!rules_.seeks_utf8() || start.find('\0') != npos) return std::nullopt;
  const std::string_view shifting = io::shifting_encoding_of(head.substr(0, 32 * start_size));
  return shifting.empty() ? std::nullopt : std::optional(Hint{Cause::other_encoding, std::string(shifting)});
}

void FileHints::judge_head() {
  const io::Format& format = input_.format();
  at_start_ = input_.oddities();
  std::optional<Hint> hint = packing_hint(format, name_);
  if (!hint && !format.container && format.bom.empty() &&
      (format.encoding.empty() || io::unit_size(format.encoding) == 1)) {
    hint = headless_compression(input_.head(), name_, named_);
    if (!hint) hint = encoding_hint(input_.head());
  }
  is_text_ = !hint && !format.container;
  if (hint) add(std::move(*hint));
}

void FileHints::examine(const io::Chunk& chunk, ChunkHints& found,
                        std::optional<std::string_view> unusual) const {
  found.hints.clear();
  found.lacks_nul = found.settles_file = found.saw_utf8 = found.saw_other_encoding = false;
  const std::uint32_t settled = settled_.load(std::memory_order_relaxed);
  if (settled == all_causes) return;
  if (rules_.options().by_lines && chunk.offset == input_.text_begin() &&
      lines_end_in_cr(chunk, rules_.options().whole_lines))
    found.hints.push_back({Cause::cr_line_ends});
  if (rules_.has_patterns()) scan_text(rules_, chunk, unusual.value_or(chunk.text), named_, settled, found);
}

void FileHints::take(ChunkHints& found) {
  if (settled_ == all_causes) return;
  for (Hint& hint : found.hints) {
    // A BOM overrides any flag that would read the other encoding.
    const bool contradicts_bom =
        !input_.format().bom.empty() && (hint.cause == Cause::not_utf8 || hint.cause == Cause::two_encodings);
    add(contradicts_bom ? Hint{Cause::two_encodings} : std::move(hint));
  }
  found_.saw_utf8 = found_.saw_utf8 || found.saw_utf8;
  found_.saw_other_encoding = found_.saw_other_encoding || found.saw_other_encoding;
  if (found.settles_file) settled_ = all_causes;
}

void FileHints::take(const io::Chunk& chunk) {
  ChunkHints found;
  examine(chunk, found);
  take(found);
}

void FileHints::add(Hint hint) {
  if ((settled_.fetch_or(bit_of(hint.cause)) & bit_of(hint.cause)) == 0)
    found_.hints.push_back(std::move(hint));
}

void FileHints::hand_over(HintLog& log) {
  for (Hint& hint : found_.hints) log.add(name_, std::move(hint));
  found_.hints.clear();
  log.saw_utf8 = log.saw_utf8 || found_.saw_utf8;
  log.saw_other_encoding = log.saw_other_encoding || found_.saw_other_encoding;
}

void FileHints::finish(HintLog& log, const std::optional<io::Oddities>& at_end) {
  const HintOptions& options = rules_.options();
  if (!options.enabled) return;
  const auto note = [this](bool applies, Hint hint) {
    if (applies && std::ranges::count(found_.hints, hint.cause, &Hint::cause) == 0)
      found_.hints.push_back(std::move(hint));
  };
  const io::Oddities& oddities = at_end ? *at_end : at_start_;
  if (is_text_ && !oddities.encoding.empty()) {
    note(oddities.is_utf8 && (rules_.seeks_utf8() || options.shows_text),
         {Cause::is_utf8, oddities.encoding});
    note(oddities.mixed, {Cause::two_encodings});
    // Binary data is not expected to fit a legacy encoding.
    note(oddities.undecodable > 0 && !oddities.is_binary, {Cause::undecodable, oddities.encoding});
  }
  hand_over(log);
}

void check_list(const io::ListFile& list, HintLog& log, bool has_patterns) {
  const std::string_view text = list.text();
  if (list.oddities().mixed || holds_two_encodings(text)) {
    log.add(list.name(), {Cause::two_encodings});
  } else if (const std::size_t valid = simd::valid_utf8_prefix(text);
             has_patterns && valid < text.size() && text.find('\0') == npos) {
    log.add(list.name(), {Cause::list_not_utf8, sample_from(text, valid)});
  }
  if (has_patterns && every_line_ends_in_space(list)) log.add(list.name(), {Cause::trailing_space});
}

std::vector<Hint> hints_on_document(const io::Input& input, std::string_view text) {
  const io::Oddities oddities = input.oddities();
  std::vector<Hint> hints;
  if (oddities.mixed || (!input.format().container && holds_two_encodings(text)))
    hints.push_back({Cause::two_encodings});
  return hints;
}

}  // namespace dowse::cli
