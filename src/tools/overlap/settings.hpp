// What the command line asks for.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "cli/parse.hpp"
#include "cli/program.hpp"

namespace dowse::overlap {

/// How files become text.
struct ReadOptions {
  std::string encoding;  ///< Of files that are not UTF-8 and declare none. If it is empty, it is guessed.
  std::chrono::seconds timeout{60};
  bool keep_markup = false;  ///< Whether HTML and RTF are plain text.
  bool code = false;         ///< Whether HTML is plain text, and a notebook only its code cells.
};

struct Settings {
  std::vector<std::string> works;
  std::vector<std::string> sources;
  std::vector<std::string> templates;
  ReadOptions reading;
  bool by_student = false;  ///< Whether each student's files are joined into one document.
  bool code = false;        ///< Whether the documents are programs.

  std::optional<std::uint32_t> min_words;  ///< By default it depends on the documents.
  std::optional<double> min_covered;       ///< By default it depends on `code`.
  std::optional<std::size_t> max_pairs;    ///< By default it depends on the output.

  bool json = false;
  bool csv = false;
  std::optional<std::string> html;
  bool force = false;
  bool blocks = false;
  bool stats = false;
  unsigned threads = 0;
};

/// The flag table, whose flags write to `settings`.
cli::Program describe(Settings& settings);

/// Adds the operands, and checks that the whole makes sense. Throws `cli::UsageError`.
void complete(Settings& settings, const cli::Operands& operands);

}  // namespace dowse::overlap
