// Turns a file's text into words, and judges whether they are all that the file has to say.
#pragma once

#include <optional>

#include <dowse/find.hpp>

#include "cli/console.hpp"
#include "cli/format.hpp"
#include "text/utf8.hpp"
#include "tools/overlap/code/normalisation.hpp"
#include "tools/overlap/compare/rules.hpp"
#include "tools/overlap/read/formats/visible_text.hpp"
#include "tools/overlap/read/input_files.hpp"
#include "tools/overlap/read/limits.hpp"
#include "tools/overlap/read/text.hpp"
#include "tools/overlap/words/hyphenation.hpp"
#include "tools/overlap/words/look_alikes.hpp"
#include "tools/overlap/words/words.hpp"

namespace dowse::overlap {

// The checks for text that a person can read and this program cannot: scans, and pictures of text.

/// A scanned page may still carry a number, or the scanner's stamp.
inline constexpr std::uint32_t max_words_on_a_scan = 4;
/// A typed page has about 500 words on 58 square inches.
inline constexpr double words_per_square_inch = 8;

/// A font without a map to Unicode yields control characters, private ones or U+FFFD in place of letters.
inline bool has_unmapped_font(std::string_view text) {
  constexpr std::size_t max_bytes_per_unmapped = 20;
  std::size_t unmapped = 0;
  for (std::size_t at = 0; at < text.size();) {
    const auto [code, size] = detail::decode_utf8(text, at);
    unmapped +=
        (code < ' ' && (code < '\t' || code > '\r')) || (code >= 0xE000 && code <= 0xF8FF) || code == 0xFFFD;
    at += size == 0 ? 1 : size;
  }
  return unmapped * max_bytes_per_unmapped > text.size();
}

inline std::optional<std::string> check_pdf(const Text& text, const Words& words, Range own) {
  const std::string_view content = text.content.view();
  std::size_t pages = 0;
  std::size_t sparse = 0;  // Pages with no more words than a scan has.
  std::size_t wordless = 0;
  Position next = own.begin;
  for (std::size_t end = content.find('\f'); end != npos; end = content.find('\f', end + 1), ++pages) {
    const Position first = next;
    while (next < own.end && words.bytes(next).begin < end) ++next;
    sparse += next - first <= max_words_on_a_scan ? 1 : 0;
    wordless += next == first ? 1 : 0;
  }
  // A typed cover must not make the rest look checked.
  if (own.size() == 0 || 2 * sparse > pages)
    throw NoText("most pages have no text: it looks scanned, and needs OCR first");
  // Without pictures, a short page is a title, and an empty last one a stray paragraph.
  const bool ends_empty = wordless == 1 && content.ends_with("\f\f");
  const std::size_t unread = text.picture_area > 0 ? sparse : ends_empty ? 0 : wordless;
  if (unread > 0) {
    return cli::format("no text on {} of its {}; a scanned page was not checked, and needs OCR first", unread,
                       cli::counted(pages, "page"));
  }
  if (has_unmapped_font(content))
    return "its fonts do not say which letters they show, so much of it was not checked; it needs OCR first";
  return std::nullopt;
}

inline std::string_view why_no_words(const Text& text) {
  if (text.hidden_letters > 0) return "all of its text is hidden, white or tiny; look at the original";
  if (text.origin == Text::Origin::document) return "no text; if it holds scanned pages, they need OCR";
  if (text.origin == Text::Origin::notebook) return "empty: its cells hold nothing to compare";
  return text.content.size() == 0 ? "empty" : "empty: it has no words";
}

/// Gives a warning if part of a document seems to be unread, and throws `NoText` if all or most of it is.
/// `own` are the words of `text`.
inline std::optional<std::string> check_unread_parts(const Text& text, const Words& words, Range own) {
  if (text.origin == Text::Origin::pdf) {
    if (auto warning = check_pdf(text, words, own)) return warning;
  }
  if (own.size() == 0) throw NoText(why_no_words(text));
  if (text.picture_area > 0 && own.size() <= max_words_on_a_scan)
    throw NoText("pictures, and hardly any text: it looks scanned, and needs OCR first");
  if (text.picture_area * words_per_square_inch > own.size())
    return "more of it is pictures than text; any text in them was not checked, and needs OCR first";
  if (text.has_page_sized_picture)
    return "it has a page-sized picture; any text in that was not checked, and needs OCR first";
  return std::nullopt;
}

inline const code::Language& language_of(const Text& text, const FilePath& path) {
  // The extension of a word processor's file says nothing about the program in it.
  const std::string_view file = text.origin == Text::Origin::text ? std::string_view(path.folders) : "";
  const code::Language* language = text.origin == Text::Origin::notebook
                                       ? code::language_with(&code::Language::names, text.language)
                                       : code::language_of(file, text.content.view());
  if (language == nullptr)
    throw NoText("not a program in a language that --code knows; compare it without --code");
  return *language;
}

/// Invisible characters may stand in place of spaces, and hair spaces inside words. The words are then too
/// long or too short on average.
inline Tokenizer::Spacing intended_spacing(std::string_view text, const DisguiseSigns& signs,
                                           std::size_t words) {
  constexpr std::size_t max_mean_letters = 13;
  constexpr std::size_t usual_mean_letters = 7;
  if (signs.invisible > words && count_letters(text) > signs.invisible + max_mean_letters * words &&
      count_letters(text) > std::size_t{3} * signs.invisible)
    return Tokenizer::Spacing::split;
  if (signs.hair_spaces > 1 && std::size_t{signs.hair_spaces} * 20 >= words &&
      count_letters(text) + usual_mean_letters * signs.hair_spaces <=
          signs.hair_spaces + usual_mean_letters * words)
    return Tokenizer::Spacing::join;
  return Tokenizer::Spacing::usual;
}

/// The shortest passage of a document with these words, among so many `documents`.
inline std::uint32_t min_words_for(const Settings& settings, const WordCounts& counts,
                                   std::size_t documents) {
  return settings.min_words.value_or(settings.code ? default_min_tokens(counts.words)
                                                   : default_min_words(counts, documents));
}

/// The reason to skip a document that is shorter than a passage.
inline std::string too_short(const Document& document) {
  return cli::format("too short: {}{}, and a passage takes {}", cli::counted(document.counted, "word"),
                     document.templated.empty() ? "" : " besides the template's", document.min_words);
}

/// Adds what to do about a fault that libarchive has found.
inline std::string with_advice(const std::string& cause) {
  if (cause == io::member_is_encrypted) return cause + "; unpack the archive with its password first";
  if (!cause.starts_with(io::archive_is_unreadable)) return cause;
  return cause + "; get it again, or unpack it with another program";
}

/// One file after reading.
struct ReadFile {
  FilePath path{};
  Document document{};
  std::optional<FileNote> skipped{};  ///< Set for a file that is not compared.
  std::uint32_t text_size = 0;
  std::vector<Position> hyphenated{};  ///< The result of `find_hyphenated`.
};

struct ReadFiles {
  std::vector<ReadFile> files;
  Words words;  ///< With a `gap` after each document.

