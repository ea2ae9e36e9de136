// What the command line asks for.
#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "cli/program.hpp"

namespace dowse::overlap {

struct Settings {
  std::vector<std::string> works;
  std::vector<std::string> sources;
  std::vector<std::string> templates;
  std::string encoding;  ///< For files that are not UTF-8 and declare no encoding. By default it is guessed.
  std::chrono::seconds timeout{60};
  bool by_student = false;  ///< Whether each student's files are joined into one document.
  bool code = false;        ///< Whether the documents are programs.

  std::optional<std::uint32_t> min_words;  ///< The default depends on the documents.
  std::optional<double> min_covered;       ///< The default depends on `code`.
  std::optional<std::size_t> max_pairs;    ///< The default depends on the output.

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
