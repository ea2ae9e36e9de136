// Turns a file's text into words, and judges whether they are all that the file has to say.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "cli/progress.hpp"
#include "tools/overlap/read/file_path.hpp"
#include "tools/overlap/read/limits.hpp"
#include "tools/overlap/read/text.hpp"
#include "tools/overlap/settings.hpp"
#include "tools/overlap/words/collection.hpp"
#include "tools/overlap/words/look_alikes.hpp"
#include "tools/overlap/words/tokenizer.hpp"

namespace dowse::overlap {

struct ReadFile {
  FilePath path{};
  Document document{};
  std::optional<Skipped> skipped{};  ///< If so, the document has only its role.
  std::vector<std::string> warnings{};
  std::uint32_t text_size = 0;
  std::vector<Position> hyphenated{};  ///< The words before a hyphen at a line's end, counted from its first.
};

struct ReadFiles {
  std::vector<ReadFile> files;
  Words words;  ///< With a `gap` after each document.

  void clear() {
    files.clear();
    words.truncate(0);
  }
};

/// One for each thread.
class FileReader {
 public:
  FileReader(const Settings& settings, Vocabulary& vocabulary, cli::Progress& progress)
      : settings_(&settings), progress_(&progress), tokenizer_(vocabulary) {}

  /// Adds the text that `extract` gives to `into`; or, if that throws, or the text is not worth comparing,
  /// the reason. `extract` gives nothing for a file that has been dealt with. Throws `os::FileError` for a
  /// template that cannot be read.
  void add(const FilePath& path, Role role, const std::function<std::optional<Text>()>& extract,
           ReadFiles& into);

 private:
  void add_text(Text& text, ReadFile& file, Words& words);
  void split_into_words(const Text& text, ReadFile& file, Words& words);

  const Settings* settings_;
  cli::Progress* progress_;
  Tokenizer tokenizer_;
  LookAlikes look_alikes_;
};

/// The reason to skip a document that is shorter than a passage.
std::string too_short(const Document& document);

/// The shortest passage of a document with these words, among so many `documents`.
std::uint32_t min_words_for(const Settings& settings, const WordCounts& counts, std::size_t documents = 1);

}  // namespace dowse::overlap
