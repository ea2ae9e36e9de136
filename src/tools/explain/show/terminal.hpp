// Traces and comparisons as text on standard output.
#pragma once

#include "tools/explain/run/compare.hpp"
#include "tools/explain/run/trace.hpp"

namespace dowse::explain {

struct Terminal {
  /// The width is that of COLUMNS, or else of the terminal on standard output, or else one that suits files.
  explicit Terminal(bool use_colour);

  /// Returns `words` in a style, which is given as SGR parameters such as "1;32", if colour is in use.
  [[nodiscard]] std::string styled(std::string_view style, std::string_view words) const;

  std::size_t width;
  bool colour;
};

/// Prints the tables; then at each shift the text, the pattern under it, and why it moved on; then the
/// totals.
void print_trace(const Trace& trace, const Terminal& terminal);

void print_costs(const std::vector<Cost>& costs, const Example& example, const Terminal& terminal);

}  // namespace dowse::explain
