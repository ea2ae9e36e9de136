#include "tools/overlap/read/file_reader.hpp"

#include <new>
#include <utility>

#include "cli/format.hpp"
#include "cli/numbers.hpp"
#include "tools/overlap/code/normalisation.hpp"
#include "tools/overlap/read/formats/visible_text.hpp"
#include "tools/overlap/read/unread_parts.hpp"
#include "tools/overlap/words/hyphenation.hpp"
#include "tools/overlap/words/passage_length.hpp"

namespace dowse::overlap {
namespace {

const MemoryLimits& memory_limits() {
  static const MemoryLimits limits;
  return limits;
}

const code::Language& language_of(const Text& text, const FilePath& path) {
  const code::Language* language = text.origin == Text::Origin::notebook ? code::language_named(text.language)
                                   : text.origin == Text::Origin::text
                                       ? code::language_of(path.folders, text.content.view())
                                       : code::guess_language(text.content.view());
  if (language == nullptr)
    throw NoText("not a program in a language that --code knows; compare it without --code");
  return *language;
}

// Invisible characters may stand in place of spaces, and hair spaces inside words. The words are then too
// long or too short on average.
Tokenizer::Narrow narrow_characters(std::string_view text, const DisguiseSigns& signs,
                                    const WordCounts& counts) {
  constexpr std::size_t max_mean_letters = 13;
  constexpr std::size_t usual_mean_letters = 7;
  const std::size_t words = counts.words;
  if (signs.invisible > words && count_letters(text) > signs.invisible + max_mean_letters * words &&
      count_letters(text) > std::size_t{3} * signs.invisible)
    return Tokenizer::Narrow::part;
  if (signs.hair_spaces > 1 && std::size_t{signs.hair_spaces} * 20 >= words &&
      count_letters(text) + usual_mean_letters * signs.hair_spaces <=
          signs.hair_spaces + usual_mean_letters * words)
    return Tokenizer::Narrow::join;
  return Tokenizer::Narrow::as_usual;
}

}  // namespace

std::uint32_t min_words_for(const Settings& settings, const WordCounts& counts, std::size_t documents) {
  return settings.min_words.value_or(settings.code ? default_min_tokens(counts.words)
                                                   : default_min_words(counts, documents));
}

std::string too_short(const Document& document) {
  return cli::format("too short: {}{}, and a passage takes {}", cli::counted(document.counted, "word"),
                     document.templated.empty() ? "" : " besides the template's", document.min_words);
}

void FileReader::add(const FilePath& path, Role role, const std::function<std::optional<Text>()>& extract,
                     ReadFiles& into) {
  const bool is_template = role == Role::template_text;
  const auto skip = [&](std::string_view reason, bool fault) {
    if (is_template && fault) throw os::FileError(path.name, reason);
    return Skipped{path.name, cli::format("{}{}", is_template ? "a template, but " : "", reason), fault};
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
    // This is the fault of a template's member, and names it.
    if (is_template && error.file().starts_with(path.name + '!')) throw;
    file.skipped = skip(error.cause(), true);
  } catch (const std::bad_alloc&) {
    file.skipped = skip(cli::format("too large to compare in the {} MB of memory that this run may use",
                                    cli::grouped(memory_limits().memory >> 20)),
                        true);
  }
  if (file.skipped) into.words.truncate(begin);
  into.files.push_back(std::move(file));
}

void FileReader::add_text(Text& text, ReadFile& file, Words& words) {
  Document& document = file.document;
  progress_->advance(text.content.size());
  file.warnings = std::move(text.warnings);
  document.words.begin = words.size();
  split_into_words(text, file, words);
  if (document.counts.words > memory_limits().max_words) throw std::bad_alloc();
  document.words.end = words.size();
  document.counted = document.counts.words;
  document.min_words = min_words_for(*settings_, document.counts);

  if (auto warning = check_unread_parts(text, words, document.words))
    file.warnings.push_back(std::move(*warning));
  // A student's other files may make up for a short one.
  const bool is_part = settings_->by_student && document.role == Role::work;
  if (document.counted < document.min_words && !is_part) throw NoText(too_short(document));
  if (text.hidden_letters > 0 && document.role == Role::work) {
    file.warnings.push_back(cli::format("{} left out; it may be disguised, so look at the original",
                                        cli::counted(text.hidden_letters, "hidden, white or tiny letter was",
                                                     "hidden, white or tiny letters were")));
  }

  document.offset = text.offset;
  file.text_size = static_cast<std::uint32_t>(text.content.size());
  if (settings_->html) document.text = text.content.view();
  words.push_back(gap, {});
}

// The one place where a file's text becomes words. It sets the document's `counts`.
void FileReader::split_into_words(const Text& text, ReadFile& file, Words& words) {
  const std::string_view content = text.content.view();
  Document& document = file.document;
  if (settings_->code) {
    document.counts =
        code::split_program(content, language_of(text, file.path), words, memory_limits().max_words);
    return;
  }
  document.counts = tokenizer_.split(content, words, memory_limits().max_words);
  if (const auto narrow = narrow_characters(content, tokenizer_.signs(), document.counts);
      narrow != Tokenizer::Narrow::as_usual) {
    words.truncate(document.words.begin);
    document.counts = tokenizer_.split(content, words, memory_limits().max_words, narrow);
  }

  const Range own{document.words.begin, words.size()};
  file.hyphenated = find_hyphenated(content, words, own);
  const DisguiseSigns signs = tokenizer_.signs();
  std::size_t respelled = look_alikes_.respell(content, signs, own, tokenizer_, words);
  if (document.role != Role::work) return;
  if (is_deliberate(signs.styled_words, own.size())) respelled += signs.styled_words;
  if (respelled > 0) {
    file.warnings.push_back(
        cli::format("look-alike letters of another script in {}; it may be disguised, and was "
                    "compared as it looks",
                    cli::counted(respelled, "word")));
  }
  if (signs.has_invisible_characters(own.size())) {
    file.warnings.push_back(
        cli::format("{} in or between words; it may be disguised, and was compared as it looks",
                    cli::counted(signs.invisible + signs.trailing, "invisible character")));
  }
  if (is_deliberate(signs.distant_letters, own.size())) {
    file.warnings.emplace_back(
        "letters of another script stand inside Latin words, which so match nothing; it may be disguised, so "
        "look at the original");
  }
  if (signs.reversed) {
    file.warnings.emplace_back(
        "some of its text is stored backwards and shown forwards, and so matches nothing; it "
        "may be disguised, so look at the original");
  }
}

}  // namespace dowse::overlap
