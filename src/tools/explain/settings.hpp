// The command line of dowse-explain.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "cli/colour.hpp"
#include "cli/parse.hpp"
#include "cli/program.hpp"
#include "engine/textbook/catalogue.hpp"
#include "tools/explain/input/example.hpp"

namespace dowse::explain {

/// Fixed, so that an address that one person hands out opens on another's machine.
inline constexpr std::uint16_t default_port = 8642;
/// The text is held in memory.
inline constexpr std::size_t max_text_bytes = 2'000'000'000;

struct Settings {
  /// Without its text, and without a pattern that is an operand: see `LoadedExample`.
  Example example;
  std::vector<Algorithm> algorithms;
  std::optional<std::string> file;
  std::string encoding;
  std::string fallback_encoding;
  std::optional<std::size_t> random;
  bool json = false;
  bool compare = false;
  std::optional<std::string> html;
  bool force = false;
  bool serve = false;
  std::optional<std::uint16_t> port;
  cli::When colour = cli::When::automatic;
};

/// The flag table, which writes into `settings`.
cli::Program program_for(Settings& settings);

/// The file that holds the text, if any: the value of --file, or "-" if that is the TEXT operand.
std::optional<std::string> text_file(const Settings& settings, const cli::Operands& operands);

std::uint16_t parse_port(std::string_view text);

}  // namespace dowse::explain
