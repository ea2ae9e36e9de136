#include "cli/hints/hint_rules.hpp"

#include <utility>

#include "cli/format.hpp"
#include "cli/locale.hpp"
#include "cli/messages.hpp"
#include "cli/numbers.hpp"
#include "io/encoding/detector.hpp"
#include "io/encoding/names.hpp"
#include "io/output/output.hpp"
#include "os/terminal.hpp"
#include "text/utf8.hpp"

namespace dowse::cli {

HintRules::HintRules(const HintOptions& options, std::vector<const detail::PatternList*> patterns)
    : options_(options),
      has_patterns_(!patterns.empty()),
      beyond_ascii_(options.enabled ? classify(patterns) : BeyondAscii{}),
      near_misses_(std::move(patterns), {.matching = options.matching,
                                         .whole_lines = options.whole_lines,
                                         .all_ascii = !beyond_ascii_.utf8 && !beyond_ascii_.other,
                                         .stops_at_faults = beyond_ascii_.utf8}) {}

HintRules::BeyondAscii HintRules::classify(const std::vector<const detail::PatternList*>& patterns) {
  BeyondAscii found;
  for (const detail::PatternList* list : patterns) {
    if (list->size() == 0 || detail::is_ascii({(*list)[0].data(), list->bytes()})) continue;
    for (std::size_t i = 0; i < list->size(); ++i) {
      if (!detail::is_ascii((*list)[i])) (detail::is_utf8((*list)[i]) ? found.utf8 : found.other) = true;
    }
  }
  return found;
}

// There, grep would take the patterns, their case and the letters of words in the locale's encoding.
void HintRules::check_locale(HintLog& log) const {
  const bool matters = seeks_utf8() || seeks_other_bytes() || options_.matching.whole_words ||
                       options_.matching.ignore_case != Case::sensitive;
  if (!options_.enabled || options_.names_encoding || !matters) return;
  // Loading a locale takes time, and most names tell.
  if (io::normalized_name(locale_name()).find("UTF8") != npos || locale_name().empty() || locale_is_plain())
    return;
  if (std::string charset = os::legacy_locale_charset(); !charset.empty())
    log.add({}, {Cause::legacy_locale, std::move(charset)});
}

void HintRules::print(HintLog& log) const {
  if (!options_.enabled) return;
  for (const auto& [hint, file, files, printed] : log.take_unprinted()) {
    // A list in the texts' own encoding finds its bytes.
    if (hint.cause == Cause::list_not_utf8 && log.saw_other_encoding && !log.saw_utf8) continue;
    io::standard_output().flush();
    const std::string others = files > 1 ? cli::format(" (and {})", counted(files - 1, "other")) : "";
    file.empty() ? report(wording(hint)) : report(file + others, wording(hint));
  }
}

std::string HintRules::encoding_of(std::string_view sample) const {
  // A single letter turns up under some encoding by chance.
  constexpr std::size_t min_telling_match = 4;
  if (!seeks_utf8()) return io::likely_encoding(sample);
  return io::likely_encoding(
      sample, [this](std::string_view text) { return near_misses_.has_wide_match(text, min_telling_match); });
}

std::string HintRules::wording(const Hint& hint) const {
  const std::string& detail = hint.detail;
  switch (hint.cause) {
    case Cause::legacy_locale:
      return cli::format(
          "the locale's character set is {0}, but patterns and text are read as UTF-8; try "
          "--encoding {0}",
          detail);
    case Cause::list_not_utf8:
      return cli::format(
          "this list is not UTF-8; save it as UTF-8, or try --fallback-encoding {0}, or "
          "--encoding {0} if the texts are in that too",
          io::likely_encoding(detail));
    case Cause::trailing_space:
      return "every pattern of this list ends in a space or a tab, which has to match too";
    case Cause::compressed:
      return cli::format("it is compressed with {}, and was searched as bytes; --decompress looks inside",
                         detail);
    case Cause::archive:
      return cli::format("it is {}, and was searched as bytes; {}", detail,
                         options_.can_unpack ? "--archives looks inside" : "unpack it first");
    case Cause::unreadable:
      return detail;
    case Cause::other_encoding:
      return advice_on_encoding(detail);
    case Cause::not_utf8:
      return cli::format(
          "this text is not UTF-8; try --encoding {0}, or --fallback-encoding {0} among UTF-8 files",
          encoding_of(detail));
    case Cause::is_utf8:
      return cli::format(
          "this text is UTF-8, but was read as {0}; --fallback-encoding {0} leaves UTF-8 as it is", detail);
    case Cause::two_encodings:
      return cli::format("it holds two encodings, and only one was read; {}",
                         detail.empty() ? "convert its parts to one"
                                        : "--encoding " + encoding_of(detail) + " reads the other");
    case Cause::undecodable:
      return cli::format("some bytes are not {}, and were read as U+FFFD", detail);
    case Cause::cr_line_ends:
      return "its lines end in CR alone, so it was read as one line; convert it, as with tr '\\r' '\\n'";
    case Cause::normal_form:
      return cli::format("it has a pattern in another form: {}; {}{} finds it",
                         detail.ends_with("compatible") ? "with a no-break space, a ligature or the like"
                                                        : "the same letters, composed differently",
                         options_.can_normalize ? "" : "dowse ", detail);
    case Cause::turkish_i:
      return cli::format(
          "-i does not match the Turkish letter {} with i or I, which hides a match; give each "
          "spelling as a pattern",
          detail);
    case Cause::unspaced_script:
      return "-w rejected a match beside a letter of a script without spaces; --spaced-words accepts it";
  }
  return {};
}

std::string advice_on_encoding(std::string_view encoding) {
  const bool is_wide = io::unit_size(encoding) > 1;
  return cli::format("this looks like {}{}; try --encoding {}",
                     is_wide                ? encoding.substr(0, encoding.size() - 2)
                     : encoding == "IBM037" ? "EBCDIC"
                                            : encoding,
                     is_wide ? " without a byte-order mark" : "", encoding);
}

}  // namespace dowse::cli
