#include "tools/replace/files/refusals.hpp"

#include "cli/format.hpp"
#include "io/archive/archive_reader.hpp"
#include "io/encoding.hpp"
#include "io/walk/version_control.hpp"

namespace dowse::replace {
namespace {

// A phrase to follow "it is", for a packed input.
std::string packing_of(const io::Format& format) {
  if (format.left_compressed == io::Compression::none && format.container)
    return std::string(format.container->name);
  return cli::format("compressed with {}", io::name_of(format.left_compressed));
}

// Looks for a match in what a packed file holds, and in the names of its members.
class Unpacker {
 public:
  Unpacker(const Rules& rules, const Settings& settings, Rewriter& rewriter, const os::File& file)
      : rules_(rules),
        rewriter_(rewriter),
        options_{
            .encoding = settings.encoding, .fallback_encoding = settings.fallback_encoding, .archives = true},
        outermost_(file.reopened(), options_),
        budget_(outermost_) {}

  bool finds_match() { return finds_match(outermost_, 0); }

 private:
  // NOLINTNEXTLINE(misc-no-recursion)
  bool finds_match(io::Input& input, unsigned depth) {
    const io::Format& format = input.format();
    if (format.packing == io::Packing::none) {
      if (format.left_compressed != io::Compression::none ||
          (format.container && !format.container->unpacker.empty()))
        throw os::FileError("", "dowse does not unpack that");
      const Inspection found = rewriter_.inspect(input, nullptr);
      if (found.changes || found.has_utf16_match) return true;
      refuse_unsound_text(input, found, rules_);
      return false;
    }
    if (depth == io::ExpansionBudget::max_depth) throw os::FileError("", "its archives nest too deeply");
    io::ArchiveBytes bytes(input);
    for (io::ArchiveReader reader(bytes, budget_); reader.next();) {
      budget_.charge(io::ExpansionBudget::member_bytes);
      io::Input member(reader, reader.path(), options_);
      if (rules_.for_text(member).finder.contains(reader.path()) || finds_match(member, depth + 1))
        return true;
    }
    return false;
  }

  const Rules& rules_;
  Rewriter& rewriter_;
  io::InputOptions options_;
  io::Input outermost_;
  io::ExpansionBudget budget_;
};

// Why a text that is taken for UTF-8 must not be, or empty.
std::string why_not_as_utf8(const io::Input& input, const Inspection& found, const Rules& rules) {
  if (found.has_iso_2022_shift && !found.has_nul && (found.changes || rules.seeks_non_ascii())) {
    return "it has the escape sequences of ISO-2022, where a match could cut a letter in two; name its "
           "encoding with --encoding, or use --raw";
  }
  if (!found.has_invalid_utf8) return {};
  // In Shift-JIS, GBK and Big5, a byte that looks like ASCII may be the second half of a letter.
  const std::string_view danger = rules.seeks_non_ascii()   ? "an OLD that is not ASCII would be missed"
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

}  // namespace

bool is_packed(const io::Input& input, const Settings& settings) {
  const std::optional<io::Container>& container = input.format().container;
  return !settings.raw &&
         (input.format().left_compressed != io::Compression::none || (container && container->is_packed()));
}

bool is_text(const io::Input& input, const Inspection& found, const Rules& rules) {
  return !input.format().container && (!found.has_nul || rules.takes_binary_as_text());
}

void refuse_packed(const io::Input& input) {
  throw os::FileError(input.name(),
                      cli::format("it is {}; unpack it first, or use --raw", packing_of(input.format())));
}

void refuse_packed_match(io::Input& input, const Rules& rules, const Settings& settings, Rewriter& rewriter) {
  std::string fault = "holds a match";
  try {
    // An archive also has bytes outside its members, such as comments and the targets of links.
    const bool shows_match = input.format().container && rewriter.inspect(input, nullptr).changes;
    if (!shows_match && !Unpacker(rules, settings, rewriter, input.file()).finds_match()) return;
  } catch (const os::FileError& error) {
    fault = cli::format("could not be searched ({})", error.cause());
  }
  throw os::FileError(input.name(), cli::format("it is {}, and {}; unpack it first, or pass over it with -I",
                                                packing_of(input.format()), fault));
}

void refuse_unsound_text(const io::Input& input, const Inspection& found, const Rules& rules) {
  const std::optional<io::Container>& container = input.format().container;
  const bool holds_match = found.changes || found.has_utf16_match;
  if (container && holds_match && (!container->survives_same_size || found.resizes)) {
    throw os::FileError(
        input.name(),
        cli::format(
            "it is {}, which {} would break; -I passes over it, and --raw -a rewrites it all the same",
            container->name,
            container->survives_same_size ? "a replacement of another length" : "a change to its bytes"));
  }
  if (found.has_utf16_match) {
    throw os::FileError(input.name(),
                        "it holds a match in UTF-16 or UTF-32 without a byte-order mark; if all of it is in "
                        "one encoding, name that with --encoding, or pass over it with -I");
  }
  // Binary data without a match has no encoding to be wrong about.
  if (!input.format().encoding.empty() || !(holds_match || is_text(input, found, rules))) return;
  if (const std::string reason = why_not_as_utf8(input, found, rules); !reason.empty())
    throw os::FileError(input.name(), reason);
}

void refuse_binary(const io::Input& input, const Inspection& found, bool named, const Settings& settings) {
  if (!found.has_nul || !found.changes || settings.binary_files == BinaryFiles::as_text) return;
  if (named && (!found.resizes || settings.raw)) return;
  throw os::FileError(
      input.name(),
      cli::format("a NUL byte marks it as binary, and {}; -a takes it as text, and -I passes over it",
                  named ? "a replacement of another length could break it" : "it holds a match"));
}

void refuse_irreplaceable(const os::File& file) {
  if (io::belongs_to_version_control(file.name()))
    throw os::FileError(file.name(), "it belongs to version control, whose own files are never rewritten");
  if (const std::uint64_t links = file.status().links; links > 1)
    throw os::FileError(file.name(),
                        cli::format("it has {} hard links, which rewriting it would separate", links));
}

}  // namespace dowse::replace
