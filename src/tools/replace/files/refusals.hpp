// Why a file is refused. A run succeeds only if it leaves no match behind, and if each result is as sound as
// its input was. --raw says that the user knows better about formats and encodings.
//
// Each function throws an `os::FileError` that names the cause and its cure, or else returns.
#pragma once

#include "cli/format.hpp"
#include "io/archive.hpp"
#include "io/walk/version_control.hpp"
#include "tools/replace/edit/rewriter.hpp"

namespace dowse::replace {

/// Whether the input is no format, and has no NUL byte unless -a is given.
inline bool is_text(const io::Input& input, const Inspection& found, const Rules& rules) {
  return !input.format().container && (!found.has_nul || rules.settings.takes_binary_as_text());
}

// Why a text that is taken for UTF-8 must not be, or empty.
inline std::string why_not_as_utf8(const io::Input& input, const Inspection& found, const Rules& rules) {
  if (found.has_iso_2022_shift && !found.has_nul && (found.changes || rules.seeks_non_ascii)) {
    return "it has the escape sequences of ISO-2022, where a match could cut a letter in two; name its "
           "encoding with --encoding, or use --raw";
  }
  if (!found.has_invalid_utf8) return {};
  // In Shift-JIS, GBK and Big5, a byte that looks like ASCII may be the second half of a letter.
  const std::string_view danger = rules.seeks_non_ascii || found.has_latin_spacing
                                      ? "a match that is not ASCII would be missed"
                                  : found.writes_non_ascii  ? "a NEW that is not ASCII would not fit"
                                  : found.touches_non_ascii ? "a match could cut a letter in two, or a word"
                                                            : "";
  if (danger.empty()) return {};
  if (!input.format().bom.empty())
    return cli::format("it is marked as UTF-8 but has other bytes, so {}; convert those, or use --raw",
                       danger);
  return cli::format(
      "it is not UTF-8, so {}; name its encoding with --encoding, or with --fallback-encoding among UTF-8 "
      "files, or use --raw",
      danger);
}

/// Refuses a text for what it has shown so far, wherever its result goes.
inline void refuse_unsound_text(const io::Input& input, const Inspection& found, const Rules& rules) {
  const std::optional<io::Container>& container = input.format().container;
  const bool holds_match = found.changes || found.has_utf16_match;
  if (container && holds_match) {
    throw os::FileError(
        input.name(), cli::format("it is {}, which a change to its bytes would break; -I passes over it, and "
                                  "--raw -a rewrites it all the same",
                                  container->name));
  }
  if (found.has_utf16_match) {
    throw os::FileError(input.name(),
                        "it holds a match in UTF-16 or UTF-32 without a byte-order mark; if all of it is in "
                        "one encoding, name that with --encoding, or pass over it with -I");
  }
  // Faulty records count only once the text has ended, so that a stream is passed on whole.
  if (const RecordsSeen& records = found.records; found.is_whole) {
    if (!records.fault.empty())
      throw os::FileError(input.name(), cli::format("line {} {}", records.lines, records.fault));
    if (const auto error = records.fields.error(rules.settings.fields))
      throw os::FileError(input.name(), *error);
  }
  // Binary data without a match has no encoding to be wrong about.
  if (!input.format().encoding.empty() || !(holds_match || is_text(input, found, rules))) return;
  if (const std::string reason = why_not_as_utf8(input, found, rules); !reason.empty())
    throw os::FileError(input.name(), reason);
}

/// Refuses the input if it is packed, without a look inside.
inline void refuse_packed(const io::Input& input) {
  if (!input.format().is_packed()) return;
  throw os::FileError(input.name(),
                      cli::format("it is {}; unpack it first, or use --raw", input.format().description()));
}

// Looks for a match in what a packed file holds, and in the names of its members and the targets of its
// links. The function throws where it cannot know, unless it only reads `as_bytes`.
inline bool content_holds_match(const os::File& file, const Rules& rules, Rewriter& rewriter, bool as_bytes) {
  io::InputOptions options = as_bytes ? io::InputOptions() : rules.settings.reading();
  options.strict = false;
  options.archives = true;
  const auto text_holds_match = [&](io::Input& text) {
    if (text.format().is_packed()) throw os::FileError("", "dowse does not unpack that");
    const Inspection found = rewriter.inspect(text, nullptr);
    if (found.changes || found.has_utf16_match) return true;
    if (!as_bytes) refuse_unsound_text(text, found, rules);
    return false;
  };
  io::Input input(file.reopened(), options);
  if (input.format().packing == io::Packing::none) return text_holds_match(input);
  const Finder& finder = rules.for_text(input).finder;
  for (io::ArchiveWalk walk(input, file.name()); walk.next();) {
    const io::Member& member = walk.member();
    if (member.kind == io::Member::Kind::fault) throw os::FileError("", member.fault);
    if (finder.contains(member.path) || finder.contains(member.link_target)) return true;
    if (member.kind != io::Member::Kind::file) continue;
    io::Input& content = walk.open(options);
    if (content.format().packing != io::Packing::none) {
      walk.enter();
    } else if (text_holds_match(content)) {
      return true;
    }
  }
  return false;
}

/// Unpacks a packed regular file, which is unread, and refuses it if it holds a match or cannot be read.
inline void refuse_packed_match(io::Input& input, const Rules& rules, Rewriter& rewriter) {
  std::string fault = "holds a match";
  try {
    // An archive also has bytes outside its members, such as comments and the names of folders.
    const bool shows_match = input.format().container && rewriter.inspect(input, nullptr).changes;
    const auto holds_match = [&](bool as_bytes) {
      return content_holds_match(input.file(), rules, rewriter, as_bytes);
    };
    // Decoding hides a match that is stored as UTF-8 or UTF-16, so the content is also read as bytes.
    const bool is_decoded = !rules.settings.reading().named_encoding().empty();
    if (!shows_match && !holds_match(false) && !(is_decoded && holds_match(true))) return;
  } catch (const os::FileError& error) {
    fault = cli::format("could not be searched ({})", error.cause());
  }
  throw os::FileError(input.name(), cli::format("it is {}, and {}; unpack it first, or pass over it with -I",
                                                input.format().description(), fault));
}

/// Refuses a change to a file with a NUL byte, unless the file is `named` and keeps its length.
inline void refuse_binary(const io::Input& input, const Inspection& found, bool named,
                          const Settings& settings) {
  if (!found.has_nul || !found.changes || settings.takes_binary_as_text()) return;
  if (named && (!found.resizes || settings.raw)) return;
  throw os::FileError(
      input.name(),
      cli::format("a NUL byte marks it as binary, and {}; -a takes it as text, and -I passes over it",
                  named ? "a replacement of another length could break it" : "it holds a match"));
}

/// Refuses to put another file in this one's place, if it has hard links or belongs to version control.
inline void refuse_irreplaceable(const os::File& file) {
  if (io::belongs_to_version_control(file.name()))
    throw os::FileError(file.name(), "it belongs to version control, whose own files are never rewritten");
  if (const std::uint64_t links = file.status().links; links > 1)
    throw os::FileError(file.name(),
                        cli::format("it has {} hard links, which rewriting it would separate", links));
}

}  // namespace dowse::replace