  void clear() {
    files.clear();
    words.truncate(0);
  }
};

/// Each thread has its own reader.
class FileReader {
 public:
  FileReader(const Settings& settings, Vocabulary& vocabulary, cli::Progress& progress)
      : settings_(&settings), progress_(&progress), tokenizer_(vocabulary) {}

  /// Adds to `into` the text that `extract` gives, or else the reason why it is skipped. `extract` gives
  /// nothing for an archive, whose files it adds itself. A template that cannot be read throws
  /// `os::FileError`.
  void add(const FilePath& path, Role role, const std::function<std::optional<Text>()>& extract,
           ReadFiles& into) {
    const bool is_template = role == Role::template_text;
    const auto skip = [&](std::string_view reason, bool fault) {
      if (is_template && fault) throw os::FileError(path.name, reason);
      return FileNote{path.name, cli::format("{}{}", is_template ? "a template, but " : "", reason), fault};
    };
    ReadFile file{.path = path, .document = {.name = path.name, .role = role}};
    const Position begin = into.words.size();
    try {
      std::optional<Text> text = extract();
      if (!text) return;
      add_text(*text, file, into.words);
    } catch (const NoText& error) {
      file.skipped = skip(error.cause(), false);
    } catch (const os::FileError& error) {
      // An error in a member of a template's archive names that member already.
      if (is_template && error.file().starts_with(path.name + '!')) throw;
      file.skipped = skip(with_advice(std::string(error.cause())), true);
    } catch (const std::bad_alloc&) {
      file.skipped = skip(cli::format("too large to compare in the {} MB of memory that this run may use",
                                      cli::grouped(usable_memory() >> 20)),
                          true);
    }
    if (file.skipped) into.words.truncate(begin);
    into.files.push_back(std::move(file));
  }

