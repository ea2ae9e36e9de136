// The command line of dowse-explain: its flags, and what its operands mean.
#pragma once

#include "cli/console.hpp"
#include "cli/program.hpp"
#include "engine/textbook/catalogue.hpp"
#include "tools/explain/input/example.hpp"

namespace dowse::explain {

/// The text is limited because it is held in memory.
inline constexpr std::size_t max_text_bytes = 2'000'000'000;

struct Settings {
  /// The example has no text until that of `file` or `random` is loaded, and no pattern for a bare --serve.
  Example example;
  std::vector<Algorithm> algorithms;
  /// The file that holds the text: the value of --file, or "-" if that is the TEXT operand.
  std::optional<std::string> file;
  std::string encoding;
  std::string fallback_encoding;
  std::optional<std::size_t> random;
  bool json = false;
  bool compare = false;
  std::optional<std::string> html;
  bool force = false;
  bool serve = false;
  /// The default port is fixed, so that an address that one person hands out opens on another's machine.
  std::uint16_t port = 8642;
  cli::When colour = cli::When::automatic;
};

/// The flag table, which writes into `settings`.
cli::Program program_for(Settings& settings);

/// Takes the port, the pattern and the text from the operands, and chooses the default algorithms. Throws
/// `cli::UsageError` if the command line does not fit together. `word_after_serve` is the element of `argv`
/// that followed --serve, or null.
void complete(Settings& settings, cli::Operands operands, const char* word_after_serve);

}  // namespace dowse::explain
