// The command line of dowse-replace.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include <dowse/options.hpp>

#include "cli/console.hpp"
#include "cli/matching_flags.hpp"
#include "cli/program.hpp"
#include "io/input.hpp"
#include "io/table.hpp"
#include "io/walk/walk.hpp"

namespace dowse::replace {

/// More threads would only queue for the one output, or the disk, and take memory.
inline constexpr unsigned max_useful_threads = 8;

/// What is done with a binary file that holds a match.
enum class BinaryFiles { refuse, pass_over, as_text };

/// What the command line asks for.
struct Settings {
  std::vector<std::string> lists;
  std::vector<std::string> fields;
  io::Quotes quotes = io::Quotes::as_evident;
  std::optional<bool> header;  ///< Whether the first row of each list names its columns.
  bool ignore_case = false;
  bool keep_case = false;
  bool whole_words = false;
  cli::UnicodeMatching unicode_matching;
  bool in_place = false;
  bool diff = false;
  bool keep_going = false;
  bool locks = true;
  BinaryFiles binary_files = BinaryFiles::refuse;
  bool raw = false;
  std::string encoding;
  std::string fallback_encoding;
  bool no_messages = false;
  cli::When colour = cli::When::automatic;
  unsigned threads = 0;
  io::WalkOptions walk{.for_editing = true};
  bool list_files = false;

  [[nodiscard]] bool recursive() const { return walk.directories == io::WalkOptions::Directories::recurse; }
  [[nodiscard]] bool rewrites() const { return in_place && !diff; }
  [[nodiscard]] bool prints_text() const { return !in_place && !diff; }
  [[nodiscard]] bool takes_binary_as_text() const { return binary_files == BinaryFiles::as_text; }
  [[nodiscard]] bool has_fields() const { return !fields.empty(); }
  /// Whether OLD and NEW must be UTF-8. A string of JSON cannot hold other bytes.
  [[nodiscard]] bool needs_utf8() const { return !raw || has_fields(); }
  /// The hints look at whole lines, and so would mislead about fields.
  [[nodiscard]] bool gives_hints() const { return !raw && !no_messages && !has_fields(); }
  [[nodiscard]] Options matching() const;
  [[nodiscard]] io::InputOptions reading() const;
};

/// The flag table, whose actions fill in `settings`.
cli::Program describe(Settings& settings);

}  // namespace dowse::replace
