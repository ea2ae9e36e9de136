// Completes the example of the command line: takes its pattern and text from the operands, a file or
// --random.
#pragma once

#include <string>

#include "cli/parse.hpp"
#include "tools/explain/settings.hpp"

namespace dowse::explain {

/// Owns the text that the example refers to.
class LoadedExample {
 public:
  /// Stops reading, and throws, as soon as the text is too long for the output that was asked for.
  LoadedExample(const Settings& settings, cli::Operands operands);
  LoadedExample(const LoadedExample&) = delete;
  LoadedExample& operator=(const LoadedExample&) = delete;

  [[nodiscard]] const Example& example() const { return example_; }

 private:
  void read(const std::string& path, const Settings& settings);

  Example example_;
  std::string text_;
};

}  // namespace dowse::explain