 private:
  void add_text(Text& text, ReadFile& file, Words& words) {
    Document& document = file.document;
    progress_->advance(text.content.size());
    document.words.begin = words.size();
    if (settings_->code) {
      document.counts =
          code::split_program(text.content.view(), language_of(text, file.path), words, max_document_words());
    } else {
      split_prose(text, file, words);
    }
    if (document.counts.words > max_document_words()) throw std::bad_alloc();
    document.words.end = words.size();
    document.counted = document.counts.words;
    document.min_words = min_words_for(*settings_, document.counts, 1);

    if (auto warning = check_unread_parts(text, words, document.words))
      text.warnings.push_back(std::move(*warning));
    // A student's other files may make up for a short one.
    const bool is_part = settings_->by_student && document.role == Role::work;
    if (document.counted < document.min_words && !is_part) throw NoText(too_short(document));
    if (text.hidden_letters > 0 && document.role == Role::work)
      warn_of_disguise(text, "left out " + cli::counted(text.hidden_letters, "hidden, white or tiny letter"));

    for (std::string& reason : text.warnings) document.warnings.push_back({document.name, std::move(reason)});
    document.offset = text.offset;
    file.text_size = static_cast<std::uint32_t>(text.content.size());
    if (settings_->html) document.text = text.content.view();
    words.push_back(gap, {});
  }

  /// Splits a text into words, sees through its disguises, and warns of them.
  void split_prose(Text& text, ReadFile& file, Words& words) {
    const std::string_view content = text.content.view();
    Document& document = file.document;
    document.counts = tokenizer_.split(content, words, max_document_words());
    const Tokenizer::Spacing spacing = intended_spacing(content, tokenizer_.signs(), document.counts.words);
    if (spacing != Tokenizer::Spacing::usual) {
      words.truncate(document.words.begin);
      document.counts = tokenizer_.split(content, words, max_document_words(), spacing);
    }

    const Range own{document.words.begin, words.size()};
    file.hyphenated = find_hyphenated(content, words, own);
    const DisguiseSigns signs = tokenizer_.signs();
    std::size_t respelled = look_alikes_.respell(content, signs, own, tokenizer_, words);
    if (document.role != Role::work) return;
    if (is_deliberate(signs.styled_words, own.size())) respelled += signs.styled_words;
    if (respelled > 0)
      warn_of_disguise(text, "look-alike letters of another script in " + cli::counted(respelled, "word"));
    if (signs.has_invisible_characters(own.size()))
      warn_of_disguise(text, cli::counted(signs.invisible + signs.trailing, "invisible character") +
                                 " in or between words");
    if (is_deliberate(signs.distant_letters, own.size()))
      warn_of_disguise(text, "letters of another script stand inside Latin words, which then match nothing");
    if (signs.reversed) warn_of_disguise(text, "some text is stored backwards, and so matches nothing");
  }

  static void warn_of_disguise(Text& text, const std::string& sign) {
    text.warnings.push_back(sign + "; it may be disguised, so look at the original");
  }

  const Settings* settings_;
  cli::Progress* progress_;
  Tokenizer tokenizer_;
  LookAlikes look_alikes_;
};

}  // namespace dowse::overlap
