#pragma once

#include <string>
#include <vector>

#include <dowse/options.hpp>

#include "cli/colour.hpp"
#include "cli/program.hpp"
#include "io/input.hpp"
#include "io/walk.hpp"
#include "tools/replace/rows.hpp"

namespace dowse::replace {

/// What the command line asks for.
struct Settings {
  std::vector<std::string> lists;
  Quotes quotes = Quotes::guess;
  bool ignore_case = false;
  bool whole_words = false;
  bool in_place = false;
  bool diff = false;
  bool raw = false;
  std::string encoding;
  cli::When colour = cli::When::automatic;
  unsigned threads = 0;
  io::WalkOptions walk;

  [[nodiscard]] bool recursive() const { return walk.directories == io::WalkOptions::Directories::recurse; }
  [[nodiscard]] Options matching() const;
  [[nodiscard]] io::InputOptions reading() const;
};

/// The flag table, whose actions fill in `settings`.
cli::Program describe(Settings& settings);

}  // namespace dowse::replace
