#pragma once

#include <optional>

#include "cli/progress.hpp"
#include "io/chunks.hpp"
#include "replace/editor.hpp"
#include "tools/replace/rewriter.hpp"
#include "tools/replace/rules.hpp"

namespace dowse::replace {

class Diff;

/// What must be known of a file before anything is written.
struct Survey {
  bool changes = false;
  bool binary = false;
  /// Whether the change would not fit the encoding that the text seems to have.
  bool garbles = false;
  io::Doubt doubt = io::Doubt::none;
};

/// Looks at the edits that one input after another would get, on one thread.
class Inspector {
 public:
  Inspector(const Rules& rules, cli::Progress& progress) : rules_(rules), progress_(progress) {}

  /// Reads no further than it takes to know. A NUL byte is looked for only if `skip_binary`.
  Survey survey(io::Input& input, bool skip_binary);

  /// Hands `diff` the edits, as bytes in the input's own encoding.
  Outcome compare(io::Input& input, Diff& diff);

 private:
  template <class Edits, class GoOn>
  void edit(io::Input& input, Edits& edits, GoOn go_on);

  const Rules& rules_;
  cli::Progress& progress_;
  io::Chunks<char> chunks_{1};
  const Rule* rule_ = nullptr;
  std::optional<detail::Editor> editor_;
};

}  // namespace dowse::replace
